"""Shopify's product CSV, with the older headers or the newer.

Rows with one handle are one product. Its first row names the options, and rows without a value only add pictures.
"""

from catalog.formats.survey.blocks import CODE, COST, PICTURE, PRICE, STOCK
from catalog.formats.survey.shops.listings import Export, Listing, Variant
from catalog.syntax.text import fold

_NO_OPTIONS = {"Title": "Default Title"}


def listings(export: Export) -> list[Listing] | None:
    handle = export.column("Handle", "URL handle")
    pairs = [(export.column(f"Option{n} Name"), export.column(f"Option{n} Value")) for n in (1, 2, 3)]
    if handle is None or None in pairs[0]:
        return None
    columns = {
        PRICE: export.column("Variant Price", "Price"),
        CODE: export.column("Variant SKU", "SKU"),
        PICTURE: export.column("Variant Image", "Variant image URL"),
        COST: export.column("Cost per item"),
        STOCK: export.column("Variant Inventory Qty", "Inventory quantity"),
    }
    found: dict[str, Listing] = {}
    for row in export.rows():
        if not (key := export.text(row, handle)):
            continue
        if fold(key) not in found:
            description = export.description(row, export.column("Body (HTML)", "Description"))
            found[fold(key)] = Listing(key, export.text(row, export.column("Title")) or key, description)
        listing = found[fold(key)]
        if not listing.options:
            named = ((export.text(row, name), value) for name, value in pairs)
            listing.options = {name: (column, []) for name, column in named if name and column is not None}
        values = {name: export.text(row, column) for name, (column, _) in listing.options.items()}
        if any(values.values()) or not listing.variants:
            listing.variants.append(Variant(row, {} if values == _NO_OPTIONS else values, export.cells(row, columns)))
    return list(found.values())

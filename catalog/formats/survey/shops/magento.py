"""Magento 2's product export.

A configurable product packs its variants into one cell, as sku=A,size=S|sku=B,size=L. Each has a row of its own, with
its price; further rows with a store view's code only change texts or prices for that view.
"""

import re

from catalog.formats.survey.blocks import CODE, PICTURE, PRICE, STOCK
from catalog.formats.survey.shops.listings import Export, Listing, Variant
from catalog.syntax.text import fold

_NO_OPTIONS = ("sku", "default", "display", "image", "price")
_DISABLED = ("0", "2")


def listings(export: Export) -> list[Listing] | None:
    code, packed = export.column("sku"), export.column("configurable_variations")
    if code is None or packed is None:
        return None
    columns = {
        PRICE: export.column("price"),
        CODE: code,
        PICTURE: export.column("base_image"),
        STOCK: export.column("qty"),
    }
    sale = [export.column(f"special_price{end}") for end in ("", "_from_date", "_to_date")]
    rows: dict[str, int] = {}
    for row in sorted(export.rows(), key=lambda row: bool(export.text(row, export.column("store_view_code")))):
        rows.setdefault(fold(export.text(row, code)), row)

    def variant(row: int, values: dict[str, str]) -> Variant:
        is_on_sale = export.text(row, export.column("product_online")) not in _DISABLED
        return Variant(row, values, export.cells(row, columns), export.sale_price(row, *sale), is_on_sale)

    found = []
    for row in rows.values():
        key = export.text(row, code)
        listing = Listing(key, export.text(row, export.column("name")) or key)
        listing.description = export.description(row, export.column("short_description", "description"))
        labels = _pairs(export.text(row, export.column("configurable_variation_labels")))
        for pairs in map(_pairs, filter(None, export.text(row, packed).split("|"))):
            values = {
                labels.get(name) or name[:1].upper() + name[1:]: text
                for name, text in pairs.items()
                if name not in _NO_OPTIONS
            }
            listing.options |= dict.fromkeys(values, (packed, []))
            child = pairs.get("sku", "")
            missing = Variant(row, values, {CODE: (packed, child), PRICE: (packed, pairs.get("price", ""))})
            listing.variants.append(variant(rows[fold(child)], values) if fold(child) in rows else missing)
        listing.variants = listing.variants or [variant(row, {})]
        found.append(listing)
    return found


def _pairs(text: str) -> dict[str, str]:
    parts = (part.partition("=") for part in re.split(r"[,;](?= ?[\w ]{1,60}=)", text))
    return {name.strip(): value.strip().strip('"') for name, equals, value in parts if equals}

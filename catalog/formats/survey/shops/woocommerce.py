"""The CSV of WooCommerce's own exporter, whose headers are translated and whose types are not.

A variable product lists all values of its attributes. Each variation names its parent by SKU or as id:NUMBER, and a
blank attribute is any value. Where two variations match, the shop takes the first by position.
"""

import re

from catalog.formats.survey.blocks import CODE, PICTURE, PRICE, STOCK
from catalog.formats.survey.evidence.words import phrase, words
from catalog.formats.survey.shops.listings import Export, Listing, Variant
from catalog.syntax.text import fold

_DISABLED = "0"


def listings(export: Export) -> list[Listing] | None:
    kind, parent, attributes = export.column("Type", "Typ", "Tipo"), _column(export, "parent"), _attributes(export)
    if kind is None or parent is None or not attributes:
        return None
    meanings = {PRICE: "regular_price", CODE: "code", PICTURE: "picture", STOCK: "stock"}
    columns = {role: _column(export, meaning) for role, meaning in meanings.items()}
    sale = [_column(export, meaning) for meaning in ("sale_price", "sale_start", "sale_end")]
    title, published = _column(export, "attribute_name"), _column(export, "published")

    def variant(row: int, values: dict[str, str]) -> Variant:
        is_on_sale = export.text(row, published) != _DISABLED
        return Variant(row, values, export.cells(row, columns), export.sale_price(row, *sale), is_on_sale)

    kinds = {row: phrase(export.text(row, kind)).split() for row in export.rows()}
    found: dict[str, Listing] = {}
    by_reference: dict[str, Listing] = {}
    for row in (row for row, own in kinds.items() if "variation" not in own):
        code, name = export.text(row, columns[CODE]), export.text(row, title)
        number = f"id:{export.text(row, export.column('ID')) or row}"
        key = next(own for own in (code, name, number, f"row {row}") if own and own not in found)
        description = export.description(row, export.column("Short description", "Description courte"))
        listing = by_reference[number] = by_reference[fold(code)] = found[key] = Listing(key, name or key, description)
        if "variable" in kinds[row]:
            listing.options = {export.text(row, n): (v, _listed(export.text(row, v))) for n, v in attributes}
        else:
            listing.variants.append(variant(row, {}))
    by_reference.pop("", None)
    variations = [row for row, own in kinds.items() if "variation" in own]
    for row in sorted(variations, key=lambda row: export.text(row, export.column("Position")).zfill(9)):
        reference = export.text(row, parent) or "no parent"
        listing = by_reference.get(fold(reference)) or found.setdefault(reference, Listing(reference, reference))
        values = {}
        for name, column in ((export.text(row, n), v) for n, v in attributes if export.text(row, n)):
            listing.options.setdefault(name, (column, []))
            values[name] = export.text(row, column).replace("\\,", ",")
        listing.variants.append(variant(row, values))
    return list(found.values())


def _column(export: Export, meaning: str) -> int | None:
    return next((column for column, name in export.names.items() if words(meaning).name(name)), None)


def _attributes(export: Export) -> list[tuple[int, int]]:
    """The columns of each attribute's name and values."""
    names, values = dict[str, int](), dict[str, int]()
    for column, header in export.names.items():
        if (number := re.search(r"\d+", header)) and words("attribute").occur_in(header):
            if words("attribute_name").occur_in(header):
                names[number[0]] = column
            elif words("attribute_values").occur_in(header):
                values.setdefault(number[0], column)
    return [(column, values[number]) for number, column in names.items() if number in values]


def _listed(text: str) -> list[str]:
    return [value.strip().replace("\\,", ",") for value in re.split(r"(?<!\\),", text) if value.strip()]

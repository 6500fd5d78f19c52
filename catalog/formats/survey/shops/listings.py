"""What all exports have: products, and their variants."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from catalog.formats.files.sheet import Sheet
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import phrase
from catalog.syntax.raw import Raw, shown


@dataclass
class Variant:
    """`values` is by option, and a blank one stands for all of the product's. `cells` is by role, with its column."""

    row: int
    values: dict[str, str]
    cells: dict[str, tuple[int, Raw]]
    sale_price: Raw = ""
    is_on_sale: bool = True


@dataclass
class Listing:
    """`options` has each option's column, and the values that the product itself lists for it."""

    key: str
    title: str
    description: str = ""
    options: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    variants: list[Variant] = field(default_factory=list)


class Export:
    """A sheet whose columns are found by name."""

    def __init__(self, sheet: Sheet, header: int) -> None:
        self.sheet, self.header = sheet, header
        self.names = {column: looks.name_in(sheet.get(header, column)) for column in sheet.filled(header)}
        self._columns = {phrase(name): column for column, name in reversed(self.names.items())}

    def column(self, *names: str) -> int | None:
        return next((self._columns[phrase(name)] for name in names if phrase(name) in self._columns), None)

    def rows(self) -> Iterator[int]:
        return self.sheet.below(self.header)

    def text(self, row: int, column: int | None) -> str:
        """Exports put an apostrophe before what a spreadsheet would take for a number or a formula."""
        text = looks.text_of(self.sheet.get(row, column))
        return text[1:] if re.match(r"'[-+=@\d]", text) else text

    def cells(self, row: int, columns: dict[str, int | None]) -> dict[str, tuple[int, Raw]]:
        cells = {role: (column, self.sheet.get(row, column)) for role, column in columns.items() if column is not None}
        return {role: (c, self.text(row, c) if isinstance(raw, str) else raw) for role, (c, raw) in cells.items()}

    def sale_price(self, row: int, price: int | None, start: int | None, end: int | None) -> Raw:
        """Blank unless the sale is known to be running."""
        today = date.today().isoformat()
        first, last = (self.text(row, column)[:10] for column in (start, end))
        are_dates = all(re.fullmatch(r"(\d{4}-\d\d-\d\d)?", text) for text in (first, last))
        return self.sheet.get(row, price) if are_dates and first <= today <= (last or today) else ""

    def description(self, row: int, column: int | None) -> str:
        markup = shown(self.sheet.get(row, column)).replace("\\n", " ")
        text = re.sub(r"<[^<>]*>", " ", re.sub(r"(?is)<(style|script)[^<>]*>[^<]*", "", markup))
        return looks.shortened(looks.text_of(html.unescape(text)), 600)

"""The input layer that all workbook readers share: a sheet is a grid of text, numbers and damaged cells."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation
from itertools import pairwise
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format

from catalog.formats.numbers import plain
from catalog.formats.problems import Log, Unreadable
from catalog.formats.text import fold


class Number(NamedTuple):
    value: Decimal
    shown: str


class Damaged(NamedTuple):
    """A cell that is an error wherever its value matters."""

    cause: str
    shown: str = ""


Raw = str | Number | Damaged  # "" is a blank cell

UNCALCULATED = Damaged("a formula that was never calculated; open the file in a spreadsheet program and save it")
DATE_CAUSE = "a date; if the spreadsheet made it from a range such as 1-5, format the column as text and retype it"


def error_cell(code: str) -> Damaged:
    return Damaged(f"the spreadsheet error {code}", code)


def text_of(raw: Raw) -> str:
    if isinstance(raw, Damaged):
        raise Unreadable(f"the cell holds {raw.cause}")
    return shown(raw)


def shown(raw: Raw) -> str:
    return raw if isinstance(raw, str) else raw.shown


def text_cell(text: str) -> str:
    """Text that nobody can see is a blank."""
    return text if fold(text[:100]) or fold(text) else ""


def number_cell(stored: str | float, number_format: str = "General") -> Raw:
    try:
        value = Decimal(stored if isinstance(stored, str) else repr(stored))
        if not value.is_finite() or abs(value.adjusted()) > 400:
            raise InvalidOperation
    except InvalidOperation:
        return Damaged("a number that cannot be read")
    value = value.normalize(Context(prec=15, rounding=ROUND_HALF_UP))
    if is_date_format(number_format):
        return Damaged(DATE_CAUSE, plain(value))
    return Number(value, _formatted(value, number_format))


def _formatted(value: Decimal, number_format: str) -> str:
    """Show a number as a spreadsheet does under digit masks, percentages and literal text."""
    sections = re.findall(r'(?:"[^"]*"|\\.|[^;])+', number_format) or ["General"]
    tokens = re.findall(r'"[^"]*"|\[[^]]*]|[\\_*].|(?i:General)|.', sections[0])
    mask = "".join(token for token in tokens if token in "0#?.,%/Ee")
    if not re.fullmatch(r"[0#?][0#?,]*(\.[0#?]*)?%?|\.[0#?]+%?", mask):
        words = [plain(value) if token.lower() == "general" else _literal(token) for token in tokens]
        return "".join(words).strip() if plain(value) in words else plain(value)
    whole_mask, _, fraction_mask = mask.rstrip("%").partition(".")
    scaled = abs(value) * (100 if mask.endswith("%") else 1)
    rounded = scaled.quantize(Decimal(1).scaleb(-len(fraction_mask)), ROUND_HALF_UP, Context(prec=1000))
    whole, _, fraction = f"{rounded:f}".partition(".")
    whole = whole.lstrip("0").zfill(whole_mask.count("0"))
    fraction = fraction.rstrip("0").ljust(fraction_mask.count("0"), "0")
    whole = f"{int(whole):,}" if whole and "," in whole_mask else whole
    # Digits fill their places from the right, so that a mask such as 000-000 keeps its dash.
    places = [index for index, token in enumerate(tokens) if token in "0#?"][: len(whole_mask.replace(",", ""))]
    words = [("." + fraction if fraction else "") if token == "." else _literal(token) for token in tokens]
    for index in reversed(places):
        words[index], whole = (whole, "") if index == places[0] else (whole[-1:], whole[:-1])
    words[places[0] if places else 0] = whole + words[places[0] if places else 0]
    return ("-" if value < 0 and rounded else "") + "".join(words).strip() or "0"


def _literal(token: str) -> str:
    if token.startswith("["):
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    if token in "0#?,@" or token[0] in "_*":
        return ""
    return token[1:-1] if token.startswith('"') else token[-1]


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """`rows` has only rows with content, by number from 1, and each ends with its last filled cell."""

    name: str
    rows: dict[int, list[Raw]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)

    @classmethod
    def of(cls, name: str, rows: Iterable[Sequence[str]], log: Log) -> "Sheet":
        sheet = cls(name)
        for number, row in enumerate(rows, 1):
            sheet.add_row(number, [text_cell(text) for text in row], log)
        return sheet

    def add_row(self, number: int, cells: list[Raw], log: Log) -> None:
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            log.add_cells(self.name, len(cells))
            self.rows[number] = cells

    def get(self, row: int, column: int | None) -> Raw:
        cells = self.rows.get(row, ())
        return cells[column] if column is not None and column < len(cells) else ""

    def filled(self, row: int) -> list[int]:
        return [column for column, raw in enumerate(self.rows.get(row, ())) if raw != ""]

    def below(self, header: int) -> Iterator[int]:
        return (number for number in self.rows if number > header)

    def finish(self, log: Log) -> "Sheet":
        """Give every cell of a merged range the range's value, within the rows that have content."""
        last = max(self.rows, default=0)
        for top, left, bottom, right in self.merges:
            if (value := self.get(top, left)) != "":
                numbers = range(top, min(bottom, last) + 1)
                log.add_cells(self.name, len(numbers) * (right - left + 1))
                for cells in (self.rows[number] for number in numbers if number in self.rows):
                    cells += [""] * (right + 1 - len(cells))
                    cells[left : right + 1] = [value] * (right - left + 1)
        if any(a > b for a, b in pairwise(self.rows)):
            self.rows = dict(sorted(self.rows.items()))
        return self

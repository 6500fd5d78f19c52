"""The body of a cross table: marks, or the amounts of a price grid."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

from catalog.formats.files.sheet import Place, Sheet
from catalog.product.columns import PRICE
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Raw, shown, text_of
from catalog.syntax.text import fold, quote
from engine.cells import Cell, Interval
from engine.tables import Table

T = TypeVar("T")
ReadCell = Callable[[Terms, Raw], Cell]

_YES = "x × ✓ ✔ ✔️ ☑ ✅ √ ● • ■ yes y 1 true ja j oui sí si sì wahr vrai"
_NO = "- -- ☐ no n 0 false nein non nee falsch faux"
MARKS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(["", *_NO.split()], False)


def axes_of(table: Table, vocabulary: Vocabulary) -> list[str] | None:
    """The characteristics down the side and across the top, if the table can be a cross table."""
    names = [name for name in table.columns if name != PRICE or vocabulary.find(PRICE)]
    return names if len(names) == 2 and all(map(vocabulary.find, names)) else None


class CrossTable:
    def __init__(self, sheet: Sheet, header: int, rows: Sequence[int], log: Log) -> None:
        self.sheet, self.log = sheet, log
        self.zeros: list[Place] = []
        side, *across = sheet.filled(header)
        self._lefts, self._tops = [(row, side) for row in rows], [(header, column) for column in across]

    @property
    def holds_amounts(self) -> bool:
        """Whether more cells are numbers than marks. 1 and 0 are both, so alone they are marks."""
        texts = [fold(shown(self.sheet.get(row, column))) for row, _ in self._lefts for _, column in self._tops]
        numbers = sum(text not in MARKS and bool(re.search(r"\d", text)) for text in texts)
        return numbers > sum(text != "1" and MARKS.get(text, False) for text in texts)

    def marked_rows(self, terms: Sequence[Terms], cell: ReadCell) -> list[list[Cell]]:
        tops = self._axis(self._tops, terms[1], cell)
        pairs = self._pairs(self._axis(self._lefts, terms[0], cell), tops)
        return [pair for place, pair in pairs if self._read(place, read_mark)]

    def priced_rows(self, terms: Sequence[Terms], prices: Terms, cell: ReadCell) -> list[list[Cell]]:
        tops = self._grid_axis(self._tops, terms[1], cell)
        rows = []
        for place, pair in self._pairs(self._grid_axis(self._lefts, terms[0], cell), tops):
            is_left_out = isinstance(raw := self.sheet.get(*place), str) and fold(raw) in ("", "-")
            if not is_left_out and (price := self._read(place, partial(_amount, prices))):
                rows.append([*pair, price])
                self.zeros += [place] if price == Cell.of(0) else []
        return rows

    @staticmethod
    def _pairs(lefts: Mapping[Place, Cell], tops: Mapping[Place, Cell]) -> Iterator[tuple[Place, list[Cell]]]:
        return (((row, column), [left, top]) for (row, _), left in lefts.items() for (_, column), top in tops.items())

    def _read(self, place: Place, convert: Callable[[Raw], T]) -> T | None:
        with self.log.at(self.sheet.name, *place):
            return convert(self.sheet.get(*place))
        return None

    def _axis(self, places: Sequence[Place], terms: Terms, read: ReadCell) -> dict[Place, Cell]:
        return {place: cell for place in places if (cell := self._read(place, lambda raw: read(terms, raw)))}

    def _grid_axis(self, places: Sequence[Place], terms: Terms, read: ReadCell) -> dict[Place, Cell]:
        """Single numbers mean “up to” where the characteristic has values between them."""
        own = terms.characteristic
        if not own.numeric or not (own.members or own.formula):
            return self._axis(places, terms, read)
        cells = self._axis(places, terms.scratch(), read)
        if len(cells) < len(places):
            return {}
        if not _leaves_gaps(list(cells.values()), terms):
            return self._axis(places, terms, read)
        self.log.note(self.sheet.name, f"each number for {own.name} is read as “up to”", *places[0])
        widened = {}
        for place, cell in cells.items():
            if terms.admits(wider := _up_to(cell, list(cells.values()))):
                widened[place] = wider
            else:
                self.log.note(self.sheet.name, f"skipped, since {own.name} is {terms.ranges()}", *place)
        return widened


def _intervals(cells: Sequence[Cell]) -> list[Interval]:
    return [member for cell in cells if not cell.negated for member in cell.members if isinstance(member, Interval)]


def _leaves_gaps(cells: Sequence[Cell], terms: Terms) -> bool:
    intervals = _intervals(cells)
    ends = [end for interval in intervals for end in (interval.low, interval.high) if end.is_finite()]
    if not any(isinstance(cell.single, Interval) for cell in cells):
        return False
    span, listed = Cell.of(Interval(min(ends), max(ends))), Cell.of(*intervals)
    domain = terms.characteristic.own_domain().refined([span, listed])
    return bool(domain.mask(span) & ~domain.mask(listed))


def _up_to(cell: Cell, axis: Sequence[Cell]) -> Cell:
    if not isinstance(number := cell.single, Interval):
        return cell
    below = [interval.end for interval in _intervals(axis) if interval.end < number.end]
    return Cell.of(Interval.between(max(below), number.end) if below else Interval(None, number.high))


def _amount(prices: Terms, raw: Raw) -> Cell:
    try:
        return prices.cell(raw)
    except Unreadable as error:
        raise Unreadable(f"{error}; in a price grid, a blank or - is what cannot be made") from None


def read_mark(raw: Raw) -> bool:
    if (mark := MARKS.get(fold(text_of(raw)))) is None:
        raise Unreadable(f"{quote(shown(raw))} is no mark; write x where the pair is listed and leave the rest blank")
    return mark

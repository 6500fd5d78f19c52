"""A sheet as every reader gives it: rows of text, numbers and damaged cells."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from catalog.syntax.problems import Log
from catalog.syntax.raw import Raw, text_cell


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


Place = tuple[int, int]


class Font(NamedTuple):
    bold: bool = False
    struck: bool = False


class Run(NamedTuple):
    """A part of a cell's text."""

    text: str
    struck: bool = False
    raised: bool = False


@dataclass
class Fonts:
    """How cells are set. The strict reader ignores it, and the survey takes it as evidence.

    `bold` and `struck` have a bit for each column, by row. Of a cell that is only partly struck out or raised,
    `unstruck` and `unraised` have the rest.
    """

    bold: dict[int, int] = field(default_factory=dict)
    struck: dict[int, int] = field(default_factory=dict)
    unstruck: dict[Place, str] = field(default_factory=dict)
    unraised: dict[Place, str] = field(default_factory=dict)

    def set(self, row: int, column: int, font: Font, runs: Sequence[Run] = ()) -> None:
        struck = font.struck
        if runs:
            kept = [run for run in runs if not run.struck]
            rest = "".join(run.text for run in kept).strip()
            struck = not rest
            if rest and any(run.struck and run.text.strip() for run in runs):
                self.unstruck[row, column] = rest
            if any(run.raised for run in kept):
                self.unraised[row, column] = "".join(run.text for run in kept if not run.raised).strip()
        if font.bold:
            self.bold[row] = self.bold.get(row, 0) | 1 << column
        if struck:
            self.struck[row] = self.struck.get(row, 0) | 1 << column

    def is_bold(self, row: int, column: int) -> bool:
        return bool(self.bold.get(row, 0) >> column & 1)

    def is_struck(self, row: int, column: int) -> bool:
        return bool(self.struck.get(row, 0) >> column & 1)


@dataclass
class Sheet:
    """`rows` has only rows with content, by number from 1, and each ends with its last filled cell.

    `spaced` says that it is a text file with a space after each separator, as a person would write a list.
    `is_plain` says that its first row is the header, so that none need be searched for.
    `came_crossed` says that its table was a cross table in the file; whoever reads that sets it.
    """

    name: str
    rows: dict[int, list[Raw]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    fonts: Fonts = field(default_factory=Fonts)
    spaced: bool = False
    is_plain: bool = False
    came_crossed: bool = False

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

    def column(self, column: int, rows: Sequence[int]) -> list[Raw]:
        try:
            return list(map(itemgetter(column), map(self.rows.__getitem__, rows)))
        except LookupError:
            return [self.get(row, column) for row in rows]

    def copy(self) -> "Sheet":
        """One whose rows can be replaced and removed without harm to this one."""
        return replace(self, rows=dict(self.rows))

    def put(self, row: int, column: int, raw: Raw) -> None:
        cells = list(self.rows.get(row, ()))
        cells += [""] * (column + 1 - len(cells))
        cells[column] = raw
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            self.rows[row] = cells
        else:
            self.rows.pop(row, None)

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

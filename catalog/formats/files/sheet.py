"""A sheet as every reader gives it: rows of text, numbers and damaged cells."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from catalog.syntax.problems import Log
from catalog.syntax.raw import Raw, text_cell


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

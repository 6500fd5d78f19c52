"""A part of a sheet that holds one table, and what was found out about it."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from catalog.formats.files.sheet import Sheet
from catalog.formats.survey.evidence.looks import text_of
from catalog.syntax.problems import Problem
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import printable


class Use(NamedTuple):
    """What a column is read as, and the key of the doubt that changes it."""

    role: str
    key: str = ""


@dataclass
class Region:
    """`rows` have content within `columns`. `key` starts the keys of its doubts.

    The other fields are for the review page. `left_out` has the reason for each row that is not read.
    One that `is_own` is a sheet of Varitab's under another name. If it `has_own_rows`, each can be left out by itself.
    `shop` names the system whose export it is.
    """

    sheet: Sheet
    key: str
    rows: list[int]
    columns: list[int]
    header: list[int] = field(default_factory=list)
    uses: dict[int, Use] = field(default_factory=dict)
    left_out: dict[int, str] = field(default_factory=dict)
    is_skipped: bool = False
    is_own: bool = False
    has_own_rows: bool = False
    shop: str = ""

    @classmethod
    def of(cls, sheet: Sheet, key: str) -> "Region":
        rows = list(sheet.rows)
        return cls(sheet, key, rows, _used(sheet, rows, list(range(max(map(len, sheet.rows.values()), default=0)))))

    def part(self, rows: list[int], columns: list[int]) -> "Region":
        if columns != self.columns:
            rows = [row for row in rows if any(self.sheet.get(row, column) for column in columns)]
        return Region(self.sheet, self.key, rows, _used(self.sheet, rows, columns))

    def key_for(self, topic: str) -> str:
        return printable(f"{self.key}/{topic}")

    @property
    def place(self) -> str:
        return Problem("", "", self.rows[0], self.columns[0]).place.removeprefix("!")

    def filled(self, row: int) -> list[int]:
        return [column for column, raw in enumerate(self.sheet.rows.get(row, ())) if raw != "" and column in self._own]

    def cells(self, row: int) -> list[Raw]:
        """Those that are not blank."""
        return [raw for column, raw in enumerate(self.sheet.rows.get(row, ())) if raw != "" and column in self._own]

    def texts(self, row: int) -> list[str]:
        return [text_of(raw) for raw in self.cells(row)]

    def column(self, column: int, rows: list[int]) -> list[Raw]:
        return self.sheet.column(column, rows)

    def below(self, row: int) -> list[int]:
        return [number for number in self.rows if number > row]

    def breadth(self, row: int) -> int:
        """How many cells a row has, where one that is merged across counts once."""
        return len(list(groupby(self.cells(row)))) if row in self.spanning else len(self.filled(row))

    def is_lone(self, row: int) -> bool:
        return len(self.columns) > 1 and self.breadth(row) == 1

    def is_bold(self, row: int) -> bool:
        return row in self.sheet.fonts.bold and all(self.sheet.fonts.is_bold(row, c) for c in self.filled(row))

    @cached_property
    def spanning(self) -> set[int]:
        """The rows with a cell that is merged across."""
        merges = (merge for merge in self.sheet.merges if merge.right > merge.left and merge.right in self._own)
        return {row for merge in merges for row in range(merge.top, min(merge.bottom, merge.top + 10) + 1)}

    @cached_property
    def incomplete(self) -> list[int]:
        """The rows that have a blank or a merged cell. Finding them is cheap, and all odd rows are among them."""
        rows, first, end = self.sheet.rows, self.columns[0], self.columns[-1] + 1
        if not self.spanning and min(map(len, rows.values())) >= end and all(map(all, rows.values())):
            return []
        return [
            row for row in self.rows if len(rows[row]) < end or not all(rows[row][first:end]) or row in self.spanning
        ]

    @cached_property
    def _own(self) -> set[int]:
        return set(self.columns)


def _used(sheet: Sheet, rows: list[int], columns: list[int]) -> list[int]:
    unused = set(columns)
    for row in rows:
        if not unused:
            break
        unused.difference_update(sheet.filled(row))
    return [column for column in columns if column not in unused]


def fingerprint(sheet: Sheet, row: int) -> str:
    """Names a row by its content, which stays when rows are added above it."""
    content = "\t".join(map(shown, sheet.rows[row]))
    return hashlib.sha256(content.encode(errors="replace")).hexdigest()[:12]

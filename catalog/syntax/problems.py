"""What went wrong in a file and where, and what the reader skipped or assumed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn

from openpyxl.utils import get_column_letter

from catalog.syntax import limits


class Unreadable(ValueError):
    """One piece of text cannot be read. Whoever knows its place turns this into a `Problem`."""


@dataclass(frozen=True)
class Problem:
    """`source` is a sheet or file. Rows count from 1 and columns from 0; a row without a column is a line."""

    source: str
    message: str
    row: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        if self.row is None:
            return f"{self.source}: {self.message}"
        if self.column is None:
            return f"{self.source}, line {self.row}: {self.message}"
        return f"{self.source}!{get_column_letter(min(self.column + 1, 18_278))}{self.row}: {self.message}"


class ModelError(Exception):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


def refuse(source: str, message: str, row: int | None = None, column: int | None = None) -> NoReturn:
    raise ModelError([Problem(source, message, row, column)])


@dataclass
class Log:
    """Follows one read: collects its problems and notes, and counts its cells and sheets against the limits."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cells: int = 0
    sheets: int = 0

    def problem(self, source: str, message: str, row: int | None = None, column: int | None = None) -> None:
        if len(self.problems) >= limits.PROBLEMS:
            raise ModelError([*self.problems, Problem(source, f"stopped after {limits.PROBLEMS} problems")])
        self.problems.append(Problem(source, message, row, column))

    def note(self, source: str, message: str, row: int | None = None, column: int | None = None) -> None:
        if len(self.notes) < limits.PROBLEMS:
            self.notes.append(str(Problem(source, message, row, column)))
        elif len(self.notes) == limits.PROBLEMS:
            self.notes.append("Further notes are left out.")

    @contextmanager
    def at(self, source: str, row: int | None = None, column: int | None = None) -> Iterator[None]:
        """Record an `Unreadable` in this block as a problem at this place, and go on."""
        try:
            yield
        except Unreadable as error:
            self.problem(source, str(error), row, column)

    def check(self) -> None:
        if self.problems:
            raise ModelError(self.problems)

    def expect_cells(self, source: str, count: int) -> None:
        if self.cells + count > limits.CELLS:
            refuse(source, f"the file has more than {limits.CELLS:,} cells")

    def add_cells(self, source: str, count: int) -> None:
        self.expect_cells(source, count)
        self.cells += count

    def add_sheets(self, source: str, count: int) -> None:
        self.sheets += count
        if self.sheets > limits.SHEETS:
            refuse(source, f"the file has more than {limits.SHEETS:,} sheets")

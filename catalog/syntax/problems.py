"""What went wrong in a file and where, and what the reader skipped or assumed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn

from openpyxl.utils import get_column_letter

from catalog.syntax import limits

PROTECTED = "it is protected by a password; open it, and save a copy without the password"


class Unreadable(ValueError):
    """One piece of text cannot be read. Whoever knows its place turns this into a `Problem`."""


@contextmanager
def titled(field: str) -> Iterator[None]:
    """Say which field an `Unreadable` in this block is about."""
    try:
        yield
    except Unreadable as error:
        raise Unreadable(f"{field}: {error}") from None


@dataclass(frozen=True)
class Problem:
    """`source` is a sheet or file. Rows count from 1 and columns from 0; a row without a column is a line."""

    source: str
    message: str
    row: int | None = None
    column: int | None = None

    @property
    def place(self) -> str:
        if self.row is None:
            return self.source
        if self.column is None:
            return f"{self.source}, line {self.row}"
        return f"{self.source}!{get_column_letter(min(self.column + 1, 18_278))}{self.row}"

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class ModelError(Exception):
    def __init__(self, problems: list[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = problems


def refuse(source: str, message: str, row: int | None = None, column: int | None = None) -> NoReturn:
    raise ModelError([Problem(source, message, row, column)])


@dataclass
class Log:
    """Follows one read: collects its problems and notes, and counts its cells and sheets against the limits.

    By the name of a sheet that was rewritten, `origins` moves a problem to its place in the file as it came.
    """

    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[Problem] = field(default_factory=list)
    origins: dict[str, Callable[[Problem], Problem]] = field(default_factory=dict)
    cells: int = 0
    sheets: int = 0

    def located(self, source: str, message: str, row: int | None = None, column: int | None = None) -> Problem:
        problem = Problem(source, message, row, column)
        return self.origins[source](problem) if source in self.origins else problem

    def problem(self, source: str, message: str, row: int | None = None, column: int | None = None) -> None:
        if len(self.problems) >= limits.PROBLEMS:
            raise ModelError([*self.problems, Problem(source, f"stopped after {limits.PROBLEMS} problems")])
        self.problems.append(self.located(source, message, row, column))

    def note(self, source: str, message: str, row: int | None = None, column: int | None = None) -> None:
        if len(self.notes) < limits.PROBLEMS:
            self.notes.append(str(self.located(source, message, row, column)))
        elif len(self.notes) == limits.PROBLEMS:
            self.notes.append("Further notes are left out.")

    def doubt(self, source: str, question: str, row: int | None = None, column: int | None = None) -> None:
        """A note that also becomes a warning on the compiled model."""
        self.note(source, question, row, column)
        self.doubts.append(self.located(source, question, row, column))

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

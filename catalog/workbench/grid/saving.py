"""Checking and saving the grid's edited rows.

Each row travels with the text that it had, and is found again by that text. So when two people edit one table,
the second can be told, look, and save the same edits on top of the first one's.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field

from catalog.drafts.locking import Refused, edit_draft
from catalog.models import Change, Product
from catalog.syntax.problems import Log, ModelError, Unreadable
from catalog.syntax.text import printable, quote
from catalog.workbench.grid.rows import FIRST_ROW, Grid, Origin, Row
from engine.support.lazy import lazy

_NAMED = 3


class _Outdated(Exception):
    pass


@dataclass
class Edit:
    """`header` and `token` are those of the grid that was edited. Afterwards `grid` is the one that there is now, and
    `problems` and each row's `errors` say why nothing was saved."""

    product: Product
    open_grid: Callable[[], Grid]
    header: list[str]
    token: str
    rows: list[Row]
    add_values: bool = False
    status: int = 200
    problems: list[str] = field(default_factory=list)
    grid: Grid = field(init=False)
    change: Change | None = None
    _plan: list[int | Row] = field(default_factory=list)

    def check(self) -> bool:
        return self._attempt(self._apply)

    def save(self, author: str) -> bool:
        def store() -> None:
            with edit_draft(self.product, author) as entry:
                self._apply()
                self.grid.store()
                entry.summary = _summary(self.grid, self.rows)
            self.change = entry

        return self._attempt(store)

    def _apply(self) -> None:
        self.grid = self.open_grid()
        if (self.header, self.token) != (self.grid.header, self.grid.token):
            raise _Outdated
        self._plan = _Places(self.grid).plan(self.rows)
        self.grid.apply(self._plan, self.add_values, Log())

    def _attempt(self, work: Callable[[], None]) -> bool:
        try:
            work()
        except _Outdated:
            self.status = 409
            self._tell_of_conflict()
        except (Refused, Unreadable) as error:
            self.status, self.problems = 422, [str(error)]
        except ModelError as error:
            self.status = 422
            self._place_problems(error)
        return self.status == 200

    def _place_problems(self, error: ModelError) -> None:
        for problem in error.problems:
            position = (problem.row or 0) - FIRST_ROW
            row = self._plan[position] if 0 <= position < len(self._plan) else None
            if isinstance(row, Row) and problem.column is not None:
                row.errors[min(problem.column, len(self.header) - 1)] = problem.message
            else:
                self.problems.append(f"Row {row + 1}: {problem.message}" if isinstance(row, int) else str(problem))

    def _tell_of_conflict(self) -> None:
        last = Change.objects.filter(product=self.product, is_edit=True).first()
        who = f" The last change, by {last.author}: {last.summary}." if last else ""
        self.problems = [f"Someone changed {self.grid.name} while you were editing.{who}"]
        if len(self.header) == len(self.grid.header):
            places = _Places(self.grid)
            for row in self.rows:
                if row.was and not row.delete and places.find((row.index or 0, row.was)) is None:
                    row.errors[0] = "They changed or deleted this row. Saving adds yours as a new row."


class _Places:
    """Where the rows that an editor saw stand now."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid

    @lazy
    def _by_text(self) -> dict[tuple[str, ...], list[int]]:
        indices = defaultdict(list)
        for index in range(len(self.grid)):
            indices[tuple(self.grid.row(index))].append(index)
        return indices

    def find(self, origin: Origin, taken: Container[int] = ()) -> int | None:
        index, texts = origin
        if 0 <= index < len(self.grid) and index not in taken and self.grid.row(index) == texts:
            return index
        return next((own for own in self._by_text.get(tuple(texts), ()) if own not in taken), None)

    def plan(self, rows: Sequence[Row]) -> list[int | Row]:
        """A changed row that someone else has meanwhile changed or deleted is added as a new one."""
        replacing: dict[int, Row] = {}
        above: dict[int | None, list[Row]] = defaultdict(list)
        for row in rows:
            row.index = self.find((row.index or 0, row.was), replacing) if row.was else None
            if row.index is not None:
                replacing[row.index] = row
            elif not row.delete:
                above[self.find(row.above) if row.above else None].append(row)
        plan: list[int | Row] = []
        for index in range(len(self.grid)):
            plan += above.get(index, ())
            if index not in replacing or not replacing[index].delete:
                plan.append(replacing.get(index, index))
        return plan + above[None]


def _summary(grid: Grid, rows: Sequence[Row]) -> str:
    deleted = [row.was or [] for row in rows if row.delete]
    added = [row.texts for row in rows if row.index is None and not row.delete]
    edited = (row for row in rows if row.index is not None and not row.delete)
    phrases = [
        _some("changed", "cells", [phrase for row in edited for phrase in _changed_cells(grid, row)]),
        _some("added", "rows", list(map(_in_short, added))),
        _some("deleted", "rows", list(map(_in_short, deleted))),
    ]
    return printable(f"Edited {grid.name}: {'; '.join(filter(None, phrases))}")


def _some(verb: str, things: str, phrases: Sequence[str]) -> str:
    if len(phrases) > _NAMED:
        return f"{verb} {len(phrases):,} {things}, such as {phrases[0]}"
    return f"{verb} {' and '.join(phrases)}" if phrases else ""


def _in_short(texts: Sequence[str]) -> str:
    return quote(", ".join(filter(None, texts)))


def _changed_cells(grid: Grid, row: Row) -> Iterator[str]:
    assert row.was is not None
    assert row.index is not None
    for name, old, new in zip(grid.header, row.was, row.texts, strict=True):
        if old != new:
            yield f"{quote(old)} to {quote(new)} (row {row.index + 1}, {name})"

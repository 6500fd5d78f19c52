"""Taking an edit out of a table whose other rows have changed since."""

from collections import Counter

import numpy as np

from engine.cells import Cell
from engine.tables import Table

_Row = tuple[int, ...]


def reverted_rows(before: Table, after: Table, current: Table) -> Table | None:
    """`None` where the columns differ, or a row that the edit wrote is no longer there."""
    if not before.columns == after.columns == current.columns:
        return None
    codes: list[dict[Cell, int]] = [{} for _ in current.columns]
    earlier, edited, now = (_rows(table, codes) for table in (before, after, current))
    written, removed = Counter(edited) - Counter(earlier), Counter(earlier) - Counter(edited)
    if written - Counter(now):
        return None
    kept = [row for row in reversed(now) if not _take(written, row)][::-1]
    returning = [(index, row) for index, row in enumerate(earlier) if _take(removed, row)]
    rows: list[_Row] = []
    for count, (index, row) in enumerate(returning):
        rows += kept[len(rows) - count : index - count]
        rows.append(row)
    rows += kept[len(rows) - len(returning) :]
    coded = np.array(rows, np.int32).reshape(len(rows), len(codes))
    return Table.coded(current.name, current.columns, [list(column) for column in codes], coded)


def _rows(table: Table, codes: list[dict[Cell, int]]) -> list[_Row]:
    """With the same code for the same cell in every table."""
    columns = []
    for j, (cells, known) in enumerate(zip(table.cells, codes, strict=True)):
        shared = np.array([known.setdefault(cell, len(known)) for cell in cells], np.int32)
        columns.append(shared[table.codes[:, j]].tolist())
    return list(zip(*columns, strict=True))


def _take(rows: Counter[_Row], row: _Row) -> bool:
    if not rows[row]:
        return False
    rows[row] -= 1
    return True

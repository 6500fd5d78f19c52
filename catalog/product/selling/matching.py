"""Which rows of a table or item one variant matches."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from engine.cells import NO_VALUE, Cell, Interval, Value
from engine.tables import Table

# What a variant gives each characteristic. A computed one has a fraction, or `None` where it divides by zero.
Facts = Mapping[str, Value | Fraction | None]


def has(cell: Cell, fact: Value | Fraction | None) -> bool:
    """As in a rule: of the picked values of a multiple characteristic, one is enough."""
    if isinstance(fact, tuple):
        return any(value in cell.members for value in fact) != cell.negated
    if isinstance(fact, Fraction):
        intervals = (member for member in cell.members if isinstance(member, Interval))
        return any(interval.holds(fact) for interval in intervals) != cell.negated
    return fact is not None and cell.holds(fact)


def matching_rows(table: Table, facts: Facts, can_be_none: set[str]) -> list[int]:
    """None where a column without a value keeps the table from binding. Columns that `facts` lack match anything."""
    matches = np.ones(len(table), np.bool_)
    for column, (name, cells) in enumerate(table.mentions()):
        if name not in facts:
            continue
        fact = facts[name]
        if fact == NO_VALUE and name in can_be_none and not any(NO_VALUE in cell.members for cell in cells):
            return []
        values = fact if isinstance(fact, tuple) else [fact]
        flags = [any(has(cell, value) for value in values) for cell in cells]
        matches &= np.array(flags, np.bool_)[table.codes[:, column]]
    rows: list[int] = np.flatnonzero(matches).tolist()
    return rows

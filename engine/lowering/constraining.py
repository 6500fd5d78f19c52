"""From a lowered table or rule to its constraint."""

from dataclasses import replace
from functools import cache, partial

from engine.diagrams.constraints import Constraint, Nogood
from engine.diagrams.space import Space
from engine.lowering.lowered import LoweredSource
from engine.rules import Disjunction, Is
from engine.tables import Table

_MANY_COLUMNS = 6


class ConstraintMaker:
    """For the sources that `space` was fitted to."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self._failing = cache(partial(_failing, space))

    def make(self, source: LoweredSource, origin: int | None) -> Constraint:
        if isinstance(source, Disjunction):
            row = tuple(map(self._failing, source.tests))
            masks = dict(row)
            if len(masks) == len(row) and all(masks.values()):
                return Nogood(source.name, row, self._space.full, origin)
        constraint = Constraint.of(source, self._space, origin)
        if isinstance(source, Table) or source.sorting is None or len(constraint.columns) < _MANY_COLUMNS:
            return constraint
        return replace(constraint, rebuilt=partial(source.sorting.diagram, self._space))


def _failing(space: Space, test: Is) -> tuple[str, int]:
    return test.characteristic, space[test.characteristic].mask(~test.cell)

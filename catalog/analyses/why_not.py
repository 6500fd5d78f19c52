"""Why some values cannot be had together, in rows that a modeler can change."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from itertools import product as combinations

import numpy as np

from catalog.product.columns import PRICE
from catalog.product.configurable import Configurable
from catalog.product.selling.matching import Facts, has
from catalog.syntax.spelling import shown_decimal
from engine.analyses.reasons import Reason, Reasons
from engine.cells import ANY, Cell
from engine.choices import Choice
from engine.diagrams.space import Assignment
from engine.solvers.evaluating import Evaluator
from engine.support.arrays import Array
from engine.tables import Table

MAX_REASONS, MAX_EXPLAINED, NEAREST = 20, 12, 3
_SECONDS_FOR_FEWER = 3


@dataclass
class Culprit:
    """A table or rule. Of a table, `rows` has the indices of the nearest ones, or of those that forbid, each with the
    columns that are at fault. `missing` is a row that the table lacks, and `suffices` says that no other change
    is needed."""

    origin: int
    rows: dict[int, set[int]] = field(default_factory=dict)
    missing: list[Cell] | None = None
    suffices: bool = False


@dataclass
class Obstacle:
    """Its culprits forbid the values together, whatever the other obstacles do."""

    culprits: list[Culprit]
    is_smallest: bool


def why_not(product: Configurable, choices: Sequence[Choice]) -> list[Obstacle]:
    """The product needs its tables, and no variant may have the choices."""
    reasons = Reasons(product.model, choices)
    found = list(islice(reasons.all(_SECONDS_FOR_FEWER), MAX_REASONS))
    obstacles = [Obstacle([Culprit(origin) for origin in own.origins], own.is_smallest) for own in found]
    culprits = ((reason, own) for reason, obstacle in zip(found, obstacles, strict=True) for own in obstacle.culprits)
    in_tables = ((reason, own) for reason, own in culprits if own.origin < len(product.definition.tables))
    for reason, culprit in islice(in_tables, MAX_EXPLAINED):
        _Rows(product, choices, product.definition.tables[culprit.origin]).explain(culprit, reason, reasons)
    return obstacles


class _Rows:
    def __init__(self, product: Configurable, choices: Sequence[Choice], table: Table) -> None:
        self.product, self.table = product, table
        self.picked = {own.characteristic for own in choices}
        self.singles = {
            own.characteristic: single
            for own in choices
            if (single := own.accepted.single) is not None and not product.characteristics[own.characteristic].multiple
        }

    def explain(self, culprit: Culprit, reason: Reason, reasons: Reasons) -> None:
        witness = reasons.witness(reason, culprit.origin, {})
        facts, faults = self._broken(witness.assignment)
        if len(self.table) and not self.table.negative:
            # The values that nobody picked are then those of a row that is near.
            witness = reasons.witness(reason, culprit.origin, self._masks(self._nearest(faults)[0]))
            facts, faults = self._broken(witness.assignment)
        culprit.suffices = witness.suffices
        if self.table.negative:
            named = {j for j, name in enumerate(self.table.columns) if name in facts}
            culprit.rows = dict.fromkeys(np.flatnonzero(~faults.any(axis=1))[:NEAREST].tolist(), named)
            return
        culprit.rows = {row: set(np.flatnonzero(faults[row]).tolist()) for row in self._nearest(faults)}
        culprit.missing = list(self._missing(facts, next(iter(culprit.rows), None)))

    def _facts(self, assignment: Assignment) -> Facts:
        model = self.product.model
        variant = model.example(assignment) | self.singles
        answer = self.product.answer_for(variant)
        evaluator = Evaluator(model.shape, lambda name: (answer.split(name).pieces, answer.split(name).kept))
        facts = {name: variant[name] for name in self.table.columns if name in variant}
        ranges = {
            n: evaluator.range_of(own.node) for n, own in self.product.computed.items() if n in self.table.columns
        }
        return facts | {name: bounds and bounds[0] for name, bounds in ranges.items()}

    def _broken(self, assignment: Assignment) -> tuple[Facts, Array]:
        """One value for each column, which the table does not allow, and the cells that lack theirs. Each picked
        value of a multiple characteristic has to be allowed on its own."""
        facts = self._facts(assignment)
        values = (fact if isinstance(fact, tuple) else [fact] for fact in facts.values())
        each = (dict(zip(facts, own, strict=True)) for own in combinations(*values))
        tried = ((own, self._faults(own)) for own in each)
        return next((own, faults) for own, faults in tried if faults.any(axis=1).all() != self.table.negative)

    def _faults(self, facts: Facts) -> Array:
        faults = np.zeros(self.table.codes.shape, np.bool_)
        for j, (name, cells) in enumerate(self.table.mentions()):
            if name in facts:
                faults[:, j] = np.array([not has(cell, facts[name]) for cell in cells], np.bool_)[
                    self.table.codes[:, j]
                ]
        return faults

    def _nearest(self, faults: Array) -> list[int]:
        """A picked value weighs more than all others. Of rows that are as near, that with the fewest wildcards comes
        first, since a copy of it allows least."""
        weights = [len(self.table.columns) if name in self.picked else 1 for name in self.table.columns]
        wildcards = np.zeros(len(self.table), np.intp)
        for j, cells in enumerate(self.table.cells):
            wildcards += np.array([cell.negated for cell in cells], np.intp)[self.table.codes[:, j]]
        nearest: list[int] = np.lexsort([wildcards, faults @ weights])[:NEAREST].tolist()
        return nearest

    def _masks(self, row: int) -> Mapping[str, int]:
        space = self.product.model.space
        cells = zip(self.table.columns, self.table.row(row), strict=True)
        return {name: space[name].mask(cell) for name, cell in cells if name in space}

    def _missing(self, facts: Facts, nearest: int | None) -> Iterator[Cell]:
        """The nearest row with its faults mended. It keeps that row's price, but not its code or notes."""
        cells = [None] * len(self.table.columns) if nearest is None else self.table.row(nearest)
        for name, cell in zip(self.table.columns, cells, strict=True):
            fact = facts.get(name)
            if fact is None:
                yield (cell or Cell.of(0)) if name == PRICE else ANY
            elif cell is not None and has(cell, fact):
                yield cell
            else:
                assert not isinstance(fact, tuple)
                yield Cell.of(shown_decimal(fact) if isinstance(fact, Fraction) else fact)

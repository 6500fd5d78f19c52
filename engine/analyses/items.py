"""Item usage rules (Voronov 2012, section 2.2): which variants use which items."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from engine.compiled import CompiledModel
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Assignment
from engine.rules import Rule
from engine.solvers.sat.encoding import Sat
from engine.support import bits
from engine.tables import Table
from engine.vdd import Vdd

Relation = Literal["implies", "excludes", "together"]


@dataclass(frozen=True)
class Rewrite:
    """Either the item's rules over other characteristics, or two variants that these cannot tell apart."""

    rules: Table | None = None
    with_item: Assignment | None = None
    without_item: Assignment | None = None


class Items:
    """An item is used by the variants that match a row of its table, or satisfy its rule. The model's `conditions`
    must hold the same.

    Holds a solver of its own, so it is not safe to share between threads.
    """

    def __init__(self, model: CompiledModel, tables: Sequence[Table | Rule]) -> None:
        self.model = model
        self.diagrams = {table.name: model.diagram_of(table) for table in tables}
        self._sat = Sat(model.space, model.constraints)
        self._used = {name: self._sat.holds(diagram) for name, diagram in self.diagrams.items()}
        self._unused = {name: self._sat.holds(~diagram) for name, diagram in self.diagrams.items()}

    def find(self, used: Sequence[str] = (), unused: Sequence[str] = ()) -> Assignment | None:
        """A variant that uses all of the first items and none of the second."""
        literals = [self._used[name] for name in used] + [self._unused[name] for name in unused]
        return self._sat.assignment() if self._sat.solve(literals) else None

    def overlap(self, items: Sequence[str]) -> tuple[tuple[str, str], Assignment] | None:
        """Two of these items, and a variant that uses both."""
        return next(((pair, found) for pair in combinations(items, 2) if (found := self.find(pair))), None)

    def relations(self) -> Iterator[tuple[str, Relation, str, Assignment]]:
        """Yield how pairs of items are related, each with a variant that uses the first. Items that no variant or
        every variant uses are left out, since they relate to all others."""
        examples = {name: found for name in self.diagrams if self.find(unused=[name]) and (found := self.find([name]))}
        for a, b in combinations(examples, 2):
            if not self.find([a, b]):
                yield a, "excludes", b, examples[a]
                continue
            a_needs_b, b_needs_a = not self.find([a], [b]), not self.find([b], [a])
            if a_needs_b:
                yield a, "together" if b_needs_a else "implies", b, examples[a]
            elif b_needs_a:
                yield b, "implies", a, examples[b]

    def rewrite(self, item: str, names: Sequence[str]) -> Rewrite:
        """Express when the item is used by these characteristics alone, if they suffice."""
        own, names = self.diagrams[item], self.model.shape.lowered_names(names)
        valid = self.model.backend.project(dict.fromkeys([*names, *own.columns]))
        using, other = (valid & own).projected(names), (valid - own).projected(names)
        if both := using & other:
            shared = {name: 1 << bits.first(mask) for name, mask in zip(both.columns, next(both.paths()), strict=True)}
            return Rewrite(None, self._example(shared, self._used[item]), self._example(shared, self._unused[item]))
        return Rewrite(self._table(item, using, names))

    def _table(self, item: str, rows: Mdd, names: Sequence[str]) -> Table:
        table = Vdd(Constraint(item, rows), self.model.space).table(names)
        table.columns = tuple(map(self.model.shape.title, table.columns))
        return table

    def _example(self, masks: Mapping[str, int], literal: int) -> Assignment | None:
        return self._sat.assignment() if self._sat.solve([*self._sat.within(masks), literal]) else None

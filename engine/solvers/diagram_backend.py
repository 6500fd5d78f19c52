"""Answers from the compiled diagram."""

from collections.abc import Collection, Sequence

import numpy as np

from engine.compilers.choosing import Diagram, diagram_of
from engine.compilers.flatten import flatten
from engine.compilers.gates import Gates
from engine.compilers.join import DEFAULT_BUDGET
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Masks, Mdd
from engine.diagrams.space import Assignment, Space
from engine.solvers.backend import NONE
from engine.solvers.circuit import Circuit
from engine.solvers.projection import projected_gates, projected_join
from engine.support import bits
from engine.support.arrays import Array


class DiagramBackend:
    name = "diagram"

    def __init__(self, space: Space, diagram: Diagram) -> None:
        self.space, self.diagram = space, diagram
        gates = diagram if isinstance(diagram, Gates) else flatten(diagram or [], space.offsets, space.leaves)
        self.circuit = Circuit(gates, [size for domain in space.values() for size in domain.sizes])

    @classmethod
    def of(cls, space: Space, constraints: Sequence[Constraint], budget: int = DEFAULT_BUDGET) -> "DiagramBackend":
        """Raises `OverBudget`."""
        return cls(space, diagram_of(space, constraints, budget))

    def marginals(self, costs: Array, allowed: Masks, names: Collection[str] | None = None) -> Array:
        if self.diagram is None:
            return np.full(self.space.leaves, NONE)
        costs, too_much, never = self._penalised(costs, allowed)
        least = self.circuit.marginals(costs, never)
        least[least >= too_much] = NONE
        return least

    def best(self, costs: Array, allowed: Masks) -> Assignment | None:
        if self.diagram is None:
            return None
        costs, too_much, never = self._penalised(costs, allowed)
        leaves = self.circuit.best(costs, never)
        return self.space.assignment(leaves) if costs[leaves].sum() < too_much else None

    def in_cheapest(self, costs: Array, allowed: Masks, names: Collection[str]) -> int:
        if self.diagram is None:
            return 0
        costs, _, never = self._penalised(costs, allowed)
        found = bits.from_flags(self.circuit.in_cheapest(costs, never))
        for name, mask in allowed.items():
            if found >> self.space.offsets[name] & self.space.full[name] & ~mask:
                return 0  # a leaf that is not allowed is cheapest only where no variant is
        return found

    def feasible(self, allowed: Masks) -> bool:
        costs, _, never = self._penalised(np.zeros(self.space.leaves, np.int64), allowed)
        return self.diagram is not None and self.circuit.least(costs, never) == 0

    def count(self, weights: Sequence[int]) -> int:
        return 0 if self.diagram is None else self.circuit.count(weights)

    def _penalised(self, costs: Array, allowed: Masks) -> tuple[Array, int, int]:
        """Make leaves outside `allowed` dearer than any variant within, in a type that cannot overflow.

        Also returns a cost that no allowed variant reaches, and one that no variant at all does.
        """
        too_much = int(costs.max(initial=0)) * len(self.space) + 1
        never = too_much * (len(allowed) + 1)
        costs = costs.astype(np.int64 if never < 2**62 else object)
        if allowed:
            costs[~self.space.flags(allowed)] = too_much
        return costs, too_much, never

    def project(self, names: Collection[str]) -> Mdd:
        if self.diagram is None:
            return Mdd.empty({name: self.space.full[name] for name in names})
        if isinstance(self.diagram, Gates):
            return projected_gates(self.diagram, self.space, names)
        return projected_join(self.diagram, self.space, set(names))

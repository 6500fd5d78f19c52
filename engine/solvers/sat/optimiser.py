"""Cheapest solutions on SAT, guided by cores (the OLL algorithm)."""

from collections.abc import Sequence
from itertools import pairwise

from pysat.card import ITotalizer

from engine.diagrams.constraints import Constraint
from engine.diagrams.space import Space
from engine.solvers.sat.encoding import Sat
from engine.support import bits
from engine.support.arrays import Array

_LEAST_GROWTH = 4_000  # variables

# Literals that should be true, each with the cost of its being false.
Wishes = dict[int, int]


class Optimiser(Sat):
    """Its counters are only definitions, so questions share them."""

    def __init__(self, space: Space, constraints: Sequence[Constraint]) -> None:
        super().__init__(space, constraints)
        self._worn_at = self.top + max(_LEAST_GROWTH, self.top // 2)
        self._counters: dict[tuple[int, ...], ITotalizer] = {}
        # For a literal that limits how many of a core are false: that core, and the limit.
        self._limits: dict[int, tuple[tuple[int, ...], int]] = {}

    @property
    def is_worn(self) -> bool:
        """Whether earlier counters slow it down more than a new solver would cost."""
        return self.top > self._worn_at

    def wishes(self, costs: Array, name: str) -> tuple[int, Wishes]:
        """One characteristic's costs as its least cost, and a wish not to pass each higher one."""
        own = costs[self.space.slices[name]]
        levels = sorted(set(own.tolist()))
        steps = pairwise(levels)
        return levels[0], {self.member(name, bits.from_flags(own <= low)): high - low for low, high in steps}

    def minimise(self, fixed: list[int], wishes: Wishes, known: int | None = None) -> bool:
        """Leave the solver on a cheapest solution. False if there is none, or none cheaper than `known`."""
        wishes = dict(wishes)
        # Each wish that `fixed` alone refutes would otherwise cost a call of its own.
        bound = sum(wishes.pop(-literal, 0) for literal in self.implied(fixed)) if wishes and fixed else 0
        threshold = max(wishes.values(), default=1) // 2
        # The counters of the cores found wait until no more are, which keeps the next cores small.
        waiting: list[tuple[tuple[int, ...], int, int]] = []
        while known is None or bound < known:
            if self.solve(fixed + [literal for literal, weight in wishes.items() if weight > threshold]):
                lighter = [weight for weight in wishes.values() if 0 < weight <= threshold]
                if not lighter and not waiting:
                    return True
                if not waiting:
                    threshold = max(lighter) // 2
                for core, limit, weight in waiting:
                    literal = self._at_most_false(core, limit)
                    wishes[literal] = wishes.get(literal, 0) + weight
                waiting = []
                continue
            core = tuple(sorted({literal for literal in self.core() if wishes.get(literal, 0) > threshold}))
            if not core:
                return False
            weight = min(wishes[literal] for literal in core)
            bound += weight
            for literal in core:
                wishes[literal] -= weight
            limits = [(core, 0), *(self._limits[literal] for literal in core if literal in self._limits)]
            waiting += ((own, limit + 1, weight) for own, limit in limits if limit + 1 < len(own))
        return False

    def _at_most_false(self, core: tuple[int, ...], limit: int) -> int:
        """A counter grows only as far as it is asked to count."""
        if (counter := self._counters.get(core)) is None:
            counter = self._counters[core] = ITotalizer([-literal for literal in core], limit, self.top)
            self.solver.append_formula(counter.cnf.clauses)
        elif counter.ubound < limit:
            counter.increase(limit, self.top)
            self.solver.append_formula(counter.cnf.clauses[len(counter.cnf.clauses) - counter.nof_new :])
        self.top = max(self.top, counter.top_id)
        self._limits[-counter.rhs[limit]] = core, limit
        return int(-counter.rhs[limit])

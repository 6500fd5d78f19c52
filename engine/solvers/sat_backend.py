"""Answers from incremental SAT, for models whose join passes its budget."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from queue import Empty, SimpleQueue

import numpy as np
from pysat.card import ITotalizer

from engine.cells import Cell
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Masks, Mdd
from engine.diagrams.space import Assignment, Space
from engine.limits import OverBudget
from engine.solvers.backend import NONE
from engine.solvers.sat import Sat
from engine.support import bits
from engine.support.arrays import Array
from engine.tables import Table

MAX_PROJECTED_ROWS = 100_000
_MAX_GROWTH = 50_000  # variables that questions may add before a warm solver is replaced

# Literals that should be true, each with the cost of its being false.
Wishes = dict[int, int]


class _Optimiser(Sat):
    """Core-guided minimisation (the OLL algorithm). Its counters are only definitions, so questions share them."""

    def __init__(self, space: Space, constraints: Sequence[Constraint]) -> None:
        super().__init__(space, constraints)
        self.size_when_new = self.top
        self._counters: dict[tuple[int, ...], int] = {}
        self._weaker: dict[int, int] = {}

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
        while known is None or bound < known:
            if self.solve(fixed + [literal for literal, weight in wishes.items() if weight > threshold]):
                lighter = [weight for weight in wishes.values() if 0 < weight <= threshold]
                if not lighter:
                    return True
                threshold = max(lighter) // 2
                continue
            core = sorted({literal for literal in self.core() if wishes.get(literal, 0) > threshold})
            if not core:
                return False
            weight = min(wishes[literal] for literal in core)
            bound += weight
            successors = [self._weaker[literal] for literal in core if literal in self._weaker]
            for literal in core:
                wishes[literal] -= weight
            if len(core) > 1:
                successors.append(self._at_most_one_false(tuple(core)))
            for literal in successors:
                wishes[literal] = wishes.get(literal, 0) + weight
        return False

    def _at_most_one_false(self, core: tuple[int, ...]) -> int:
        if core not in self._counters:
            with ITotalizer([-literal for literal in core], len(core), self.top) as counter:
                self.solver.append_formula(counter.cnf.clauses)
                self.top = counter.top_id
                limits = [-more_than for more_than in counter.rhs[1:]]
            self._counters[core] = limits[0]
            self._weaker.update(pairwise(limits))
        return self._counters[core]


class SatBackend:
    name = "sat"

    def __init__(self, space: Space, constraints: Sequence[Constraint]) -> None:
        self.space, self.constraints = space, constraints
        self._idle: SimpleQueue[_Optimiser] = SimpleQueue()
        self._owners = [name for name, width in space.widths.items() for _ in range(width)]

    @contextmanager
    def _solver(self) -> Iterator[_Optimiser]:
        """Lend a warm solver to one thread."""
        try:
            sat = self._idle.get_nowait()
        except Empty:
            sat = _Optimiser(self.space, self.constraints)
        yield sat
        if sat.top - sat.size_when_new < _MAX_GROWTH:
            self._idle.put(sat)

    def _wishes(self, sat: _Optimiser, costs: Array) -> dict[str, tuple[int, Wishes]]:
        return {name: sat.wishes(costs, name) for name in {self._owners[leaf]: 0 for leaf in np.flatnonzero(costs)}}

    def marginals(self, costs: Array, allowed: Masks, names: Collection[str] | None = None) -> Array:
        least = np.full(self.space.leaves, NONE, object)
        with self._solver() as sat:
            fixed, wishes = sat.within(allowed), self._wishes(sat, costs)

            def record() -> int:
                """Every solution bounds the cost of all its leaves, so most leaves need no search of their own."""
                flags = sat.flags()
                cost = sum(costs[flags].tolist())
                least[flags & ((least == NONE) | (least > cost))] = cost
                return cost

            everything = {literal: w for _, own in wishes.values() for literal, w in own.items()}
            if not sat.minimise(fixed, everything):
                return least
            optimum, floor = record(), sum(low for low, _ in wishes.values())
            for name in self.space if names is None else names:
                own_floor, own = wishes.get(name, (0, {}))
                others = {literal: w for literal, w in everything.items() if literal not in own} if own else everything
                if self.space.widths[name] > bits.WIDE:
                    least[self.space.slices[name]] = self._by_runs(sat, name, costs, allowed, others)
                    continue
                for leaf in range(self.space.leaves)[self.space.slices[name]]:
                    known = None if least[leaf] == NONE else least[leaf] - (floor - own_floor + int(costs[leaf]))
                    if least[leaf] != optimum and sat.minimise([*fixed, int(sat.leaves[leaf])], others, known):
                        record()
        return least

    def _by_runs(self, sat: _Optimiser, name: str, costs: Array, allowed: Masks, wishes: Wishes) -> Array:
        """The least costs of a wide characteristic's leaves. The best variant among those still unknown is the best
        for every value that fits in with its other values, so one search settles whole runs."""
        place, width = self.space.slices[name], self.space.widths[name]
        least, unknown = np.full(width, NONE, object), allowed.get(name, self.space.full[name])
        own = [constraint.allowed for constraint in self.constraints if name in constraint.columns]
        while unknown and sat.minimise([*sat.within(allowed), sat.member(name, unknown)], wishes):
            flags, variant = sat.flags(), sat.assignment()
            fitting = unknown
            for diagram in own:
                fitting &= diagram.values_with({other: 1 << variant[other] for other in diagram.columns}, name)
            flags[place] = False
            settled = bits.to_flags(fitting, width)
            least[settled] = costs[place][settled].astype(object) + sum(costs[flags].tolist())
            unknown ^= fitting
        return least

    def best(self, costs: Array, allowed: Masks) -> Assignment | None:
        with self._solver() as sat:
            wishes = {literal: w for _, own in self._wishes(sat, costs).values() for literal, w in own.items()}
            return sat.assignment() if sat.minimise(sat.within(allowed), wishes) else None

    def feasible(self, allowed: Masks) -> bool:
        with self._solver() as sat:
            return sat.solve(sat.within(allowed))

    def count(self, weights: Sequence[int]) -> None:
        return None

    def project(self, names: Collection[str]) -> Mdd:
        rows: list[list[Cell]] = []
        with self._solver() as sat:
            active = sat.fresh()
            while sat.solve([active]):
                found = sat.assignment()
                rows.append([self.space[name].cell(1 << found[name]) for name in names])
                sat.add(-active, *(-sat.member(name, 1 << found[name]) for name in names))
                if len(rows) > MAX_PROJECTED_ROWS:
                    raise OverBudget(f"these characteristics have more than {MAX_PROJECTED_ROWS:,} combinations")
            sat.add(-active)
        return Table("projection", list(names), rows).diagram(self.space)

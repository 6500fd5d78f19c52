"""Answers from incremental SAT, for models that neither compiler finishes."""

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue

import numpy as np

from engine.cells import Cell
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Masks, Mdd
from engine.diagrams.space import Assignment, Space
from engine.limits import OutOfTime, OverBudget, check_time, time_limit
from engine.solvers.backend import NONE
from engine.solvers.sat.bounds import Bounds, Solved
from engine.solvers.sat.mending import Mender
from engine.solvers.sat.optimiser import Optimiser, Wishes
from engine.support import bits
from engine.support.arrays import Array
from engine.support.lazy import lazy
from engine.tables import Table

MAX_PROJECTED_ROWS = 100_000
_REMEMBERED = 16
_SECONDS_TO_PREPARE = 60


class SatBackend:
    """`start` is the answer before any choice, once known. It and the latest answers shorten later questions."""

    name = "sat"

    def __init__(self, space: Space, constraints: Sequence[Constraint], start: Solved | None = None) -> None:
        self.space, self.constraints, self.start = space, constraints, start
        self._latest: deque[Solved] = deque(maxlen=_REMEMBERED)
        self._idle: SimpleQueue[Optimiser] = SimpleQueue()
        self._owners = [name for name, width in space.widths.items() for _ in range(width)]

    def prepare(self) -> None:
        """Find `start` now, so that no customer waits for it. If that takes too long, the first question finds it."""
        with suppress(OutOfTime), time_limit(_SECONDS_TO_PREPARE):
            self.marginals(np.zeros(self.space.leaves, np.int64), {})

    @contextmanager
    def _solver(self) -> Iterator[Optimiser]:
        """Lend a warm solver to one thread."""
        try:
            sat = self._idle.get_nowait()
        except Empty:
            sat = Optimiser(self.space, self.constraints)
        yield sat
        if not sat.is_worn:
            self._idle.put(sat)

    def _wishes(self, sat: Optimiser, costs: Array) -> dict[str, tuple[int, Wishes]]:
        return {name: sat.wishes(costs, name) for name in {self._owners[leaf]: 0 for leaf in np.flatnonzero(costs)}}

    def marginals(self, costs: Array, allowed: Masks, names: Collection[str] | None = None) -> Array:
        bounds = Bounds(costs, ~self.space.flags(allowed))
        known = [*filter(None, [self.start]), *self._latest.copy()]
        cheaper = [own for own in known if (own.costs <= costs).all()]
        if earlier := max(cheaper, key=lambda own: np.count_nonzero(own.costs), default=None):
            bounds.learn(earlier)
        if bounds.unsettled.any() and (best := self._best_variant(bounds, allowed)) is not None:
            if earlier and names is None and not allowed:
                self._mend(bounds, earlier, best)
            waiting = deque(self.space if names is None else names)
            while waiting:
                with self._solver() as sat:
                    self._settle(sat, bounds, allowed, waiting)
        solved = bounds.solved()
        if names is None and not allowed:
            if costs.any():
                self._latest.append(solved)
            else:
                self.start = solved
        return solved.least.copy()

    def _best_variant(self, bounds: Bounds, allowed: Masks) -> Array | None:
        """Its leaves. No leaf costs less than it does."""
        with self._solver() as sat:
            if not sat.minimise(sat.within(allowed), _together(self._wishes(sat, bounds.costs))):
                return None
            flags = sat.flags()
        bounds.lower = np.maximum(bounds.lower, bounds.record(flags))
        return np.flatnonzero(flags)

    @lazy
    def _mender(self) -> Mender:
        return Mender(self.space, self.constraints)

    def _mend(self, bounds: Bounds, earlier: Solved, best: Array) -> None:
        """Most variants that showed a leaf's cost before still do, once they take the new choices from `best`."""
        added = bounds.costs - earlier.costs
        for mask in earlier.variants:
            check_time()
            variant = np.flatnonzero(bits.to_flags(mask, self.space.leaves))
            if not bounds.unsettled[variant].any():
                continue
            dearer = np.flatnonzero(added[variant] > added[best]).tolist()
            if dearer and (mended := self._mender.mended(variant, best, dearer)) is not None:
                flags = np.zeros(self.space.leaves, np.bool_)
                flags[mended] = True
                bounds.record(flags)

    def _settle(self, sat: Optimiser, bounds: Bounds, allowed: Masks, waiting: deque[str]) -> None:
        """Bring `upper` down to the least cost for the waiting characteristics, until the solver is worn."""
        fixed, wishes = sat.within(allowed), self._wishes(sat, bounds.costs)
        everything, floor = _together(wishes), sum(low for low, _ in wishes.values())
        unsettled = bounds.unsettled
        while waiting:
            place = self.space.slices[name := waiting.popleft()]
            if not unsettled[place].any():
                continue
            own_floor, own = wishes.get(name, (0, {}))
            others = {literal: w for literal, w in everything.items() if literal not in own} if own else everything
            if self.space.widths[name] > bits.WIDE:
                self._by_runs(sat, bounds, name, fixed, others)
                continue
            for leaf in range(place.start, place.stop):
                known = int(bounds.upper[leaf]) - (floor - own_floor + int(bounds.costs[leaf]))
                if unsettled[leaf] and sat.minimise([*fixed, int(sat.leaves[leaf])], others, known):
                    bounds.record(sat.flags())
                    unsettled = bounds.unsettled
                    sat.prefer(unsettled)  # so that the next variant settles many more
            bounds.lower[place] = bounds.upper[place]
            if sat.is_worn:
                return

    def _by_runs(self, sat: Optimiser, bounds: Bounds, name: str, fixed: list[int], wishes: Wishes) -> None:
        """For a wide characteristic. The best variant among its unsettled leaves is the best for every one that fits
        in with its other values, so one search settles whole runs."""
        place, width = self.space.slices[name], self.space.widths[name]
        unknown = bits.from_flags(bounds.unsettled[place])
        own = [constraint.allowed for constraint in self.constraints if name in constraint.columns]
        while unknown and sat.minimise([*fixed, sat.member(name, unknown)], wishes):
            flags, variant = sat.flags(), sat.assignment()
            bounds.record(flags)
            fitting = unknown
            for diagram in own:
                fitting &= diagram.values_with({other: 1 << variant[other] for other in diagram.columns}, name)
            flags[place] = False
            settled = bits.to_flags(fitting, width)
            bounds.upper[place][settled] = bounds.costs[place][settled] + bounds.costs[flags].sum()
            unknown ^= fitting
        bounds.lower[place] = bounds.upper[place]

    def best(self, costs: Array, allowed: Masks) -> Assignment | None:
        with self._solver() as sat:
            wishes = _together(self._wishes(sat, costs))
            return sat.assignment() if sat.minimise(sat.within(allowed), wishes) else None

    def in_cheapest(self, costs: Array, allowed: Masks, names: Collection[str]) -> int:
        least = self.marginals(costs, allowed, names)
        reached = least[least != NONE]
        return bits.from_flags(least == reached.min()) if len(reached) else 0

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


def _together(wishes: dict[str, tuple[int, Wishes]]) -> Wishes:
    return {literal: weight for _, own in wishes.values() for literal, weight in own.items()}

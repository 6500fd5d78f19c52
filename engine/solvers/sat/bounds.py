"""What earlier questions say about a new one, so that SAT is asked only about the leaves that a click changes."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from engine.solvers.backend import NONE
from engine.support import bits
from engine.support.arrays import Array

_KEPT_BITS = 16_000_000  # of one question's variants


class Solved(NamedTuple):
    """Each leaf's least cost under `costs`, and variants that show many of them, each as a mask of leaves."""

    costs: Array
    least: Array
    variants: tuple[int, ...]


class Bounds:
    """The least cost of each leaf lies from `lower` to `upper`, in which `never` stands for no variant."""

    def __init__(self, costs: Array, forbidden: Array) -> None:
        self.never = sum(costs.tolist()) + 1
        self.costs = costs.astype(np.int64 if self.never < 2**61 else object)
        self.upper = np.full(len(costs), self.never, self.costs.dtype)
        self.lower = np.where(forbidden, self.upper, self.costs)
        self._forbidden = bits.from_flags(forbidden)
        self._variants: list[int] = []
        self._best = np.full(len(costs), -1)  # for each leaf, the place among them of one that shows `upper`

    def learn(self, earlier: Solved) -> None:
        """No leaf may have cost more in the earlier question. Then no variant has become cheaper."""
        grown = (earlier.least + (self.costs - earlier.costs)).astype(self.costs.dtype)
        self.lower = np.maximum(self.lower, np.where(earlier.least == NONE, self.never, grown))
        leaves_by_cost: dict[int, int] = defaultdict(int)
        for leaf in np.flatnonzero(self.costs).tolist():
            leaves_by_cost[int(self.costs[leaf])] |= 1 << leaf
        priced = [
            (sum(cost * (variant & leaves).bit_count() for cost, leaves in leaves_by_cost.items()), variant)
            for variant in earlier.variants
            if not variant & self._forbidden
        ]
        seen = 0
        for _, variant in sorted(priced):
            if variant & ~seen:
                seen |= variant
                self.record(bits.to_flags(variant, len(self.costs)))

    def record(self, flags: Array) -> int:
        """A variant bounds the cost of all its leaves. Returns that cost."""
        cost = int(self.costs[flags].sum())
        if (better := flags & (self.upper > cost)).any():
            self.upper[better], self._best[better] = cost, len(self._variants)
            self._variants.append(bits.from_flags(flags))
        return cost

    @property
    def unsettled(self) -> Array:
        return np.asarray(self.upper > self.lower)

    def solved(self) -> Solved:
        variants = tuple(self._variants[place] for place in np.unique(self._best).tolist() if place >= 0)
        least = np.where(self.upper == self.never, NONE, self.upper)
        return Solved(self.costs, least, variants[: _KEPT_BITS // len(self.costs)])

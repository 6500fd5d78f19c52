"""Costs and counts, by passes up and down the gates."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from engine.compilers.gates import NEUTRAL, Gates
from engine.solvers.levels import Levels
from engine.support.arrays import Array
from engine.support.lazy import lazy

if TYPE_CHECKING:
    from engine.solvers.kernel import Kernel

_LARGE = 2.0**61


class _Large(NamedTuple):
    """The gates whose count may not fit 64 bits. Their nodes are numbered by their place in `involved`."""

    involved: Array
    levels: Levels


class Circuit:
    """Passes keep no state, so threads may share a circuit.

    No variant may cost `never` or more, and the type of `costs` must hold twice that.
    """

    def __init__(self, gates: Gates, sizes: Sequence[float]) -> None:
        """`sizes` are the numbers of values that the leaves stand for."""
        self._terms, self._roots, self._size, self._sizes = gates.terms, gates.roots, gates.size, sizes
        self._leaves = slice(NEUTRAL + 1, NEUTRAL + 1 + gates.leaves)

    @lazy
    def _levels(self) -> Levels:
        return Levels(self._terms)

    @lazy
    def _kernel(self) -> "Kernel | Levels":
        try:
            from engine.solvers.kernel import Kernel

            return Kernel(self._terms)
        except (ImportError, OSError):  # LLVM has no wheel for this system, or may not run there
            return self._levels

    def _passes(self, nodes: Array) -> "Kernel | Levels":
        return self._kernel if nodes.dtype == np.int64 else self._levels

    def _least(self, costs: Array, never: int) -> Array:
        least = np.full(self._size, never, costs.dtype)
        least[NEUTRAL], least[self._leaves] = 0, costs
        self._passes(least).least(least)
        return least

    def least(self, costs: Array, never: int) -> int:
        return int(self._least(costs, never)[self._roots].sum())

    def marginals(self, costs: Array, never: int) -> Array:
        """For each leaf, the least total cost of a variant that has it; `never` if none has."""
        least, through = self._least(costs, never), np.full(self._size, never, costs.dtype)
        through[self._roots] = least[self._roots].sum()
        self._passes(least).through(least, through)
        return through[self._leaves].copy()

    def best(self, costs: Array, never: int) -> list[int]:
        """The leaves of a cheapest variant."""
        least, taken = self._least(costs, never), np.zeros(self._size, np.int64)
        taken[self._roots] = 1
        self._passes(least).take(least, taken)
        leaves: list[int] = np.flatnonzero(taken[self._leaves]).tolist()
        return leaves

    def in_cheapest(self, costs: Array, never: int) -> Array:
        """For each leaf, whether some cheapest variant has it."""
        least, marked = self._least(costs, never), np.zeros(self._size, np.int64)
        marked[self._roots] = 1
        self._passes(least).mark(least, marked)
        return marked[self._leaves].astype(np.bool_)

    def _counts(self, weights: Sequence[int]) -> Array:
        counts = np.zeros(self._size, np.int64)
        counts[NEUTRAL], counts[self._leaves] = 1, weights
        self._kernel.count(counts)
        return counts

    def count(self, weights: Sequence[int]) -> int:
        """Sum over all variants the product of their leaves' weights, exactly. No weight may pass its leaf's size."""
        if self._large is None:
            return math.prod(self._counts(weights)[self._roots].tolist())
        # Large nodes may overflow here, and no small node depends on one. They are then redone in big integers.
        involved, levels = self._large
        big = self._counts([weight & 2**62 - 1 for weight in weights])[involved].astype(object)
        big[self._leaves] = weights
        levels.count(big)
        return math.prod(big[involved.searchsorted(self._roots)].tolist())

    @lazy
    def _large(self) -> _Large | None:
        estimates = np.zeros(self._size, np.float64)
        estimates[NEUTRAL], estimates[self._leaves] = 1, [min(size, _LARGE) for size in self._sizes]
        with np.errstate(over="ignore"):
            Levels(self._terms).count(estimates)
        if not (large := estimates >= _LARGE).any():
            return None
        terms = self._terms[large[self._terms[:, 0]]]
        involved = np.unique(np.concatenate([np.arange(self._leaves.stop), self._roots, terms.ravel()]))
        return _Large(involved, Levels(involved.searchsorted(terms)))

"""The NumPy passes over the flattened diagram."""

import math
from collections.abc import Sequence

import numpy as np

from engine.compilers.flatten import NEUTRAL, Flat
from engine.support.arrays import Array, run_starts

_LARGE = 2.0**61


class Circuit:
    """Each variant is one way to prove the roots: it takes one term of every OR that it meets, and exactly one leaf
    of every characteristic. Passes keep no state, so threads may share a circuit.
    """

    def __init__(self, flat: Flat, sizes: Sequence[float]) -> None:
        """`sizes` are the numbers of values that the leaves stand for."""
        self._size, self._levels, self._roots = flat
        self._leaves = slice(NEUTRAL + 1, NEUTRAL + 1 + len(sizes))
        self._find_large(sizes)

    def _up(self, leaves: Array, conjoin: np.ufunc, either: np.ufunc) -> Array:
        nodes = np.empty(self._size, leaves.dtype)
        nodes[NEUTRAL], nodes[self._leaves] = conjoin.identity, leaves
        for ands, operands, terms, ors, starts, _ in self._levels:
            conjoin.reduce(nodes.take(operands, mode="wrap"), 0, None, nodes[ands])  # "wrap" skips the bounds check
            if len(starts):
                either.reduceat(nodes[terms], starts, 0, None, nodes[ors])
        return nodes

    def least(self, costs: Array) -> int:
        return int(self._up(costs, np.add, np.minimum)[self._roots].sum())

    def marginals(self, costs: Array, never: int) -> Array:
        """For each leaf, the least total cost of a variant that has it; `never` if none has.

        No variant may cost `never` or more, and the type of `costs` must hold twice that.
        """
        least = self._up(costs, np.add, np.minimum)
        through = np.full(self._size, never, costs.dtype)  # the cost of the best variant through each node
        through[self._roots] = least[self._roots].sum()
        for ands, operands, terms, ors, starts, owners in reversed(self._levels):
            if len(starts):
                np.add((through[ors] - least[ors]).take(owners, mode="wrap"), least[terms], through[terms])
            np.minimum.at(through, operands.ravel(), np.concatenate([through[ands]] * len(operands)))
        return through[self._leaves]

    def best(self, costs: Array) -> list[int]:
        """The leaves of a cheapest variant."""
        least = self._up(costs, np.add, np.minimum)
        taken = np.zeros(self._size, np.bool_)
        taken[self._roots] = True
        for ands, operands, terms, ors, _, owners in reversed(self._levels):
            tight = np.flatnonzero(taken[ors][owners] & (least[terms] == least[ors][owners]))
            taken[terms][tight[run_starts(owners[tight])]] = True
            taken[operands[:, taken[ands]]] = True
        leaves: list[int] = np.flatnonzero(taken[self._leaves]).tolist()
        return leaves

    def count(self, weights: Sequence[int]) -> int:
        """Sum over all variants the product of their leaves' weights, exactly. No weight may pass its leaf's size."""
        # Large nodes may overflow here, and no small node depends on one. They are then redone in big integers.
        small = [weight & 2**62 - 1 for weight in weights] if self._has_large else weights
        counts = self._up(np.array(small, np.int64), np.multiply, np.add)
        if not self._has_large:
            return math.prod(counts[self._roots].tolist())
        big = counts[self._involved].astype(object)
        big[self._leaves] = weights
        for ands, operands, ors, terms, starts in self._large:
            big[ands] = np.multiply.reduce(big[operands], 0)
            big[ors] = np.add.reduceat(big[terms], starts)
        return math.prod(big[self._involved.searchsorted(self._roots)].tolist())

    def _find_large(self, sizes: Sequence[float]) -> None:
        """Note, level by level, the nodes whose count may not fit 64 bits, numbered by their place in `_involved`."""
        with np.errstate(over="ignore"):
            large = self._up(np.array([min(size, _LARGE) for size in sizes], np.float64), np.multiply, np.add) >= _LARGE
        steps = []
        for ands, operands, terms, ors, _, owners in self._levels:
            own, alternatives = np.flatnonzero(large[ands]), np.flatnonzero(large[ors][owners])
            if len(own) or len(alternatives):
                starts = run_starts(owners[alternatives])
                sums = ors.start + owners[alternatives][starts]
                steps.append(([ands.start + own, operands[:, own], sums, terms.start + alternatives], starts))
        used = [np.arange(self._leaves.stop), self._roots, *(part.ravel() for nodes, _ in steps for part in nodes)]
        self._has_large, self._involved = bool(large.any()), np.unique(np.concatenate(used))
        self._large = [(*map(self._involved.searchsorted, nodes), starts) for nodes, starts in steps]

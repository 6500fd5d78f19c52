"""The passes in NumPy, a few calls for each level of gates. Unlike the kernel, they take integers of any size."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.support.arrays import Array, run_starts


class _Level(NamedTuple):
    """Gates that depend only on earlier levels. Term t is the AND of column t of `operands`, and belongs to
    `owners[t]`; the terms of `gates[i]` begin at `starts[i]`."""

    gates: Array
    starts: Array
    owners: Array
    operands: Array

    def cheapest_terms(self, least: Array, reached: Array) -> Array:
        """Those of the gates that are `reached`."""
        asked = np.flatnonzero(reached[self.owners])
        return asked[least[self.operands[:, asked]].sum(axis=0) == least[self.owners[asked]]]


class Levels:
    """Each pass fills in the arrays that it is given, which hold a number for every node."""

    def __init__(self, terms: Array) -> None:
        depths = _depths(terms)[terms[:, 0]]
        order = depths.argsort(kind="stable")
        self._levels = []
        for start, stop in pairwise([*run_starts(depths[order]).tolist(), len(terms)]):
            columns = terms[order[start:stop]].T.astype(np.intp, order="C")
            starts = run_starts(columns[0])
            self._levels.append(_Level(columns[0, starts], starts, columns[0], columns[1:]))

    def least(self, costs: Array) -> None:
        """The cost of each gate's cheapest term."""
        for gates, starts, _, operands in self._levels:
            costs[gates] = np.minimum.reduceat(costs[operands].sum(axis=0), starts)

    def count(self, counts: Array) -> None:
        """The number of ways to prove each gate."""
        for gates, starts, _, operands in self._levels:
            counts[gates] = np.add.reduceat(counts[operands].prod(axis=0), starts)

    def through(self, least: Array, through: Array) -> None:
        """The cost of the best variant through each node, from that of the roots."""
        for _, _, owners, operands in reversed(self._levels):
            totals = through[owners] - least[owners] + least[operands].sum(axis=0)
            for nodes in operands:
                np.minimum.at(through, nodes, totals)

    def take(self, least: Array, taken: Array) -> None:
        """From the roots on, set the operands of each taken gate's first cheapest term to 1."""
        for level in reversed(self._levels):
            cheapest = level.cheapest_terms(least, taken)
            taken[level.operands[:, cheapest[run_starts(level.owners[cheapest])]]] = 1

    def mark(self, least: Array, marked: Array) -> None:
        """From the roots on, set the operands of all of each marked gate's cheapest terms to 1."""
        for level in reversed(self._levels):
            marked[level.operands[:, level.cheapest_terms(least, marked)]] = 1


def _depths(terms: Array) -> Array:
    depths = [0] * (int(terms.max(initial=0)) + 1)
    for gate, a, b, c in zip(*terms.T.tolist(), strict=True):
        depths[gate] = max(depths[gate], depths[a] + 1, depths[b] + 1, depths[c] + 1)
    return np.array(depths)

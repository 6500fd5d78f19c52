"""Turn the joined diagram into gates, a whole characteristic's at a time."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from engine.compilers.gates import NEUTRAL, OPERANDS, Gates
from engine.compilers.join import Branching
from engine.support.arrays import Array, distinct_rows, distinct_runs, run_starts


class Column(NamedTuple):
    """Some nodes, and about how many gates deep they are."""

    depth: int
    nodes: Array


def flatten(joined: Sequence[Branching], offsets: Mapping[str, int], leaves: int) -> Gates:
    builder = _Builder(leaves)
    built: dict[int, Column] = {}
    for rank, branching in reversed(list(enumerate(joined))):
        below = [built.pop(child) for child in branching.children]
        built[rank] = builder.branch(branching, offsets[branching.name] + 1, below)
    roots = np.array([column.nodes[0] for column in built.values()], np.int32)
    return Gates(leaves, np.concatenate(builder.blocks), roots)


class _Builder:
    def __init__(self, leaves: int) -> None:
        self.size = leaves + 1
        self.blocks = [np.empty((0, 1 + OPERANDS), np.int32)]

    def add(self, terms: Array, starts: Array) -> Array:
        """Add gates, each the OR of the rows of `terms` from its start on, and return their numbers."""
        numbers = np.arange(self.size, self.size + len(starts))
        block = np.full((len(terms), 1 + OPERANDS), NEUTRAL, np.int32)
        block[:, 0] = np.repeat(numbers, np.diff(starts, append=len(terms)))
        block[:, 1 : 1 + terms.shape[1]] = terms
        self.blocks.append(block)
        self.size += len(starts)
        return numbers

    def branch(self, branching: Branching, leaf: int, below: list[Column]) -> Column:
        """Add the nodes of one characteristic: an OR of (a set of its values AND the children they lead to)."""
        owners, values, targets, stops = branching.edges.T.astype(np.intp)
        values = self._runs(leaf, values, stops)
        keys = owners * len(branching.combos) + targets
        order = keys.argsort(kind="stable")
        edges = run_starts(keys[order])
        sets, index = distinct_runs(values[order], edges)
        labels = np.array([members[0] for members in sets])
        if wide := [i for i, members in enumerate(sets) if len(members) > 1]:
            starts = np.array([0, *accumulate(len(sets[i]) for i in wide[:-1])])
            labels[wide] = self.add(np.concatenate([sets[i] for i in wide])[:, None], starts)
        if not below:
            return Column(1, labels[index])
        owners, combos = np.divmod(keys[order[edges]], len(branching.combos))
        columns = self._factor([Column(own.depth, own.nodes[branching.combos[:, j]]) for j, own in enumerate(below)])
        terms = np.column_stack([labels[index], *(column.nodes[combos] for column in columns)])
        return Column(1 + max(column.depth for column in columns), self.add(terms, run_starts(owners)))

    def _runs(self, leaf: int, starts: Array, stops: Array) -> Array:
        """A node for each run of leaves: the OR of blocks of one segment tree. They are disjoint, so counts hold."""
        if (stops - starts == 1).all():
            return starts + leaf
        runs, index = distinct_rows(np.column_stack([starts, stops]))
        owners, low, high = np.arange(len(runs)), runs[:, 0], runs[:, 1]
        blocks, level = np.arange(leaf, leaf + stops.max()), 0
        parts = []  # each block that a run takes: the run, the block's first leaf, and its node
        while True:
            for takes, block in (low % 2 == 1, low), (high % 2 == 1, high - 1):
                parts.append(np.column_stack([owners[takes], block[takes] << level, blocks[block[takes]]]))
            low, high = (low + 1) // 2, high // 2
            owners, low, high = owners[low < high], low[low < high], high[low < high]
            level += 1
            if not len(owners):
                break
            pairs = blocks[: len(blocks) // 2 * 2]
            blocks = self.add(pairs[:, None], np.arange(0, len(pairs), 2))
        taken = np.concatenate(parts)
        taken = taken[np.lexsort([taken[:, 1], taken[:, 0]])]
        nodes, firsts = np.empty(len(runs), np.intp), run_starts(taken[:, 0])
        single = np.diff(firsts, append=len(taken)) == 1
        nodes[single] = taken[firsts[single], 2]
        if len(several := taken[~single[taken[:, 0]]]):
            nodes[~single] = self.add(several[:, 2:], run_starts(several[:, 0]))
        return nodes[index]

    def _factor(self, columns: list[Column]) -> list[Column]:
        """Replace groups of columns by shared AND nodes until two are left. Most combos share most groups."""
        while len(columns) > 2:
            # The deepest column waits, so that grouping the others adds no level above it.
            deepest = columns.pop(max(range(len(columns)), key=lambda j: columns[j].depth))
            groups = [columns[start : start + OPERANDS] for start in range(0, len(columns), OPERANDS)]
            columns = [*map(self._conjoin, groups), deepest]
        return columns

    def _conjoin(self, group: list[Column]) -> Column:
        if len(group) == 1:
            return group[0]
        terms, index = distinct_rows(np.column_stack([column.nodes for column in group]))
        return Column(1 + max(column.depth for column in group), self.add(terms, np.arange(len(terms)))[index])

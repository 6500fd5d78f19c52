"""Flatten the joined diagram into levels of arrays, so that a pass is a few NumPy calls a level."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from engine.compilers.join import Branching
from engine.support.arrays import Array, distinct_rows, distinct_runs, run_starts

GROUP = 4
NEUTRAL = 0  # the node that adds nothing to a sum and is 1 in a product; the leaves follow it

# The level of some nodes, and their numbers.
Column = tuple[int, Array]


class Level(NamedTuple):
    """Nodes that depend only on earlier levels.

    Node `ands.start + i` is the AND of column i of `operands`. The last of these, `terms`, exist only to be
    alternatives: node `ors.start + i` is the OR of the terms from `starts[i]` on, and term t belongs to OR `owners[t]`.
    """

    ands: slice
    operands: Array
    terms: slice
    ors: slice
    starts: Array
    owners: Array


class Flat(NamedTuple):
    """The whole diagram is the AND of `roots`."""

    size: int
    levels: list[Level]
    roots: Array


def flatten(joined: Sequence[Branching], offsets: Mapping[str, int], leaves: int) -> Flat:
    builder = _Builder(leaves)
    built: dict[int, Column] = {}
    for rank, branching in reversed(list(enumerate(joined))):
        below = [built.pop(child) for child in branching.children]
        built[rank] = builder.branch(branching, offsets[branching.name] + 1, below)
    return builder.finish([int(nodes[0]) for _, nodes in built.values()])


class _Builder:
    """Collects blocks of nodes under provisional numbers, then lays the blocks of each level side by side."""

    def __init__(self, leaves: int) -> None:
        self.size = self.inputs = leaves + 1
        self.blocks: dict[int, list[tuple[Array, Array, Array]]] = defaultdict(list)

    def add(self, level: int, terms: Array, starts: Array) -> Array:
        """Add nodes, each the OR of the rows of `terms` from its start on, and return their numbers."""
        numbers = np.arange(self.size, self.size + len(starts))
        self.blocks[level].append((numbers, terms, np.diff(starts, append=len(terms))))
        self.size += len(starts)
        return numbers

    def branch(self, branching: Branching, leaf: int, below: list[Column]) -> Column:
        """Add the nodes of one characteristic: an OR of (a set of its values AND the children they lead to)."""
        owners, values, targets, stops = branching.edges.T.astype(np.intp)
        base, values = self._runs(leaf, values, stops)
        keys = owners * len(branching.combos) + targets
        order = keys.argsort(kind="stable")
        edges = run_starts(keys[order])
        sets, index = distinct_runs(values[order], edges)
        labels = np.array([members[0] for members in sets])
        if wide := [i for i, members in enumerate(sets) if len(members) > 1]:
            starts = np.array([0, *accumulate(len(sets[i]) for i in wide[:-1])])
            labels[wide] = self.add(base + 1, np.concatenate([sets[i] for i in wide])[:, None], starts)
        if not below:
            return base + 1, labels[index]
        owners, combos = np.divmod(keys[order[edges]], len(branching.combos))
        columns = self._factor([(level, nodes[branching.combos[:, j]]) for j, (level, nodes) in enumerate(below)])
        level = 1 + max(base + 1, *(level for level, _ in columns))
        terms = np.column_stack([labels[index], *(nodes[combos] for _, nodes in columns)])
        return level, self.add(level, terms, run_starts(owners))

    def _runs(self, leaf: int, starts: Array, stops: Array) -> Column:
        """A node for each run of leaves: the OR of blocks of one segment tree. They are disjoint, so counts hold."""
        if (stops - starts == 1).all():
            return 0, starts + leaf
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
            blocks = self.add(level, pairs[:, None], np.arange(0, len(pairs), 2))
        taken = np.concatenate(parts)
        taken = taken[np.lexsort([taken[:, 1], taken[:, 0]])]
        nodes, firsts = np.empty(len(runs), np.intp), run_starts(taken[:, 0])
        single = np.diff(firsts, append=len(taken)) == 1
        nodes[single] = taken[firsts[single], 2]
        if len(several := taken[~single[taken[:, 0]]]):
            nodes[~single] = self.add(level, several[:, 2:], run_starts(several[:, 0]))
        return level, nodes[index]

    def _factor(self, columns: list[Column]) -> list[Column]:
        """Replace groups of columns by shared AND nodes until two are left. Most combos share most groups."""
        while len(columns) > 2:
            # The deepest column waits, so that grouping the others adds no level above it.
            deepest = columns.pop(max(range(len(columns)), key=lambda j: columns[j][0]))
            groups = [columns[start : start + GROUP] for start in range(0, len(columns), GROUP)]
            columns = [*map(self._conjoin, groups), deepest]
        return columns

    def _conjoin(self, group: list[Column]) -> Column:
        if len(group) == 1:
            return group[0]
        level = 1 + max(level for level, _ in group)
        terms, index = distinct_rows(np.column_stack([nodes for _, nodes in group]))
        return level, self.add(level, terms, np.arange(len(terms)))[index]

    def finish(self, roots: list[int]) -> Flat:
        final = np.arange(self.size)
        levels, end = [], self.inputs
        for _, blocks in sorted(self.blocks.items()):
            numbers, lengths = (np.concatenate([block[part] for block in blocks]) for part in (0, 2))
            operands = np.full((max(terms.shape[1] for _, terms, _ in blocks), lengths.sum()), NEUTRAL, np.intp)
            done = 0
            for _, terms, _ in blocks:
                operands[: terms.shape[1], done : done + len(terms)] = final[terms.T]
                done += len(terms)
            # A node with one term is just that AND. Such nodes come first, and need no OR.
            branches = lengths > 1
            operands = np.ascontiguousarray(operands[:, np.repeat(branches, lengths).argsort(kind="stable")])
            lengths = lengths[branches]
            ands, ors = slice(end, end + done), slice(end + done, end + done + len(lengths))
            alternatives = slice(ands.stop - int(lengths.sum()), ands.stop)
            final[numbers[~branches]] = np.arange(ands.start, alternatives.start)
            final[numbers[branches]] = np.arange(ors.start, ors.stop)
            owners = np.repeat(np.arange(len(lengths)), lengths)
            levels.append(Level(ands, operands, alternatives, ors, lengths.cumsum() - lengths, owners))
            end = ors.stop
        return Flat(end, levels, final[roots])

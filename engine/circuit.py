"""The joined diagram flattened into arrays by level, and the NumPy passes over it."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from engine.arrays import Array, distinct_rows, distinct_runs, run_starts
from engine.join import Branching

GROUP = 4
NEUTRAL = 0  # the node that adds nothing to a sum and is 1 in a product; leaves follow it
_LARGE = 2.0**61


@dataclass(frozen=True)
class Bounds:
    """The part of a circuit that is counted in Python's big integers: (nodes, operands, starts) for each step."""

    large_leaves: bool
    large_steps: list[tuple[Array, Array, Array]]


@dataclass(frozen=True)
class _Step:
    """Nodes `first:end`, which depend on earlier nodes only.

    Each column of `operands` is a term: an AND of nodes. Node `first + i` is the OR of the terms from `starts[i]`
    on, or just term i if there are no `starts`. Term t belongs to node `first + owners[t]`.
    """

    first: int
    end: int
    operands: Array
    starts: Array | None
    owners: Array


class _Builder:
    """Collects blocks of nodes under provisional numbers, then merges the blocks of each level into steps."""

    def __init__(self, leaves: int) -> None:
        self.size = self.inputs = leaves + 1
        self.blocks: dict[tuple[int, bool], list[tuple[int, Array, Array]]] = defaultdict(list)

    def add(self, level: int, terms: Array, starts: Array) -> Array:
        """Add nodes whose terms are the rows of `terms`, and return their numbers."""
        self.blocks[level, len(starts) < len(terms)].append((self.size, terms, starts))
        self.size += len(starts)
        return np.arange(self.size - len(starts), self.size)

    def factor(self, columns: list[tuple[int, Array]], most: int) -> list[tuple[int, Array]]:
        """Replace groups of (level, nodes) columns by shared AND nodes until at most `most` columns remain."""
        while len(columns) > most:
            # The deepest column waits, so that grouping the others adds no level above it.
            deepest = max(range(len(columns)), key=lambda j: columns[j][0])
            waiting = [columns.pop(deepest)] if most > 1 else []
            groups = [columns[start : start + GROUP] for start in range(0, len(columns), GROUP)]
            columns = [self._conjoin(group) for group in groups] + waiting
        return columns

    def _conjoin(self, group: list[tuple[int, Array]]) -> tuple[int, Array]:
        if len(group) == 1:
            return group[0]
        level = 1 + max(level for level, _ in group)
        terms, index = distinct_rows(np.column_stack([nodes for _, nodes in group]))
        return level, self.add(level, terms, np.arange(len(terms)))[index]

    def branch(self, branching: Branching, leaf: int, below: list[tuple[int, Array]]) -> tuple[int, Array]:
        """Add the nodes of one characteristic: an OR of (a set of its values AND the children they lead to)."""
        owners, values = np.nonzero(branching.moves >= 0)
        keys = owners * len(branching.combos) + branching.moves[owners, values]
        order = keys.argsort(kind="stable")
        edges = run_starts(keys[order])
        sets, index = distinct_runs(values[order] + leaf, edges)
        labels = np.array([members[0] for members in sets])
        if wide := [i for i, members in enumerate(sets) if len(members) > 1]:
            starts = np.array([0, *accumulate(len(sets[i]) for i in wide[:-1])])
            labels[wide] = self.add(1, np.concatenate([sets[i] for i in wide])[:, None], starts)
        if not below:
            return 1, labels[index]
        owners, combos = np.divmod(keys[order[edges]], len(branching.combos))
        columns = self.factor([(level, nodes[branching.combos[:, j]]) for j, (level, nodes) in enumerate(below)], 2)
        level = 1 + max(level for level, _ in columns)
        terms = np.column_stack([labels[index], *(nodes[combos] for _, nodes in columns)])
        return level, self.add(level, terms, run_starts(owners))

    def steps(self) -> tuple[list[_Step], Array]:
        """Return the steps, and the final number of each provisional one."""
        final = np.arange(self.size)
        steps, end = [], self.inputs
        for (_, branches), blocks in sorted(self.blocks.items(), key=lambda item: item[0]):
            arity = max(terms.shape[1] for _, terms, _ in blocks)
            operands = np.full((arity, sum(len(terms) for _, terms, _ in blocks)), NEUTRAL, np.intp)
            first, done, all_starts = end, 0, []
            for number, terms, starts in blocks:
                final[number : number + len(starts)] = np.arange(end, end + len(starts))
                operands[: terms.shape[1], done : done + len(terms)] = final[terms.T]
                all_starts.append(starts + done)
                end, done = end + len(starts), done + len(terms)
            starts = np.concatenate(all_starts)
            owners = np.repeat(np.arange(end - first), np.diff(starts, append=done))
            steps.append(_Step(first, end, operands, starts if branches else None, owners))
        return steps, final


class Circuit:
    """Leaves are the classes of all characteristics. Each variant is one way to prove the root: it takes one term
    of every node it meets, and exactly one leaf of every characteristic. Passes keep no state, so threads may share it.
    """

    def __init__(self, joined: Sequence[Branching], offsets: Mapping[str, int], leaves: int) -> None:
        builder = _Builder(leaves)
        built: dict[int, tuple[int, Array]] = {}
        for rank, branching in reversed(list(enumerate(joined))):
            below = [built.pop(child) for child in branching.children]
            built[rank] = builder.branch(branching, offsets[branching.name] + 1, below)
        roots = sorted(built.values(), key=lambda root: root[0])
        self._steps, final = builder.steps()
        self._roots = final[[int(nodes[0]) for _, nodes in roots]]
        self._size, self._inputs = builder.size, leaves + 1

    @property
    def links(self) -> int:
        return sum(step.operands.size for step in self._steps)

    def _up(self, costs: Array) -> tuple[Array, list[Array]]:
        """The least cost of each node, and of each step's terms."""
        least = np.empty(self._size, costs.dtype)
        least[NEUTRAL], least[1 : self._inputs] = 0, costs
        sums = []
        for step in self._steps:
            terms = np.add.reduce(least.take(step.operands, mode="clip"), 0, costs.dtype)
            least[step.first : step.end] = terms if step.starts is None else np.minimum.reduceat(terms, step.starts)
            sums.append(terms)
        return least, sums

    def marginals(self, costs: Array, never: int) -> Array:
        """For each leaf, the least total cost of a variant that has it; `never` if none has.

        No variant may cost `never` or more, and the type of `costs` must hold twice that.
        """
        least, sums = self._up(costs)
        # How much more than the best variant the best one through each node costs.
        extra = np.full(self._size, never, costs.dtype)
        extra[self._roots] = 0
        for step, terms in zip(reversed(self._steps), reversed(sums), strict=True):
            through = extra[step.first : step.end]
            if step.starts is not None:
                through = (through - least[step.first : step.end]).take(step.owners, mode="clip") + terms
            np.minimum.at(extra, step.operands.ravel(), np.concatenate([through] * len(step.operands)))
        return np.minimum(extra[1 : self._inputs] + least[self._roots].sum(dtype=costs.dtype), never)

    def least(self, costs: Array) -> int:
        return int(self._up(costs)[0][self._roots].sum())

    def best(self, costs: Array) -> list[int]:
        """The leaves of a cheapest variant."""
        least, sums = self._up(costs)
        taken = np.zeros(self._size, np.bool_)
        taken[self._roots] = True
        for step, terms in zip(reversed(self._steps), reversed(sums), strict=True):
            nodes = step.owners + step.first
            tight = np.flatnonzero(taken[nodes] & (terms == least[nodes]))
            taken[step.operands[:, tight[run_starts(nodes[tight])]]] = True
        return np.flatnonzero(taken[1 : self._inputs]).tolist()

    def count(self, weights: Sequence[int], bounds: Bounds) -> int:
        """Sum over all variants the product of their leaves' weights, exactly. No weight may pass its bound."""
        counts = np.empty(self._size, np.int64)
        counts[NEUTRAL] = 1
        counts[1 : self._inputs] = [weight & 2**62 - 1 for weight in weights] if bounds.large_leaves else weights
        for step in self._steps:  # large nodes may overflow here; they are redone below
            terms = np.multiply.reduce(counts.take(step.operands, mode="clip"), 0)
            counts[step.first : step.end] = terms if step.starts is None else np.add.reduceat(terms, step.starts)
        if bounds.large_steps or bounds.large_leaves:
            counts = counts.astype(object)
            counts[1 : self._inputs] = weights
            for nodes, operands, starts in bounds.large_steps:
                counts[nodes] = np.add.reduceat(np.multiply.reduce(counts.take(operands), 0), starts)
        return math.prod(counts[self._roots].tolist())

    def bounds(self, sizes: Sequence[float]) -> Bounds:
        """Find the nodes whose count may not fit 64 bits when no leaf weighs more than its size."""
        most = np.ones(self._size)
        most[1 : self._inputs] = [min(size, _LARGE) for size in sizes]
        large_steps = []
        for step in self._steps:
            terms = most[step.operands].prod(axis=0)
            sums = terms if step.starts is None else np.add.reduceat(terms, step.starts)
            most[step.first : step.end] = np.minimum(sums, _LARGE)
            nodes = step.owners + step.first
            if (large := most[nodes] >= _LARGE).any():
                starts = run_starts(nodes[large])
                large_steps.append((nodes[large][starts], step.operands[:, large], starts))
        return Bounds(bool((most[: self._inputs] >= _LARGE).any()), large_steps)

"""Answers from the joined diagram."""

from collections.abc import Collection, Sequence

import numpy as np

from engine.compilers.flatten import flatten
from engine.compilers.join import Branching, Joined
from engine.diagrams.mdd import Edge, Masks, Mdd, reduced
from engine.diagrams.space import Assignment, Space
from engine.limits import OverBudget, check_time
from engine.solvers.backend import NONE
from engine.solvers.circuit import Circuit
from engine.support import bits
from engine.support.arrays import Array, distinct_rows, distinct_runs, run_starts

MAX_PROJECTION_CELLS = 15_000_000


class DiagramBackend:
    name = "diagram"

    def __init__(self, space: Space, joined: Joined) -> None:
        self.space, self.joined = space, joined
        sizes = [size for domain in space.values() for size in domain.sizes]
        self.circuit = Circuit(flatten(joined or [], space.offsets, space.leaves), sizes)

    def marginals(self, costs: Array, allowed: Masks, names: Collection[str] | None = None) -> Array:
        if self.joined is None:
            return np.full(self.space.leaves, NONE)
        costs, too_much, never = self._penalised(costs, allowed)
        least = self.circuit.marginals(costs, never)
        least[least >= too_much] = NONE
        return least

    def best(self, costs: Array, allowed: Masks) -> Assignment | None:
        if self.joined is None:
            return None
        costs, too_much, never = self._penalised(costs, allowed)
        leaves = self.circuit.best(costs, never)
        return self.space.assignment(leaves) if costs[leaves].sum() < too_much else None

    def feasible(self, allowed: Masks) -> bool:
        costs, _, never = self._penalised(np.zeros(self.space.leaves, np.int64), allowed)
        return self.joined is not None and self.circuit.least(costs, never) == 0

    def count(self, weights: Sequence[int]) -> int:
        return 0 if self.joined is None else self.circuit.count(weights)

    def _penalised(self, costs: Array, allowed: Masks) -> tuple[Array, int, int]:
        """Make leaves outside `allowed` dearer than any variant within, in a type that cannot overflow.

        Also returns a cost that no allowed variant reaches, and one that no variant at all does.
        """
        too_much = int(costs.max(initial=0)) * len(self.space) + 1
        never = too_much * (len(allowed) + 1)
        costs = costs.astype(np.int64 if never < 2**62 else object)
        for name, mask in allowed.items():
            costs[self.space.slices[name]][~bits.to_flags(mask, self.space.widths[name])] = too_much
        return costs, too_much, never

    def project(self, names: Collection[str]) -> Mdd:
        if self.joined is None:
            return Mdd.empty({name: self.space.full[name] for name in names})
        return _projection(self.joined, self.space, set(names))


def _projection(joined: list[Branching], space: Space, names: set[str]) -> Mdd:
    """Walk down through `names` and their ancestors, by the subset construction.

    A row of `rows` pairs a node of the result (column 0) with one node for each rank in `pending`. All other
    subtrees can be ignored, because every node has a variant.
    """
    needed: set[int] = set()
    for rank in reversed(range(len(joined))):
        if joined[rank].name in names or not needed.isdisjoint(joined[rank].children):
            needed.add(rank)
    rows = np.zeros((1, 1), np.intp)
    pending: list[int] = []
    layers: dict[str, list[list[Edge]]] = {}
    for rank in sorted(needed):
        check_time()
        branching = joined[rank]
        nodes = rows[:, 1 + pending.index(rank)] if rank in pending else np.zeros(len(rows), np.intp)
        if np.bincount(branching.edges[:, 0])[nodes].sum() * rows.shape[1] > MAX_PROJECTION_CELLS:
            raise OverBudget("these characteristics have too many combinations")
        edges, owners = branching.edges_of(nodes)
        values = edges[:, 1]
        staying = [j for j, other in enumerate(pending, 1) if other != rank]
        opening = [j for j, child in enumerate(branching.children) if child in needed]
        pending = [other for other in pending if other != rank] + [branching.children[j] for j in opening]
        after = np.hstack([rows[:, staying][owners], branching.combos[:, opening][edges[:, 2]]])
        if branching.name in names and space.widths[branching.name] > bits.WIDE:
            layers[branching.name], rows = _wide_layer(rows[owners, 0], values, edges[:, 3], after)
        elif branching.name in names:
            layers[branching.name], rows = _layer(rows[owners, 0], values, after, space.widths[branching.name])
        else:
            rows = distinct_rows(np.column_stack([rows[owners, 0], after]))[0]
    return reduced({name: space.full[name] for name in layers}, list(layers.values()), [0])


def _layer(nodes: Array, values: Array, after: Array, width: int) -> tuple[list[list[Edge]], Array]:
    """Give each (node, value) one child: the set of rows of `after` that it reaches."""
    distinct, index = distinct_rows(after)
    keys = np.sort((nodes * width + values) * len(distinct) + index)
    keys, index = np.divmod(keys[run_starts(keys)], len(distinct))
    starts = run_starts(keys)
    sets, children = distinct_runs(index, starts)
    layer: list[list[Edge]] = [[] for _ in range(int(nodes.max()) + 1)]
    for key, child in zip(keys[starts].tolist(), children.tolist(), strict=True):
        layer[key // width].append((1 << key % width, child))
    owners = np.repeat(np.arange(len(sets)), [len(members) for members in sets])
    return layer, np.column_stack([owners, distinct[np.concatenate(sets)]])


def _wide_layer(nodes: Array, starts: Array, stops: Array, after: Array) -> tuple[list[list[Edge]], Array]:
    """The same for runs of values."""
    distinct, index = distinct_rows(after)
    edges: list[list[Edge]] = [[] for _ in range(int(nodes.max()) + 1)]
    for node, start, stop, row in distinct_rows(np.column_stack([nodes, starts, stops, index]))[0].tolist():
        edges[node].append((bits.span(start, stop), row))
    sets: dict[frozenset[int], int] = {}
    layer = [
        [(mask, sets.setdefault(frozenset(rows), len(sets))) for mask, rows in bits.partition(own)] for own in edges
    ]
    owners = np.repeat(np.arange(len(sets)), [len(rows) for rows in sets])
    return layer, np.column_stack([owners, distinct[[row for rows in sets for row in rows]]])

"""The combinations of some characteristics that a variant has, from either compiler's result."""

import operator
from collections.abc import Callable, Collection

import numpy as np

from engine.compilers.gates import Gates
from engine.compilers.join import Branching
from engine.diagrams.mdd import Edge, Mdd, reduced
from engine.diagrams.space import Space
from engine.limits import OverBudget, check_time
from engine.support import bits
from engine.support.arrays import Array, distinct_rows, distinct_runs, run_starts

MAX_PROJECTION_CELLS = 15_000_000
_CELLS_AN_EDGE = 5
_TOO_MANY = "these characteristics have too many combinations"


def projected_gates(gates: Gates, space: Space, names: Collection[str]) -> Mdd:
    """One pass up, in which each node is a set of rows. Most nodes have none of `names`, and few sets differ."""
    sets = _RowSets({name: space.full[name] for name in names})
    nodes = [sets.ALL] * (gates.leaves + 1) + [sets.NONE] * (gates.size - gates.leaves - 1)
    for name in names:
        for index in range(space.widths[name]):
            nodes[1 + space.offsets[name] + index] = sets.having(name, index)
    for gate, a, b, c in zip(*gates.terms.T.tolist(), strict=True):
        nodes[gate] = sets.either(nodes[gate], sets.both(sets.both(nodes[a], nodes[b]), nodes[c]))
    result = sets.ALL
    for root in gates.roots.tolist():
        result = sets.both(result, nodes[root])
    return sets.diagrams[result]


class _RowSets:
    """Diagrams by number, so that each is combined with another just once."""

    NONE, ALL = 0, 1

    def __init__(self, full: dict[str, int]) -> None:
        self._full, self._edges = full, 0
        self.diagrams = [Mdd.empty(full), Mdd.cube(full, {})]
        self._numbers = {diagram: number for number, diagram in enumerate(self.diagrams)}
        self._results: dict[tuple[object, int, int], int] = {}

    def having(self, name: str, index: int) -> int:
        return self._number(Mdd.cube(self._full, {name: 1 << index}))

    def both(self, a: int, b: int) -> int:
        if a == self.ALL:
            return b
        return a if b == self.ALL else self._combined(operator.and_, a, b)

    def either(self, a: int, b: int) -> int:
        return b if a in (self.NONE, b) else self._combined(operator.or_, a, b)

    def _combined(self, operation: Callable[[Mdd, Mdd], Mdd], a: int, b: int) -> int:
        if (operation, a, b) not in self._results:
            self._results[operation, a, b] = self._number(operation(self.diagrams[a], self.diagrams[b]))
        return self._results[operation, a, b]

    def _number(self, diagram: Mdd) -> int:
        self._edges += diagram.edge_count
        if _CELLS_AN_EDGE * self._edges > MAX_PROJECTION_CELLS:
            raise OverBudget(_TOO_MANY)
        if diagram not in self._numbers:
            self._numbers[diagram] = len(self.diagrams)
            self.diagrams.append(diagram)
        return self._numbers[diagram]


def projected_join(joined: list[Branching], space: Space, names: set[str]) -> Mdd:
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
            raise OverBudget(_TOO_MANY)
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

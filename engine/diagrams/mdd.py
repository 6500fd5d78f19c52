"""A set of rows as a layered multi-valued decision diagram: the form in which VDDs are built and combined.

Haag 2016, section 6.4: a node here is one LO-chain of a merged VDD, and each edge one node of that chain.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise
from typing import TypeVar

from engine.domains import Count, times, total
from engine.limits import OverBudget, check_time
from engine.support import bits
from engine.support.lazy import lazy

Edge = tuple[int, int]  # a mask of values, and the index of a node in the next layer
Node = tuple[Edge, ...]
Masks = Mapping[str, int]
State = TypeVar("State", bound=Hashable)

MAX_EDGES = 1_000_000


@dataclass(frozen=True)
class Mdd:
    """`layers[i]` holds the nodes that test `columns[i]`, whose values are the bits of `full[i]`.

    The root is node 0 of the first layer, and edges of the last layer lead to 0, the true sink. Every node lies on
    a path between them, and no two nodes of a layer are equal. A node's masks are disjoint and ascending, and its
    children distinct. The empty set has no nodes.
    """

    columns: tuple[str, ...]
    full: tuple[int, ...]
    layers: tuple[tuple[Node, ...], ...]

    @classmethod
    def cube(cls, domains: Masks, masks: Masks) -> "Mdd":
        """One c-tuple over `domains`; a column without a mask takes every value."""
        row = [masks.get(name, full) & full for name, full in domains.items()]
        layers = tuple(map(_lone_edge, row)) if all(row) else ((),) * len(row)
        return cls(tuple(domains), tuple(domains.values()), layers)

    @classmethod
    def empty(cls, domains: Masks) -> "Mdd":
        return cls.cube(domains, dict.fromkeys(domains, 0))

    @property
    def domains(self) -> dict[str, int]:
        return dict(zip(self.columns, self.full, strict=True))

    def __bool__(self) -> bool:
        return bool(self.layers[0])

    @lazy
    def edge_count(self) -> int:
        return sum(map(len, chain.from_iterable(self.layers)))

    @lazy
    def used(self) -> dict[str, int]:
        """The values that occur in each column."""
        masks = (bits.union(mask for node in layer for mask, _ in node) for layer in self.layers)
        return dict(zip(self.columns, masks, strict=True))

    def count(self, size: Callable[[str, int], Count]) -> Count:
        """Sum over all paths the product of `size(column, mask)`."""
        below: list[Count] = [1]
        for name, layer in zip(reversed(self.columns), reversed(self.layers), strict=True):
            below = [total(times(size(name, mask), below[child]) for mask, child in node) for node in layer]
        return below[0] if below else 0

    @property
    def is_cube(self) -> bool:
        """Whether its rows are one c-tuple, as those that most rules forbid are."""
        return self.edge_count == len(self.layers)

    @property
    def path_count(self) -> int:
        return 1 if self.is_cube else int(self.count(lambda name, mask: 1))

    def paths(self) -> Iterator[tuple[int, ...]]:
        """Yield the rows as disjoint c-tuples, one at a time."""
        if self.is_cube:
            yield tuple([mask for (((mask, _),),) in self.layers])
            return
        stack: list[tuple[tuple[int, ...], int]] = [((), 0)] if self else []
        while stack:
            path, node = stack.pop()
            if len(path) == len(self.columns):
                yield path
            else:
                edges = sorted(self.layers[len(path)][node], key=lambda edge: -bits.first(edge[0]))
                stack += (((*path, mask), child) for mask, child in edges)

    def has(self, row: Sequence[int]) -> bool:
        """Whether it lists this row of classes."""
        node = 0 if self else None
        for layer, value in zip(self.layers, row, strict=True):
            if node is None:
                return False
            node = next((child for mask, child in layer[node] if mask >> value & 1), None)
        return node is not None

    def restricted(self, masks: Masks) -> "Mdd":
        if all(used & ~masks.get(name, used) == 0 for name, used in self.used.items()):
            return self
        keep = [masks.get(name, -1) for name in self.columns]
        return unfold(self.domains, 0, lambda i, node: [(m & keep[i], child) for m, child in self.layers[i][node]])

    def values_with(self, masks: Masks, name: str) -> int:
        """The values of one column in the rows that have a value of `masks` in each of the others."""
        reached = {0: -1} if self else {}
        for column, layer in zip(self.columns, self.layers, strict=True):
            following: dict[int, int] = defaultdict(int)
            for node, values in reached.items():
                for mask, child in layer[node]:
                    if column == name:
                        following[child] |= mask
                    elif mask & masks[column]:
                        following[child] |= values
            reached = following
        return reached.get(0, 0)

    def relabelled(self, domains: Masks, translate: Callable[[str, int], int]) -> "Mdd":
        """The same rows over other masks, such as those of finer classes."""

        def step(level: int, node: int) -> list[Edge]:
            return [(translate(self.columns[level], mask), child) for mask, child in self.layers[level][node]]

        own = {name: domains[name] for name in self.columns}
        return unfold(own, 0, step) if self else Mdd.empty(own)

    def __invert__(self) -> "Mdd":
        def step(level: int, node: int) -> list[Edge]:
            edges = self.layers[level][node] if node >= 0 else ()
            return [*edges, (self.full[level] & ~bits.union(mask for mask, _ in edges), -1)]

        return unfold(self.domains, 0 if self else -1, step, lambda node: node < 0)

    def __and__(self, other: "Mdd") -> "Mdd":
        """The equi-join on all columns of the same name."""
        return self._combine(other, lambda a, b: a and b)

    def __or__(self, other: "Mdd") -> "Mdd":
        return self._combine(other, lambda a, b: a or b)

    def __sub__(self, other: "Mdd") -> "Mdd":
        return self._combine(other, lambda a, b: a and not b)

    def __xor__(self, other: "Mdd") -> "Mdd":
        return self._combine(other, lambda a, b: a != b)

    def _combine(self, other: "Mdd", keep: Callable[[bool, bool], bool]) -> "Mdd":
        domains = self.domains | other.domains
        left, right = self._widened(domains), other._widened(domains)
        # -1 stands for the false sink. A pair is followed only while some continuation of it can be kept.
        hopeful = {(a, b): keep(a, b) or keep(a, False) or keep(False, b) for a in (False, True) for b in (False, True)}

        def step(level: int, pair: tuple[int, int]) -> Iterator[tuple[int, tuple[int, int]]]:
            edges = [
                (mask, (side, child))
                for side, diagram in enumerate((left, right))
                if pair[side] >= 0
                for mask, child in diagram.layers[level][pair[side]]
            ]
            for mask, labels in bits.partition(edges):
                children = dict(labels)
                if hopeful[0 in children, 1 in children]:
                    yield mask, (children.get(0, -1), children.get(1, -1))

        return unfold(domains, (0 if left else -1, 0 if right else -1), step, lambda p: keep(p[0] >= 0, p[1] >= 0))

    def _widened(self, domains: Masks) -> "Mdd":
        """The same constraint over more columns, in their order."""
        own = self.domains
        ordered = self.reordered([name for name in domains if name in own])
        layers, level = [], 0
        for name, full in domains.items():
            if name in own:
                layers.append(ordered.layers[level])
                level += 1
            else:
                width = len(ordered.layers[level]) if level < len(own) else int(bool(self))
                layers.append(tuple(((full, node),) for node in range(width)))
        return Mdd(tuple(domains), tuple(domains.values()), tuple(layers))

    def projected(self, columns: Iterable[str]) -> "Mdd":
        """The distinct rows over some of the columns, which keep their order."""
        kept = set(columns)
        if kept >= set(self.columns):
            return self
        levels = [level for level, name in enumerate(self.columns) if name in kept]
        domains = {self.columns[level]: self.full[level] for level in levels}

        def step(index: int, nodes: frozenset[int]) -> list[tuple[int, frozenset[int]]]:
            for skipped in range(levels[index - 1] + 1 if index else 0, levels[index]):
                nodes = frozenset(child for node in nodes for _, child in self.layers[skipped][node])
            edges = (edge for node in nodes for edge in self.layers[levels[index]][node])
            return [(mask, frozenset(children)) for mask, children in bits.partition(edges)]

        return unfold(domains, frozenset([0] if self else []), step)

    def reordered(self, columns: Sequence[str]) -> "Mdd":
        diagram = self
        for target, name in enumerate(columns):
            for level in range(diagram.columns.index(name), target, -1):
                diagram = diagram.swapped(level - 1)
        return diagram

    def swapped(self, level: int) -> "Mdd":
        """Exchange the columns at `level` and `level + 1`. No other layer changes."""
        check_time()
        below = self.layers[level + 1]
        upper: list[Node] = []
        lower: dict[Node, int] = {}
        work = 0
        for node in self.layers[level]:
            crossed = [(inner, (outer, end)) for outer, child in node for inner, end in below[child]]
            parts = _swept(crossed) if len(crossed) > bits.WIDE else bits.partition(crossed)
            work += sum(len(edges) for _, edges in parts)
            if work > 10 * MAX_EDGES:
                raise OverBudget("a diagram grows too large in this column order")
            upper.append(node_of([(mask, lower.setdefault(node_of(edges), len(lower))) for mask, edges in parts]))
        a, b = level, level + 2
        return Mdd(
            self.columns[:a] + self.columns[a:b][::-1] + self.columns[b:],
            self.full[:a] + self.full[a:b][::-1] + self.full[b:],
            (*self.layers[:a], tuple(upper), tuple(lower), *self.layers[b:]),
        )


@lru_cache(256)
def _lone_edge(mask: int) -> tuple[Node, ...]:
    """A layer of a cube. Rules are many and their masks few, so they share these."""
    return (((mask, 0),),)


def _swept(crossed: list[tuple[int, Edge]]) -> list[tuple[int, list[Edge]]]:
    """Partition by the first masks, stopping only at their break points. The edges' own masks are disjoint wherever
    they meet, so each is switched on and off by the same exclusive or."""
    switches: dict[int, list[Edge]] = defaultdict(list)
    for inner, edge in crossed:
        for place in bits.members(inner ^ inner << 1):
            switches[place].append(edge)
    masks: dict[int, int] = {}
    parts = []
    for start, stop in pairwise(sorted(switches)):
        for outer, end in switches[start]:
            if mask := masks.pop(end, 0) ^ outer:
                masks[end] = mask
        if masks:
            parts.append((bits.span(start, stop), [(mask, end) for end, mask in masks.items()]))
    return parts


def node_of(edges: Sequence[Edge]) -> Node:
    """Merge the edges that have the same child, and sort them."""
    if len(edges) == 1:
        return (edges[0],)
    masks: dict[int, int] = {}
    for mask, child in edges:
        masks[child] = masks.get(child, 0) | mask
    return tuple(sorted(zip(masks.values(), masks, strict=True)))


def unfold(
    domains: Masks,
    root: State,
    step: Callable[[int, State], Iterable[tuple[int, State]]],
    accept: Callable[[State], bool] = lambda state: True,
) -> Mdd:
    """Build the diagram of a state machine: `step(level, state)` gives disjoint masks and their next states."""
    if not domains:
        raise ValueError("a table needs at least one column")
    states: dict[State, int] = {root: 0}
    raw: list[list[list[Edge]]] = []
    size = 0
    for level in range(len(domains)):
        following: dict[State, int] = {}
        layer = []
        for state in states:
            edges = [(mask, following.setdefault(to, len(following))) for mask, to in step(level, state) if mask]
            layer.append(edges)
            size += len(edges)
            if size > MAX_EDGES:
                raise OverBudget(f"its diagram has more than {MAX_EDGES:,} nodes")
            check_time()
        raw.append(layer)
        states = following
    return reduced(domains, raw, [0 if accept(state) else -1 for state in states])


def reduced(domains: Masks, raw: Sequence[Sequence[Sequence[Edge]]], below: list[int]) -> Mdd:
    """Drop dead nodes and share equal ones. `below` gives 0 or -1 for each child of the last layer."""
    layers = []
    for layer in reversed(raw):
        shared: dict[Node, int] = {}
        alive = ([(mask, below[child]) for mask, child in edges if below[child] >= 0] for edges in layer)
        below = [shared.setdefault(node_of(edges), len(shared)) if edges else -1 for edges in alive]
        layers.append(tuple(shared))
    return Mdd(tuple(domains), tuple(domains.values()), tuple(reversed(layers)))

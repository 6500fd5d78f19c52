"""Tree decompositions of the constraint graph, as elimination trees found by min-fill."""

import heapq
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from engine.limits import OverBudget, check_time
from engine.support import bits

MAX_WIDTH = 400


@dataclass(frozen=True)
class Tree:
    """A forest in which the characteristics of each constraint lie on one path from a root.

    A characteristic's rank is its index in `names`, which is depth first: the subtree of rank r is `r:ends[r]`.
    """

    names: tuple[str, ...]
    children: tuple[tuple[int, ...], ...]
    roots: tuple[int, ...]
    ends: tuple[int, ...]


def candidate_trees(sizes: Mapping[str, int], scopes: Iterable[Sequence[str]]) -> Iterator[Tree]:
    """Yield trees with one, none, two and three of the biggest hubs eliminated last, without repeats."""
    names = list(sizes)
    number = {name: index for index, name in enumerate(names)}
    graph = [0] * len(names)
    for scope in scopes:
        clique = bits.union(1 << number[name] for name in scope)
        for name in scope:
            graph[number[name]] |= clique ^ 1 << number[name]
    weights = [math.log(max(size, 1)) for size in sizes.values()]
    hubs = sorted(range(len(names)), key=lambda v: -graph[v].bit_count() * weights[v])
    if sum(map(int.bit_count, graph)) > 2 * MAX_WIDTH * len(graph):  # more links than a graph of that width can have
        return
    fill = [sum((around & ~graph[other]).bit_count() - 1 for other in bits.members(around)) // 2 for around in graph]
    seen = set()
    for count in (1, 0, 2, 3):
        try:
            tree = _tree(names, _eliminate(list(graph), list(fill), weights, hubs[:count]))
        except OverBudget:
            continue
        if tree not in seen:
            seen.add(tree)
            yield tree


def _eliminate(graph: list[int], fill: list[int], weights: list[float], hubs: list[int]) -> list[tuple[int, int]]:
    """Return each vertex with its neighbours at the time it was eliminated.

    `fill[v]` counts the pairs of v's neighbours that are not linked. It and `graph` are used up.
    """
    last = {hub: len(hubs) - index for index, hub in enumerate(hubs)}
    heap = sorted((last.get(v, 0), fill[v], weights[v], v) for v in range(len(graph)))
    order: dict[int, int] = {}
    while heap:
        _, score, _, vertex = heapq.heappop(heap)
        if vertex in order or score != fill[vertex]:
            continue
        check_time()
        around = order[vertex] = graph[vertex]
        if around.bit_count() > MAX_WIDTH:
            raise OverBudget
        changed = around
        for a in bits.members(around) if score else ():
            for b in bits.members(around & ~graph[a] ^ 1 << a):
                common = graph[a] & graph[b]
                for other in bits.members(common):
                    fill[other] -= 1
                fill[a] += (graph[a] ^ common).bit_count()
                fill[b] += (graph[b] ^ common).bit_count()
                graph[a] |= 1 << b
                graph[b] |= 1 << a
                changed |= common
        for other in bits.members(around):
            graph[other] ^= 1 << vertex
            fill[other] -= (graph[other] & ~around).bit_count()
        for other in bits.members(changed):
            heapq.heappush(heap, (last.get(other, 0), fill[other], weights[other], other))
    return list(order.items())


def _tree(names: list[str], order: list[tuple[int, int]]) -> Tree:
    position = {vertex: index for index, (vertex, _) in enumerate(order)}
    contexts = {vertex: sorted(position[other] for other in bits.members(around)) for vertex, around in order}
    below: dict[int, list[int]] = {vertex: [] for vertex in (-1, *position)}
    # Siblings that depend on the same ancestors end up side by side, where the passes share their sums.
    for vertex in sorted(position, key=lambda v: (contexts[v], v)):
        below[order[contexts[vertex][0]][0] if contexts[vertex] else -1].append(vertex)
    rank: dict[int, int] = {}
    stack = below[-1][::-1]
    while stack:
        vertex = stack.pop()
        rank[vertex] = len(rank)
        stack += below[vertex][::-1]
    children = [tuple(rank[child] for child in below[vertex]) for vertex in rank]
    ends = [0] * len(rank)
    for r in reversed(range(len(rank))):
        ends[r] = ends[children[r][-1]] if children[r] else r + 1
    return Tree(tuple(names[v] for v in rank), tuple(children), tuple(rank[v] for v in below[-1]), tuple(ends))


def halving_rounds(tree: Tree, scopes: Iterable[Sequence[str]]) -> list[int]:
    """Cut the tree at its middle, each piece at its own, and so on. For each rank, the first round whose cut needs it.

    Once the characteristics that a cut needs are decided, its sides are independent.
    """
    ranks = {name: rank for rank, name in enumerate(tree.names)}
    # A rank's bag is itself and the ancestors that its subtree is linked to.
    bags = [1 << rank for rank in ranks.values()]
    for scope in scopes:
        own = [ranks[name] for name in scope]
        bags[max(own, default=0)] |= bits.of(own)
    neighbours = [set(children) for children in tree.children]
    for rank in reversed(ranks.values()):
        for child in tree.children[rank]:
            bags[rank] |= bags[child] ^ 1 << child
            neighbours[child].add(rank)
    rounds: dict[int, int] = {}
    pieces = [(root, 0) for root in tree.roots]
    for start, number in pieces:
        middle = _middle(start, neighbours)
        for rank in bits.members(bags[middle]):
            rounds.setdefault(rank, number)
        for other in sorted(neighbours[middle]):
            neighbours[other].remove(middle)
            pieces.append((other, number + 1))
    return [rounds[rank] for rank in ranks.values()]


def _middle(start: int, neighbours: Sequence[set[int]]) -> int:
    """The rank whose removal leaves no piece with more than half of the tree that holds `start`."""
    order, parents = [start], {start: start}
    for rank in order:
        for other in neighbours[rank]:
            if other not in parents:
                parents[other] = rank
                order.append(other)
    sizes = dict.fromkeys(order, 1)
    for rank in reversed(order[1:]):
        sizes[parents[rank]] += sizes[rank]
    return next(rank for rank in reversed(order) if 2 * sizes[rank] > len(order))

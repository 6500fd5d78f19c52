"""Join the tables' diagrams along a tree decomposition into one AND/OR diagram.

This is the join tree of Subbarayan and Andersen, "Linear Functions for Interactive Configuration", built from
diagrams instead of rows. A subproblem is the set of table nodes still open in a subtree. All subproblems of one
characteristic are rows of one matrix and are expanded together.
"""

from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.compilers.elimination import Tree, candidate_trees
from engine.compilers.layout import Layout
from engine.diagrams.arc import propagate
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Masks, Mdd
from engine.limits import OverBudget, check_time
from engine.support import bits
from engine.support.arrays import Array, distinct_rows, distinct_runs, joined_runs, run_starts, spread
from engine.support.nesting import solved

# The work of one try, in matrix cells. Memory peaks at a few bytes a cell.
DEFAULT_BUDGET = 60_000_000
# A result with fewer links than this for each characteristic is not worth another try.
_SMALL = 50
# A diagram with this many edges costs more to filter beforehand, or to lay out for another try, than that can save.
_LARGE = 5_000


@dataclass(frozen=True)
class Branching:
    """The nodes of one characteristic. Every node is reachable and has a variant.

    Each row of `edges` is (node, value, combo, stop), sorted: on the values from `value` up to `stop`, that node goes
    to `combos[combo]`. Only a wide characteristic has runs of more than one value. A combo
    holds one node for each of `children`, the ranks of independent subtrees. A rank that is nobody's child has one
    node, which always applies.
    """

    name: str
    children: tuple[int, ...]
    edges: Array
    combos: Array

    def edges_of(self, nodes: Array) -> tuple[Array, Array]:
        """All edges of these nodes, and for each the position in `nodes` that it belongs to."""
        found, owners = spread(*(self.edges[:, 0].searchsorted(nodes, side) for side in ("left", "right")))
        return self.edges[found], owners


# Branchings by rank, parents before children. `None` is a model without variants.
Joined = list[Branching] | None


def join(constraints: Sequence[Constraint], widths: Mapping[str, int], budget: int = DEFAULT_BUDGET) -> Joined:
    """Try a few trees and keep the smallest result. Raises `OverBudget` if none fits."""
    if budget <= 0:
        raise OverBudget
    small = [constraint for constraint in constraints if constraint.edge_count < _LARGE]
    propagation = propagate(small, {name: (1 << width) - 1 for name, width in widths.items()})
    if not propagation.consistent:
        return None
    live = propagation.masks
    essential = [(c, d) for c in constraints if (d := _essential(c.allowed, live)) is not None]
    if not all(diagram for _, diagram in essential):
        return None
    enough = max(_SMALL * len(widths), 4 * sum(d.edge_count for _, d in essential if d.edge_count >= _LARGE))
    best: Joined = None
    for tree in candidate_trees({name: live[name].bit_count() for name in widths}, [d.columns for _, d in essential]):
        try:
            diagrams = [_for_tree(constraint, diagram, tree, live) for constraint, diagram in essential]
            attempt = _Attempt(tree, Layout(tree, widths, live, diagrams), budget)
            joined = attempt.run()
        except OverBudget:
            continue
        if joined is None or _size(joined) < enough:
            return joined
        if best is not None and _size(joined) > 0.9 * _size(best):  # the hubs make little difference here
            return min(best, joined, key=_size)
        best, budget = joined, min(budget, attempt.work * 3 // 2)
    if best is None:
        raise OverBudget
    return best


def _size(joined: list[Branching]) -> int:
    return sum(len(branching.edges) + branching.combos.size for branching in joined)


def _for_tree(constraint: Constraint, diagram: Mdd, tree: Tree, live: Masks) -> Mdd:
    if constraint.rebuilt is None:
        return diagram
    return constraint.rebuilt(tree.names).restricted(live).projected(diagram.columns)


def _essential(diagram: Mdd, live: Masks) -> Mdd | None:
    """Keep the live values and drop the columns that make no difference; `None` if none does."""
    diagram = diagram.restricted(live)
    if not diagram:
        return diagram
    columns = zip(diagram.columns, diagram.layers, strict=True)
    tested = [name for name, layer in columns if any(node[0][0] != live[name] for node in layer)]
    return diagram.projected(tested) if tested else None


class _Attempt:
    def __init__(self, tree: Tree, layout: Layout, budget: int) -> None:
        self.tree, self.layout, self.budget = tree, layout, budget
        self.work = 0
        self.found: dict[int, Branching] = {}

    def run(self) -> Joined:
        for root in self.tree.roots:
            if solved(lambda problem: self._solve(*problem), (root, np.empty((1, 0), np.int32)))[0] < 0:
                return None
        return self._reachable()

    def _spend(self, cells: int) -> None:
        check_time()
        self.work += cells
        if self.work > self.budget:
            raise OverBudget

    def _solve(self, rank: int, problems: Array) -> Generator[tuple[int, Array], Array, Array]:
        """Return for each subproblem its node at `rank`, or -1. Yields to have a child's subproblems solved."""
        layout, children = self.layout, self.tree.children[rank]
        count = len(problems)
        entries = np.broadcast_to(np.array(layout.entries[rank], np.int32), (count, len(layout.entries[rank])))
        problems = np.hstack([problems, entries])
        self._spend(problems.size)
        owners, values, stops = self._look_ahead(rank, problems)
        combos = np.empty((len(owners), len(children)), np.int32)
        alive = np.arange(len(owners))
        if children and len(alive):
            self._spend(len(owners) * (problems.shape[1] + len(children)))
            nodes, starts, lengths = self._advance(rank, problems, owners, values)
            for j, child in enumerate(children):
                length = lengths[alive, j]
                slots = np.arange(length.max())
                part = nodes.take(starts[alive, j, None] + slots, mode="clip")
                part[slots >= length[:, None]] = layout.true
                distinct, index = distinct_rows(part)
                combos[alive, j] = reached = (yield child, distinct)[index]
                alive = alive[reached >= 0]
                if not len(alive):
                    break
        combos, index = distinct_rows(combos[alive])
        owners, values, stops = owners[alive], values[alive], stops[alive]
        if layout.widths[rank] > bits.WIDE:
            owners, values, stops, index = joined_runs(owners, values, stops, index)
        starts = run_starts(owners)
        result = np.full(count, -1, np.int32)
        shared, result[owners[starts]] = distinct_runs(np.column_stack([values, index, stops]).astype(np.int32), starts)
        numbers = np.repeat(np.arange(len(shared), dtype=np.int32), [len(node) for node in shared])
        edges = np.column_stack([numbers, np.concatenate([np.empty((0, 3), np.int32), *shared])])
        self.found[rank] = Branching(self.tree.names[rank], children, edges, combos)
        return result

    def _look_ahead(self, rank: int, problems: Array) -> tuple[Array, Array, Array]:
        """Pair each subproblem with the runs of `rank` that it allows: none if it leaves a characteristic empty."""
        layout = self.layout
        bounds = layout.offsets[rank : self.tree.ends[rank] + 1]
        low, high = int(bounds[0]) // 64, (int(bounds[-1]) + 63) // 64
        bounds = bounds - 64 * low
        ruled_out = layout.ruled_out[:, low:high]
        self._spend(len(problems) * (high - low) * (problems.shape[1] + 8) // 8)
        allowed = []
        chunk = max(1, 500_000 // ((high - low) * (problems.shape[1] + 8)))
        for start in range(0, len(problems), chunk):
            words = np.bitwise_or.reduce(ruled_out[problems[start : start + chunk].T], axis=0) | layout.dead[low:high]
            flags = np.unpackbits(words.view(np.uint8), axis=1, count=int(bounds[-1]), bitorder="little").view(np.bool_)
            emptied = np.logical_and.reduceat(flags, bounds[:-1], axis=1).any(axis=1, keepdims=True)
            own = ~(flags[:, bounds[0] : bounds[1]] | emptied)
            if layout.widths[rank] > bits.WIDE:
                owners, values, stops = self._runs(rank, problems[start : start + chunk], own)
            else:
                owners, values = np.nonzero(own)
                stops = values + 1
            self._spend(4 * len(owners))
            allowed.append((owners + start, values, stops))
        owners, values, stops = map(np.concatenate, zip(*allowed, strict=True))
        return owners, values, stops

    def _runs(self, rank: int, problems: Array, allowed: Array) -> tuple[Array, Array, Array]:
        """Cut the allowed values of each subproblem at its nodes' break points, between which all values act alike."""
        width = allowed.shape[1]
        breaks = np.ones((len(problems), width + 1), np.bool_)
        np.not_equal(allowed[:, 1:], allowed[:, :-1], out=breaks[:, 1:-1])
        rows, slots = np.nonzero(problems < self.layout.firsts[rank + 1])
        points, positions = self.layout.break_points(rank, problems[rows, slots])
        breaks[rows[positions], points] = True
        owners, starts = np.divmod(np.flatnonzero(breaks), width + 1)
        kept = np.flatnonzero(starts < width)
        kept = kept[allowed[owners[kept], starts[kept]]]
        return owners[kept], starts[kept], starts[kept + 1]

    def _advance(self, rank: int, problems: Array, owners: Array, values: Array) -> tuple[Array, Array, Array]:
        """Assign `values` in the subproblems `owners`.

        Returns the open nodes of all results, end to end, sorted and without repeats in each; and for each result
        and child subtree, where its nodes start and how many they are.
        """
        layout, children = self.layout, self.tree.children[rank]
        after = problems[owners]
        rows, slots = np.nonzero(after < layout.firsts[rank + 1])
        after[rows, slots] = layout.moves(rank, after[rows, slots], values[rows])
        after.sort(axis=1)
        keep = after < layout.true
        keep[:, 1:] &= after[:, 1:] != after[:, :-1]
        nodes = after[keep]
        if len(children) == 1:
            lengths = keep.sum(axis=1)
        else:
            firsts = [layout.firsts[child] for child in children]
            sizes = np.diff([*firsts, layout.firsts[self.tree.ends[rank]]])
            subtree = np.repeat(np.arange(len(children), dtype=np.int32), sizes)[nodes - firsts[0]]
            subtree += np.repeat(np.arange(len(after), dtype=np.int32) * len(children), keep.sum(axis=1))
            lengths = np.bincount(subtree, minlength=len(after) * len(children))
        starts = lengths.cumsum() - lengths
        return nodes, starts.reshape(len(after), -1), lengths.reshape(len(after), -1)

    def _reachable(self) -> list[Branching]:
        """Drop the nodes that a dead sibling cut off, and detach children that are the same everywhere."""
        kept = dict.fromkeys(self.tree.roots, np.zeros(1, np.intp))
        joined = []
        for rank, name in enumerate(self.tree.names):
            edges, numbers = self.found[rank].edges_of(kept[rank])
            edges[:, 0] = numbers
            used = np.bincount(edges[:, 2]) > 0
            combos, edges[:, 2] = self.found[rank].combos[np.flatnonzero(used)], (used.cumsum() - 1)[edges[:, 2]]
            children = self.tree.children[rank]
            for j, child in enumerate(children):
                seen = np.bincount(combos[:, j]) > 0
                kept[child], combos[:, j] = np.flatnonzero(seen), (seen.cumsum() - 1)[combos[:, j]]
            varying = [j for j, child in enumerate(children) if len(kept[child]) > 1]
            joined.append(Branching(name, tuple(children[j] for j in varying), edges, combos[:, varying]))
        return joined

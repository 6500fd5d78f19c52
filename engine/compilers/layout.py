"""All tables' diagrams laid out along one elimination tree, as arrays for the join."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from engine.compilers.elimination import Tree
from engine.diagrams.mdd import Masks, Mdd, Node
from engine.limits import OverBudget
from engine.support import bits
from engine.support.arrays import Array, spread

MAX_BYTES = 200_000_000


class Layout:
    """Nodes are shared between tables, skip characteristics that do not matter, and are numbered by rank.

    Rank r has the nodes `firsts[r]:firsts[r + 1]`, and `true` is the sink after them all. `entries[r]` are the roots
    of the tables that start at r. Bit `offsets[r] + v` of `ruled_out[n]` says that node n accepts no row in which
    rank r has value v; `dead` says the same for values that were removed beforehand.
    """

    def __init__(self, tree: Tree, widths: Mapping[str, int], live: Masks, diagrams: Sequence[Mdd]) -> None:
        self.widths = [widths[name] for name in tree.names]
        self.offsets = np.array([0, *accumulate(self.widths)])
        self._live = [live[name] for name in tree.names]
        # Until all are known, a node is named by its rank and its index within the rank.
        self._nodes: list[dict[Node, int]] = [{} for _ in tree.names]
        self._ranks = {name: rank for rank, name in enumerate(tree.names)}
        roots = {self._add(diagram) for diagram in diagrams} - {-1}
        self.firsts = [0, *accumulate(len(nodes) for nodes in self._nodes)]
        self.true = self.firsts[-1]
        self.entries: list[list[int]] = [[] for _ in tree.names]
        for root in sorted(roots):
            self.entries[root >> 32].append(self._number(root))
        self._known_runs: dict[int, Array] = {}
        self.ruled_out, self.dead = self._supports()

    def moves(self, rank: int, nodes: Array, values: Array) -> Array:
        """Where each of these nodes of `rank` goes on its value, which it must accept."""
        width, nodes = self.widths[rank], nodes - self.firsts[rank]
        if width > bits.WIDE:
            owners, starts, _, children = self._runs(rank)
            return children[
                (owners * width + starts).searchsorted(nodes.astype(np.int64) * width + values, "right") - 1
            ]
        table = [[self.true] * width for _ in self._nodes[rank]]
        for row, node in zip(table, self._nodes[rank], strict=True):
            for mask, child in node:
                for value in bits.members(mask) if child >= 0 else ():
                    row[value] = self._number(child)
        return np.array(table, np.int32).reshape(-1, width)[nodes, values]

    def break_points(self, rank: int, nodes: Array) -> tuple[Array, Array]:
        """The values at which these nodes of `rank` start a run, and for each the position of its node."""
        owners, starts, _, _ = self._runs(rank)
        nodes = nodes - self.firsts[rank]
        found, positions = spread(owners.searchsorted(nodes, "left"), owners.searchsorted(nodes, "right"))
        return starts[found], positions

    def _runs(self, rank: int) -> Array:
        """The node, start, stop and child of each run of a rank's edges, sorted."""
        if rank not in self._known_runs:
            runs = [
                (owner, start, stop, self._number(child))
                for owner, node in enumerate(self._nodes[rank])
                for mask, child in node
                for start, stop in bits.runs(mask)
            ]
            self._known_runs[rank] = np.array(sorted(runs), np.int64).reshape(-1, 4).T.copy()
        return self._known_runs[rank]

    def _number(self, node: int) -> int:
        return self.true if node < 0 else self.firsts[node >> 32] + (node & 0xFFFFFFFF)

    def _add(self, diagram: Mdd) -> int:
        diagram = diagram.reordered(sorted(diagram.columns, key=self._ranks.__getitem__))
        below = [-1]
        for name, layer in zip(reversed(diagram.columns), reversed(diagram.layers), strict=True):
            rank = self._ranks[name]
            known, live = self._nodes[rank], self._live[rank]
            nodes = [tuple([(mask, below[child]) for mask, child in node]) for node in layer]
            below = [n[0][1] if n[0][0] == live else rank << 32 | known.setdefault(n, len(known)) for n in nodes]
        return below[0]

    def _supports(self) -> tuple[Array, Array]:
        offsets = self.offsets.tolist()
        size = (offsets[-1] + 63) // 64 * 8
        if size * self.true > MAX_BYTES:
            raise OverBudget("the tables have too many nodes and values")
        masks = [0] * (self.true + 1)
        dead = 0
        for rank in reversed(range(len(self._nodes))):
            dead |= ((1 << self.widths[rank]) - 1 ^ self._live[rank]) << offsets[rank]
            for number, node in enumerate(self._nodes[rank], self.firsts[rank]):
                unaccepted, common = self._live[rank], -1
                for mask, child in node:
                    unaccepted ^= mask
                    common &= masks[self._number(child)]
                masks[number] = common | unaccepted << offsets[rank]
        packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in [*masks, dead]), np.uint64)
        rows = packed.reshape(len(masks) + 1, size // 8)
        return rows[:-1], rows[-1]

"""All tables' diagrams laid out along one elimination tree, as arrays for the join."""

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from engine.compilers.elimination import Tree
from engine.diagrams.mdd import Masks, Mdd, Node
from engine.limits import OverBudget
from engine.support import bits
from engine.support.arrays import Array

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
        self.ruled_out, self.dead = self._supports()

    def moves(self, rank: int) -> Array:
        """`moves[n - firsts[rank], v]` is where node n goes on value v, if it accepts v."""
        width = self.widths[rank]
        if 4 * width * len(self._nodes[rank]) > MAX_BYTES:
            raise OverBudget("a characteristic has too many values for its tables")
        moves = np.full((len(self._nodes[rank]), width), self.true, np.int32)
        for row, node in zip(moves, self._nodes[rank], strict=True):
            for mask, child in node:
                if child >= 0:
                    row[bits.to_flags(mask, width) if mask & mask - 1 else mask.bit_length() - 1] = self._number(child)
        return moves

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

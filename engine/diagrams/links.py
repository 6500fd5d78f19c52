"""The VDD proper: labelled nodes with LO and HI links, and its evaluation (Haag 2016, sections 4 and 6)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.diagrams.mdd import Masks, Mdd
from engine.support import bits

FALSE, TRUE = 0, 1


class Link(NamedTuple):
    """Follow `hi` if the column has a value of `mask`, else `lo`. Both are node numbers."""

    column: int
    mask: int
    lo: int
    hi: int


@dataclass(frozen=True)
class Links:
    """Node n is `nodes[n - 2]`, since 0 and 1 are the sinks. Children come before parents, so the root is last."""

    columns: tuple[str, ...]
    nodes: tuple[Link, ...]

    @classmethod
    def of(cls, mdd: Mdd, *, merged: bool) -> "Links":
        """Turn each node of an MDD into a LO-chain in value order. Equal tails of chains are shared."""
        numbers: dict[Link, int] = {}
        heads = [TRUE]
        for column in reversed(range(len(mdd.columns))):
            below, heads = heads, []
            for node in mdd.layers[column]:
                edges = node if merged else [(1 << v, child) for mask, child in node for v in bits.members(mask)]
                lo = FALSE
                for mask, child in sorted(edges, key=lambda edge: edge[0] & -edge[0], reverse=True):
                    lo = numbers.setdefault(Link(column, mask, lo, below[child]), len(numbers) + 2)
                heads.append(lo)
        return cls(mdd.columns, tuple(numbers))

    def __len__(self) -> int:
        return len(self.nodes)

    def consistent(self, restriction: Masks) -> bool:
        return bool(self.nodes) and self._reaches_true([restriction.get(name, -1) for name in self.columns])[-1]

    def filter(self, restriction: Masks) -> dict[str, int]:
        """The filtering function: per column, the values of the rows that lie within the restriction."""
        keep = [restriction.get(name, -1) for name in self.columns]
        alive = self._reaches_true(keep)
        found = [0] * len(keep)
        reached = [False] * len(alive)
        reached[-1] = True
        number = len(alive)
        for column, mask, lo, hi in reversed(self.nodes):
            number -= 1
            if reached[number]:
                reached[lo] = True
                if alive[hi] and mask & keep[column]:
                    found[column] |= mask
                    reached[hi] = True
        return {name: mask & kept for name, mask, kept in zip(self.columns, found, keep, strict=True)}

    def _reaches_true(self, keep: Sequence[int]) -> list[bool]:
        alive = [False, True]
        for column, mask, lo, hi in self.nodes:
            alive.append(alive[lo] or (alive[hi] and mask & keep[column] != 0))
        return alive


def unmerged_size(mdd: Mdd) -> int:
    """`len(Links.of(mdd, merged=False))` without a step for each value: chains share exactly their common tails."""
    size = 0
    for layer in mdd.layers:
        chains = sorted(
            sorted((-stop, child, stop - start) for mask, child in node for start, stop in bits.runs(mask))
            for node in layer
        )
        for before, chain in zip([[], *chains], chains, strict=False):
            size += sum(length for _, _, length in chain)
            for ours, theirs in zip(chain, before, strict=False):
                if ours[:2] == theirs[:2]:
                    size -= min(ours[2], theirs[2])
                if ours != theirs:
                    break
    return size

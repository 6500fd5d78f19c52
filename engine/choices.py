"""A customer's choices, and what it costs to break them."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.cells import Cell, CellLike, as_cell
from engine.domains import Count, Domain, UnknownName
from engine.support import bits
from engine.support.arrays import Array
from engine.support.lazy import lazy

MAX_CHOICES = 32_767
MAX_PRIORITY = 1_000_000
# A broken choice costs priority * UNIT + 1: the least total priority comes first, then the fewest choices.
UNIT = MAX_CHOICES + 1


class Choice(NamedTuple):
    """The characteristic must have a value of `cell` or, with `exclude`, none of them."""

    characteristic: str
    cell: Cell
    exclude: bool = False
    priority: int = 1

    @classmethod
    def of(cls, characteristic: str, values: CellLike, *, exclude: bool = False, priority: int = 1) -> "Choice":
        return cls(characteristic, as_cell(values), exclude, priority)

    @property
    def accepted(self) -> Cell:
        return ~self.cell if self.exclude else self.cell


class Split:
    """The choices on one characteristic, which cut its classes into `pieces` that they treat alike.

    `accepted[i]` is the mask of pieces that choice i accepts, and `kept` the mask that all accept.
    """

    def __init__(self, domain: Domain, choices: Sequence[Choice]) -> None:
        self.domain = domain
        self.pieces, self.parents = domain.refinement(choice.cell for choice in choices)
        self.accepted = [self.pieces.mask(choice.accepted) for choice in choices]
        self.kept = self.pieces.full
        self.chosen = self.excluded = 0
        self.piece_costs = np.zeros(len(self.pieces), np.int64)
        for choice, accepted in zip(choices, self.accepted, strict=True):
            if not 0 <= choice.priority <= MAX_PRIORITY:
                raise ValueError(f"a priority lies between 0 and {MAX_PRIORITY:,}")
            if not choice.cell.negated and not self.pieces.mask(choice.cell):
                raise UnknownName(f"{domain.name} has no such value")
            self.kept &= accepted
            self.piece_costs[~bits.to_flags(accepted, len(self.pieces))] += choice.priority * UNIT + 1
            if accepted.bit_count() == 1 and not choice.accepted.negated:
                self.chosen |= accepted
            else:
                self.excluded |= self.pieces.full ^ accepted
        self.costs = self.costs_within(self.pieces.full)
        self.allowed = self.classes(self.kept)

    def classes(self, pieces: int) -> int:
        """The classes that hold one of these pieces."""
        if self.pieces is self.domain:
            return pieces
        flags = np.zeros(len(self.domain), np.bool_)
        flags[self._parents[bits.to_flags(pieces, len(self.pieces))]] = True
        return bits.from_flags(flags)

    def pieces_of(self, classes: int) -> int:
        if self.pieces is self.domain:
            return classes
        return bits.from_flags(bits.to_flags(classes, len(self.domain))[self._parents])

    @lazy
    def singly(self) -> list[tuple[int, int]]:
        """Each piece as a run of its own."""
        return list(pairwise(range(len(self.pieces) + 1)))

    @lazy
    def _parents(self) -> Array:
        return np.array(self.parents)

    def costs_within(self, pieces: int) -> Array:
        """For each class, the cost of its cheapest piece among `pieces`; any cost if it has none."""
        if self.pieces is self.domain:
            return self.piece_costs
        costs = np.full(len(self.domain), self.piece_costs.max())
        listed = bits.to_flags(pieces, len(self.pieces))
        np.minimum.at(costs, self._parents[listed], self.piece_costs[listed])
        return costs

    @lazy
    def sizes(self) -> list[Count]:
        """For each class, how many of its values all choices accept."""
        sizes: list[Count] = [0] * len(self.domain)
        for piece in bits.members(self.kept):
            sizes[self.parents[piece]] += self.pieces.sizes[piece]
        return sizes

    @lazy
    def finite_sizes(self) -> list[int]:
        return [0 if size == math.inf else int(size) for size in self.sizes]

"""What the questions need from a solver. The diagram and the SAT back end both give exact answers."""

from collections.abc import Collection, Sequence
from typing import Protocol

from engine.diagrams.mdd import Masks, Mdd
from engine.diagrams.space import Assignment
from engine.support.arrays import Array

NONE = -1


class Backend(Protocol):
    """`costs` holds a whole number, zero or more, for each leaf; a variant costs the sum over its leaves.

    Only variants within `allowed` count, which may leave characteristics out. Threads may share a back end.
    """

    name: str

    def marginals(self, costs: Array, allowed: Masks, names: Collection[str] | None = None) -> Array:
        """For each leaf (at least those of `names`), the least cost of a variant that has it, or `NONE`."""

    def best(self, costs: Array, allowed: Masks) -> Assignment | None:
        """A cheapest variant."""

    def in_cheapest(self, costs: Array, allowed: Masks, names: Collection[str]) -> int:
        """The mask of the leaves (at least those of `names`) that some cheapest variant has; 0 if there is none."""

    def feasible(self, allowed: Masks) -> bool: ...

    def count(self, weights: Sequence[int]) -> int | None:
        """Sum over all variants the product of their leaves' weights; `None` if the back end cannot count."""

    def project(self, names: Collection[str]) -> Mdd:
        """The combinations of these characteristics that some variant has."""

"""Prices as exact whole numbers, ready for the same passes that cost repairs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from engine.cells import Cell
from engine.diagrams.space import Assignment, Space
from engine.expressions import Expression, either, number
from engine.rules import Formula
from engine.support import bits


@dataclass(frozen=True)
class Prices:
    """A variant costs `base` plus each amount whose cell holds its value of that characteristic."""

    base: Decimal = Decimal(0)
    amounts: Mapping[str, Sequence[tuple[Cell, Decimal]]] = field(default_factory=dict)


# Two more numbers that a price line may use. No characteristic can have these names.
QUANTITY, SUBTOTAL = number("\0quantity"), number("\0subtotal")


@dataclass(frozen=True)
class PriceLine:
    """Adds its amount, rounded to the cent, where `when` holds. It is worked out beside the diagram, not in it."""

    name: str
    amount: Expression
    when: Formula | None = None

    @property
    def added(self) -> Expression:
        rounded = self.amount.round(2)
        return rounded if self.when is None else either(self.when, rounded, 0)


class PriceRange(NamedTuple):
    """For one piece. Unless `exact`, they are bounds that no variant passes, and may be infinite. `lines` holds what
    each line adds, or `None` where that is still open."""

    low: Decimal
    high: Decimal
    exact: bool
    lines: tuple[Decimal | None, ...] = ()


class PriceList:
    """Counted in the smallest decimal place, a variant costs `floor` plus the `costs` of its leaves."""

    def __init__(self, space: Space, prices: Prices) -> None:
        self._offsets = space.offsets
        amounts = [prices.base, *(amount for listed in prices.amounts.values() for _, amount in listed)]
        self._places = max(0, *(-int(amount.as_tuple().exponent) for amount in amounts))
        self.costs = np.zeros(space.leaves, object)
        self.floor = self._units(prices.base)
        self.spread = 0  # no variant's leaves cost more in all
        for name, listed in prices.amounts.items():
            own = self.costs[space.slices[name]]
            for cell, amount in listed:
                own[list(bits.members(space[name].mask(cell)))] += self._units(amount)
            self.floor += own.min()
            own -= own.min()
            self.spread += own.max()
        # The dearest variant is the cheapest under these.
        self.savings = np.zeros(space.leaves, object)
        for name in prices.amounts:
            own = self.costs[space.slices[name]]
            self.savings[space.slices[name]] = own.max() - own

    def _units(self, amount: Decimal) -> int:
        return int(Fraction(amount) * 10**self._places)

    def price(self, cost: int) -> Decimal:
        return Decimal(f"{self.floor + cost}e-{self._places}")

    def price_of(self, assignment: Assignment) -> Decimal:
        return self.price(sum(self.costs[self._offsets[name] + index] for name, index in assignment.items()))

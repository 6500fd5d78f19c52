"""What a value says about the price: the lowest that it leads to, or its difference once the price is settled."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from catalog.product.definition import CharacteristicDef
from configurator.language.wording import Wording
from engine.answer import Answer, ValueState
from engine.cells import Member
from engine.choices import Choice
from engine.prices import PriceRange
from engine.repairs import with_want
from engine.support.lazy import lazy

# With price lines, each difference is a question of its own. A product with more values shows their surcharges.
MOST_WORKED_OUT = 60


class PriceTags:
    def __init__(self, wording: Wording, answer: Answer, quantity: int) -> None:
        self.wording, self.product, self.answer, self.quantity = wording, wording.product, answer, quantity

    @lazy
    def prices(self) -> PriceRange | None:
        return self.product.quoted_prices(self.answer.choices, self.quantity)

    @lazy
    def settled(self) -> Decimal | None:
        return self.prices.low if self.prices and self.prices.low == self.prices.high else None

    @lazy
    def _quoted(self) -> Answer | None:
        """Where one pass gives every value's price."""
        model = self.product.as_quoted
        if model is None or model.engine != "diagram" or self.product.definition.pricing:
            return None
        return self.answer if model is self.product.model else model.answer(self.answer.choices)

    @lazy
    def _can_work_out(self) -> bool:
        is_small = sum(len(own.values) for own in self.product.visible) <= MOST_WORKED_OUT
        return is_small and self.product.model.engine == "diagram"

    def of(
        self, own: CharacteristicDef, states: Sequence[ValueState], wanted: Sequence[bool], *, joined: bool
    ) -> list[str]:
        """One for each of `states`. Those that are not `wanted` may stay blank."""
        if self.product.model.prices is None or not any(wanted):
            return [""] * len(states)
        if self._quoted is None:
            return [
                self._alone(own, state) if is_wanted else "" for state, is_wanted in zip(states, wanted, strict=True)
            ]
        lowest = self._quoted.lowest_prices(own.name, joined=joined)
        if self.settled is not None:
            highest = self._quoted.highest_prices(own.name, joined=joined)
            return [self._difference(low, high) for low, high in zip(lowest, highest, strict=True)]
        if own.multiple:
            return [self._surcharge(own, state.value) for state in states]
        if len(set(lowest) - {None}) < 2:
            return [""] * len(states)
        return ["" if low is None else _from(self.wording.money(low, short=True)) for low in lowest]

    def _difference(self, low: Decimal | None, high: Decimal | None) -> str:
        assert self.settled is not None
        if low is None or low == high == self.settled:
            return ""
        difference = self.wording.difference(low - self.settled)
        return difference if low == high else _from(difference)

    def _alone(self, own: CharacteristicDef, state: ValueState) -> str:
        if self.settled is None or not self._can_work_out:
            return self._surcharge(own, state.value) if self.product.definition.pricing else ""
        if state.value is None or state.changes is None or state.state in ("chosen", "implied"):
            return ""
        want, choices = Choice.of(own.name, state.value), self.answer.choices
        if state.changes:
            after = self.product.model.repairs(choices, want, limit=1)[0].choices
        else:
            after = tuple(with_want(self.product.model, choices, want))
        prices = self.product.quoted_prices(after, self.quantity)
        return self._difference(prices.low, prices.high) if prices and prices.exact else ""

    def _surcharge(self, own: CharacteristicDef, member: Member | None) -> str:
        """It is named as such, since tables, lines and other values can make the true difference another."""
        price = None if member is None else self.wording.value(own.name, member).price
        if not price:
            return ""
        pattern = _("surcharge {price}") if price > 0 else _("reduction {price}")
        return pattern.format(price=self.wording.money(abs(price), short=True))


def _from(price: str) -> str:
    return _("from {price}").format(price=price)

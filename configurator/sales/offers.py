"""A quote's calculated price, what the sales desk adds to it, and the total that results."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from django.utils.timezone import localdate
from django.utils.translation import gettext as _

from catalog.models import Quote
from catalog.product.selling.breakdown import times
from catalog.releases import versions
from catalog.syntax.numbers import plain
from configurator.language.locales import Locale
from engine.support.lazy import lazy
from engine.support.steps import as_decimal

MOST_ADJUSTMENTS = 30
LONGEST_MESSAGE = 4_000
Sums = dict[str, Decimal]  # by currency


class Adjustment(NamedTuple):
    """A discount if `number` is negative, else an added line. A percentage is of the positions in every currency."""

    name: str
    number: Decimal
    is_percent: bool = False
    currency: str = ""


@dataclass(frozen=True)
class Terms:
    """`prices` are for one piece of the positions that have no calculated price, by their number from 1."""

    adjustments: tuple[Adjustment, ...] = ()
    prices: dict[int, Decimal] = field(default_factory=dict)
    valid_until: date | None = None
    message: str = ""

    @classmethod
    def load(cls, stored: dict[str, Any]) -> "Terms":
        return cls(
            tuple(
                Adjustment(own["name"], Decimal(own["number"]), own["is_percent"], own["currency"])
                for own in stored.get("adjustments", ())
            ),
            {int(position): Decimal(price) for position, price in stored.get("prices", {}).items()},
            date.fromisoformat(stored["valid_until"]) if stored.get("valid_until") else None,
            stored.get("message", ""),
        )

    def dump(self) -> dict[str, Any]:
        return {
            "adjustments": [
                {"name": own.name, "number": plain(own.number), "is_percent": own.is_percent, "currency": own.currency}
                for own in self.adjustments
            ],
            "prices": {str(position): plain(price) for position, price in self.prices.items()},
            "valid_until": self.valid_until and self.valid_until.isoformat(),
            "message": self.message,
        }


class Position(NamedTuple):
    number: int
    quantity: int
    currency: str
    calculated: Decimal | None  # for one piece
    price: Decimal | None  # the same, or else the sales desk's

    @property
    def total(self) -> Decimal | None:
        return None if self.price is None else times(self.price, self.quantity)


class Extra(NamedTuple):
    """What an adjustment comes to in one currency."""

    adjustment: Adjustment
    amount: Decimal
    currency: str


class Offer:
    """It needs only stored prices, so it opens no version."""

    def __init__(self, quote: Quote, terms: Terms) -> None:
        self.quote, self.terms = quote, terms
        self.positions = []
        for number, line in enumerate(quote.lines.all(), 1):
            calculated = Decimal(line.price) if line.price else None
            price = terms.prices.get(number) if calculated is None else calculated
            currency = versions.settings_of(line.version_id).currency
            self.positions.append(Position(number, line.quantity, currency, calculated, price))

    @classmethod
    def at_the_desk(cls, quote: Quote) -> "Offer":
        return cls(quote, Terms.load(quote.terms))

    @classmethod
    def as_sent(cls, quote: Quote) -> "Offer":
        return cls(quote, Terms.load(quote.sent_terms))

    @property
    def currencies(self) -> list[str]:
        return list(dict.fromkeys(own.currency for own in self.positions))

    @property
    def lacks_prices(self) -> bool:
        return any(own.price is None for own in self.positions)

    @property
    def has_expired(self) -> bool:
        valid_until = self.terms.valid_until
        return valid_until is not None and valid_until < localdate() and self.quote.status != Quote.Status.WON

    @lazy
    def calculated(self) -> Sums:
        priced = (own for own in self.positions if own.calculated is not None)
        return summed([(own.currency, own.total) for own in priced])

    @lazy
    def subtotals(self) -> Sums:
        return summed([(own.currency, own.total) for own in self.positions])

    @lazy
    def extras(self) -> list[Extra]:
        extras = []
        for own in self.terms.adjustments:
            if own.is_percent:
                sums = self.subtotals.items()
                extras += [Extra(own, _percent_of(subtotal, own.number), currency) for currency, subtotal in sums]
            else:
                extras.append(Extra(own, own.number, own.currency))
        return extras

    @lazy
    def totals(self) -> Sums:
        return summed([*self.subtotals.items(), *((own.currency, own.amount) for own in self.extras)])

    def given_prices(self, locale: Locale) -> list[tuple[str, str]]:
        """The positions that the sales desk has priced."""
        return [
            (_("Position") + f" {own.number}", f"{own.quantity} × {locale.money(own.price, own.currency)}")
            for own in self.positions
            if own.calculated is None and own.price is not None
        ]

    def rows(self, locale: Locale) -> list[tuple[str, str]]:
        """What stands between the positions and the total."""
        if not self.extras:
            return []
        subtotal = _("Subtotal"), self._in_words(self.subtotals, locale)
        return [subtotal, *((extra_name(own, locale), locale.money(own.amount, own.currency)) for own in self.extras)]

    def total_in_words(self, locale: Locale) -> str:
        return self._in_words(self.totals, locale)

    def _in_words(self, sums: Sums, locale: Locale) -> str:
        return sums_in_words(sums, self.lacks_prices, locale)


def sums_in_words(sums: Sums, lacks_prices: bool, locale: Locale) -> str:
    parts = [locale.money(total, currency) for currency, total in sums.items()]
    if not parts:
        return _("on request")
    if lacks_prices:
        parts.append(_("prices on request"))
    return " + ".join(parts)


def extra_name(extra: Extra, locale: Locale) -> str:
    own = extra.adjustment
    name = own.name or (_("Discount") if own.number < 0 else _("Surcharge"))
    return f"{name} ({locale.number(abs(own.number))}\xa0%)" if own.is_percent else name


def summed(amounts: list[tuple[str, Decimal | None]]) -> Sums:
    sums: dict[str, Fraction] = defaultdict(Fraction)
    for currency, amount in amounts:
        if amount is not None:
            sums[currency] += Fraction(amount)
    return {currency: as_decimal(total) for currency, total in sums.items()}


def _percent_of(amount: Decimal, percent: Decimal) -> Decimal:
    """To the cent, with halves away from zero."""
    cents = Fraction(amount) * Fraction(percent)
    whole = math.floor(abs(cents) + Fraction(1, 2))
    return as_decimal(Fraction(whole if cents >= 0 else -whole, 100))

"""What one variant's price is made of, as a customer may see it."""

from collections.abc import Iterator, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from catalog.product.configurable import Configurable
from catalog.product.definition import PriceLineDef
from engine.cells import Cell, Member, Value
from engine.prices import PriceRange
from engine.support.steps import as_decimal


class Surcharge(NamedTuple):
    characteristic: str
    member: Member


class Line(NamedTuple):
    """`subject` is the origin of a price table, and `None` for the base price."""

    subject: int | Surcharge | PriceLineDef | None
    amount: Decimal


def breakdown(
    product: Configurable, variant: Mapping[str, Value], price: PriceRange, undecided: Set[str] = frozenset()
) -> list[Line]:
    """The lines add up to the price. What depends on something that customers do not see, or that is `undecided`,
    is in the base price."""
    sources = product.sources
    lines = [
        Line(origin, amount)
        for origin, amount in product.answer_for(variant).table_amounts().items()
        if not sources.is_private(origin) and undecided.isdisjoint(sources.columns(origin))
    ]
    lines += _surcharges(product, variant, undecided)
    for line, added in zip(product.definition.pricing, price.lines, strict=True):
        if added and not _is_private(product, line):
            lines.append(Line(line, added))
    base = as_decimal(Fraction(price.low) - sum(Fraction(line.amount) for line in lines))
    return [line for line in [Line(None, base), *lines] if line.amount]


def times(price: Decimal, quantity: int) -> Decimal:
    return as_decimal(Fraction(price) * quantity)


def _surcharges(product: Configurable, variant: Mapping[str, Value], undecided: Set[str]) -> Iterator[Line]:
    for own in (own for own in product.visible if own.name not in undecided):
        held = variant[own.name]
        for member in held if isinstance(held, tuple) else (held,):
            prices = (value.price for value in own.values if value.price and Cell.of(value.member).holds(member))
            yield Line(Surcharge(own.name, member), sum(prices, Decimal(0)))


def _is_private(product: Configurable, line: PriceLineDef) -> bool:
    formulas = product.meanings.formulas
    names = formulas.formula(line.amount, priced=True).names
    names += formulas.rule(line.when, priced=True).names if line.when else []
    return any(product.characteristics[name].private for name in names)

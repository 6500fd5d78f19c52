"""What one variant's price is made of, as a customer may see it."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

from catalog.product.configurable import Configurable
from catalog.product.definition import PriceLineDef
from engine.cells import Cell, Value
from engine.prices import PriceRange
from engine.support.steps import as_decimal

Line = tuple[str, Decimal]


def breakdown(product: Configurable, variant: Mapping[str, Value], price: PriceRange) -> list[Line]:
    """The lines add up to the price. What depends on something that customers do not see is in the base price."""
    tables = product.answer_for(variant).table_amounts().items()
    lines = [(product.sources.name(origin), own) for origin, own in tables if not product.sources.is_private(origin)]
    lines += _surcharges(product, variant)
    for line, added in zip(product.definition.pricing, price.lines, strict=True):
        if added and not _is_private(product, line):
            lines.append((line.name, added))
    base = as_decimal(Fraction(price.low) - sum(Fraction(amount) for _, amount in lines))
    return [(name, amount) for name, amount in [("Base price", base), *lines] if amount]


def times(price: Decimal, quantity: int) -> Decimal:
    return as_decimal(Fraction(price) * quantity)


def _surcharges(product: Configurable, variant: Mapping[str, Value]) -> Iterator[Line]:
    for own in product.visible:
        held = variant[own.name]
        for member in held if isinstance(held, tuple) else (held,):
            prices = (value.price for value in own.values if value.price and Cell.of(value.member).holds(member))
            yield f"{own.title}: {product.label(own.name, member)}", sum(prices, Decimal(0))


def _is_private(product: Configurable, line: PriceLineDef) -> bool:
    formulas = product.meanings.formulas
    names = formulas.formula(line.amount, priced=True).names
    names += formulas.rule(line.when, priced=True).names if line.when else []
    return any(product.characteristics[name].private for name in names)

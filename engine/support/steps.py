"""Every step-th number from an origin, in exact decimals."""

import math
from decimal import Context, Decimal
from fractions import Fraction

_EXACT = Context(prec=500)


def nth(origin: Decimal, step: Decimal, count: int) -> Decimal:
    return _EXACT.fma(step, count, origin)


def steps_below(origin: Decimal, step: Decimal, cut: tuple[Decimal, int]) -> int:
    """How many of the steps lie below a cut, which is (x, 0) just below x and (x, 1) just above it."""
    number, above = cut
    distance = (Fraction(number) - Fraction(origin)) / Fraction(step)
    return max(0, math.floor(distance) + 1 if above else math.ceil(distance))


def as_decimal(number: Fraction, digits: int = 500) -> Decimal:
    return Context(prec=digits, rounding="ROUND_HALF_UP").divide(number.numerator, number.denominator)

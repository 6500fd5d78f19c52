"""Interval arithmetic, on one case or on arrays of them. Where every input is a single number it is exact."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from engine.arithmetic.nodes import Call, Constant, Node
from engine.arithmetic.rationals import Numbers, choose, floor, greatest, least, reciprocal, sign

_ZERO, _ONE, _HALF = Fraction(0), Fraction(1), Fraction(1, 2)


class Bounds(NamedTuple):
    """Where `unknown` holds, as after dividing by a range that has zero in it, they say nothing."""

    low: Numbers
    high: Numbers
    unknown: Any = False

    @classmethod
    def exactly(cls, number: Numbers) -> "Bounds":
        return cls(number, number)


def bounds_of(node: Node, given: Callable[[Node], Bounds | None]) -> Bounds:
    """`given` must know the bounds of every leaf but a constant, and may know those of any other part."""
    if isinstance(node, Constant):
        return Bounds.exactly(node.value)
    if (known := given(node)) is not None:
        return known
    assert isinstance(node, Call)
    parts = [bounds_of(part, given) for part in node.parts]
    if node.operation in _PAIRWISE:
        # Single numbers go first, since they combine without touching an array.
        parts.sort(key=lambda part: not isinstance(part.low, Fraction))
        return reduce(_PAIRWISE[node.operation], parts)
    return _OTHERS[node.operation](*parts)


def _rising(combine: Callable[[Numbers, Numbers], Numbers]) -> Callable[[Bounds, Bounds], Bounds]:
    """For an operation whose result never falls as a part rises."""

    def combined(a: Bounds, b: Bounds) -> Bounds:
        low = combine(a.low, b.low)
        high = low if a.low is a.high and b.low is b.high else combine(a.high, b.high)
        return Bounds(low, high, a.unknown | b.unknown)

    return combined


def _product(a: Bounds, b: Bounds) -> Bounds:
    if np.all(sign(a.low) >= 0) and np.all(sign(b.low) >= 0):
        return _rising(lambda x, y: x * y)(a, b)
    corners = [x * y for x in _ends(a) for y in _ends(b)]
    return Bounds(reduce(least, corners), reduce(greatest, corners), a.unknown | b.unknown)


def _ends(bounds: Bounds) -> list[Numbers]:
    return [bounds.low] if bounds.low is bounds.high else [bounds.low, bounds.high]


def _quotient(a: Bounds, b: Bounds) -> Bounds:
    has_zero = (sign(b.low) <= 0) & (sign(b.high) >= 0)
    low, high = (choose(has_zero, _ZERO, reciprocal(choose(has_zero, _ONE, end))) for end in (b.high, b.low))
    has_more = (sign(b.low) != 0) | (sign(b.high) != 0)
    return _product(a, Bounds(low, high, b.unknown | (has_zero & has_more)))


def _absolute(a: Bounds) -> Bounds:
    return Bounds(greatest(greatest(a.low, -a.high), _ZERO), greatest(-a.low, a.high), a.unknown)


def half_away_from_zero(number: Numbers) -> Numbers:
    return choose(sign(number) < 0, -floor(-number + _HALF), floor(number + _HALF))


def _truth(surely: Any, maybe: Any, unknown: Any) -> Bounds:
    return Bounds(choose(surely & np.logical_not(unknown), _ONE, _ZERO), choose(maybe | unknown, _ONE, _ZERO))


def _zero(a: Bounds) -> Bounds:
    low, high = sign(a.low), sign(a.high)
    return _truth((low == 0) & (high == 0), (low <= 0) & (high >= 0), a.unknown)


def _either(condition: Bounds, a: Bounds, b: Bounds) -> Bounds:
    may_hold, may_fail = sign(condition.high) > 0, sign(condition.low) == 0
    low = choose(may_hold, choose(may_fail, least(a.low, b.low), a.low), b.low)
    high = choose(may_hold, choose(may_fail, greatest(a.high, b.high), a.high), b.high)
    return Bounds(low, high, (may_hold & a.unknown) | (may_fail & b.unknown))


_PAIRWISE = {
    "sum": _rising(lambda a, b: a + b),
    "product": _product,
    "min": _rising(least),
    "max": _rising(greatest),
    "all": _rising(least),
    "any": _rising(greatest),
}
_OTHERS: dict[str, Callable[..., Bounds]] = {
    "quotient": _quotient,
    "abs": _absolute,
    "floor": lambda a: Bounds(floor(a.low), floor(a.high), a.unknown),
    "round": lambda a: Bounds(half_away_from_zero(a.low), half_away_from_zero(a.high), a.unknown),
    "if": _either,
    "positive": lambda a: _truth(sign(a.low) > 0, sign(a.high) > 0, a.unknown),
    "zero": _zero,
}

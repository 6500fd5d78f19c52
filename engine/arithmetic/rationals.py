"""Arrays of exact fractions, which mix with single `Fraction`s. They use 64 bits for as long as those suffice."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from engine.support.arrays import Array

_SAFE = 2**62


def _magnitude(whole: Array | int) -> int:
    if isinstance(whole, int):
        return abs(whole)
    return _SAFE if whole.dtype == object else max(int(whole.max(initial=1)), -int(whole.min(initial=0)))


def _big(whole: Array | int) -> Any:
    return whole if isinstance(whole, int) else whole.astype(object, copy=False)


def times(a: Array | int, b: Array | int) -> Any:
    if isinstance(b, int) and b == 1:
        return a
    return a * b if _magnitude(a) * _magnitude(b) < _SAFE else _big(a) * _big(b)


def plus(a: Array | int, b: Array | int) -> Any:
    return a + b if _magnitude(a) + _magnitude(b) < _SAFE else _big(a) + _big(b)


def whole_array(numbers: list[int]) -> Array:
    return np.array(numbers, np.int64 if all(abs(number) < _SAFE for number in numbers) else object)


class Rationals:
    """`top / bottom`, not reduced. `bottom` is positive, and is one number for all until something is divided."""

    def __init__(self, top: Array, bottom: Array | int = 1) -> None:
        self.top, self.bottom = top, bottom

    @classmethod
    def of(cls, numbers: list[Fraction]) -> "Rationals":
        bottom = math.lcm(*(number.denominator for number in numbers))
        return cls(whole_array([int(number * bottom) for number in numbers]), bottom)

    def __getitem__(self, index: Array) -> "Rationals":
        return Rationals(self.top[index], self.bottom if isinstance(self.bottom, int) else self.bottom[index])

    def __neg__(self) -> "Rationals":
        return Rationals(-self.top, self.bottom)

    def __add__(self, other: "Numbers") -> "Rationals":
        mine, theirs, bottom = _over_one_bottom(self, other)
        return Rationals(plus(mine, theirs), bottom)

    def __mul__(self, other: "Numbers") -> "Rationals":
        top, bottom = _parts(other)
        return Rationals(times(self.top, top), times(self.bottom, bottom))

    __radd__, __rmul__ = __add__, __mul__

    def identity(self) -> list[Array]:
        """Columns of small integers that are equal in just the rows where the fractions are."""
        columns = [self.top]
        if not isinstance(self.bottom, int):
            common = np.gcd(self.top, self.bottom)
            columns = [self.top // common, self.bottom // common]
        return [np.unique(column, return_inverse=True)[1] if column.dtype == object else column for column in columns]


Numbers = Rationals | Fraction


def _parts(number: Numbers) -> tuple[Any, Any]:
    return (number.numerator, number.denominator) if isinstance(number, Fraction) else (number.top, number.bottom)


def _over_one_bottom(a: Numbers, b: Numbers) -> tuple[Any, Any, Any]:
    (a_top, a_bottom), (b_top, b_bottom) = _parts(a), _parts(b)
    if isinstance(a_bottom, int) and isinstance(b_bottom, int):
        bottom = math.lcm(a_bottom, b_bottom)
        return times(a_top, bottom // a_bottom), times(b_top, bottom // b_bottom), bottom
    return times(a_top, b_bottom), times(b_top, a_bottom), times(a_bottom, b_bottom)


def sign(number: Numbers) -> Any:
    """A number, or an array of them, with the same sign."""
    return _parts(number)[0]


def choose(flags: Any, a: Numbers, b: Numbers) -> Numbers:
    """`a` where `flags` hold, else `b`."""
    if not isinstance(flags, np.ndarray):
        return a if flags else b
    if flags.all() or not flags.any():
        return a if flags.any() else b
    (a_top, a_bottom), (b_top, b_bottom) = _parts(a), _parts(b)
    if isinstance(a_bottom, int) and isinstance(b_bottom, int):
        a_top, b_top, bottom = _over_one_bottom(a, b)
        return Rationals(_where(flags, a_top, b_top), bottom)
    return Rationals(_where(flags, a_top, b_top), _where(flags, a_bottom, b_bottom))


def _where(flags: Array, a: Array | int, b: Array | int) -> Array:
    kind = np.int64 if max(_magnitude(a), _magnitude(b)) < _SAFE else object
    return np.where(flags, np.asarray(a, kind), np.asarray(b, kind))


def least(a: Numbers, b: Numbers) -> Numbers:
    return choose(sign(a + -b) < 0, a, b)


def greatest(a: Numbers, b: Numbers) -> Numbers:
    return choose(sign(a + -b) > 0, a, b)


def floor(number: Numbers) -> Numbers:
    if isinstance(number, Fraction):
        return Fraction(math.floor(number))
    top = number.top if _magnitude(number.bottom) < _SAFE else _big(number.top)
    return Rationals(top // number.bottom)


def reciprocal(number: Numbers) -> Numbers:
    """Of numbers other than zero."""
    if isinstance(number, Fraction):
        return 1 / number
    return Rationals(times(np.where(number.top < 0, -1, 1), number.bottom), abs(number.top))

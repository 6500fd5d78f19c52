"""What a table cell or a choice stands for: a set of texts or of numbers (Haag 2016, section 6.3)."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

INFINITY = Decimal("Infinity")

# The value of a characteristic that is left without one. Even a numeric one can have it.
NO_VALUE = "(none)"

# A place between numbers: (x, 0) is just below x and (x, 1) just above it. Cuts compare as tuples.
Cut = tuple[Decimal, int]


@dataclass(frozen=True, init=False)
class Interval:
    """The numbers from `low` to `high`, never none. `None` leaves a side unbounded.

    >>> Interval(5, 9, high_open=True).holds(Decimal("8.99"))
    True
    """

    low: Decimal
    high: Decimal
    low_open: bool
    high_open: bool

    def __init__(
        self,
        low: Decimal | int | str | None,
        high: Decimal | int | str | None,
        *,
        low_open: bool = False,
        high_open: bool = False,
    ) -> None:
        lower = -INFINITY if low is None else Decimal(low)
        upper = INFINITY if high is None else Decimal(high)
        self.__dict__.update(
            low=lower, high=upper, low_open=low_open or lower.is_infinite(), high_open=high_open or upper.is_infinite()
        )
        if self.start >= self.end:
            raise ValueError(f"the interval from {lower} to {upper} holds no number")

    @classmethod
    def between(cls, start: Cut, end: Cut) -> "Interval":
        return cls(start[0], end[0], low_open=start[1] == 1, high_open=end[1] == 0)

    @property
    def start(self) -> Cut:
        return self.low, int(self.low_open)

    @property
    def end(self) -> Cut:
        return self.high, int(not self.high_open)

    @property
    def is_point(self) -> bool:
        return self.low == self.high

    @property
    def is_bounded(self) -> bool:
        return self.low.is_finite() and self.high.is_finite()

    def holds(self, number: Decimal | Fraction) -> bool:
        above = self.low < number if self.low_open else self.low <= number
        return above and (self.high > number if self.high_open else self.high >= number)


Member = str | Interval
# What a variant gives a characteristic: one member, or the picked values of a multiple one.
Value = Member | tuple[str, ...]


class Cell(NamedTuple):
    """The given members or, if `negated`, every value but these, also values declared later."""

    members: tuple[Member, ...] = ()
    negated: bool = False

    @classmethod
    def of(cls, *members: Member | Decimal | int) -> "Cell":
        return cls(tuple(dict.fromkeys(m if isinstance(m, str | Interval) else Interval(m, m) for m in members)))

    def __invert__(self) -> "Cell":
        return Cell(self.members, not self.negated)

    def holds(self, value: Member) -> bool:
        """Whether it has this text or single number."""
        if isinstance(value, str):
            return (value in self.members) != self.negated
        return any(isinstance(member, Interval) and member.holds(value.low) for member in self.members) != self.negated

    @property
    def single(self) -> Member | None:
        """The one text or number that this cell stands for, if it is just one."""
        if self.negated or len(self.members) != 1:
            return None
        member = self.members[0]
        return member if isinstance(member, str) or member.is_point else None


ANY = ~Cell()

CellLike = Cell | Member | Decimal | int | Iterable[Member | Decimal | int]


def as_cell(value: CellLike) -> Cell:
    if isinstance(value, Cell):
        return value
    if isinstance(value, str | Interval | Decimal | int):
        return Cell.of(value)
    return Cell.of(*value)

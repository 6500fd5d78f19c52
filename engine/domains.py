"""A characteristic's values as finitely many classes, so that everything else works on masks."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, cast

from engine.cells import Cell, CellLike, Cut, Interval, Member, as_cell
from engine.support import bits
from engine.support.lazy import lazy

Kind = Literal["text", "integer", "decimal"]

# A number of values or variants: an int, or math.inf.
Count = int | float


class UnknownName(KeyError):
    """A table, rule or choice names a characteristic or value that the model does not have."""

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True)
class Domain:
    """A characteristic and its values.

    `classes` are disjoint, and no cell that the domain was `refined` by tells two values of one class apart.
    A class is a text, an interval (ascending), or `None` for any other text (last). Bit i of a mask is class i.
    """

    name: str
    kind: Kind
    classes: tuple[Member | None, ...]

    @classmethod
    def text(cls, name: str, values: Iterable[str] = (), *, free: bool = False) -> "Domain":
        return cls(name, "text", (*dict.fromkeys(values), *([None] if free else [])))

    @classmethod
    def integer(cls, name: str, values: CellLike) -> "Domain":
        return cls.numeric(name, "integer", as_cell(values))

    @classmethod
    def decimal(cls, name: str, values: CellLike) -> "Domain":
        return cls.numeric(name, "decimal", as_cell(values))

    @classmethod
    def numeric(cls, name: str, kind: Kind, values: Cell) -> "Domain":
        line = cls(name, kind, (Interval(None, None),)).refined([values])
        return cls(name, kind, tuple(line.classes[index] for index in bits.members(line.mask(values))))

    def __len__(self) -> int:
        return len(self.classes)

    @lazy
    def full(self) -> int:
        return (1 << len(self.classes)) - 1

    @property
    def is_free(self) -> bool:
        return self.classes[-1:] == (None,)

    @lazy
    def sizes(self) -> tuple[Count, ...]:
        return tuple(self._size(member) for member in self.classes)

    def size(self, mask: int) -> Count:
        if self.kind == "text" and not self.is_free:
            return mask.bit_count()
        return sum(self.sizes[index] for index in bits.members(mask))

    def refined(self, cells: Iterable[Cell]) -> "Domain":
        """Return the same values, cut so that each of `cells` is a union of classes."""
        mentioned = dict.fromkeys(member for cell in cells for member in cell.members)
        if self.kind == "text":
            new = [member for member in mentioned if member not in self._index]
            if not new:
                return self
            if not self.is_free or not all(isinstance(member, str) for member in new):
                raise UnknownName(f"{self.name} has no value {new[0]!r}")
            return Domain(self.name, self.kind, (*self.classes[:-1], *new, None))
        cuts = sorted({cut for member in mentioned for cut in self._span(member)})
        pieces: list[Interval] = []
        for start, end in zip(*self._bounds, strict=True):
            inner = [start, *cuts[bisect_right(cuts, start) : bisect_left(cuts, end)], end]
            pieces += map(self._interval, inner, inner[1:])
        return self if len(pieces) == len(self) else Domain(self.name, self.kind, tuple(pieces))

    def parents(self, finer: "Domain") -> list[int]:
        """For each class of a refinement, the class of this domain that holds it."""
        if self.kind == "text":
            return [self._index.get(member, len(self) - 1) for member in finer.classes]
        return [bisect_right(self._bounds[0], start) - 1 for start in finer._bounds[0]]

    def mask(self, cell: Cell) -> int:
        """The classes that lie in `cell`. The domain must have been refined by it."""
        mask = 0
        for member in cell.members:
            if self.kind == "text":
                mask |= 1 << self._index[member]
            else:
                low, high = (bisect_left(self._bounds[0], cut) for cut in self._span(member))
                mask |= (1 << high) - (1 << low)
        return self.full ^ mask if cell.negated else mask

    def cell(self, mask: int) -> Cell:
        """The inverse of `mask`. Intervals that touch are joined; single numbers stay as they are."""
        if self.kind == "text":
            negated = self.is_free and bool(mask >> len(self) - 1)
            listed = bits.members(self.full ^ mask if negated else mask)
            return Cell(tuple(cast(str, self.classes[index]) for index in listed), negated)
        runs: list[list[Interval]] = []
        starts, ends = self._bounds
        for index in bits.members(mask):
            if not (index and mask >> index - 1 & 1 and ends[index - 1] == starts[index]):
                runs.append([])
            runs[-1].append(cast(Interval, self.classes[index]))
        members: list[Interval] = []
        for run in runs:
            members += run if all(i.is_point for i in run) else [Interval.between(run[0].start, run[-1].end)]
        return Cell(tuple(members))

    def example(self, index: int) -> Member:
        """One value of a class."""
        member = self.classes[index]
        if member is None:
            return next(text for n in range(len(self)) if (text := "other" + "!" * n) not in self._index)
        if isinstance(member, str):
            return member
        low, high = member.low, member.high
        options = [Decimal(0), low, high, low + 1, high - 1]
        number = next((x for x in options if x.is_finite() and member.holds(x)), None)
        number = (low + high) / 2 if number is None else number
        return Interval(number, number)

    @lazy
    def _index(self) -> dict[Member | None, int]:
        return {member: index for index, member in enumerate(self.classes)}

    @lazy
    def _bounds(self) -> tuple[list[Cut], list[Cut]]:
        spans = [self._span(cast(Interval, member)) for member in self.classes]
        return [start for start, _ in spans], [end for _, end in spans]

    def _span(self, member: Member) -> tuple[Cut, Cut]:
        if isinstance(member, str):
            raise UnknownName(f"{self.name} takes numbers, not the text {member!r}")
        if self.kind == "decimal":
            return member.start, member.end
        return _below_next_integer(member.start), _below_next_integer(member.end)

    def _interval(self, start: Cut, end: Cut) -> Interval:
        if self.kind == "integer" and end[0].is_finite():
            end = Decimal(int(end[0]) - 1), 1
        return Interval.between(start, end)

    def _size(self, member: Member | None) -> Count:
        if member is None:
            return math.inf
        if isinstance(member, str) or member.is_point:
            return 1
        if self.kind == "decimal" or member.low.is_infinite() or member.high.is_infinite():
            return math.inf
        return int(member.high) - int(member.low) + 1


def _below_next_integer(cut: Cut) -> Cut:
    number, above = cut
    if number.is_infinite():
        return cut
    return Decimal(math.floor(number) + 1 if above else math.ceil(number)), 0


def times(a: Count, b: Count) -> Count:
    """Multiply counts: nothing times infinity is nothing, and a huge int never meets a float."""
    if a == 0 or b == 0:
        return 0
    return math.inf if math.inf in (a, b) else a * b


def total(counts: Iterable[Count]) -> Count:
    listed = list(counts)
    return math.inf if math.inf in listed else sum(listed)

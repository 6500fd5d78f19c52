"""A characteristic's values as finitely many classes, so that everything else works on masks."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Literal, cast

from engine.cells import NO_VALUE, Cell, CellLike, Cut, Interval, Member, as_cell
from engine.support import bits
from engine.support.lazy import lazy
from engine.support.steps import nth, steps_below

Kind = Literal["text", "integer", "decimal"]

Step = Decimal | int | str | None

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
    A class is a text, an interval (ascending, and before `NO_VALUE`), or `None` for any other text (last). Bit i of
    a mask is class i. With a `step`, an interval stands for every step-th number from its low end. `seams` is the mask
    of the classes that only a formula tells from the class before.
    """

    name: str
    kind: Kind
    classes: tuple[Member | None, ...]
    step: Decimal | None = None
    seams: int = 0
    optional: bool = False

    @classmethod
    def text(cls, name: str, values: Iterable[str] = (), *, free: bool = False, optional: bool = False) -> "Domain":
        domain = cls(name, "text", (*dict.fromkeys(values), *([None] if free else [])))
        return domain.with_no_value() if optional else domain

    @classmethod
    def integer(cls, name: str, values: CellLike, *, step: Step = None, optional: bool = False) -> "Domain":
        return cls.numeric(name, "integer", as_cell(values), step=step, optional=optional)

    @classmethod
    def decimal(cls, name: str, values: CellLike, *, step: Step = None, optional: bool = False) -> "Domain":
        return cls.numeric(name, "decimal", as_cell(values), step=step, optional=optional)

    @classmethod
    def numeric(cls, name: str, kind: Kind, values: Cell, *, step: Step = None, optional: bool = False) -> "Domain":
        line = cls(name, kind, (Interval(None, None),)).refined([values])
        domain = cls(name, kind, tuple(line.classes[index] for index in bits.members(line.mask(values))))
        if step is not None:
            domain = _stepped(domain, values, Decimal(step))
        return domain.with_no_value() if optional else domain

    def with_no_value(self) -> "Domain":
        listed = [member for member in self.classes if member not in (NO_VALUE, None)]
        return replace(self, classes=(*listed, NO_VALUE, *([None] if self.is_free else [])), optional=True)

    def __len__(self) -> int:
        return len(self.classes)

    @lazy
    def full(self) -> int:
        return (1 << len(self.classes)) - 1

    @property
    def is_free(self) -> bool:
        return self.classes[-1:] == (None,)

    @lazy
    def intervals(self) -> tuple[Interval, ...]:
        """The classes of a numeric domain, without `NO_VALUE`."""
        return cast(tuple[Interval, ...], self.classes[:-1] if self.optional else self.classes)

    @lazy
    def sizes(self) -> tuple[Count, ...]:
        return tuple(self._size(member) for member in self.classes)

    def size(self, mask: int) -> Count:
        if self.kind == "text" and not self.is_free:
            return mask.bit_count()
        if mask & self.endless:
            return math.inf
        return sum(self.firsts[stop] - self.firsts[start] for start, stop in bits.runs(mask))

    @lazy
    def endless(self) -> int:
        """The mask of the classes with infinitely many values."""
        return bits.union(1 << index for index, size in enumerate(self.sizes) if size == math.inf)

    @lazy
    def firsts(self) -> list[int]:
        """How many values the finite classes before each class have, and last how many all have."""
        return [0, *accumulate(0 if size == math.inf else int(size) for size in self.sizes)]

    def refined(self, cells: Iterable[Cell]) -> "Domain":
        """Return the same values, cut so that each of `cells` is a union of classes."""
        return self.refinement(cells)[0]

    def refinement(self, cells: Iterable[Cell]) -> tuple["Domain", list[int]]:
        """The refined domain, and for each of its classes the one that it came from."""
        mentioned = dict.fromkeys(member for cell in cells for member in cell.members)
        if self.kind != "text":
            numbers = (member for member in mentioned if member != NO_VALUE or not self.optional)
            return self._cut({cut for member in numbers for cut in self._span(member)}, as_seams=False)
        new = [member for member in mentioned if member not in self._index]
        if not new:
            return self, list(range(len(self)))
        if not self.is_free or not all(isinstance(member, str) for member in new):
            raise UnknownName(f"{self.name} has no value {new[0]!r}")
        finer = replace(self, classes=(*self.classes[:-1], *new, None))
        return finer, self.parents(finer)

    def divided(self, numbers: Iterable[Decimal]) -> "Domain":
        """Cut just below each number, for a formula's sake alone."""
        return self._cut({(number, 0) for number in numbers}, as_seams=True)[0]

    def _cut(self, cuts: set[Cut], *, as_seams: bool) -> tuple["Domain", list[int]]:
        """Only the classes that are cut are touched, so a choice among thousands of classes stays cheap."""
        starts, ends = self._bounds
        inside = defaultdict(list)
        for cut in sorted(cuts):
            if (index := bisect_left(starts, cut) - 1) >= 0 and cut < ends[index]:
                inside[index].append(cut)
        parents = list(range(len(self)))
        if not inside:
            return self, parents
        classes, sizes, starts, ends, seams = list(self.classes), list(self.sizes), list(starts), list(ends), self.seams
        for index in reversed(inside):
            pieces, place = self._pieces(index, inside[index]), slice(index, index + 1)
            classes[place], sizes[place], parents[place] = pieces, map(self._size, pieces), [index] * len(pieces)
            starts[place], ends[place] = zip(*map(self._span, pieces), strict=True)
            later = seams >> index + 1 << index + len(pieces)
            # Where a formula has cut already, what a later cut leaves alike is listed as one too.
            new = bits.span(index + 1, index + len(pieces)) if as_seams or self.seams else 0
            seams = later | new | seams & bits.span(0, index + 1)
        finer = replace(self, classes=tuple(classes), seams=seams)
        vars(finer).update(sizes=tuple(sizes), _bounds=(starts, ends))
        return finer, parents

    def _pieces(self, index: int, cuts: list[Cut]) -> list[Interval]:
        whole = self.intervals[index]
        if self.step is None:
            start, end = self._span(whole)
            return list(map(self._interval, [start, *cuts], [*cuts, end]))
        counts = sorted({steps_below(whole.low, self.step, cut) for cut in cuts})
        lows = [whole.low, *(nth(whole.low, self.step, count) for count in counts)]
        highs = [*(nth(whole.low, self.step, count - 1) for count in counts), whole.high]
        return list(map(Interval, lows, highs))

    def parents(self, finer: "Domain") -> list[int]:
        """For each class of a refinement, the class of this domain that holds it."""
        if self.kind == "text":
            return [self._index.get(member, len(self) - 1) for member in finer.classes]
        numbers = [bisect_right(self._bounds[0], start) - 1 for start in finer._bounds[0]]
        return numbers + list(range(len(self.intervals), len(self)))

    def mask(self, cell: Cell) -> int:
        """The classes that lie in `cell`. The domain must have been refined by it."""
        mask = 0
        for member in cell.members:
            if self.kind == "text":
                mask |= 1 << self._index[member]
            elif member == NO_VALUE and self.optional:
                mask |= 1 << len(self) - 1
            else:
                mask |= bits.span(*(bisect_left(self._bounds[0], cut) for cut in self._span(member)))
        return self.full ^ mask if cell.negated else mask

    def cell(self, mask: int, *, joined: bool = False) -> Cell:
        """The inverse of `mask`. Intervals that touch are joined; single numbers only if asked, or if a
        formula made them."""
        if self.kind == "text":
            negated = self.is_free and bool(mask >> len(self) - 1)
            listed = bits.members(self.full ^ mask if negated else mask)
            return Cell(tuple(cast(str, self.classes[index]) for index in listed), negated)
        members: list[Member] = []
        for start, stop in bits.runs(mask & bits.span(0, len(self.intervals))):
            gaps = [
                index for index in bits.members(~self.seams & bits.span(start + 1, stop)) if not self._touches(index)
            ]
            for first, end in pairwise([start, *gaps, stop]):
                run = self.intervals[first:end]
                if not (joined or self.seams & bits.span(first + 1, end)) and all(
                    interval.is_point for interval in run
                ):
                    members += run
                else:
                    members.append(Interval.between(run[0].start, run[-1].end))
        return Cell((*members, NO_VALUE) if mask >> len(self.intervals) else tuple(members))

    def _touches(self, index: int) -> bool:
        """Whether a class goes on where the one before it ends."""
        if self.step is None:
            return self._bounds[1][index - 1] == self._bounds[0][index]
        return nth(self.intervals[index - 1].high, self.step, 1) == self.intervals[index].low

    def example(self, index: int) -> Member:
        """One value of a class."""
        member = self.classes[index]
        if member is None:
            return next(text for n in range(len(self)) if (text := "other" + "!" * n) not in self._index)
        if isinstance(member, str):
            return member
        low, high = member.low, member.high
        options = [low] if self.step else [Decimal(0), low, high, low + 1, high - 1]
        number = next((x for x in options if x.is_finite() and member.holds(x)), None)
        number = (low + high) / 2 if number is None else number
        return Interval(number, number)

    def numbers_in(self, interval: Interval) -> Iterator[Decimal]:
        """The values of a finite interval whose ends are values."""
        return (nth(interval.low, self.step or Decimal(1), count) for count in range(int(self._size(interval))))

    @lazy
    def _index(self) -> dict[Member | None, int]:
        return {member: index for index, member in enumerate(self.classes)}

    @lazy
    def _bounds(self) -> tuple[list[Cut], list[Cut]]:
        spans = [self._span(interval) for interval in self.intervals]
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
        if not member.is_bounded or (self.kind == "decimal" and self.step is None):
            return math.inf
        if self.step is None:
            return int(member.high) - int(member.low) + 1
        return steps_below(member.low, self.step, member.end)


def _stepped(domain: Domain, declared: Cell, step: Decimal) -> Domain:
    """Keep of each class the steps of the declared intervals that cover it."""
    if step <= 0 or (domain.kind == "integer" and step != int(step)):
        raise ValueError(f"the step of {domain.name} must be a positive {domain.kind} number")
    ranges = [member for member in declared.members if isinstance(member, Interval) and not member.is_point]
    if declared.negated or any(own.low.is_infinite() for own in ranges):
        raise ValueError(f"the steps of {domain.name} need a lowest number to count from")
    origins = [(own, Decimal(math.ceil(own.low)) if domain.kind == "integer" else own.low) for own in ranges]
    points = set(declared.members)
    classes: list[Interval | None] = []
    for piece in domain.intervals:
        covering = (origin for own, origin in origins if own.start <= piece.start < own.end)
        steps = (
            {piece} if piece.is_point and piece in points else {_steps_in(piece, o, step) for o in covering} - {None}
        )
        if len(steps) > 1:
            raise ValueError(f"two ranges of {domain.name} overlap, and their steps do not fall on the same numbers")
        classes += steps
    return Domain(domain.name, domain.kind, tuple(classes), step)


def _steps_in(piece: Interval, origin: Decimal, step: Decimal) -> Interval | None:
    low = nth(origin, step, steps_below(origin, step, piece.start))
    if piece.high.is_infinite():
        return Interval(low, None)
    high = nth(origin, step, steps_below(origin, step, piece.end) - 1)
    return Interval(low, high) if low <= high else None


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

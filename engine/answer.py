"""Everything that follows from a list of choices. Each part is computed when it is first asked for."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from engine.cells import Cell, Interval, Member, Value
from engine.choices import MAX_CHOICES, UNIT, Choice, Split
from engine.diagrams.space import Assignment
from engine.domains import Count, Domain
from engine.expressions import Expression
from engine.lowering.shape import PICKED, pick_name
from engine.prices import PriceLine, PriceRange
from engine.solvers.backend import NONE
from engine.solvers.evaluating import Evaluator
from engine.solvers.prepared import PreparedModel
from engine.support import bits
from engine.support.arrays import Array
from engine.support.lazy import lazy

State = Literal["chosen", "excluded", "impossible", "blocked", "implied", "available"]
Status = Literal["open", "complete", "conflict"]


class ValueState(NamedTuple):
    """`value` is `None` for any other text. `changes` counts the choices on other characteristics that the best
    repair gives up to get it, and is `None` if no variant has it."""

    value: Member | None
    state: State
    changes: int | None


class Answer:
    """Its public methods speak of the model as written. `grouped`, `splits`, `costs` and `changes` are lowered."""

    def __init__(self, model: PreparedModel, choices: Sequence[Choice]) -> None:
        self.model, self.choices = model, tuple(choices)
        choices = model.shape.lowered_choices(choices)
        if len(choices) > MAX_CHOICES:
            raise ValueError(f"a question holds at most {MAX_CHOICES:,} choices")
        self.grouped: dict[str, tuple[Choice, ...]] = {}
        for choice in choices:
            self.grouped[choice.characteristic] = (*self.grouped.get(choice.characteristic, ()), choice)
        self.splits = {name: model.split(name, own) for name, own in self.grouped.items()}
        self.costs = np.zeros(model.space.leaves, np.int64)
        slices = model.space.slices
        for name, split in self.splits.items():
            self.costs[slices[name]] = split.costs

    def split(self, name: str) -> Split:
        return self.splits.get(name) or self.model.unsplit[name]

    @lazy
    def allowed(self) -> dict[str, int]:
        return {name: split.allowed for name, split in self.splits.items()}

    @lazy
    def _least(self) -> Array:
        return self.model.backend.marginals(self.costs, {})

    @lazy
    def changes(self) -> list[int]:
        """For each leaf, the choices on other characteristics that its best repair gives up, or `NONE`."""
        changes: list[int] = np.where(self._least == NONE, NONE, (self._least - self.costs) % UNIT).tolist()
        return changes

    @lazy
    def consistent(self) -> bool:
        if "_least" in self.__dict__:
            return bool((self._least == 0).any())
        return self.model.backend.feasible(self.allowed)

    def values(self, name: str, *, joined: bool = True) -> list[ValueState]:
        """The state of each value, or of each interval of values that behave alike.

        Neighbours that only a formula told apart are `joined` where their states agree.
        """
        if name in self.model.shape.multiples:
            return [self._pick(name, value) for value in self.model.shape.multiples[name]]
        split, own = self.split(name), self.changes[self.model.space.slices[name]]
        runs = list(self._runs(name, joined))
        listed: list[ValueState] = []
        for (piece, stop), state in zip(runs, self.states(name, [piece for piece, _ in runs]), strict=True):
            needed, value = own[split.parents[piece]], split.pieces.classes[piece]
            if stop > piece + 1:
                value = Interval.between(split.pieces.intervals[piece].start, split.pieces.intervals[stop - 1].end)
            listed.append(ValueState(value, state, None if needed == NONE else needed))
        return listed

    def states(self, name: str, pieces: Iterable[int]) -> list[State]:
        """Those of some pieces of a lowered characteristic."""
        split, own = self.split(name), self.changes[self.model.space.slices[name]]
        only = None if split.chosen else self._only_piece(name)
        parents, chosen, excluded = split.parents, split.chosen, split.excluded
        states: list[State] = []
        for piece in pieces:
            if chosen >> piece & 1:
                states.append("chosen")
            elif excluded >> piece & 1:
                states.append("excluded")
            elif needed := own[parents[piece]]:
                states.append("impossible" if needed == NONE else "blocked")
            else:
                states.append("implied" if piece == only else "available")
        return states

    def _runs(self, name: str, joined: bool) -> Iterable[tuple[int, int]]:
        """The pieces that each of `values(name)` stands for."""
        split = self.split(name)
        if not (joined and split.pieces.seams):
            return split.singly
        changes = np.array(self.changes[self.model.space.slices[name]])[split.parents]
        differing = bits.from_flags(changes[1:] != changes[:-1]) << 1
        for mask in (split.chosen, split.excluded):
            differing |= mask ^ mask << 1
        return pairwise([*bits.members(split.pieces.full & (differing | ~split.pieces.seams)), len(split.pieces)])

    def _pick(self, name: str, value: str) -> ValueState:
        _, yes = self.values(pick_name(name, value))
        return yes._replace(value=value)

    def left(self, name: str) -> tuple[Domain, int]:
        """A lowered characteristic's pieces, and the mask of those that some variant left has."""
        split = self.split(name)
        return split.pieces, split.kept & self.unblocked(name)

    def unblocked(self, name: str) -> int:
        """The mask of pieces that need no change of a choice on another characteristic."""
        split = self.split(name)
        return split.pieces_of(self._unchanged >> self.model.space.offsets[name] & split.domain.full)

    @lazy
    def _unchanged(self) -> int:
        return bits.from_flags(self._least == self.costs)

    def settled(self, name: str) -> Value | None:
        """The characteristic's value, if just one is left."""
        if name in self.model.shape.multiples:
            picks = {value: self.settled(pick_name(name, value)) for value in self.model.shape.multiples[name]}
            return None if None in picks.values() else tuple(v for v, own in picks.items() if own in PICKED.members)
        only = self._only_piece(name)
        return None if only is None else self.split(name).pieces.classes[only]

    def _only_piece(self, name: str) -> int | None:
        pieces, left = self.left(name)
        return bits.first(left) if left.bit_count() == 1 and pieces.sizes[bits.first(left)] == 1 else None

    def evaluate(self, expression: Expression) -> Fraction | None:
        """Its value, once all characteristics in it are settled and unless it divides by zero."""
        if not self.consistent or any(self.settled(name) is None for name in expression.node.names):
            return None
        found = Evaluator(self.model.shape, self.left).range_of(expression.node)
        return found and found[0]

    @lazy
    def status(self) -> Status:
        if not (self._least == 0).any():
            return "conflict"
        return "complete" if all(self.settled(name) is not None for name in self.model.space) else "open"

    @lazy
    def count(self) -> Count | None:
        """The variants left: an int, `math.inf`, or `None` on the SAT back end."""
        space = self.model.space
        weights = list(self.model.finite_sizes)
        for name, split in self.splits.items():
            weights[space.slices[name]] = split.finite_sizes
        count = self.model.backend.count(weights)
        for name in self.model.endless if count is not None else ():
            sizes = zip(self.split(name).sizes, self._least[space.slices[name]].tolist(), strict=True)
            if (math.inf, 0) in sizes:
                return math.inf
        return count

    @lazy
    def price(self) -> tuple[Decimal, Decimal] | None:
        """The lowest and highest price of the variants left."""
        prices, backend = self.model.price_list, self.model.backend
        if prices is None:
            return None
        cheapest, dearest = (backend.best(costs, self.allowed) for costs in (prices.costs, prices.savings))
        return (prices.price_of(cheapest), prices.price_of(dearest)) if cheapest and dearest else None

    def price_with(self, lines: Sequence[PriceLine], quantity: int = 1) -> PriceRange | None:
        """The price of one piece after these lines; `None` in a conflict, or where one divides by zero."""
        start = self.price if self.model.prices else (Decimal(0), Decimal(0))
        if start is None or not self.consistent:
            return None
        return Evaluator(self.model.shape, self.left).priced(start, lines, quantity)

    def table_amounts(self) -> dict[int, Decimal]:
        """What each price table adds, by its position among the constraints. One variant must be left."""
        amounts: dict[int, Decimal] = defaultdict(Decimal)
        for helper, origin in self.model.shape.helpers.items():
            if origin is not None:
                amounts[origin] += Decimal(str(self.settled(helper)))
        return amounts

    def lowest_prices(self, name: str, *, joined: bool = True) -> list[Decimal | None]:
        """For each of `values(name)`, the lowest price with it after a best repair."""
        return self._prices(name, joined, highest=False)

    def highest_prices(self, name: str, *, joined: bool = True) -> list[Decimal | None]:
        return self._prices(name, joined, highest=True)

    def _prices(self, name: str, joined: bool, *, highest: bool) -> list[Decimal | None]:
        if name in self.model.shape.multiples:
            return [self._prices(pick, True, highest=highest)[1] for pick in self.model.shape.lowered_names([name])]
        prices, split, runs = self.model.price_list, self.split(name), self._runs(name, joined)
        if prices is None:
            return [None for _ in runs]
        own = (self._dearest if highest else self._cheapest)[self.model.space.slices[name]]
        least = (min(own[split.parents[start] : split.parents[stop - 1] + 1]) for start, stop in runs)
        amounts = (None if cost == NONE else cost % (prices.spread + 1) for cost in least)
        return [None if cost is None else prices.price(prices.spread - cost if highest else cost) for cost in amounts]

    @lazy
    def _cheapest(self) -> list[int]:
        assert self.model.price_list is not None
        return self._after_repair(self.model.price_list.costs, self.model.price_list.spread)

    @lazy
    def _dearest(self) -> list[int]:
        assert self.model.price_list is not None
        return self._after_repair(self.model.price_list.savings, self.model.price_list.spread)

    def _after_repair(self, amounts: Array, spread: int) -> list[int]:
        costs = self.costs.astype(object) * (spread + 1) + amounts
        least: list[int] = self.model.backend.marginals(costs, {}).tolist()
        return least

    def finish(self, defaults: Mapping[str, Choice] | None = None) -> dict[str, Value] | None:
        """A variant that keeps every choice: as many `defaults` as can be, by priority, then the cheapest, and then
        the fewest extras: picked values, and values where there need be none."""
        prices = self.model.price_list
        wishes = Answer(self.model, [*self.choices, *(defaults or {}).values()])
        within = {}
        costs = np.zeros(self.model.space.leaves, object)
        for name, split in wishes.splits.items():
            within[name] = split.pieces.full
            for accepted in split.accepted[: len(self.grouped.get(name, ()))]:
                within[name] &= accepted
            costs[self.model.space.slices[name]] = split.costs_within(within[name]).tolist()
        if prices is not None:
            costs = costs * (prices.spread + 1) + prices.costs
        if (extras := self.model.extras).any():
            costs = costs * (len(self.model.space) + 1) + extras
        found = self.model.backend.best(costs, self.allowed)
        return None if found is None else self.model.shape.lifted_variant(wishes._variant(found, within))

    def _variant(self, assignment: Assignment, within: Mapping[str, int]) -> dict[str, Member]:
        variant = {}
        for name, index in assignment.items():
            split = self.split(name)
            pieces = [p for p in bits.members(within.get(name, 1 << index)) if split.parents[p] == index]
            variant[name] = split.pieces.example(min(pieces, key=split.piece_costs.__getitem__))
        return variant

    def why(self, name: str) -> list[Choice]:
        """A set of the choices that settles this characteristic as it is, with none to spare."""
        value = self.settled(name)
        if value is None:
            raise ValueError(f"{name} is still open")
        if not isinstance(value, tuple):
            return conflict(self.model, self.choices, Choice(name, Cell.of(value), exclude=True))
        needed = {c for pick in self.model.shape.lowered_names([name]) for c in self.why(pick)}
        return [choice for choice in self.choices if choice in needed]


def conflict(model: PreparedModel, choices: Sequence[Choice], given: Choice | None) -> list[Choice]:
    """Junker's QuickXplain: those of the choices that no variant with `given` satisfies, with none to spare."""

    def needed(fixed: list[Choice], rest: list[Choice], fixed_grew: bool) -> list[Choice]:
        if fixed_grew and not Answer(model, fixed).consistent:
            return []
        if len(rest) <= 1:
            return rest
        older, newer = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        from_newer = needed(fixed + older, newer, True)
        return needed(fixed + from_newer, older, bool(from_newer)) + from_newer

    return needed([given] if given else [], list(choices), True)

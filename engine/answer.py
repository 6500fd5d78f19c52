"""Everything that follows from a list of choices. Each part is computed when it is first asked for."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

import numpy as np

from engine.cells import Cell, Member
from engine.choices import MAX_CHOICES, UNIT, Choice, Split
from engine.diagrams.space import Assignment
from engine.domains import Count
from engine.solvers.backend import NONE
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
    def __init__(self, model: PreparedModel, choices: Sequence[Choice]) -> None:
        if len(choices) > MAX_CHOICES:
            raise ValueError(f"a question holds at most {MAX_CHOICES:,} choices")
        self.model, self.choices = model, tuple(choices)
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

    def values(self, name: str) -> list[ValueState]:
        """The state of each value, or of each interval of values that behave alike."""
        split, own = self.split(name), self.changes[self.model.space.slices[name]]
        changes = [own[parent] for parent in split.parents]
        only = None if split.chosen else self._only_piece(split, changes)
        states: list[ValueState] = []
        for piece, (value, needed) in enumerate(zip(split.pieces.classes, changes, strict=True)):
            state: State
            if split.chosen >> piece & 1:
                state = "chosen"
            elif split.excluded >> piece & 1:
                state = "excluded"
            elif needed:
                state = "impossible" if needed == NONE else "blocked"
            else:
                state = "implied" if piece == only else "available"
            states.append(ValueState(value, state, None if needed == NONE else needed))
        return states

    def settled(self, name: str) -> Member | None:
        """The characteristic's value, if just one is left."""
        split, own = self.split(name), self.changes[self.model.space.slices[name]]
        only = self._only_piece(split, [own[parent] for parent in split.parents])
        return None if only is None else split.pieces.classes[only]

    @staticmethod
    def _only_piece(split: Split, changes: list[int]) -> int | None:
        left = [piece for piece, needed in enumerate(changes) if needed == 0 and split.kept >> piece & 1]
        return left[0] if len(left) == 1 and split.pieces.sizes[left[0]] == 1 else None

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

    def lowest_prices(self, name: str) -> list[Decimal | None]:
        """For each of `values(name)`, the lowest price with it after a best repair."""
        prices, split = self.model.price_list, self.split(name)
        if prices is None:
            return [None] * len(split.parents)
        own = self._cheapest[self.model.space.slices[name]]
        return [None if own[p] == NONE else prices.price(own[p] % (prices.spread + 1)) for p in split.parents]

    @lazy
    def _cheapest(self) -> list[int]:
        prices = self.model.price_list
        assert prices is not None
        costs = self.costs.astype(object) * (prices.spread + 1) + prices.costs
        least: list[int] = self.model.backend.marginals(costs, {}).tolist()
        return least

    def finish(self, defaults: Mapping[str, Choice] | None = None) -> dict[str, Member] | None:
        """A variant that keeps every choice: as many `defaults` as can be, by priority, and then the cheapest."""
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
        found = self.model.backend.best(costs, self.allowed)
        return None if found is None else wishes._variant(found, within)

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
        return conflict(self.model, self.choices, Choice(name, Cell.of(value), exclude=True))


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

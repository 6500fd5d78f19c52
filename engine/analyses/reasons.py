"""Why no variant has some values: the fewest tables and rules that forbid them, and what would have to give.

A smallest such set is a smallest hitting set of the sets whose removal helps, so those are collected until the
smallest set that hits them all forbids the values itself.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pysat.examples.hitman import Hitman

from engine.choices import Choice
from engine.compiled import CompiledModel
from engine.diagrams.mdd import Masks
from engine.diagrams.space import Assignment
from engine.limits import OutOfTime, check_time, time_limit
from engine.solvers.sat.encoding import Sat


class Reason(NamedTuple):
    """Origins that together forbid the choices, with none to spare. Unless `is_smallest`, fewer others might."""

    origins: list[int]
    is_smallest: bool


class Witness(NamedTuple):
    """What the choices could be completed to without one origin. Unless `suffices`, it breaks others as well."""

    assignment: Assignment
    suffices: bool


def forbidding_alone(model: CompiledModel, choices: Sequence[Choice]) -> list[int]:
    """Origins that need no other to forbid the choices. It asks no solver, and sees one constraint at a time."""
    allowed = model.answer(choices).allowed
    within = model.space.full | allowed
    touching = (own for own in model.constraints if not allowed.keys().isdisjoint(own.columns))
    origins = (own.origin for own in touching if not all(own.filter(within).values()))
    return list(dict.fromkeys(origin for origin in origins if origin is not None))


class Reasons:
    def __init__(self, model: CompiledModel, choices: Sequence[Choice]) -> None:
        allowed = model.answer(choices).allowed
        self._sat = Sat(model.space)
        self._selectors = self._sat.switchable(c.listing(c.listed.restricted(allowed)) for c in model.constraints)
        self._origins = {selector: origin for origin, selector in self._selectors.items()}
        self._chosen = self._sat.within(allowed)

    def all(self, seconds: float) -> Iterator[Reason]:
        """Reasons that share no origin, the smallest first, until the rest allow the choices. The search for a
        smaller one ends after `seconds`."""
        left = list(self._origins)
        while core := self._sat.minimal_core(self._chosen, left):
            is_smallest = True
            try:
                with time_limit(seconds):
                    core = self._smallest(core, left)
            except OutOfTime:
                is_smallest, seconds = False, 0
            yield Reason(sorted(self._origins[selector] for selector in core), is_smallest)
            left = [selector for selector in left if selector not in core]

    def _smallest(self, known: list[int], selectors: list[int]) -> list[int]:
        if len(known) == 1:
            return known
        with Hitman(htype="sorted") as hitting:
            while len(candidate := hitting.get()) < len(known):
                check_time()
                if not self._sat.solve([*self._chosen, *candidate]):
                    return list(candidate)
                hitting.hit(self._in_the_way(candidate, selectors))
        return known

    def _in_the_way(self, kept: Sequence[int], selectors: Sequence[int]) -> list[int]:
        """Others than `kept` without which the choices are allowed, with none to spare."""
        holding, dropped = list(selectors), []
        while not self._sat.solve([*self._chosen, *holding]):
            core = set(self._sat.core()) - set(kept)
            dropped.append(next(selector for selector in reversed(holding) if selector in core))
            holding.remove(dropped[-1])
        for selector in list(dropped):
            if self._sat.solve([*self._chosen, *holding, selector]):
                holding.append(selector)
                dropped.remove(selector)
        return dropped

    def witness(self, reason: Reason, without: int, preferred: Masks) -> Witness:
        """It keeps the reason's other origins, as many more as can be, and then what it can of `preferred`."""
        others = [selector for origin, selector in self._selectors.items() if origin != without]
        dropped = self._in_the_way([self._selectors[own] for own in reason.origins if own != without], others)
        holding = [*self._chosen, *(selector for selector in others if selector not in dropped)]
        for literal in self._sat.within(preferred):
            if self._sat.solve([*holding, literal]):
                holding.append(literal)
        self._sat.solve(holding)
        return Witness(self._sat.assignment(), not dropped)

"""A model, and the compiled form that answers every question about it."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from engine.answer import Answer, conflict
from engine.cells import Cell
from engine.choices import Choice
from engine.compilers.join import DEFAULT_BUDGET, join
from engine.diagrams.arc import propagate
from engine.diagrams.constraints import Constraint
from engine.diagrams.space import Space
from engine.domains import Domain
from engine.limits import OverBudget
from engine.prices import Prices
from engine.repairs import Repair, best_repairs
from engine.rules import Rule
from engine.solvers.backend import Backend
from engine.solvers.diagram_backend import DiagramBackend
from engine.solvers.prepared import PreparedModel
from engine.solvers.sat import Sat
from engine.solvers.sat_backend import SatBackend
from engine.support import bits
from engine.tables import Table
from engine.vdd import Vdd


@dataclass(frozen=True)
class Model:
    """A variant gives every characteristic a value and satisfies every table and rule."""

    domains: Sequence[Domain]
    constraints: Sequence[Table | Rule] = ()
    prices: Prices | None = None

    def mentions(self) -> Iterable[tuple[str, Iterable[Cell]]]:
        priced = self.prices.amounts.items() if self.prices else ()
        return chain(
            *(source.mentions() for source in self.constraints),
            ((name, [cell for cell, _ in amounts]) for name, amounts in priced),
        )

    def space(self) -> Space:
        if not self.domains or not all(self.domains):
            raise ValueError("a model needs characteristics, and each of them a value")
        return Space(self.domains).refined(self.mentions())


def compile_model(model: Model, *, budget: int = DEFAULT_BUDGET) -> "CompiledModel":
    """Build a VDD for each table and rule and join them. Past `budget`, the result runs on SAT instead."""
    space = model.space()
    constraints = [Constraint.of(source, space) for source in model.constraints]
    return CompiledModel.join(space, constraints, model.prices, budget)


class CompiledModel(PreparedModel):
    """It never changes, and threads may share it. `fallback_reason` says why it runs on SAT, if it does."""

    def __init__(
        self,
        space: Space,
        constraints: Sequence[Constraint],
        prices: Prices | None,
        backend: Backend,
        fallback_reason: str = "",
    ) -> None:
        super().__init__(space, prices, backend)
        self.constraints, self.fallback_reason = constraints, fallback_reason

    @classmethod
    def join(
        cls, space: Space, constraints: Sequence[Constraint], prices: Prices | None, budget: int
    ) -> "CompiledModel":
        try:
            return cls(space, constraints, prices, DiagramBackend(space, join(constraints, space.widths, budget)))
        except OverBudget as reason:
            return cls(space, constraints, prices, SatBackend(space, constraints), str(reason))

    @property
    def engine(self) -> str:
        """Either "diagram" or "sat"."""
        return self.backend.name

    def answer(self, choices: Sequence[Choice] = ()) -> Answer:
        return Answer(self, choices)

    def repairs(
        self,
        choices: Sequence[Choice],
        want: Choice | None = None,
        *,
        locked: Collection[Choice] = (),
        limit: int | None = None,
    ) -> list[Repair]:
        """The best ways to get `want`, or just to end a conflict, without giving up a `locked` choice."""
        return list(islice(best_repairs(self, choices, want, locked), limit))

    def conflict(self, choices: Sequence[Choice], given: Choice | None = None) -> list[Choice]:
        """Choices that no variant with `given` satisfies, with none to spare. The whole list must be such."""
        return conflict(self, choices, given)

    def responsible(self, choices: Sequence[Choice]) -> list[int]:
        """The indices of tables and rules that together rule out these choices, with none to spare."""
        allowed = self.answer(choices).allowed
        propagation = propagate(self.constraints, self.space.full | allowed)
        # Where arc consistency sees the conflict, its trace spares SAT most of the model.
        suspects = range(len(self.constraints)) if propagation.consistent else propagation.responsible(self.constraints)
        names = {*allowed, *(name for index in suspects for name in self.constraints[index].columns)}
        sat = Sat(Space(domain for name, domain in self.space.items() if name in names))
        selectors = {sat.require(self.constraints[index], sat.fresh()): index for index in suspects}
        return [selectors[selector] for selector in sat.minimal_core(sat.within(allowed), list(selectors)) or ()]

    def arc_consistent(self, choices: Sequence[Choice] = ()) -> dict[str, Cell] | None:
        """The values that arc consistency leaves, some of which may be dead ends; `None` if it finds a conflict."""
        answer = self.answer(choices)
        propagation = propagate(self.constraints, self.space.full | answer.allowed)
        if not propagation.consistent:
            return None
        left = {}
        for name, mask in propagation.masks.items():
            split = answer.split(name)
            left[name] = split.pieces.cell(
                split.kept & bits.from_flags(bits.to_flags(mask, len(split.domain))[split.parents])
            )
        return left

    def project(self, names: Sequence[str]) -> Vdd:
        """The valid partial configurations over these characteristics."""
        domains = {name: self.space[name] for name in names}
        return Vdd(Constraint("projection", self.backend.project(domains).reordered(list(domains))), domains)

"""A model, and the compiled form that answers every question about it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from engine.answer import Answer, conflict
from engine.cells import Cell, Value
from engine.choices import Choice
from engine.compilers.join import DEFAULT_BUDGET
from engine.diagrams.arc import propagate
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Assignment, Space
from engine.expressions import Expression
from engine.limits import DivisionByZero, OverBudget, blamed_on
from engine.lowering.constraining import ConstraintMaker
from engine.lowering.lowered import Lowered
from engine.lowering.models import Characteristic, Restriction, add_later_uses, lower
from engine.lowering.shape import Shape, pick_name
from engine.prices import Prices
from engine.repairs import Repair, best_repairs
from engine.rules import Rule, anchored
from engine.solvers.backend import Backend
from engine.solvers.diagram_backend import DiagramBackend
from engine.solvers.prepared import PreparedModel
from engine.solvers.sat.backend import SatBackend
from engine.solvers.sat.encoding import Sat, minimal_origins
from engine.tables import Table
from engine.vdd import Vdd


@dataclass(frozen=True)
class Model:
    """A variant gives every characteristic a value and satisfies every table and rule.

    `conditions` and `evaluated` bind no variant. They name what will be asked about later, such as when an item is
    used or what a price line adds, so that the classes are fine enough and a division by zero is found.
    """

    domains: Sequence[Characteristic]
    constraints: Sequence[Restriction] = ()
    prices: Prices | None = None
    conditions: Sequence[Rule] = ()
    evaluated: Sequence[tuple[str, Expression]] = ()

    def lowered(self) -> Lowered:
        lowered = lower(self.domains, self.constraints, self.prices)
        add_later_uses(lowered, self.conditions, self.evaluated)
        return lowered

    def space(self) -> Space:
        return self.lowered().space()


def compile_model(model: Model, *, budget: int = DEFAULT_BUDGET) -> "CompiledModel":
    """Build a VDD for each table and rule and join them. Past `budget`, the result runs on SAT instead."""
    lowered = model.lowered()
    space = lowered.space()
    maker = ConstraintMaker(space)
    return CompiledModel.of(lowered, space, [maker.make(source, origin) for origin, source in lowered.sources], budget)


class CompiledModel(PreparedModel):
    """It never changes, and threads may share it. `fallback_reason` says why it runs on SAT, if it does."""

    def __init__(
        self,
        space: Space,
        constraints: Sequence[Constraint],
        prices: Prices | None,
        backend: Backend,
        fallback_reason: str = "",
        shape: Shape | None = None,
    ) -> None:
        super().__init__(space, prices, backend, shape or Shape())
        self.constraints, self.fallback_reason = constraints, fallback_reason

    @classmethod
    def of(cls, lowered: Lowered, space: Space, constraints: Sequence[Constraint], budget: int) -> "CompiledModel":
        """Raises `FormulaError` if a variant reaches a division by zero."""
        for rule in lowered.faults:
            with blamed_on(rule.name):
                if (reached := rule.diagram(space)) and (sat := Sat(space, constraints)).solve([sat.holds(reached)]):
                    variant = lowered.shape.lifted_variant(space.example(sat.assignment()))
                    raise DivisionByZero({name: variant[name] for name in lowered.shape.lifted_names(reached.columns)})
        return cls.join(space, constraints, lowered.prices, budget, lowered.shape)

    @classmethod
    def join(
        cls,
        space: Space,
        constraints: Sequence[Constraint],
        prices: Prices | None,
        budget: int,
        shape: Shape | None = None,
    ) -> "CompiledModel":
        try:
            backend = DiagramBackend.of(space, constraints, budget)
        except OverBudget as reason:
            sat = SatBackend(space, constraints)
            if budget > 0:
                sat.prepare()
            return cls(space, constraints, prices, sat, str(reason), shape)
        return cls(space, constraints, prices, backend, shape=shape)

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
        """The origins of the tables and rules that together rule out these choices, with none to spare.

        A price table is named only where the others do not suffice: it is seldom the real reason.
        """
        allowed, priced = self.answer(choices).allowed, set(self.shape.helpers.values()) - {None}
        others = [constraint for constraint in self.constraints if constraint.origin not in priced]
        return (self._core(others, allowed) if priced else []) or self._core(self.constraints, allowed)

    def _core(self, constraints: Sequence[Constraint], allowed: dict[str, int]) -> list[int]:
        propagation = propagate(constraints, self.space.full | allowed)
        # Where arc consistency sees the conflict, its trace spares SAT most of the model.
        indices = range(len(constraints)) if propagation.consistent else propagation.responsible(constraints)
        suspects = [c.listing(c.listed.restricted(allowed)) for c in map(constraints.__getitem__, indices)]
        return minimal_origins(self.space, suspects, allowed)

    def example(self, assignment: Assignment) -> dict[str, Value]:
        return self.shape.lifted_variant(self.space.example(assignment))

    def diagram_of(self, source: Table | Rule) -> Mdd:
        """The rows that a table lists, or on which one of the model's `conditions` holds."""
        if isinstance(source, Table):
            return source.diagram(self.space)
        rule = anchored(Rule(source.name, self.shape.lowered_formula(source.formula)), next(iter(self.space)))
        return Constraint.of(rule, self.space).allowed

    def arc_consistent(self, choices: Sequence[Choice] = ()) -> dict[str, Cell] | None:
        """The values that arc consistency leaves, some of which may be dead ends; `None` if it finds a conflict."""
        answer = self.answer(choices)
        propagation = propagate(self.constraints, self.space.full | answer.allowed)
        if not propagation.consistent:
            return None
        left = {}
        for name in self.shape.lifted_names(self.space):
            if name in self.shape.multiples:
                values = self.shape.multiples[name]
                left[name] = Cell(tuple(v for v in values if propagation.masks[pick_name(name, v)] >> 1))
            else:
                split = answer.split(name)
                left[name] = split.pieces.cell(split.kept & split.pieces_of(propagation.masks[name]))
        return left

    def project(self, names: Sequence[str]) -> Vdd:
        """The valid partial configurations over these characteristics. A multiple one gives a column of no and yes
        for each value, named like `Extras = Hook`."""
        lowered = self.shape.lowered_names(names)
        rows = self.backend.project({name: self.space[name] for name in lowered}).reordered(
            list(dict.fromkeys(lowered))
        )
        titles = [self.shape.title(name) for name in rows.columns]
        domains = {
            title: replace(self.space[name], name=title) for name, title in zip(rows.columns, titles, strict=True)
        }
        return Vdd(Constraint("projection", replace(rows, columns=tuple(titles))), domains)

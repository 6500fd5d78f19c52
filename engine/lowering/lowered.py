"""A lowered model, as it is put together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from engine.arithmetic.nodes import Node, call, fault
from engine.arithmetic.sorting import Sorting, require_finite
from engine.cells import Cell
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.domains import Domain
from engine.limits import blamed_on
from engine.lowering.shape import Shape
from engine.prices import Prices
from engine.rules import Comparison, Disjunction, Formula, Is, Rule, anchored
from engine.tables import Table


@dataclass(frozen=True)
class HelperRule:
    """Ties a helper to the value of a formula."""

    name: str
    sorting: Sorting
    negative = False

    def mentions(self) -> Iterator[tuple[str, Sequence[Cell]]]:
        return self.sorting.mentions()

    def seams(self, domains: Mapping[str, Domain]) -> Iterator[tuple[str, list[Decimal]]]:
        return self.sorting.seams(domains)

    def diagram(self, domains: Mapping[str, Domain]) -> Mdd:
        return self.sorting.diagram(domains)


LoweredSource = Table | Rule | Disjunction | HelperRule


@dataclass
class Lowered:
    """`sources` pairs each table and rule with its origin. Each of `faults` holds where a division by zero is
    reached, and `questions` are further rules that the classes must be fine enough for."""

    domains: dict[str, Domain]
    multiples: dict[str, tuple[str, ...]]
    helpers: dict[str, int | None] = field(default_factory=dict)
    sources: list[tuple[int | None, LoweredSource]] = field(default_factory=list)
    amounts: dict[str, list[tuple[Cell, Decimal]]] = field(default_factory=dict)
    base: Decimal | None = None
    faults: list[Rule] = field(default_factory=list)
    questions: list[Rule] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.shape = Shape(self.multiples, self.helpers)

    @property
    def prices(self) -> Prices | None:
        return None if self.base is None and not self.amounts else Prices(self.base or Decimal(0), self.amounts)

    def space(self) -> Space:
        priced = ((name, [cell for cell, _ in amounts]) for name, amounts in self.amounts.items())
        sources = [*self._refining(), *self.faults, *self.questions]
        return Space(self.domains.values()).fitted(sources, priced)

    def _refining(self) -> Iterator[LoweredSource]:
        """The sources, without the disjunctions that only repeat earlier tests."""
        seen: set[Is] = set()
        for _, source in self.sources:
            if not isinstance(source, Disjunction):
                yield source
            elif not seen.issuperset(source.tests):
                seen.update(source.tests)
                yield source

    def helper(self, purpose: str, origin: int | None, values: Sequence[str]) -> str:
        name = f"\0{purpose} {len(self.helpers)}"
        self.domains[name], self.helpers[name] = Domain.text(name, values), origin
        return name

    def require_finite(self, node: Node) -> None:
        require_finite(node, Space(self.domains[name] for name in node.names if name in self.domains))

    def rule(self, name: str, formula: Formula) -> Rule:
        return anchored(Rule(name, self.shape.lowered_formula(formula)), next(iter(self.domains)))

    def add_rule(self, origin: int | None, name: str, formula: Formula) -> None:
        """The rule lets a variant pass that divides by zero in it, so that such a one is found and reported."""
        if not self.multiples and (disjunction := Disjunction.of(name, formula)):
            self.sources.append((origin, disjunction))
            return
        with blamed_on(name):
            rule = self.rule(name, formula)
            if rule.sorting:
                self.require_finite(rule.sorting.node)
                if (reached := self.add_fault(name, rule.sorting.node)) is not None:
                    rule = Rule(name, Comparison(call("any", reached, rule.sorting.node)))
        self.sources.append((origin, rule))

    def add_fault(self, name: str, node: Node) -> Node | None:
        if (reached := fault(node)) is not None:
            self.faults.append(self.rule(name, Comparison(reached)))
        return reached

"""Lowering a whole model."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from engine.arithmetic.nodes import fault
from engine.cells import NO_VALUE, Cell, Interval
from engine.domains import Domain, UnknownName
from engine.expressions import Expression, count
from engine.limits import FormulaError, blamed_on
from engine.lowering.lowered import Lowered
from engine.lowering.shape import PICKED, pick_domain, pick_name
from engine.lowering.tables import lower_table
from engine.options import AppliesWhen, Computed, Multiple, PriceTable, When
from engine.prices import Prices
from engine.rules import Formula, Is, Rule
from engine.tables import Table

Characteristic = Domain | Multiple | Computed
Restriction = Table | Rule | AppliesWhen | PriceTable | When


def lower(
    characteristics: Sequence[Characteristic], constraints: Sequence[Restriction], prices: Prices | None
) -> Lowered:
    """Origins count through the constraints, and on through the multiple characteristics for their counts."""
    declared = {own.name: own for own in characteristics}
    if len(declared) != len(characteristics):
        raise ValueError("two characteristics have the same name")
    conditions = {own.characteristic: own.condition for own in constraints if isinstance(own, AppliesWhen)}
    lowered = _declared(characteristics, conditions)
    if not lowered.domains or not all(lowered.domains.values()) or not all(lowered.multiples.values()):
        raise ValueError("a model needs characteristics, and each of them a value")
    computed = {own.name: own.expression for own in characteristics if isinstance(own, Computed)}
    optional = {name for name, domain in lowered.domains.items() if domain.optional}
    for origin, source in enumerate(constraints):
        if isinstance(source, Rule):
            lowered.add_rule(origin, source.name, source.formula)
        elif isinstance(source, AppliesWhen):
            lowered.add_rule(origin, source.name or source.characteristic, _applying(source, declared))
        else:
            with blamed_on(source.name):
                lower_table(lowered, origin, source, computed, optional)
    multiples = (own for own in characteristics if isinstance(own, Multiple))
    for origin, own in enumerate(multiples, len(constraints)):
        if own.least > 0 or (own.most is not None and own.most < len(own.values)):
            bounded = _counted(own)
            lowered.add_rule(
                origin, own.name, conditions[own.name].implies(bounded) if own.name in conditions else bounded
            )
    if prices is not None:
        _add_prices(lowered, prices)
    return lowered


def _declared(characteristics: Sequence[Characteristic], conditions: Mapping[str, Formula]) -> Lowered:
    domains: list[Domain] = []
    multiples = {}
    for own in characteristics:
        if isinstance(own, Multiple):
            multiples[own.name] = tuple(dict.fromkeys(own.values))
            domains += (pick_domain(own.name, value) for value in multiples[own.name])
        elif isinstance(own, Domain):
            domains.append(own.with_no_value() if own.name in conditions else own)
    return Lowered({domain.name: domain for domain in domains}, multiples)


def _counted(own: Multiple) -> Formula:
    if own.least == 1 and not own.optional and (own.most is None or own.most >= len(own.values)):
        return Is(own.name, own.values)  # "at least one" needs no sum
    return count(own.name).within(Cell.of(Interval(own.least, own.most), *([0] if own.optional else [])))


def _applying(source: AppliesWhen, declared: Mapping[str, Characteristic]) -> Formula:
    own = declared.get(source.characteristic)
    if isinstance(own, Multiple):
        return source.condition | ~Is(own.name, own.values)
    if not isinstance(own, Domain):
        raise UnknownName(f"there is no characteristic {source.characteristic!r} that can be chosen")
    absent = Is(own.name, NO_VALUE)
    return source.condition | absent if own.optional else source.condition.iff(~absent)


def _add_prices(lowered: Lowered, prices: Prices) -> None:
    lowered.base = prices.base
    for name, amounts in prices.amounts.items():
        if name not in lowered.multiples:
            lowered.amounts[name] = list(amounts)
        for value in lowered.multiples.get(name, ()):
            if own := [(PICKED, amount) for cell, amount in amounts if cell.holds(value)]:
                lowered.amounts[pick_name(name, value)] = own


def add_later_uses(lowered: Lowered, conditions: Sequence[Rule], evaluated: Sequence[tuple[str, Expression]]) -> None:
    """Prepare for what is asked beside the diagram. A division there is checked wherever its divisor's numbers are
    finitely many; elsewhere a division by zero just gives no result."""
    for rule in conditions:
        with blamed_on(rule.name):
            lowered.questions.append(own := lowered.rule(rule.name, rule.formula))
            if own.sorting:
                lowered.require_finite(own.sorting.node)
                lowered.add_fault(rule.name, own.sorting.node)
    for name, expression in evaluated:
        node = lowered.shape.lowered_node(expression.node)
        if (reached := fault(node)) is not None and not reached.names - lowered.domains.keys():
            with suppress(FormulaError):
                lowered.require_finite(reached)
                lowered.add_fault(name, node)

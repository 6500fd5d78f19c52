"""From a product model to the engine's compiled model."""

import copy
from collections.abc import Callable, Iterator

from catalog.product.columns import PRICE, amount_in
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.formulas import places
from catalog.product.formulas.blaming import names_by_subject, refusing
from catalog.product.formulas.meanings import Meanings
from catalog.product.pricing import prices_of
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable, refuse
from engine.arithmetic.nodes import fault
from engine.compiled import CompiledModel, Model
from engine.compilers.join import DEFAULT_BUDGET
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.expressions import Expression, either
from engine.limits import blamed_on
from engine.lowering.constraining import ConstraintMaker
from engine.lowering.models import Characteristic, Restriction
from engine.options import AppliesWhen, Computed, Multiple, PriceTable, When
from engine.rules import Listed, Rule
from engine.tables import Table

# Takes what is being done, and how much of the whole is done, from 0 to 1.
Progress = Callable[[str, float], None]


def quietly(doing: str, done: float) -> None:
    """Progress that nobody watches."""


def engine_model(definition: Definition) -> Model:
    """Its constraints stand in the order of `sources.origins`, and each is named by its subject."""
    name = definition.settings.name
    if all(own.formula for own in definition.characteristics):
        refuse(name, "the product has no characteristics yet" + (" to choose" if definition.characteristics else ""))
    meanings = Meanings(definition, Vocabulary(definition))
    constraints = list(_constraints(meanings))
    if empty := [own.name for own in definition.characteristics if not (own.members or own.free or own.formula)]:
        refuse(name, f"{', '.join(empty)} {'has' if len(empty) == 1 else 'have'} no values yet")
    conditions = [
        Rule(places.item_of(usage.name), Listed(usage) if isinstance(usage, Table) else usage.formula)
        for usage in meanings.usages
    ]
    try:
        characteristics = [_characteristic(own, meanings) for own in definition.characteristics]
        return Model(characteristics, constraints, prices_of(definition), conditions, list(_evaluated(meanings)))
    except Unreadable as error:
        refuse(name, str(error))


def _characteristic(own: CharacteristicDef, meanings: Meanings) -> Characteristic:
    if own.formula:
        return Computed(own.name, meanings.computed[own.name])
    if own.multiple:
        return Multiple(own.name, [str(member) for member in own.members], *own.multiple, optional=own.optional)
    if not (domain := own.own_domain()):
        raise Unreadable(f"{own.name} has no values yet")
    return domain.with_no_value() if own.optional else domain


def _constraints(meanings: Meanings) -> Iterator[Restriction]:
    definition, vocabulary = meanings.definition, meanings.vocabulary
    for table in definition.tables:
        rows = copy.copy(vocabulary.combinations(table))
        rows.name = places.table_of(table.name)
        inner: Table | PriceTable = rows
        if vocabulary.has_extra(table, PRICE):
            column = table.columns.index(PRICE)
            amounts = [amount_in(cell) for cell in table.cells[column]]
            inner = PriceTable(rows, [amounts[code] for code in table.codes[:, column].tolist()])
        yield When(meanings.conditions[table.name], inner) if table.name in meanings.conditions else inner
    for rule in definition.rules:
        subject = places.rule_of(rule.name)
        yield Rule(subject, meanings.rule(subject, rule.text))
    for own in (own for own in definition.characteristics if own.applies_when):
        subject = places.applying_of(own.name)
        yield AppliesWhen(own.name, meanings.rule(subject, own.applies_when), subject)


def _evaluated(meanings: Meanings) -> Iterator[tuple[str, Expression]]:
    """The formulas beside the diagram. A computed characteristic counts only if nothing uses it, since a use may
    guard its division."""
    definition = meanings.definition
    yield from ((places.line_of(line.name), line.added) for line in meanings.lines)
    for item in (item for item in definition.items if item.formula):
        yield places.item_of(item.name), either(meanings.uses(item), meanings.quantities[item.name], 0)
    slots = [part.characteristic for part in meanings.template if not isinstance(part, str)]
    dividing = [name for name, expression in meanings.computed.items() if fault(expression.node)]
    if dividing:
        used = {name for names in names_by_subject(meanings).values() for name in names} - set(slots)
        yield from ((places.formula_of(name), meanings.computed[name]) for name in dividing if name not in used)


def compile_definition(
    definition: Definition,
    budget: int = DEFAULT_BUDGET,
    progress: Progress = quietly,
    table_diagram: Callable[[Table, Space], Mdd] | None = None,
) -> CompiledModel:
    """`table_diagram` lets the caller reuse the VDDs of unchanged tables. It gets those compiled as written."""
    model = engine_model(definition)
    with refusing(definition):
        lowered = model.lowered()
        space = lowered.space()
        maker, constraints = ConstraintMaker(space), []
        for index, (origin, source) in enumerate(lowered.sources):
            progress(f"Working through {source.name}", index / len(lowered.sources) / 2)
            if table_diagram and isinstance(source, Table) and _is_as_written(source, definition, origin):
                with blamed_on(source.name):
                    listed = table_diagram(definition.tables[origin or 0], space)
                constraints.append(Constraint(source.name, listed, source.negative, origin))
            else:
                constraints.append(maker.make(source, origin))
        progress("Joining the tables", 0.5)
        return CompiledModel.of(lowered, space, constraints, budget)


def _is_as_written(source: Table, definition: Definition, origin: int | None) -> bool:
    return origin is not None and source.columns == definition.tables[origin].columns

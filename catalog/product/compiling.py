"""From a product model to the engine's compiled model."""

from collections.abc import Callable
from itertools import chain

from catalog.product.definition import Definition
from catalog.product.pricing import prices_of
from catalog.product.rules import read_rule
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable, refuse
from engine.compiled import CompiledModel, Model
from engine.compilers.join import DEFAULT_BUDGET
from engine.diagrams.constraints import Constraint
from engine.diagrams.mdd import Mdd
from engine.diagrams.space import Space
from engine.limits import OverBudget
from engine.rules import Rule
from engine.tables import Table

# Takes what is being done, and how much of the whole is done, from 0 to 1.
Progress = Callable[[str, float], None]


def quietly(doing: str, done: float) -> None:
    """Progress that nobody watches."""


def engine_model(definition: Definition) -> Model:
    """Its constraints are the tables and then the rules. Its ranges are also cut where items need them to be."""
    name = definition.settings.name
    if not definition.characteristics:
        refuse(name, "the product has no characteristics yet")
    vocabulary = Vocabulary(definition)
    try:
        rules = [Rule(rule.name, read_rule(rule.text, vocabulary)) for rule in definition.rules]
        prices = prices_of(definition)
    except Unreadable as error:
        refuse(name, str(error))
    domains = [characteristic.domain() for characteristic in definition.characteristics]
    if empty := [domain.name for domain in domains if not domain]:
        refuse(name, f"{', '.join(empty)} {'has' if len(empty) == 1 else 'have'} no values yet")
    space = Space(domains).refined(chain(*(table.mentions() for table in definition.item_tables())))
    return Model(list(space.values()), [*definition.tables, *rules], prices)


def compile_definition(
    definition: Definition,
    budget: int = DEFAULT_BUDGET,
    progress: Progress = quietly,
    table_diagram: Callable[[Table, Space], Mdd] = Table.diagram,
) -> CompiledModel:
    """`table_diagram` lets the caller reuse the VDDs of unchanged tables."""
    model = engine_model(definition)
    space = model.space()
    constraints = []
    for index, source in enumerate(model.constraints):
        progress(f"Compiling {source.name}", index / len(model.constraints) / 2)
        try:
            listed = table_diagram(source, space) if isinstance(source, Table) else source.diagram(space)
        except OverBudget as error:
            refuse(source.name, f"it is past the compile budget: {error}; split it into smaller ones")
        constraints.append(Constraint(source.name, listed, source.negative))
    progress("Joining the tables", 0.5)
    return CompiledModel.join(space, constraints, model.prices, budget)

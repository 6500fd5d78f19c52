"""Telling the modeler which table, rule or formula the engine cannot compile."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from catalog.product.definition import Definition
from catalog.product.formulas import places
from catalog.product.formulas.meanings import Meanings
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import refuse
from catalog.syntax.spelling import spell
from engine.arithmetic.nodes import fault
from engine.limits import DivisionByZero, FormulaError, OverBudget


def names_by_subject(meanings: Meanings) -> dict[str, list[str]]:
    """The characteristics that each subject names."""
    definition = meanings.definition
    named: dict[str, list[str]] = defaultdict(list)
    for written in places.all_written(definition, meanings.formulas):
        named[written.subject] += written.read().names
    for table in definition.tables:
        named[places.table_of(table.name)] += filter(meanings.vocabulary.find, table.columns)
    for item in definition.items:
        named[places.item_of(item.name)] += (name for row in item.rows for name in row)
    return named


@contextmanager
def refusing(definition: Definition) -> Iterator[None]:
    try:
        yield
    except (OverBudget, FormulaError) as error:
        if not error.source:
            raise
        meanings = Meanings(definition, Vocabulary(definition))
        refuse(meanings.place(error.source), _cause(error, meanings))


def _cause(error: OverBudget | FormulaError, meanings: Meanings) -> str:
    names = meanings.formulas.within(names_by_subject(meanings).get(error.source, []))
    if isinstance(error, DivisionByZero):
        example = ", ".join(f"{name} = {spell(value) or 'nothing'}" for name, value in error.example.items())
        formulas = (name for name in names if name in meanings.computed and fault(meanings.computed[name].node))
        through = "".join(f"; see {meanings.place(places.formula_of(name))}" for name in formulas)
        return f"division by zero: a variant with {example} reaches it; guard it with if(…) or ->{through}"
    if isinstance(error, FormulaError):
        return str(error)
    numbers = [
        name for name in names if name not in meanings.computed and meanings.vocabulary[name].characteristic.numeric
    ]
    advice = f"give {' or '.join(numbers[:5])} a coarser Step, or split it" if numbers else "split it into smaller ones"
    return f"it is past the compile budget: {error}; {advice}"

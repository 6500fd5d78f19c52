"""Where a product model still uses a characteristic or value that it no longer has."""

from collections.abc import Container, Iterator

from catalog.product.definition import Definition
from catalog.product.formulas.places import all_written
from catalog.product.formulas.reading import Formulas
from catalog.product.pricing import prices_of
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable
from engine.cells import Cell, Interval, Member


def broken_uses(definition: Definition, names: Container[str] | None = None) -> list[str]:
    """The places that use one of these characteristics, or a value of it, that the model no longer has. Without
    `names`, any."""
    vocabulary = Vocabulary(definition)
    for own in vocabulary:
        if names is None or own.characteristic.name in names:
            own.learns = False
    places = []
    for place, name, cells in _uses(definition):
        if names is not None and name not in names:
            continue
        if (terms := vocabulary.find(name)) is None:
            if names is not None or vocabulary.find_column(name) is None:
                places.append(place)
        elif not all(_is_known(terms, member) for cell in cells for member in cell.members):
            places.append(place)
    for written in all_written(definition, Formulas(vocabulary, lenient=True)):
        try:
            written.read()
        except Unreadable:
            places.append(written.subject)
    computed = {own.name for own in definition.characteristics if own.formula}
    places += (f"reference {own.name}" for own in definition.references if computed & own.cells.keys())
    try:
        prices_of(definition)
    except Unreadable:
        places.append("the price characteristic")
    return list(dict.fromkeys(places))


def _uses(definition: Definition) -> Iterator[tuple[str, str, list[Cell]]]:
    """Each place, with a column's name and the cells in it."""
    for table in definition.tables:
        yield from ((f"table {table.name}", name, list(cells)) for name, cells in table.mentions())
    for place, row in definition.condition_rows():
        yield from ((place, name, [cell]) for name, cell in row.items())
    if definition.settings.price_characteristic:
        yield "the price characteristic", definition.settings.price_characteristic, []
    for own in definition.characteristics:
        if own.default is not None:
            yield f"the default of {own.name}", own.name, [Cell.of(own.default)]


def _is_known(terms: Terms, member: Member) -> bool:
    if isinstance(member, Interval):
        return terms.characteristic.numeric and terms.admits(Cell.of(member))
    return terms.declared(member) == member

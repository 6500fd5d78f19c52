"""Where a product model still uses a characteristic or value that it no longer has."""

from collections.abc import Iterator

from catalog.product.definition import Definition
from catalog.product.formulas.places import all_written
from catalog.product.formulas.reading import Formulas
from catalog.product.pricing import prices_of
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Unreadable
from engine.cells import Cell, Interval, Member


def broken_uses(definition: Definition, name: str) -> list[str]:
    """The places that use the characteristic, or a value of it, that the model no longer has."""
    vocabulary = Vocabulary(definition)
    terms = vocabulary.find(name)
    if terms is not None:
        terms.learns = False
    places = []
    for place, cells in _uses(definition, name):
        if terms is None or not all(_is_known(terms, member) for cell in cells for member in cell.members):
            places.append(place)
    for written in all_written(definition, Formulas(vocabulary, lenient=True)):
        try:
            written.read()
        except Unreadable:
            places.append(written.subject)
    if terms is not None and terms.characteristic.formula:
        places += (f"reference {reference.name}" for reference in definition.references if name in reference.cells)
    try:
        prices_of(definition)
    except Unreadable:
        places.append("the price characteristic")
    return list(dict.fromkeys(places))


def _uses(definition: Definition, name: str) -> Iterator[tuple[str, list[Cell]]]:
    for table in definition.tables:
        if name in table.columns:
            yield f"table {table.name}", table.cells[table.columns.index(name)]
    yield from ((place, [row[name]]) for place, row in definition.condition_rows() if name in row)
    if definition.settings.price_characteristic == name:
        yield "the price characteristic", []
    for characteristic in definition.characteristics:
        if characteristic.name == name and characteristic.default is not None:
            yield f"the default of {name}", [Cell.of(characteristic.default)]


def _is_known(terms: Terms, member: Member) -> bool:
    if isinstance(member, Interval):
        return terms.characteristic.numeric and terms.admits(Cell.of(member))
    return terms.declared(member) == member

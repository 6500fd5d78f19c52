"""Changes that reach through a whole product model: renaming, and finding what still uses something."""

from collections.abc import Callable, Iterator

from catalog.definition import Definition
from catalog.formats.pricing import prices_of
from catalog.formats.problems import Unreadable
from catalog.formats.rules import read_rule, respelled
from catalog.formats.text import fold
from catalog.formats.vocabulary import Terms, Vocabulary
from engine.cells import Cell, Interval, Member
from engine.tables import Table


def rename_characteristic(definition: Definition, old: str, new: str) -> None:
    """Change every reference to a characteristic. Its own declaration is the caller's."""
    for table in definition.tables:
        table.columns = tuple(new if name == old else name for name in table.columns)
    for _, row in definition.condition_rows():
        if old in row:
            row[new] = row.pop(old)
    _respell(definition, old, lambda value: new if value is None else None)
    if definition.settings.price_characteristic == old:
        definition.settings.price_characteristic = new


def rename_value(definition: Definition, name: str, old: Member, new: Member, spelling: str) -> None:
    """Change every reference to a value. `spelling` is how a rule writes the new one."""

    def renamed(cell: Cell) -> Cell:
        return Cell(Cell.of(*(new if member == old else member for member in cell.members)).members, cell.negated)

    terms = Vocabulary(definition)[name]

    def is_old(text: str) -> bool:
        return fold(text) == fold(old) if isinstance(old, str) else terms.interval(text) == old

    for index, t in enumerate(definition.tables):
        if name in t.columns:
            cells = [list(map(renamed, own)) if column == name else own for column, own in t.mentions()]
            definition.tables[index] = Table.coded(t.name, t.columns, cells, t.codes, negative=t.negative)
    for _, row in definition.condition_rows():
        if name in row:
            row[name] = renamed(row[name])
    _respell(definition, name, lambda value: spelling if value is not None and is_old(value) else None)
    if terms.characteristic.default == old:
        terms.characteristic.default = new


def _respell(definition: Definition, name: str, replace: Callable[[str | None], str | None]) -> None:
    for rule in definition.rules:
        rule.text = respelled(rule.text, lambda own, value: replace(value) if fold(own) == fold(name) else None)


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
    for rule in definition.rules:
        try:
            read_rule(rule.text, vocabulary)
        except Unreadable:
            places.append(f"rule {rule.name}")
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

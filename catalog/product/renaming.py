"""Renaming a characteristic or value throughout a product model."""

from collections.abc import Callable

from catalog.product.definition import Definition
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.rules import respelled
from catalog.syntax.text import fold
from engine.cells import Cell, Member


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


def rename_value(definition: Definition, name: str, old: Member, new: Member) -> None:
    """Change every reference to a value. Its own declaration is the caller's."""
    spelling = new if isinstance(new, str) else write_interval(new, unambiguous)

    def renamed(cell: Cell) -> Cell:
        return Cell(Cell.of(*(new if member == old else member for member in cell.members)).members, cell.negated)

    terms = Vocabulary(definition)[name]

    def is_old(text: str) -> bool:
        return fold(text) == fold(old) if isinstance(old, str) else terms.interval(text) == old

    for table in definition.tables:
        if name in table.columns:
            column = table.columns.index(name)
            table.cells[column] = [renamed(cell) for cell in table.cells[column]]
    for _, row in definition.condition_rows():
        if name in row:
            row[name] = renamed(row[name])
    _respell(definition, name, lambda value: spelling if value is not None and is_old(value) else None)
    if terms.characteristic.default == old:
        terms.characteristic.default = new


def _respell(definition: Definition, name: str, replace: Callable[[str | None], str | None]) -> None:
    for rule in definition.rules:
        rule.text = respelled(rule.text, lambda own, value: replace(value) if fold(own) == fold(name) else None)

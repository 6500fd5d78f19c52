"""Renaming a characteristic or value throughout a product model. Its own declaration must still have the old name,
and is the caller's to change."""

import re
from collections.abc import Callable

from catalog.product.definition import Definition
from catalog.product.formulas.names import Mention
from catalog.product.formulas.places import all_written
from catalog.product.formulas.reading import Formulas
from catalog.product.imagery import renamed_in
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.cells import in_quotes
from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.rules import write_term
from engine.cells import Cell, Member


def rename_characteristic(definition: Definition, old: str, new: str) -> None:
    def spelling(mention: Mention) -> str | None:
        if (mention.characteristic, mention.value) != (old, None):
            return None
        return in_quotes(new) if mention.in_formula and not re.fullmatch(r"[^\W\d]\w*", new) else write_term(new)

    _respell(definition, spelling)
    for table in definition.tables:
        table.columns = tuple(new if name == old else name for name in table.columns)
    for _, row in definition.condition_rows():
        if old in row:
            row[new] = row.pop(old)
    if definition.settings.price_characteristic == old:
        definition.settings.price_characteristic = new
    definition.settings.image = renamed_in(definition.settings.image, old, new)
    for value in (value for own in definition.characteristics for value in own.values):
        value.image = renamed_in(value.image, old, new)


def rename_value(definition: Definition, name: str, old: Member, new: Member) -> None:
    def renamed(cell: Cell) -> Cell:
        return Cell(Cell.of(*(new if member == old else member for member in cell.members)).members, cell.negated)

    spelling = write_term(new if isinstance(new, str) else write_interval(new, unambiguous))
    _respell(definition, lambda mention: spelling if (mention.characteristic, mention.value) == (name, old) else None)
    for table in definition.tables:
        if name in table.columns:
            column = table.columns.index(name)
            table.cells[column] = [renamed(cell) for cell in table.cells[column]]
    for _, row in definition.condition_rows():
        if name in row:
            row[name] = renamed(row[name])
    own = Vocabulary(definition)[name].characteristic
    if own.default == old:
        own.default = new


def _respell(definition: Definition, spelling: Callable[[Mention], str | None]) -> None:
    """All texts are read before any is changed, since formulas use each other."""
    formulas = Formulas(Vocabulary(definition), lenient=True)
    for written, mentions in [(written, written.read().mentions) for written in all_written(definition, formulas)]:
        text = written.text
        for mention in sorted({mention.start: mention for mention in mentions}.values(), key=lambda own: -own.start):
            if (new := spelling(mention)) is not None:
                text = text[: mention.start] + new + text[mention.end :]
        written.put(text)

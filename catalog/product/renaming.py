"""Renaming a characteristic or value throughout a product model."""

from collections.abc import Callable, Iterable

from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.formulas.names import Mention
from catalog.product.formulas.places import all_written
from catalog.product.formulas.reading import Formulas
from catalog.product.imagery import renamed_in
from catalog.product.lineage import Rename
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.formulas import write_name
from catalog.syntax.names import Spellings
from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.problems import Unreadable
from catalog.syntax.rules import write_term
from catalog.syntax.spelling import spell, unspell
from engine.cells import Cell, Member


def follow_renames(definition: Definition, steps: Iterable[Rename]) -> list[Rename]:
    """Give a model the names that these steps lead to, and return those that found something to rename.

    What has such a name already was deleted before the step, and is told apart as “(earlier)”.
    """
    taken, key = [], definition.settings.key
    for step in steps:
        own = next((own for own in definition.characteristics if key(own.name) == key(step.of or step.old)), None)
        if own and (_follow_value if step.of else _follow_characteristic)(definition, own, step):
            taken.append(step)
    return taken


def _follow_characteristic(definition: Definition, own: CharacteristicDef, step: Rename) -> bool:
    key = definition.settings.key
    others = [other for other in definition.characteristics if other is not own and key(other.name) == key(step.new)]
    for renamed, name in [*((other, f"{other.name} (earlier)") for other in others), (own, step.new)]:
        rename_characteristic(definition, renamed.name, name)
        renamed.name = name
    return True


def _follow_value(definition: Definition, own: CharacteristicDef, step: Rename) -> bool:
    key = definition.settings.key
    by_name = {key(spell(value.member)): value for value in own.values}
    if (value := by_name.pop(key(step.old), None)) is None:
        return False
    renamings = [(value, unspell(own.kind, step.new))]
    if other := by_name.get(key(step.new)):
        if own.numeric:
            raise Unreadable(f"{own.name} has both {step.old} and {step.new}, which has since taken its place")
        renamings.insert(0, (other, f"{other.member} (earlier)"))
    for renamed, member in renamings:
        rename_value(definition, own.name, renamed.member, member)
        renamed.member = member
    return True


def rename_characteristic(definition: Definition, old: str, new: str) -> None:
    """Its own declaration must still have the old name, and is the caller's to change."""

    def spelling(mention: Mention) -> str | None:
        if (mention.characteristic, mention.value) != (old, None):
            return None
        return write_name(new) if mention.in_formula else write_term(new)

    _respell(definition, spelling)
    for table in definition.tables:
        table.columns = tuple(new if name == old else name for name in table.columns)
    for _, row in definition.condition_rows():
        if old in row:
            row[new] = row.pop(old)
    if definition.settings.price_characteristic == old:
        definition.settings.price_characteristic = new
    names = Spellings(own.name for own in definition.characteristics)
    definition.settings.image = renamed_in(definition.settings.image, old, new, names)
    for value in (value for own in definition.characteristics for value in own.values):
        value.image = renamed_in(value.image, old, new, names)


def rename_value(definition: Definition, name: str, old: Member, new: Member) -> None:
    """As `rename_characteristic`."""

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

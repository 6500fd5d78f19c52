"""A table's columns that are no characteristics: [Price], [Code] and [Note] anything. Each cell holds one member."""

from collections.abc import Sequence
from decimal import Decimal

from catalog.product.definition import CharacteristicDef, Settings
from catalog.product.fields.kinds import amount
from catalog.product.terms import Terms
from catalog.syntax import limits
from catalog.syntax.cells import in_quotes, read_name
from catalog.syntax.numbers import unambiguous
from catalog.syntax.raw import Raw, shown, text_of
from catalog.syntax.text import fold, line, printable, prose
from engine.cells import ANY, Cell, Interval
from engine.support.lazy import lazy
from engine.tables import Table

PRICE, CODE, NOTE = "[Price]", "[Code]", "[Note]"


class _Amounts(Terms):
    def __init__(self, settings: Settings) -> None:
        super().__init__(CharacteristicDef(PRICE), settings.decimal_separator)
        self.currency = settings.currency

    @lazy
    def holds_numbers(self) -> bool:
        return True

    def cell(self, raw: Raw) -> Cell:
        return Cell.of(amount(raw, self.separator, self.currency))

    def write(self, cell: Cell) -> str:
        return unambiguous(amount_in(cell))


class _Texts(Terms):
    """Nothing in such a cell is syntax. A blank one is `ANY`."""

    def __init__(self, name: str) -> None:
        super().__init__(CharacteristicDef(name), "")
        self.blank = ANY

    def cell(self, raw: Raw) -> Cell:
        text = line(text_of(raw)) if self.characteristic.name == CODE else prose(shown(raw))
        return Cell.of(read_name(text)) if text else ANY

    def write(self, cell: Cell) -> str:
        text = "".join(map(str, cell.members))
        return in_quotes(text) if fold(text).startswith(("=", "+", "-", "@", '"', "'")) else text


def extra_column(header: str, settings: Settings) -> Terms | None:
    if fold(header) == fold(PRICE):
        return _Amounts(settings)
    if fold(header) == fold(CODE):
        return _Texts(CODE)
    if fold(header).startswith(fold(NOTE)):
        return _Texts(NOTE + line(printable(header)[: limits.NAME_LENGTH])[len(NOTE) :])
    return None


def amount_in(cell: Cell) -> Decimal:
    (member,) = cell.members
    assert isinstance(member, Interval)
    return member.low


def with_columns(table: Table, names: Sequence[str]) -> Table:
    if tuple(names) == table.columns:
        return table
    kept = [table.columns.index(name) for name in names]
    return Table.coded(table.name, names, [table.cells[j] for j in kept], table.codes[:, kept], negative=table.negative)

"""The product model that every reader ends in and every version stores."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from engine.cells import ANY, Cell, Member
from engine.domains import Domain, Kind
from engine.tables import Table


@dataclass
class ValueDef:
    member: Member
    label: str = ""
    price: Decimal | None = None
    swatch: str = ""
    image: str = ""
    description: str = ""


@dataclass
class CharacteristicDef:
    """A numeric characteristic takes the union of its `values`, which may overlap to price part of a range."""

    name: str
    kind: Kind = "text"
    values: list[ValueDef] = field(default_factory=list)
    free: bool = False
    label: str = ""
    group: str = ""
    unit: str = ""
    default: Member | None = None
    priority: int = 1
    hidden: bool = False
    description: str = ""

    @property
    def title(self) -> str:
        return self.label or self.name

    @property
    def numeric(self) -> bool:
        return self.kind != "text"

    def domain(self) -> Domain:
        members = [value.member for value in self.values]
        if self.numeric:
            return Domain.numeric(self.name, self.kind, Cell.of(*members))
        return Domain.text(self.name, map(str, members), free=self.free)


@dataclass
class RuleDef:
    name: str
    text: str
    message: str = ""


@dataclass
class ItemDef:
    """Used by the variants that match any of `rows`; a row leaves out the characteristics that do not matter."""

    name: str
    set: str = ""
    quantity: Decimal = Decimal(1)
    rows: list[dict[str, Cell]] = field(default_factory=list)

    def table(self, any_column: str) -> Table:
        """`any_column` stands in where no row has a condition, since a table needs a column."""
        columns = list(dict.fromkeys(name for row in self.rows for name in row)) or [any_column]
        return Table(self.name, columns, ([row.get(name, ANY) for name in columns] for row in self.rows))


@dataclass
class ReferenceDef:
    name: str
    valid: bool
    cells: dict[str, Cell] = field(default_factory=dict)


@dataclass
class Settings:
    """The Model sheet."""

    name: str = ""
    description: str = ""
    currency: str = ""
    base_price: Decimal | None = None
    price_characteristic: str = ""
    decimal_separator: str = ""
    blank_is_any: bool = False
    drawing: str = ""


@dataclass
class Definition:
    """`messages` holds the modeler's words for a table, by its name. `notes` keeps the skipped sheets for export."""

    settings: Settings = field(default_factory=Settings)
    characteristics: list[CharacteristicDef] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    messages: dict[str, str] = field(default_factory=dict)
    rules: list[RuleDef] = field(default_factory=list)
    items: list[ItemDef] = field(default_factory=list)
    references: list[ReferenceDef] = field(default_factory=list)
    notes: list[tuple[str, list[list[str]]]] = field(default_factory=list)

    def item_tables(self) -> list[Table]:
        return [item.table(self.characteristics[0].name) for item in self.items]

    def condition_rows(self) -> Iterator[tuple[str, dict[str, Cell]]]:
        """Each row of an item or reference, with a phrase that names it."""
        for item in self.items:
            yield from ((f"item {item.name}", row) for row in item.rows)
        for reference in self.references:
            yield f"reference {reference.name}", reference.cells

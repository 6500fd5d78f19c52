"""The product model that every reader ends in and every version stores."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from typing import Annotated

from catalog.drawings.registry import DRAWINGS
from catalog.product.fields import fitting
from catalog.product.fields.declaring import Field
from catalog.product.fields.kinds import (
    Amount,
    KnownValue,
    KnownValues,
    Line,
    NewValue,
    OneOf,
    Priority,
    Prose,
    Scope,
    Swatch,
    Tick,
)
from catalog.product.fields.options import Attributes, Code, HowMany, Layer, Length, Pattern, Picks, Step
from catalog.product.fields.translations import Translated, Translations
from catalog.product.lineage import Rename
from catalog.syntax.names import name_key
from catalog.syntax.problems import Unreadable
from engine.cells import ANY, Cell, Member
from engine.domains import Domain, Kind
from engine.tables import Table

_KINDS = {"text": "text", "integer": "integer", "decimal": "decimal"}
_SEPARATORS = {".": ".", ",": ",", "point": ".", "comma": ","}
_DRAWING = OneOf({word: word for word in DRAWINGS}, {"": "None"} | {word: d.title for word, d in DRAWINGS.items()})
_RENAMING = "Renaming it in the workbench carries through every table and rule."

Label = Annotated[str, Field("Label", Line(), "What customers see, if that differs.", translated=True)]
Description = Annotated[str, Field("Description", Prose(), translated=True)]
InOtherLanguages = Annotated[Translations, Field("Translations", Translated(), in_sheet=False, in_form=False)]


@dataclass
class ValueDef:
    member: Annotated[Member, Field("Value", NewValue(), _RENAMING, required=True)]
    _: KW_ONLY
    label: Label = ""
    price: Annotated[Decimal | None, Field("Price", Amount(), "Added to the base price.", label="Surcharge")] = None
    band: Annotated[
        bool,
        Field(
            "Price band",
            Tick(),
            "It only prices or labels numbers that are on sale, and puts none on sale.",
            fits=fitting.tick,
        ),
    ] = False
    swatch: Annotated[str, Field("Swatch", Swatch(), "A colour such as #b91c1c or navy.")] = ""
    image: Annotated[
        str, Field("Image", Line(), "An uploaded picture's name, such as oak.png or frame-{Colour}.png.")
    ] = ""
    description: Description = ""
    attributes: Annotated[
        dict[str, str],
        Field("Attributes", Attributes(), "For formulas. One on each line, such as Weight = 420.", in_sheet=False),
    ] = field(default_factory=dict)
    translations: InOtherLanguages = field(default_factory=dict)

    @property
    def is_described(self) -> bool:
        return self != ValueDef(self.member)


@dataclass
class CharacteristicDef:
    """A numeric characteristic takes the union of those of its `values` that are no price bands."""

    name: Annotated[str, Field("Name", Line(), f"What tables and rules call it. {_RENAMING}", required=True)]
    _: KW_ONLY
    label: Label = ""
    group: Annotated[str, Field("Group", Line(), "The heading under which it is shown.", translated=True)] = ""
    kind: Annotated[
        Kind, Field("Type", OneOf(_KINDS), "text, integer or decimal. Only the last two take intervals.")
    ] = "text"
    unit: Annotated[str, Field("Unit", Line(), "Such as cm.", translated=True)] = ""
    # This one cell stands for `free` too, so `Terms` reads and writes it.
    values: Annotated[
        list[ValueDef],
        Field(
            "Values",
            Prose(),
            "Separated by semicolons. Leave it blank to take them from the tables, or write * for free text.",
            in_form=False,
        ),
    ] = field(default_factory=list)
    inferred: Annotated[
        bool,
        Field(
            "From tables",
            Tick(),
            "In a file, the tables say which values there are, and Values only their order.",
            fits=fitting.tick,
        ),
    ] = False
    free: Annotated[bool, Field("Free text", Tick(), "Customers may type any text.", in_sheet=False)] = False
    default: Annotated[Member | None, Field("Default", KnownValue(), "A suggestion. It never blocks anything.")] = None
    priority: Annotated[int, Field("Priority", Priority(), "A repair gives up choices of low priority first.")] = 1
    hidden: Annotated[bool, Field("Hidden", Tick(), "Customers neither see it nor choose it.")] = False
    description: Description = ""
    step: Annotated[
        Decimal | None,
        Field("Step", Step(), "Only every so many numbers, from the low end of each range.", fits=fitting.step),
    ] = None
    optional: Annotated[
        bool, Field("Optional", Tick(), "It may be left without a value, written (none).", fits=fitting.tick)
    ] = False
    applies_when: Annotated[
        str,
        Field("Applies when", Code(), "A rule such as Drive = Electric. Otherwise it is (none).", fits=fitting.rule),
    ] = ""
    multiple: Annotated[
        HowMany | None,
        Field("Multiple", Picks(), "yes to tick any number of values, or how many, such as 1 - 3.", fits=fitting.picks),
    ] = None
    formula: Annotated[
        str, Field("Formula", Code(), "Such as Width * Height. It is then computed, not chosen.", fits=fitting.formula)
    ] = ""
    max_length: Annotated[
        int | None, Field("Max length", Length(), "The most characters of free text.", fits=fitting.length)
    ] = None
    pattern: Annotated[
        str,
        Field("Pattern", Pattern(), "What free text must match, such as [A-Z]+ for capitals.", fits=fitting.pattern),
    ] = ""
    private: Annotated[
        bool, Field("Private", Tick(), "Hidden, and left out of the API's answers as well.", fits=fitting.tick)
    ] = False
    layer: Annotated[
        int | None,
        Field(
            "Layer",
            Layer(),
            "In the product's picture, higher numbers lie on top. Write no to leave its values' images out.",
            fits=fitting.layer,
        ),
    ] = None
    translations: InOtherLanguages = field(default_factory=dict)

    @property
    def title(self) -> str:
        return self.label or self.name

    @property
    def labelled(self) -> str:
        return self.name if self.title == self.name else f"{self.name} ({self.label})"

    @property
    def numeric(self) -> bool:
        return self.kind != "text"

    @property
    def members(self) -> list[Member]:
        """The values and ranges on sale."""
        return [value.member for value in self.values if not value.band]

    @property
    def unseen(self) -> bool:
        return self.hidden or self.private

    @property
    def can_be_none(self) -> bool:
        return (self.optional or bool(self.applies_when)) and self.multiple is None

    @property
    def is_plain(self) -> bool:
        """Whether every variant gives it exactly one of its own values."""
        return not (self.formula or self.can_be_none or self.multiple)

    def domain(self) -> Domain:
        """What a cell in its column can name."""
        return self.own_domain().with_no_value() if self.can_be_none else self.own_domain()

    def own_domain(self) -> Domain:
        if self.formula:
            return Domain.decimal(self.name, ANY)
        if not self.numeric:
            return Domain.text(self.name, map(str, self.members), free=self.free)
        try:
            return Domain.numeric(self.name, self.kind, Cell.of(*self.members), step=self.step)
        except ValueError as error:
            raise Unreadable(str(error)) from None


@dataclass
class RuleDef:
    name: str
    text: str
    message: str = ""
    translations: Translations = field(default_factory=dict)


@dataclass
class PriceLineDef:
    name: str
    amount: str
    when: str = ""
    translations: Translations = field(default_factory=dict)


@dataclass
class ItemDef:
    """Used by the variants that match any of `rows`; a row leaves out the characteristics that do not matter.

    A `formula` takes the place of `quantity`.
    """

    name: str
    set: str = ""
    quantity: Decimal = Decimal(1)
    rows: list[dict[str, Cell]] = field(default_factory=list)
    formula: str = ""
    translations: Translations = field(default_factory=dict)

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

    name: Annotated[str, Field("Name", Line(), required=True, translated=True)] = ""
    description: Description = ""
    currency: Annotated[str, Field("Currency", Line(), "Such as EUR.")] = ""
    # Rules are kept as text, so changing this in a form would change what they say.
    decimal_separator: Annotated[str, Field("Decimal separator", OneOf(_SEPARATORS), in_form=False)] = ""
    base_price: Annotated[Decimal | None, Field("Base price", Amount(), "Surcharges are added to it.")] = None
    price_characteristic: Annotated[
        str, Field("Price characteristic", Line(), "A characteristic whose value is a price.")
    ] = ""
    blank_is_any: Annotated[
        bool, Field("Blank cells", Tick(yes="any", no="error"), label="A blank cell in a table means any value")
    ] = False
    drawing: Annotated[str, Field("Drawing", _DRAWING, label="Live drawing")] = ""
    article_number: Annotated[
        str,
        Field("Article number", Code(), "A template such as RB-{Fabric.Code}-{Width}x{Height}.", fits=fitting.anything),
    ] = ""
    image: Annotated[
        str, Field("Image", Code(), "The picture that lies under those of the values.", fits=fitting.anything)
    ] = ""
    translations: InOtherLanguages = field(default_factory=dict)
    # Switching it off in a form would make one name of two.
    case_matters: Annotated[
        bool,
        Field(
            "Letter case matters",
            Tick(),
            "Characteristics or values whose names differ only in letter case stay apart.",
            in_form=False,
            fits=fitting.tick,
        ),
    ] = False

    def key(self, name: str) -> str:
        """What no two characteristics may have in common."""
        return name_key(name, self.case_matters)

    def scope(self, values: KnownValues | None = None) -> Scope:
        return Scope(self.decimal_separator, self.currency, values)


@dataclass
class Definition:
    """By a table's name, `messages` holds the modeler's words for it, and `conditions` the rule under which it binds.
    `notes` keeps the skipped sheets for export."""

    settings: Settings = field(default_factory=Settings)
    characteristics: list[CharacteristicDef] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    messages: dict[str, str] = field(default_factory=dict)
    rules: list[RuleDef] = field(default_factory=list)
    items: list[ItemDef] = field(default_factory=list)
    references: list[ReferenceDef] = field(default_factory=list)
    notes: list[tuple[str, list[list[str]]]] = field(default_factory=list)
    conditions: dict[str, str] = field(default_factory=dict)
    pricing: list[PriceLineDef] = field(default_factory=list)
    # Of each table's Name and Message, by its name.
    table_translations: dict[str, Translations] = field(default_factory=dict)
    # The names of the tables that are shown and downloaded as cross tables. It changes nothing that they mean.
    crossed: set[str] = field(default_factory=set, compare=False)
    # Where a picture was replaced: by its folded name, the name under which the new one is stored.
    replaced_pictures: dict[str, str] = field(default_factory=dict, compare=False)
    # The renamings that led to these names, oldest first. They are history, and no part of the model.
    renames: list[Rename] = field(default_factory=list, compare=False)
    # The names of all tables, where the model was opened without the rows of some.
    unread_tables: list[str] = field(default_factory=list)
    # Only while a file is read: where each formula stands in it, by its subject, and what was skipped in doubt.
    places: dict[str, str] = field(default_factory=dict, compare=False)
    doubts: list[str] = field(default_factory=list, compare=False)

    @property
    def table_names(self) -> list[str]:
        return self.unread_tables or [table.name for table in self.tables]

    def condition_rows(self) -> Iterator[tuple[str, dict[str, Cell]]]:
        """Each row of an item or reference, with a phrase that names it."""
        for item in self.items:
            yield from ((f"item {item.name}", row) for row in item.rows)
        for reference in self.references:
            yield f"reference {reference.name}", reference.cells

"""The Model, Characteristics and Values sheets."""

from collections.abc import Callable
from functools import partial
from typing import Any

from catalog.definition import CharacteristicDef, Settings
from catalog.formats import fields
from catalog.formats.grid import Raw, Sheet, text_of
from catalog.formats.header import Form
from catalog.formats.problems import Log, Unreadable
from catalog.formats.text import fold, line, misspelling, prose, quote
from catalog.formats.vocabulary import Terms, Vocabulary
from engine.cells import Cell, Member
from engine.domains import Domain

CHARACTERISTIC_COLUMNS = [
    "Name",
    "Label",
    "Group",
    "Type",
    "Unit",
    "Values",
    "Default",
    "Priority",
    "Hidden",
    "Description",
]
VALUE_COLUMNS = ["Characteristic", "Value", "Label", "Price", "Swatch", "Image", "Description"]
SETTINGS = {
    "Name": "name",
    "Description": "description",
    "Currency": "currency",
    "Decimal separator": "decimal_separator",
    "Base price": "base_price",
    "Price characteristic": "price_characteristic",
    "Blank cells": "blank_is_any",
    "Drawing": "drawing",
}
TABLE_NAME, TABLE_MESSAGE = "Table name", "Table message"


class ModelSheet:
    """`per_table[key][folded sheet name]` holds the rows such as `Table message: Prints`, with their row numbers."""

    def __init__(self, sheet: Sheet, log: Log) -> None:
        self.sheet, self.log = sheet, log
        self.settings = Settings()
        self.per_table: dict[str, dict[str, tuple[str, int]]] = {TABLE_NAME: {}, TABLE_MESSAGE: {}}
        self.left = min((sheet.filled(row)[0] for row in sheet.rows), default=0)
        self.rows: dict[str, int] = {}
        for row in sheet.rows:
            with log.at(sheet.name, row, self.left):
                self._find(row)
        for key, attribute in SETTINGS.items():
            if key in self.rows and (raw := sheet.get(self.rows[key], self.left + 1)) != "":
                with log.at(sheet.name, self.rows[key], self.left + 1):
                    setattr(self.settings, attribute, self._reader(attribute)(raw))

    def _find(self, row: int) -> None:
        written = line(text_of(self.sheet.get(row, self.left)))
        name, _, table = written.partition(":")
        key = next((key for key in (*SETTINGS, *self.per_table) if fold(key) == fold(name)), None)
        if key in self.per_table:
            value = text_of(self.sheet.get(row, self.left + 1))
            self.per_table[key][fold(table)] = line(value) if key == TABLE_NAME else prose(value), row
        elif key in self.rows:
            raise Unreadable(f"{key} is given twice")
        elif key:
            self.rows[key] = row
            if len(self.sheet.filled(row)) > 2 and not self.sheet.merges:
                self.log.note(self.sheet.name, f"skipped the cells after the value of {key}", row, self.left + 2)
        elif meant := misspelling(name, SETTINGS):
            raise Unreadable(f"there is no setting {quote(written)}; did you mean {quote(meant)}?")
        else:
            self.log.note(self.sheet.name, f"skipped {quote(written)}, which is no setting", row, self.left)

    def _reader(self, attribute: str) -> Callable[[Raw], Any]:
        readers: dict[str, Callable[[Raw], Any]] = {
            "description": lambda raw: prose(text_of(raw)),
            "decimal_separator": partial(fields.one_of, {".": ".", ",": ",", "point": ".", "comma": ","}),
            "base_price": lambda raw: fields.amount(raw, self.settings.decimal_separator, self.settings.currency),
            "blank_is_any": partial(fields.one_of, {"error": False, "any": True}),
            "drawing": partial(fields.one_of, {"t-shirt": "t-shirt"}),
        }
        return readers.get(attribute, lambda raw: line(text_of(raw)))


def read_characteristics(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> Callable[[], None]:
    """Returns a function that reads the defaults, to be called once all values are known."""
    form = Form(sheet, CHARACTERISTIC_COLUMNS[:1], CHARACTERISTIC_COLUMNS[1:], log)
    form.skip_others()
    declared: dict[int, Terms] = {}
    for row in form.rows():
        priority = form.read(row, "Priority", fields.priority)
        characteristic = CharacteristicDef(
            name=form.line(row, "Name", required=True),
            kind=form.read(row, "Type", partial(fields.one_of, fields.KINDS)) or "text",
            label=form.line(row, "Label"),
            group=form.line(row, "Group"),
            unit=form.line(row, "Unit"),
            priority=1 if priority is None else priority,
            hidden=bool(form.read(row, "Hidden", partial(fields.one_of, fields.YES_NO))),
            description=form.prose(row, "Description"),
        )
        if characteristic.name:
            with log.at(sheet.name, row, form.columns["Name"]):
                declared[row] = terms = vocabulary.add(characteristic)
                form.read(row, "Values", partial(fields.declare_values, terms))
                terms.close()

    def read_defaults() -> None:
        for row, terms in declared.items():
            if not terms.characteristic.values and not terms.characteristic.free:
                message = f"{terms.characteristic.name} has no values: none is listed here, and no table mentions one"
                log.problem(sheet.name, message, row, form.columns.get("Values", form.columns["Name"]))
            terms.characteristic.default = form.read(row, "Default", partial(fields.single_value, terms))

    return read_defaults


def read_values(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    form = Form(sheet, VALUE_COLUMNS[:2], VALUE_COLUMNS[2:], log)
    form.skip_others()
    settings = vocabulary.definition.settings
    declared = [characteristic.name for characteristic in vocabulary.definition.characteristics]
    described: set[tuple[str, Member]] = set()

    def characteristic(raw: Raw) -> Terms:
        name = line(text_of(raw))
        if vocabulary.find(name) or misspelling(name, declared):
            return vocabulary[name]
        return vocabulary.add(CharacteristicDef(name))

    def members(terms: Terms, raw: Raw) -> tuple[Member, ...]:
        cell, name = terms.cell(raw), terms.characteristic.name
        if cell.negated:
            raise Unreadable("name the values themselves here, not * or <>")
        if terms.characteristic.numeric and not terms.learns and not _covers(terms, cell):
            raise Unreadable(f"{quote(text_of(raw))} reaches outside the values of {name}, which are {terms.ranges()}")
        if not described.isdisjoint(own := {(name, member) for member in cell.members}):
            raise Unreadable(f"{quote(text_of(raw))} of {name} is listed twice")
        described.update(own)
        return cell.members

    for row in form.rows():
        terms = form.read(row, "Characteristic", characteristic, required=True)
        for member in (terms and form.read(row, "Value", partial(members, terms), required=True)) or ():
            assert terms is not None
            value = terms.add(member)
            value.label, value.image = form.line(row, "Label"), form.line(row, "Image")
            value.price = form.read(
                row, "Price", lambda raw: fields.amount(raw, settings.decimal_separator, settings.currency)
            )
            value.swatch = form.read(row, "Swatch", fields.swatch) or ""
            value.description = form.prose(row, "Description")
    for terms in vocabulary:
        terms.close()


def _covers(terms: Terms, cell: Cell) -> bool:
    """Whether every number of the cell is a value of the characteristic."""
    own = Cell.of(*(value.member for value in terms.characteristic.values))
    domain = Domain.numeric("", terms.characteristic.kind, cell).refined([own])
    return domain.mask(own) == domain.full

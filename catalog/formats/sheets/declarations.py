"""The Model and Characteristics sheets, and the columns of the Values sheet."""

from collections.abc import Callable, Iterable
from functools import partial

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.header import HeadedSheet
from catalog.product.definition import CharacteristicDef, Settings, ValueDef
from catalog.product.field_types import Scope
from catalog.product.fields import Field, sheet_fields
from catalog.product.vocabulary import Terms, Vocabulary, member_key
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import text_of
from catalog.syntax.text import fold, line, misspelling, prose, quote
from engine.cells import Member

SETTINGS = {field.header: field for field in sheet_fields(Settings)}
CHARACTERISTIC_COLUMNS = {field.header: field for field in sheet_fields(CharacteristicDef)}
VALUE_COLUMNS = {field.header: field for field in sheet_fields(ValueDef)}
OWNER = "Characteristic"  # the first column of the Values sheet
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
        for key, field in SETTINGS.items():
            if key in self.rows and (raw := sheet.get(self.rows[key], self.left + 1)) != "":
                with log.at(sheet.name, self.rows[key], self.left + 1):
                    setattr(self.settings, field.attribute, field.type.read(raw, self.settings.scope()))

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


def read_fields(headed: HeadedSheet, row: int, thing: object, fields: Iterable[Field], scope: Scope) -> None:
    for field in fields:
        value = headed.read(row, field.header, partial(field.type.read, scope=scope), required=field.required)
        if value is not None:
            setattr(thing, field.attribute, value)


def read_characteristics(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> Callable[[], None]:
    """Returns a function that reads the fields that name a value, to be called once all values are known."""
    headed = HeadedSheet(sheet, ["Name"], CHARACTERISTIC_COLUMNS, log)
    headed.skip_others()
    settings = vocabulary.definition.settings
    fields = [field for header, field in CHARACTERISTIC_COLUMNS.items() if header != "Values"]
    early, late = [f for f in fields if not f.type.needs_values], [f for f in fields if f.type.needs_values]
    declared: dict[int, Terms] = {}
    orders: dict[int, Terms] = {}
    for row in headed.rows():
        characteristic = CharacteristicDef("")
        read_fields(headed, row, characteristic, early, settings.scope())
        if characteristic.name:
            with log.at(sheet.name, row, headed.columns["Name"]):
                declared[row] = terms = vocabulary.add(characteristic)
                listing = orders.setdefault(row, terms.scratch()) if characteristic.inferred else terms
                headed.read(row, "Values", listing.declare)
                characteristic.free |= listing.characteristic.free
                terms.close()

    def finish() -> None:
        for row, terms in declared.items():
            if row in orders:
                for member in _put_in_order(terms, orders[row]):
                    cause = (
                        f"{quote(terms.shown(member))} is left out, since no table mentions it and From tables is yes"
                    )
                    log.note(sheet.name, cause, row, headed.columns["Values"])
            if not terms.characteristic.members and not terms.characteristic.free:
                message = f"{terms.characteristic.name} has no values: none is listed here, and no table mentions one"
                log.problem(sheet.name, message, row, headed.columns.get("Values", headed.columns["Name"]))
            read_fields(headed, row, terms.characteristic, late, settings.scope(terms))

    return finish


def _put_in_order(terms: Terms, listed: Terms) -> list[Member]:
    """Sort the values as listed, with new ones last. Returns those that were listed in vain."""
    ranks = {key: rank for rank, key in enumerate(listed.known)}
    terms.characteristic.values.sort(key=lambda value: ranks.get(member_key(value.member), len(ranks)))
    return [value.member for key, value in listed.known.items() if key not in terms.known]

"""The Model sheet, and what the sheets with declared fields share."""

from collections.abc import Iterable, Mapping
from functools import partial

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.header import HeadedSheet
from catalog.product.definition import CharacteristicDef, Settings, ValueDef
from catalog.product.fields.declaring import Field, sheet_fields, translatable
from catalog.product.fields.kinds import Scope
from catalog.product.fields.translations import Translations, key_of, kind_of
from catalog.syntax.problems import Log, Problem, Unreadable
from catalog.syntax.raw import Damaged, shown, text_of
from catalog.syntax.text import fold, line, misspelling, prose, quote

SETTINGS = {field.header: field for field in sheet_fields(Settings)}
CHARACTERISTIC_COLUMNS = {field.header: field for field in sheet_fields(CharacteristicDef)}
VALUE_COLUMNS = {field.header: field for field in sheet_fields(ValueDef)}
OWNER = "Characteristic"  # the first column of the Values sheet
TABLE_NAME, TABLE_MESSAGE, TABLE_CONDITION = "Table name", "Table message", "Table applies when"
# The key of a translation of each, as in `Table message:de: Prints`.
TABLE_TEXTS = {"Name": TABLE_NAME, "Message": TABLE_MESSAGE}


class ModelSheet:
    """`per_table[key][folded sheet name]` holds the rows such as `Table message: Prints`, with their row numbers.
    `translated[folded sheet name]` holds the translations of these likewise."""

    def __init__(self, sheet: Sheet, log: Log) -> None:
        self.sheet, self.log = sheet, log
        self.settings = Settings()
        self.per_table: dict[str, dict[str, tuple[str, int]]] = {TABLE_NAME: {}, TABLE_MESSAGE: {}, TABLE_CONDITION: {}}
        self.translated: dict[str, tuple[Translations, int]] = {}
        self.left = min((sheet.filled(row)[0] for row in sheet.rows), default=0)
        self.rows: dict[str, int] = {}
        for row in sheet.rows:
            with log.at(sheet.name, row, self.left):
                self._find(row)
        for key, field in SETTINGS.items():
            if key in self.rows and (raw := sheet.get(self.rows[key], self.left + 1)) != "":
                with log.at(sheet.name, self.rows[key], self.left + 1):
                    setattr(self.settings, field.attribute, field.type.read(raw, self.settings.scope()))

    def place(self, row: int) -> str:
        return Problem(self.sheet.name, "", row, self.left + 1).place

    def _read_translation(self, written: str, row: int) -> bool:
        """Returns whether the row holds one."""
        name, _, rest = written.partition(":")
        language, _, table = rest.partition(":")
        of_a_table = next((text for text, key in TABLE_TEXTS.items() if fold(key) == fold(name)), None)
        if of_a_table and table and (key := key_of(f"{of_a_table}:{language}", TABLE_TEXTS)):
            translations = self.translated.setdefault(fold(table), ({}, row))[0]
        elif key := key_of(written, translatable(Settings)):
            translations = self.settings.translations
        else:
            return False
        if key in translations:
            raise Unreadable(f"{quote(written)} is given twice")
        if text := kind_of(key).read(self.sheet.get(row, self.left + 1), Scope()):
            translations[key] = text
        return True

    def _find(self, row: int) -> None:
        written = line(text_of(self.sheet.get(row, self.left)))
        if self._read_translation(written, row):
            return
        name, _, table = written.partition(":")
        key = next((key for key in (*SETTINGS, *self.per_table) if fold(key) == fold(name)), None)
        if key in self.per_table:
            value = text_of(self.sheet.get(row, self.left + 1))
            if key == TABLE_CONDITION and fold(table) in self.per_table[key]:
                raise Unreadable(f"{quote(written)} is given twice; join the two rules with and")
            self.per_table[key][fold(table)] = line(value) if key == TABLE_NAME else prose(value), row
        elif key in self.rows:
            raise Unreadable(f"{key} is given twice")
        elif key:
            self.rows[key] = row
            if len(self.sheet.filled(row)) > 2 and not self.sheet.merges:
                self.log.note(self.sheet.name, f"skipped the cells after the value of {key}", row, self.left + 2)
        elif meant := misspelling(name, (key for key, field in SETTINGS.items() if not field.fits)):
            raise Unreadable(f"there is no setting {quote(written)}; did you mean {quote(meant)}?")
        elif meant := misspelling(name, (*SETTINGS, TABLE_CONDITION)):
            self.log.doubt(
                self.sheet.name, f"skipped {quote(written)}; is it meant to be {quote(meant)}?", row, self.left
            )
        else:
            self.log.note(self.sheet.name, f"skipped {quote(written)}, which is no setting", row, self.left)


def read_fields(headed: HeadedSheet, row: int, thing: object, fields: Iterable[Field], scope: Scope) -> None:
    for field in fields:
        value = headed.read(row, field.header, partial(field.type.read, scope=scope), required=field.required)
        if value is not None:
            setattr(thing, field.attribute, value)


def newer(fields: Mapping[str, Field]) -> list[str]:
    return [header for header, field in fields.items() if field.fits]


def fitting_fields(headed: HeadedSheet, fields: Mapping[str, Field], things: Mapping[int, object]) -> list[Field]:
    """Leave out, with a doubt, each column that evidently means something else. `things` has what each row is about."""

    def misfit(field: Field) -> int | None:
        for row, thing in things.items() if field.fits and field.header in headed.columns else ():
            raw = headed.raw(row, field.header)
            if field.fits and raw != "" and not isinstance(raw, Damaged) and not field.fits(shown(raw), thing):
                return row
        return None

    fitting = []
    for header, field in fields.items():
        if (row := misfit(field)) is None:
            fitting.append(field)
        else:
            cause = f"the whole column {quote(header)} is skipped, since {quote(shown(headed.raw(row, header)))}"
            question = f"does not fit here. Is it meant as Varitab's {header}? ({field.help})"
            headed.doubt(headed.columns[header], f"{cause} {question}", row)
    return fitting

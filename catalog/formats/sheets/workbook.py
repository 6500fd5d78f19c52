"""From sheets to a product model."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.characteristics_sheet import CharacteristicsSheet
from catalog.formats.sheets.condition_sheets import CONDITION_SHEETS, PRICING_COLUMNS
from catalog.formats.sheets.cross_tables import axes_of
from catalog.formats.sheets.declarations import TABLE_CONDITION, TABLE_MESSAGE, TABLE_NAME, ModelSheet
from catalog.formats.sheets.formula_checks import check_model_formulas, doubt_thousands
from catalog.formats.sheets.header import names_in
from catalog.formats.sheets.table_sheets import TableReader
from catalog.formats.sheets.values_sheet import read_values
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.fields.translations import key_of
from catalog.product.formulas.reading import Formulas
from catalog.product.pricing import prices_of
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.ordering import expected_order
from catalog.syntax.problems import Log, Unreadable, refuse
from catalog.syntax.raw import shown
from catalog.syntax.text import fold, line, prose, quote
from engine.cells import Interval

# A sheet named Pricing is special only with the right header.
_SPECIAL = {"model", "characteristics", "values", *map(fold, CONDITION_SHEETS)} - {"pricing"}


def is_skipped(name: str) -> bool:
    return fold(name) in ("notes", "readme", "read me") or fold(name).startswith(("#", "_"))


def is_table(name: str) -> bool:
    return fold(name) not in _SPECIAL and not is_skipped(name)


def table_sheets(sheets: Sequence[Sheet]) -> list[Sheet]:
    """A lone sheet is a table whatever it is called, unless it is nothing but a list of characteristics."""
    filled = [sheet for sheet in sheets if sheet.rows]
    lone = len(filled) == 1 and fold(filled[0].name) != "characteristics"
    return filled if lone else [sheet for sheet in filled if is_table(sheet.name)]


def read_declarations(
    special: Mapping[str, Sheet], definition: Definition, log: Log
) -> tuple[ModelSheet, Vocabulary, CharacteristicsSheet | None]:
    """Read the sheets Model, Characteristics and Values, which `special` has by folded name."""
    model = ModelSheet(special.get("model", Sheet("Model")), log)
    definition.settings = model.settings
    vocabulary = Vocabulary(definition)
    declaring = special.get("characteristics")
    declared = None if declaring is None else CharacteristicsSheet(declaring, vocabulary, log)
    if "values" in special:
        read_values(special["values"], vocabulary, log)
    return model, vocabulary, declared


def read_workbook(source: str, sheets: Sequence[Sheet], log: Log) -> Definition:
    tables = table_sheets(sheets)
    definition = Definition()
    special = _sort(sheets, tables, definition, log)
    model, vocabulary, declared = read_declarations(special, definition, log)
    for terms in vocabulary:
        own = terms.characteristic
        own.inferred |= not (own.members or own.free or own.formula)
        terms.learns |= own.inferred
    for sheet in tables if special or len(tables) > 1 else ():
        if is_pricing(sheet, vocabulary, log):
            special["pricing"] = sheet
    conditions = _read_tables(
        [sheet for sheet in tables if sheet is not special.get("pricing")], model, vocabulary, log
    )
    for terms in vocabulary:
        if terms.learns and not terms.characteristic.numeric:
            _note_lookalikes(source, terms.characteristic, log)
        if terms.characteristic.inferred:
            _sort_values(terms.characteristic)
        terms.close()
    formulas = Formulas(vocabulary)
    if declared:
        declared.finish()
        declared.check_formulas(formulas)
    check_model_formulas(model, conditions, formulas, log)
    for name, kind in CONDITION_SHEETS.items():
        if fold(name) in special:
            kind.read(special[fold(name)], formulas, log)
    if definition.settings.price_characteristic:
        with log.at(model.sheet.name, model.rows["Price characteristic"], model.left + 1):
            definition.settings.price_characteristic = vocabulary[
                model.settings.price_characteristic
            ].characteristic.name
            prices_of(definition)
    log.check()
    doubt_thousands(source, formulas, log)
    for characteristic in (c for c in definition.characteristics if not (c.members or c.free or c.formula)):
        table = next((table.name for table in definition.tables if characteristic.name in table.columns), source)
        log.problem(table, f"{characteristic.name} has no values: no row mentions one, and none is declared")
    if not definition.characteristics:
        refuse(source, "there is no table in it; a table is a header of characteristics with rows of values below")
    log.check()
    return definition


def is_pricing(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> bool:
    """With other columns it is a table, and so it is where Amount is a declared characteristic."""
    if fold(sheet.name) != "pricing":
        return False
    rows = (names_in(sheet, row) for row in islice(sheet.rows, 50))
    headers = ({fold(name) for name in names if not key_of(name, ["Name"])} for names in rows)
    header, own = next((names for names in headers if "amount" in names), None), set(map(fold, PRICING_COLUMNS))
    if header is None or (vocabulary.find("Amount") and header != own):
        return False
    if (others := header - own) and len(header & own) > 1:
        cause = (
            f"it is read as a table of combinations and adds no prices, since it has the column {quote(min(others))}"
        )
        log.doubt(sheet.name, f"{cause}. Are these price lines? Then keep only Name, Amount and When")
    return not others


def _sort_values(characteristic: CharacteristicDef) -> None:
    """Values that come from the tables stay in the order of their rows, unless they are sizes or numbers."""
    if characteristic.numeric:
        characteristic.values.sort(key=lambda v: v.member.start if isinstance(v.member, Interval) else ())
    elif order := expected_order([str(value.member) for value in characteristic.values]):
        characteristic.values.sort(key=lambda value: order(str(value.member)))


def _note_lookalikes(source: str, characteristic: CharacteristicDef, log: Log) -> None:
    """Where no list of values catches a slip, at least say which values differ only in punctuation or zeros."""
    seen: dict[str, str] = {}
    for text in (str(value.member) for value in characteristic.values):
        likeness = re.sub(r"(?<=\d)[.,]0+$|[\s.,;:_]", "", fold(text))
        if (other := seen.setdefault(likeness, text)) != text:
            log.note(source, f"{quote(other)} and {quote(text)} are read as two values of {characteristic.name}")


def _sort(sheets: Sequence[Sheet], tables: list[Sheet], definition: Definition, log: Log) -> dict[str, Sheet]:
    """Return the special sheets by folded name, and keep the skipped ones as notes."""
    special, seen, table_ids = {}, set(), set(map(id, tables))
    for sheet in sheets:
        with log.at(sheet.name):
            sheet.name = line(sheet.name)
            if fold(sheet.name) in seen:
                raise Unreadable("two sheets have this name")
            seen.add(fold(sheet.name))
            if not sheet.rows:
                log.note(sheet.name, "skipped, since it is empty")
            elif id(sheet) in table_ids:
                continue
            elif is_skipped(sheet.name):
                log.note(sheet.name, "skipped, as its name asks")
                definition.notes.append((sheet.name, _as_text(sheet)))
            else:
                special[fold(sheet.name)] = sheet
    return special


def _as_text(sheet: Sheet) -> list[list[str]]:
    """Long gaps between rows shrink to one empty row."""
    rows: list[list[str]] = []
    for number, cells in sheet.rows.items():
        if number > 1 and number - 1 not in sheet.rows:
            rows.append([])
        rows.append([prose(shown(raw)) for raw in cells])
    return rows


def _read_tables(sheets: list[Sheet], model: ModelSheet, vocabulary: Vocabulary, log: Log) -> dict[str, int]:
    """Returns the row of the Model sheet that holds each table's condition."""
    definition, reader = vocabulary.definition, TableReader(vocabulary, log)
    names, messages, conditions = (dict(model.per_table[key]) for key in (TABLE_NAME, TABLE_MESSAGE, TABLE_CONDITION))
    translated, taken, rows = dict(model.translated), set(), {}
    for sheet in sheets:
        name = names.pop(fold(sheet.name), ("", 0))[0] or sheet.name
        if message := messages.pop(fold(sheet.name), ("", 0))[0]:
            definition.messages[name] = message
        if translations := translated.pop(fold(sheet.name), ({}, 0))[0]:
            definition.table_translations[name] = translations
        condition, row = conditions.pop(fold(sheet.name), ("", 0))
        if condition:
            definition.conditions[name], rows[name] = " ".join(condition.splitlines()), row
        if fold(name) in taken:
            log.problem(sheet.name, f"two tables are named {quote(name)}")
        taken.add(fold(name))
        if (table := reader.read(sheet)) is not None:
            table.name = name
            definition.tables.append(table)
            if sheet.came_crossed and axes_of(table, vocabulary):
                definition.crossed.add(name)
    for sheet_name, (_, row) in [*names.items(), *messages.items(), *conditions.items(), *translated.items()]:
        log.problem(model.sheet.name, f"there is no table on a sheet {quote(sheet_name)}", row, model.left)
    return rows

"""A product model or one table, as sheets that read back to the same model."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import product

from catalog.formats.files.writers import Numeral, Page, numeral
from catalog.formats.sheets.condition_sheets import CONDITION_SHEETS, with_translations
from catalog.formats.sheets.cross_export import crossed_rows
from catalog.formats.sheets.declarations import (
    CHARACTERISTIC_COLUMNS,
    OWNER,
    SETTINGS,
    TABLE_CONDITION,
    TABLE_MESSAGE,
    TABLE_NAME,
    TABLE_TEXTS,
    VALUE_COLUMNS,
)
from catalog.formats.sheets.layouts import Layout, laid_out
from catalog.formats.sheets.table_sheets import is_negative
from catalog.formats.sheets.workbook import is_table
from catalog.product.columns import NOTE
from catalog.product.definition import CharacteristicDef, Definition, Settings
from catalog.product.fields.declaring import Field
from catalog.product.fields.kinds import Scope
from catalog.product.fields.translations import Translations, keys_in
from catalog.product.formulas.attributes import attribute_names
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.cells import write_text
from catalog.syntax.numbers import unambiguous
from catalog.syntax.problems import refuse
from catalog.syntax.text import fold
from engine.cells import NO_VALUE, Cell, Interval, Member
from engine.domains import Domain
from engine.tables import Table


def table_rows(table: Table, vocabulary: Vocabulary) -> Iterator[Sequence[str]]:
    """The header and rows. A set too long for one cell is spread over several rows."""
    yield [write_text(name) for name in table.columns]
    spellings = [[_spellings(vocabulary.column(name), cell) for cell in cells] for name, cells in table.mentions()]
    for codes in table.codes.tolist():
        yield from product(*(column[code] for column, code in zip(spellings, codes, strict=True)))


def _spellings(terms: Terms, cell: Cell) -> list[str]:
    if len(text := terms.write(cell)) <= limits.CELL_LENGTH:
        if terms.characteristic.name.startswith(NOTE):
            return [_number_if_exact(text)]
        return [numeral(text) if terms.holds_numbers else text]
    if cell.negated:
        domain = terms.characteristic.domain().refined([cell])
        if domain.is_free:
            refuse(domain.name, "a cell leaves out more values than a spreadsheet cell can hold")
        return _spellings(terms, domain.cell(mask)) if (mask := domain.mask(cell)) else []
    half = len(cell.members) // 2
    return _spellings(terms, Cell(cell.members[:half])) + _spellings(terms, Cell(cell.members[half:]))


def sheet_name(table: Table, taken: set[str]) -> str:
    """A legal name of at most 31 characters that gives the table its sign, and is not in `taken`, folded."""
    name = re.sub(r"[\\/?*:\[\]]", " ", table.name).strip("' ")
    if table.negative and not is_negative(name):
        name = "NOT " + (name or "Table")
    elif not table.negative and (not name or not is_table(name) or re.match(r"not[-_: ]|history$", fold(name))):
        name = "Table " + name
    return _unique(name, taken)


def _unique(name: str, taken: set[str]) -> str:
    def cut(length: int) -> str:
        return " ".join(name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore").split()).rstrip("' ")

    candidates = (cut(31) if n == 1 else f"{cut(25)} {n}" for n in range(1, len(taken) + 2))
    result = next(candidate for candidate in candidates if fold(candidate) not in taken)
    taken.add(fold(result))
    return result


def workbook_pages(definition: Definition, layout: Layout) -> list[Page]:
    vocabulary = Vocabulary(definition)
    taken = {"pricing"} if definition.pricing else set()
    wanted = definition.crossed if layout in ("written", "compressed") else ()
    crossed = {own.name: crossed_rows(own, vocabulary) for own in definition.tables if own.name in wanted}
    tables = [own if crossed.get(own.name) else laid_out(own, vocabulary, layout) for own in definition.tables]
    names = [sheet_name(table, taken) for table in tables]
    pages = [Page("Model", _settings(definition, tables, names), header=False), *_declarations(vocabulary, tables)]
    for name, table in zip(names, tables, strict=True):
        pages.append(Page(name, crossed.get(table.name) or table_rows(table, vocabulary)))
    for name, kind in CONDITION_SHEETS.items():
        if len(rows := kind.write(vocabulary, ())) > 1:
            pages.append(Page(name, rows))
    for name, notes in definition.notes:
        pages.append(Page(_unique(re.sub(r"[\\/?*:\[\]]", " ", name), taken), notes, header=False))
    return pages


def table_pages(definition: Definition, table: Table, layout: Layout) -> list[Page]:
    """The table first, then just what it takes to read it on its own."""
    own = [c for c in definition.characteristics if c.name in table.columns]
    messages = {name: text for name, text in definition.messages.items() if name == table.name}
    conditions = {name: text for name, text in definition.conditions.items() if name == table.name}
    if conditions or any(c.formula or c.applies_when for c in own):
        own = definition.characteristics
    settings = Settings(
        decimal_separator=definition.settings.decimal_separator if own is definition.characteristics else "",
        case_matters=definition.settings.case_matters,
    )
    alone = Definition(settings, own, [table], messages, conditions=conditions)
    alone.table_translations, alone.crossed = definition.table_translations, definition.crossed
    *declarations, page = workbook_pages(alone, layout)
    return [page, *declarations]


def _settings(definition: Definition, tables: list[Table], sheets: list[str]) -> Iterator[list[str]]:
    for key, field in SETTINGS.items():
        if (text := _written(field, definition.settings, Scope())) or field.required:
            yield [key, text]
    for key in keys_in([definition.settings.translations]):
        yield [key, definition.settings.translations[key]]
    for table, sheet in zip(tables, sheets, strict=True):
        if sheet != table.name:
            yield [f"{TABLE_NAME}: {sheet}", table.name]
        if message := definition.messages.get(table.name):
            yield [f"{TABLE_MESSAGE}: {sheet}", message]
        if condition := definition.conditions.get(table.name):
            yield [f"{TABLE_CONDITION}: {sheet}", condition]
        for key, text in sorted(definition.table_translations.get(table.name, {}).items()):
            header, language = key.split(":")
            yield [f"{TABLE_TEXTS[header]}:{language}: {sheet}", text]


def _declarations(vocabulary: Vocabulary, tables: list[Table]) -> list[Page]:
    mentioned: dict[str, set[Member]] = defaultdict(set)
    for table in tables:
        for name, cells in table.mentions():
            mentioned[name].update(member for cell in cells for member in cell.members)
    characteristics: list[tuple[list[str], Translations]] = []
    values: list[tuple[list[str], Translations]] = []
    attributes = {key: name for terms in vocabulary for key, name in attribute_names(terms).items()}
    for terms in vocabulary:
        own, scope = terms.characteristic, vocabulary.definition.settings.scope(terms)
        if own.inferred and own.numeric and _reaches_outside(own, mentioned[own.name]):
            own = replace(own, inferred=False)
        listed = terms.declaration(own.members)
        # The Values sheet keeps a value that would come from the tables, but that none of them mentions.
        described = [v for v in own.values if v.is_described or (own.inferred and v.member not in mentioned[own.name])]
        if len(listed) > limits.CELL_LENGTH:
            listed, described = terms.declaration([]), own.values
        row = [
            listed if header == "Values" else _written(f, own, scope) for header, f in CHARACTERISTIC_COLUMNS.items()
        ]
        characteristics.append((row, own.translations))
        for value in described:
            texts = {fold(name): text for name, text in value.attributes.items()}
            fields = (_written(field, value, scope) for field in VALUE_COLUMNS.values())
            values.append(
                ([own.name, *fields, *(_number_if_exact(texts.get(key, "")) for key in attributes)], value.translations)
            )
    pages = [Page("Characteristics", with_translations(list(CHARACTERISTIC_COLUMNS), characteristics))]
    if values:
        header = [OWNER, *VALUE_COLUMNS, *map(write_text, attributes.values())]
        pages.append(Page("Values", with_translations(header, values)))
    return pages


def _written(field: Field, thing: object, scope: Scope) -> str:
    text = field.written(thing, scope)
    return numeral(text) if type(getattr(thing, field.attribute)) in (int, Decimal, Interval) else text


def _number_if_exact(text: str) -> str:
    """One such as 1.50 stays text, since an article number would lose its zero."""
    number = numeral(text)
    return number if isinstance(number, Numeral) and unambiguous(Decimal(text)) == text else text


def _reaches_outside(characteristic: CharacteristicDef, mentioned: set[Member]) -> bool:
    """Whether taking the values from these cells would put more numbers on sale."""
    sold = Cell.of(*characteristic.members)
    numbers = Domain.numeric(characteristic.name, characteristic.kind, Cell.of(*mentioned - {NO_VALUE})).refined([sold])
    return numbers.mask(sold) != numbers.full

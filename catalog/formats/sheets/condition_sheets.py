"""The Rules, Pricing, Items and References sheets, read and written. The workbench edits them in the same form."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from catalog.formats.files.sheet import Sheet
from catalog.formats.files.writers import numeral
from catalog.formats.sheets.header import HeadedSheet
from catalog.product.definition import ItemDef, PriceLineDef, ReferenceDef, RuleDef
from catalog.product.fields.kinds import amount, one_of
from catalog.product.fields.translations import Translations, keys_in
from catalog.product.formulas import places
from catalog.product.formulas.reading import Formulas
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.cells import write_text
from catalog.syntax.numbers import unambiguous
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Number, Raw, text_of
from catalog.syntax.text import fold, prose, quote
from engine.cells import ANY, Cell

Rows = list[list[str]]
PRICING_COLUMNS = ("Name", "Amount", "When")


def read_rules(sheet: Sheet, formulas: Formulas, log: Log) -> None:
    vocabulary = formulas.vocabulary
    headed = HeadedSheet(sheet, ["Rule"], ["Name", "Message"], log, ["Name", "Message"])
    headed.skip_others()
    if len(sheet.rows) > limits.RULES:
        log.problem(sheet.name, f"a model has at most {limits.RULES:,} rules")
        return

    checked = partial(_checked, formulas.rule)
    rules = vocabulary.definition.rules = []
    for number, row in enumerate(headed.rows(), 1):
        if text := headed.read(row, "Rule", checked, required=True):
            name = headed.line(row, "Name") or f"Rule {number}"
            rules.append(RuleDef(name, text, headed.prose(row, "Message"), headed.translations(row)))
            _remember(vocabulary, places.rule_of(rules[-1].name), headed.place(row, "Rule"))


def read_pricing(sheet: Sheet, formulas: Formulas, log: Log) -> None:
    headed, vocabulary = HeadedSheet(sheet, ["Amount"], PRICING_COLUMNS, log, ["Name"]), formulas.vocabulary
    settings = vocabulary.definition.settings

    def added(raw: Raw) -> str:
        """A plain amount is read as everywhere else, with the model's separator and currency."""
        if (text := text_of(raw).strip()).endswith("%") and _is_number(text[:-1]):
            raise Unreadable(
                f"{quote(text)} of what? For a share of the price, write Subtotal * {text.replace(',', '.')}"
            )
        if _is_number(raw):
            return unambiguous(amount(raw, settings.decimal_separator, settings.currency))
        return _checked(partial(formulas.formula, priced=True), raw)

    lines = vocabulary.definition.pricing = []
    for number, row in enumerate(headed.rows(), 1):
        name, text = headed.line(row, "Name") or f"Line {number}", headed.read(row, "Amount", added, required=True)
        when = headed.read(row, "When", partial(_checked, partial(formulas.rule, priced=True)))
        lines.append(PriceLineDef(name, text or "", when or "", headed.translations(row)))
        _remember(vocabulary, places.line_of(name), headed.place(row, "Amount"))


def _checked(read: Callable[[str], object], raw: Raw) -> str:
    read(text := prose(text_of(raw)))
    return text


def _is_number(raw: Raw) -> bool:
    return isinstance(raw, Number) or bool(
        re.fullmatch(r"[-+$€£¥\s]*[\d.,'’\s]+(e[-+]?\d+)?[$€£¥]?", text_of(raw), re.I)
    )


def _remember(vocabulary: Vocabulary, subject: str, place: str) -> None:
    known = vocabulary.definition.places
    known[subject] = f"{known[subject].partition(' or ')[0]} or {place}" if subject in known else place


def read_items(sheet: Sheet, formulas: Formulas, log: Log) -> None:
    vocabulary = formulas.vocabulary
    headed = HeadedSheet(sheet, ["Item"], ["Set", "Quantity"], log, ["Item"])
    conditions = _Conditions(headed, vocabulary)
    items: dict[str, ItemDef] = {}
    sets: dict[str, str] = {}
    stated: dict[tuple[str, str], object] = {}

    def quantity(raw: Raw) -> Decimal | str:
        if not _is_number(raw):
            return _checked(formulas.formula, raw)
        if (number := amount(raw, vocabulary.definition.settings.decimal_separator)) <= 0:
            raise Unreadable("a quantity is more than zero")
        return number

    for row in headed.rows():
        name, group = headed.line(row, "Item", required=True), headed.line(row, "Set")
        item = items.setdefault(fold(name), ItemDef(name))
        item.rows.append(conditions.read(row))
        item.translations = headed.translations(row) | item.translations
        for column, value in (
            ("Set", sets.setdefault(fold(group), group)),
            ("Quantity", headed.read(row, "Quantity", quantity)),
        ):
            if value and stated.setdefault((item.name, column), value) != value:
                message = f"another row gives {quote(name)} a different {column}; use another item name"
                log.problem(sheet.name, message, row, headed.columns[column])
            elif value and column == "Quantity" and isinstance(value, str):
                item.formula = value
                vocabulary.definition.places[places.item_of(item.name)] = headed.place(row, column)
            elif value:
                setattr(item, column.lower(), value)
    vocabulary.definition.items = list(items.values())


def read_references(sheet: Sheet, formulas: Formulas, log: Log) -> None:
    vocabulary = formulas.vocabulary
    headed = HeadedSheet(sheet, ["Name", "Expect"], [], log)
    conditions = _Conditions(headed, vocabulary)
    for column, terms in conditions.columns.items():
        if terms.characteristic.formula:
            log.problem(sheet.name, f"{terms.characteristic.name} is computed; name its inputs", headed.header, column)
    expectation = partial(one_of, {"valid": True, "invalid": False})
    vocabulary.definition.references = [
        ReferenceDef(
            headed.line(row, "Name", required=True),
            bool(headed.read(row, "Expect", expectation, required=True)),
            conditions.read(row),
        )
        for row in headed.rows()
    ]


class _Conditions:
    """The columns of a sheet that stand for characteristics."""

    def __init__(self, headed: HeadedSheet, vocabulary: Vocabulary) -> None:
        self.headed = headed
        self.columns: dict[int, Terms] = {}
        for column, name in headed.others.items():
            with headed.log.at(headed.sheet.name, headed.header, column):
                if vocabulary[name] in self.columns.values():
                    raise Unreadable(f"the column {quote(name)} is repeated")
                self.columns[column] = vocabulary[name]

    def read(self, row: int) -> dict[str, Cell]:
        cells = {}
        for column in filter(self.columns.__contains__, self.headed.sheet.filled(row)):
            with self.headed.log.at(self.headed.sheet.name, row, column):
                if (cell := self.columns[column].cell(self.headed.sheet.get(row, column))) != ANY:
                    cells[self.columns[column].characteristic.name] = cell
        return cells


def with_translations(header: list[str], rows: Sequence[tuple[list[str], Translations]]) -> Rows:
    """The header and rows, with a column for each translation that some row has."""
    keys = keys_in(translations for _, translations in rows)
    return [header + keys, *(row + [translations.get(key, "") for key in keys] for row, translations in rows)]


def write_rules(vocabulary: Vocabulary, more_columns: Sequence[str] = ()) -> Rows:
    rows = [([rule.name, rule.text, rule.message], rule.translations) for rule in vocabulary.definition.rules]
    return with_translations(["Name", "Rule", "Message"], rows)


def write_pricing(vocabulary: Vocabulary, more_columns: Sequence[str] = ()) -> Rows:
    rows = [([line.name, numeral(line.amount), line.when], line.translations) for line in vocabulary.definition.pricing]
    return with_translations(list(PRICING_COLUMNS), rows)


def _written(terms: Terms, cell: Cell) -> str:
    return numeral(terms.write(cell)) if terms.holds_numbers else terms.write(cell)


def write_items(vocabulary: Vocabulary, more_columns: Sequence[str] = ()) -> Rows:
    items = vocabulary.definition.items
    facts = [
        ([item.name, item.set, item.formula or numeral(unambiguous(item.quantity))], item.translations)
        for item in items
    ]
    header, *written = with_translations(["Item", "Set", "Quantity"], facts)
    rows = [(own, row) for own, item in zip(written, items, strict=True) for row in item.rows]
    return _with_conditions(header, rows, vocabulary, more_columns)


def write_references(vocabulary: Vocabulary, more_columns: Sequence[str] = ()) -> Rows:
    rows = [([r.name, "valid" if r.valid else "invalid"], r.cells) for r in vocabulary.definition.references]
    return _with_conditions(["Name", "Expect"], rows, vocabulary, more_columns)


def _with_conditions(
    header: list[str], rows: list[tuple[list[str], dict[str, Cell]]], vocabulary: Vocabulary, more: Iterable[str]
) -> Rows:
    used = {*more, *(name for _, cells in rows for name in cells)}
    names = [c.name for c in vocabulary.definition.characteristics if c.name in used]
    body = (own + [_written(vocabulary[n], cells[n]) if n in cells else "" for n in names] for own, cells in rows)
    return [header + [write_text(name) for name in names], *body]


class ConditionSheet(NamedTuple):
    read: Callable[[Sheet, Formulas, Log], None]
    write: Callable[[Vocabulary, Sequence[str]], Rows]


CONDITION_SHEETS = {
    "Rules": ConditionSheet(read_rules, write_rules),
    "Pricing": ConditionSheet(read_pricing, write_pricing),
    "Items": ConditionSheet(read_items, write_items),
    "References": ConditionSheet(read_references, write_references),
}

"""The Rules, Items and References sheets, read and written. The workbench edits them in the same form."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.header import HeadedSheet
from catalog.product.definition import ItemDef, ReferenceDef, RuleDef
from catalog.product.field_types import amount, one_of
from catalog.product.rules import read_rule
from catalog.product.vocabulary import Terms, Vocabulary
from catalog.syntax import limits
from catalog.syntax.cells import write_text
from catalog.syntax.numbers import unambiguous
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Raw, text_of
from catalog.syntax.text import fold, prose, quote
from engine.cells import ANY, Cell

Rows = list[list[str]]


def read_rules(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    headed = HeadedSheet(sheet, ["Rule"], ["Name", "Message"], log)
    headed.skip_others()
    if len(sheet.rows) > limits.RULES:
        log.problem(sheet.name, f"a model has at most {limits.RULES:,} rules")
        return

    def checked(raw: Raw) -> str:
        read_rule(text := prose(text_of(raw)), vocabulary)
        return text

    rules = vocabulary.definition.rules = []
    for number, row in enumerate(headed.rows(), 1):
        if text := headed.read(row, "Rule", checked, required=True):
            rules.append(RuleDef(headed.line(row, "Name") or f"Rule {number}", text, headed.prose(row, "Message")))


def read_items(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    headed = HeadedSheet(sheet, ["Item"], ["Set", "Quantity"], log)
    conditions = _Conditions(headed, vocabulary)
    items: dict[str, ItemDef] = {}
    sets: dict[str, str] = {}
    stated: dict[tuple[str, str], object] = {}

    def quantity(raw: Raw) -> Decimal:
        if (number := amount(raw, vocabulary.definition.settings.decimal_separator)) <= 0:
            raise Unreadable("a quantity is more than zero")
        return number

    for row in headed.rows():
        name, group = headed.line(row, "Item", required=True), headed.line(row, "Set")
        item = items.setdefault(fold(name), ItemDef(name))
        item.rows.append(conditions.read(row))
        for column, value in (
            ("Set", sets.setdefault(fold(group), group)),
            ("Quantity", headed.read(row, "Quantity", quantity)),
        ):
            if value and stated.setdefault((item.name, column), value) != value:
                message = f"another row gives {quote(name)} a different {column}; use another item name"
                log.problem(sheet.name, message, row, headed.columns[column])
            elif value:
                setattr(item, column.lower(), value)
    vocabulary.definition.items = list(items.values())


def read_references(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    headed = HeadedSheet(sheet, ["Name", "Expect"], [], log)
    conditions = _Conditions(headed, vocabulary)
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


def write_rules(vocabulary: Vocabulary, more_columns: Sequence[str] = ()) -> Rows:
    return [["Name", "Rule", "Message"], *([r.name, r.text, r.message] for r in vocabulary.definition.rules)]


def write_items(vocabulary: Vocabulary, more_columns: Sequence[str] = ()) -> Rows:
    rows = [([i.name, i.set, unambiguous(i.quantity)], row) for i in vocabulary.definition.items for row in i.rows]
    return _with_conditions(["Item", "Set", "Quantity"], rows, vocabulary, more_columns)


def write_references(vocabulary: Vocabulary, more_columns: Sequence[str] = ()) -> Rows:
    rows = [([r.name, "valid" if r.valid else "invalid"], r.cells) for r in vocabulary.definition.references]
    return _with_conditions(["Name", "Expect"], rows, vocabulary, more_columns)


def _with_conditions(
    header: list[str], rows: list[tuple[list[str], dict[str, Cell]]], vocabulary: Vocabulary, more: Iterable[str]
) -> Rows:
    used = {*more, *(name for _, cells in rows for name in cells)}
    names = [c.name for c in vocabulary.definition.characteristics if c.name in used]
    body = (own + [vocabulary[n].write(cells[n]) if n in cells else "" for n in names] for own, cells in rows)
    return [header + [write_text(name) for name in names], *body]


class ConditionSheet(NamedTuple):
    read: Callable[[Sheet, Vocabulary, Log], None]
    write: Callable[[Vocabulary, Sequence[str]], Rows]


CONDITION_SHEETS = {
    "Rules": ConditionSheet(read_rules, write_rules),
    "Items": ConditionSheet(read_items, write_items),
    "References": ConditionSheet(read_references, write_references),
}

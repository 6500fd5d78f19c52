"""The Rules, Items and References sheets, read and written. The workbench edits them in the same form."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from catalog.definition import ItemDef, ReferenceDef, RuleDef
from catalog.formats import fields, limits
from catalog.formats.cells import write_text
from catalog.formats.grid import Raw, Sheet, text_of
from catalog.formats.header import Form
from catalog.formats.numbers import unambiguous
from catalog.formats.problems import Log, Unreadable
from catalog.formats.rules import read_rule
from catalog.formats.text import fold, prose, quote
from catalog.formats.vocabulary import Terms, Vocabulary
from engine.cells import ANY, Cell

Rows = list[list[str]]


def read_rules(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    form = Form(sheet, ["Rule"], ["Name", "Message"], log)
    form.skip_others()
    if len(sheet.rows) > limits.RULES:
        log.problem(sheet.name, f"a model has at most {limits.RULES:,} rules")
        return

    def checked(raw: Raw) -> str:
        read_rule(text := prose(text_of(raw)), vocabulary)
        return text

    rules = vocabulary.definition.rules = []
    for number, row in enumerate(form.rows(), 1):
        if text := form.read(row, "Rule", checked, required=True):
            rules.append(RuleDef(form.line(row, "Name") or f"Rule {number}", text, form.prose(row, "Message")))


def read_items(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    form = Form(sheet, ["Item"], ["Set", "Quantity"], log)
    conditions = _Conditions(form, vocabulary)
    items: dict[str, ItemDef] = {}
    sets: dict[str, str] = {}
    stated: dict[tuple[str, str], object] = {}

    def quantity(raw: Raw) -> Decimal:
        if (number := fields.amount(raw, vocabulary.definition.settings.decimal_separator)) <= 0:
            raise Unreadable("a quantity is more than zero")
        return number

    for row in form.rows():
        name, group = form.line(row, "Item", required=True), form.line(row, "Set")
        item = items.setdefault(fold(name), ItemDef(name))
        item.rows.append(conditions.read(row))
        for column, value in (
            ("Set", sets.setdefault(fold(group), group)),
            ("Quantity", form.read(row, "Quantity", quantity)),
        ):
            if value and stated.setdefault((item.name, column), value) != value:
                message = f"another row gives {quote(name)} a different {column}; use another item name"
                log.problem(sheet.name, message, row, form.columns[column])
            elif value:
                setattr(item, column.lower(), value)
    vocabulary.definition.items = list(items.values())


def read_references(sheet: Sheet, vocabulary: Vocabulary, log: Log) -> None:
    form = Form(sheet, ["Name", "Expect"], [], log)
    conditions = _Conditions(form, vocabulary)
    expectation = partial(fields.one_of, {"valid": True, "invalid": False})
    vocabulary.definition.references = [
        ReferenceDef(
            form.line(row, "Name", required=True),
            bool(form.read(row, "Expect", expectation, required=True)),
            conditions.read(row),
        )
        for row in form.rows()
    ]


class _Conditions:
    """The columns of a form that stand for characteristics."""

    def __init__(self, form: Form, vocabulary: Vocabulary) -> None:
        self.form = form
        self.columns: dict[int, Terms] = {}
        for column, name in form.others.items():
            with form.log.at(form.sheet.name, form.header, column):
                if vocabulary[name] in self.columns.values():
                    raise Unreadable(f"the column {quote(name)} is repeated")
                self.columns[column] = vocabulary[name]

    def read(self, row: int) -> dict[str, Cell]:
        cells = {}
        for column in filter(self.columns.__contains__, self.form.sheet.filled(row)):
            with self.form.log.at(self.form.sheet.name, row, column):
                if (cell := self.columns[column].cell(self.form.sheet.get(row, column))) != ANY:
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

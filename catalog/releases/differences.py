"""What differs between two product models, line by line."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from catalog.product.definition import Definition
from catalog.product.fields.declaring import fields_of
from catalog.product.fields.kinds import Scope
from catalog.product.lineage import steps_between
from catalog.product.renaming import follow_renames
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.cells import write_cell
from catalog.syntax.numbers import plain
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from engine.cells import Cell
from engine.tables import Table

_SHOWN_ROWS = 20


class Difference(NamedTuple):
    """`before` is empty for something added, and `after` for something removed."""

    subject: str
    before: str
    after: str


def differences(old: Definition, new: Definition) -> list[Difference]:
    """`old` is given the new names, so that a renaming is one line."""
    found = []
    with suppress(Unreadable):
        for step in follow_renames(old, steps_between(old.renames, new.renames)):
            found.append(Difference(f"Renamed a value of {step.of}" if step.of else "Renamed", step.old, step.new))
    tables = _renamed_tables(old, new)
    found += (Difference("Renamed a table", before, after) for before, after in tables.items())
    found += _changed(_facts(old, tables), _facts(new, {}))
    for table in old.tables:
        table.name = tables.get(table.name, table.name)
    earlier = {table.name: table for table in old.tables}
    for table in new.tables:
        if table.name in earlier and earlier[table.name] != table:
            found += _row_changes(earlier[table.name], table, Vocabulary(old), Vocabulary(new))
    return found


def _renamed_tables(old: Definition, new: Definition) -> dict[str, str]:
    """A table that is gone, where a new one has just its rows."""
    gone = [table for table in old.tables if table.name not in new.table_names]
    renamed: dict[str, str] = {}
    for table in (table for table in new.tables if table.name not in old.table_names):
        same = (own for own in gone if (own.columns, own.cells) == (table.columns, table.cells))
        if earlier := [own.name for own in same if own.name not in renamed and np.array_equal(own.codes, table.codes)]:
            renamed[earlier[0]] = table.name
    return renamed


def _changed(old: Mapping[str, dict[str, str]], new: Mapping[str, dict[str, str]]) -> Iterator[Difference]:
    for subject in {**old, **new}:
        if subject not in old or subject not in new:
            yield Difference(subject, *(_summary(side[subject]) if subject in side else "" for side in (old, new)))
            continue
        for key in {**old[subject], **new[subject]}:
            if (before := old[subject].get(key, "")) != (after := new[subject].get(key, "")):
                yield Difference(f"{subject}: {key}", before, after)


def _summary(facts: dict[str, str]) -> str:
    return ", ".join(f"{key}: {text}" for key, text in facts.items() if text) or "present"


def _facts(definition: Definition, table_names: Mapping[str, str]) -> dict[str, dict[str, str]]:
    scope = definition.settings.scope()
    facts = {"Model": _fields(definition.settings, scope)}
    for c in definition.characteristics:
        facts[f"Characteristic {c.name}"] = _fields(c, scope, "name", "values")
        facts |= {f"Value {c.name} = {spell(value.member)}": _fields(value, scope, "member") for value in c.values}
    for t in definition.tables:
        message = definition.messages.get(t.name, "")
        own = {"columns": ", ".join(t.columns), "negative": _word(t.negative), "message": message}
        own["applies when"] = definition.conditions.get(t.name, "")
        facts[f"Table {table_names.get(t.name, t.name)}"] = own | definition.table_translations.get(t.name, {})
    facts["Pictures"] = definition.replaced_pictures
    repeats: Counter[str] = Counter()

    def add(subject: str, own: dict[str, str]) -> None:
        repeats[subject] += 1
        facts[subject if repeats[subject] == 1 else f"{subject} ({repeats[subject]})"] = own

    for rule in definition.rules:
        add(f"Rule {rule.name}", {"text": rule.text, "message": rule.message} | rule.translations)
    for position, line in enumerate(definition.pricing, 1):
        own = {"amount": line.amount, "when": line.when, "position": str(position)}
        add(f"Price line {line.name}", own | line.translations)
    for item in definition.items:
        used = " or ".join(map(_row, item.rows))
        own = {"set": item.set, "quantity": item.formula or plain(item.quantity), "used when": used}
        add(f"Item {item.name}", own | item.translations)
    for reference in definition.references:
        add(
            f"Reference {reference.name}",
            {"expect": "valid" if reference.valid else "invalid", "values": _row(reference.cells)},
        )
    return facts


def _fields(thing: object, scope: Scope, *skipped: str) -> dict[str, str]:
    kind: type = type(thing)
    fields = (field for field in fields_of(kind) if field.attribute not in skipped)
    return {field.title: _word(field.shown(thing, scope)) for field in fields}


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else ""
    return str(value)


def _row(cells: Mapping[str, Cell]) -> str:
    return ", ".join(f"{name} = {write_cell(cell)}" for name, cell in sorted(cells.items())) or "always"


def _row_changes(old: Table, new: Table, earlier: Vocabulary, later: Vocabulary) -> Iterator[Difference]:
    if old.columns != new.columns:
        yield Difference(f"Table {new.name}: rows", f"{len(old):,} rows", f"{len(new):,} rows")
        return
    before, after = dict.fromkeys(old), dict.fromkeys(new)
    subject = f"Table {new.name}: row"
    removed = _some_rows(earlier, new.columns, [row for row in before if row not in after])
    added = _some_rows(later, new.columns, [row for row in after if row not in before])
    if len(removed) == len(added):  # as a rule, these are the same rows with other cells
        yield from (Difference(subject, *texts) for texts in zip(removed, added, strict=True))
    else:
        yield from (Difference(subject, text, "") for text in removed)
        yield from (Difference(subject, "", text) for text in added)


def _some_rows(vocabulary: Vocabulary, columns: tuple[str, ...], rows: list[tuple[Cell, ...]]) -> list[str]:
    def written(row: tuple[Cell, ...]) -> str:
        cells = sorted(zip(columns, row, strict=True))
        return ", ".join(f"{name} = {vocabulary.column(name).write_labelled(cell)}" for name, cell in cells)

    texts = list(map(written, rows[:_SHOWN_ROWS]))
    if len(rows) > _SHOWN_ROWS:
        texts.append(f"and {len(rows) - _SHOWN_ROWS:,} more rows")
    return texts

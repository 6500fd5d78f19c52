"""What differs between two product models, line by line."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from catalog.configurable import spell
from catalog.definition import Definition
from catalog.formats.cells import write_cell
from catalog.formats.declarations import SETTINGS
from engine.cells import Cell, Interval
from engine.tables import Table

_SHOWN_ROWS = 20


class Difference(NamedTuple):
    """`before` is empty for something added, and `after` for something removed."""

    subject: str
    before: str
    after: str


def differences(old: Definition, new: Definition) -> list[Difference]:
    found = list(_changed(_facts(old), _facts(new)))
    earlier = {table.name: table for table in old.tables}
    for table in new.tables:
        if table.name in earlier and earlier[table.name] != table:
            found += _row_changes(earlier[table.name], table)
    return found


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


def _facts(definition: Definition) -> dict[str, dict[str, str]]:
    facts = {"Model": {key: _word(getattr(definition.settings, attribute)) for key, attribute in SETTINGS.items()}}
    for c in definition.characteristics:
        facts[f"Characteristic {c.name}"] = _fields(c, "name", "values")
        facts |= {f"Value {c.name} = {spell(value.member)}": _fields(value, "member") for value in c.values}
    for t in definition.tables:
        message = definition.messages.get(t.name, "")
        facts[f"Table {t.name}"] = {"columns": ", ".join(t.columns), "negative": _word(t.negative), "message": message}
    repeats: Counter[str] = Counter()

    def add(subject: str, own: dict[str, str]) -> None:
        repeats[subject] += 1
        facts[subject if repeats[subject] == 1 else f"{subject} ({repeats[subject]})"] = own

    for rule in definition.rules:
        add(f"Rule {rule.name}", _fields(rule, "name"))
    for item in definition.items:
        add(f"Item {item.name}", _fields(item, "name", "rows") | {"used when": " or ".join(map(_row, item.rows))})
    for reference in definition.references:
        add(
            f"Reference {reference.name}",
            {"expect": "valid" if reference.valid else "invalid", "values": _row(reference.cells)},
        )
    return facts


def _fields(thing: object, *skipped: str) -> dict[str, str]:
    return {key: _word(value) for key, value in vars(thing).items() if key not in skipped}


def _word(value: Any) -> str:
    if value is None or isinstance(value, bool):
        return "yes" if value else ""
    return spell(value) if isinstance(value, Interval) else str(value)


def _row(cells: Mapping[str, Cell]) -> str:
    return ", ".join(f"{name} = {write_cell(cell)}" for name, cell in sorted(cells.items())) or "always"


def _row_changes(old: Table, new: Table) -> Iterator[Difference]:
    if old.columns != new.columns:
        yield Difference(f"Table {new.name}: rows", f"{len(old):,} rows", f"{len(new):,} rows")
        return
    before, after = dict.fromkeys(old), dict.fromkeys(new)
    for removed, rows in (True, [r for r in before if r not in after]), (False, [r for r in after if r not in before]):
        texts = [_row(dict(zip(new.columns, row, strict=True))) for row in rows[:_SHOWN_ROWS]]
        texts += [f"and {len(rows) - _SHOWN_ROWS:,} more rows"] * (len(rows) > _SHOWN_ROWS)
        yield from (Difference(f"Table {new.name}: row", text * removed, text * (not removed)) for text in texts)

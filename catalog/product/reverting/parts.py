"""A product model as a tree of named parts that can be merged, and back."""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from catalog.product.definition import (
    CharacteristicDef,
    Definition,
    ItemDef,
    PriceLineDef,
    ReferenceDef,
    RuleDef,
    Settings,
    ValueDef,
)
from catalog.product.reverting.trees import Subject
from catalog.syntax.spelling import spell
from engine.tables import Table

Parts = dict[str, Any]

# By attribute, the word for each entry and its class.
_LISTS = {
    "rules": ("rule", RuleDef),
    "pricing": ("price line", PriceLineDef),
    "items": ("item", ItemDef),
    "references": ("reference", ReferenceDef),
}


def parts_of(definition: Definition, table_keys: Mapping[str, str], negative: Mapping[str, bool]) -> Parts:
    """By their names, `table_keys` has what tells the tables apart through a renaming, and `negative` their signs."""
    read = {table.name: table for table in definition.tables}
    tables = {
        Subject(f"the table {key}"): {"name": name, "negative": negative[name], "rows": _bare(read.get(name))}
        | _about_table(definition, name)
        for name, key in table_keys.items()
    }
    parts = {
        "the settings": vars(definition.settings),
        "the characteristics": dict(map(_characteristic, definition.characteristics)),
        "the tables": tables,
        "the notes": definition.notes,
        "the pictures": definition.replaced_pictures,
    }
    parts |= {f"the {name}": _by_name(word, getattr(definition, name)) for name, (word, _) in _LISTS.items()}
    return {Subject(subject): part for subject, part in parts.items()}


def _characteristic(own: CharacteristicDef) -> tuple[Subject, Parts]:
    values = {Subject(f"the value {own.name} = {spell(value.member)}"): vars(value) for value in own.values}
    return Subject(f"the characteristic {own.name}"), vars(own) | {"values": values}


def _bare(table: Table | None) -> Table | None:
    if table is not None:
        table = copy.copy(table)
        table.name, table.negative = "", False
    return table


def _about_table(definition: Definition, name: str) -> Parts:
    return {
        "message": definition.messages.get(name, ""),
        "condition": definition.conditions.get(name, ""),
        "translations": definition.table_translations.get(name, {}),
        "is_crossed": name in definition.crossed,
    }


def _by_name(word: str, entries: Iterable[Any]) -> Parts:
    repeats: Counter[str] = Counter()
    parts: Parts = {}
    for entry in entries:
        repeats[entry.name] += 1
        repeat = f" ({repeats[entry.name]})" if repeats[entry.name] > 1 else ""
        parts[Subject(f"the {word} “{entry.name}”{repeat}")] = vars(entry)
    return parts


def definition_of(parts: Parts) -> Definition:
    definition = Definition(Settings(**parts["the settings"]), notes=parts["the notes"])
    definition.replaced_pictures = parts["the pictures"]
    for fields in parts["the characteristics"].values():
        values = [ValueDef(**value) for value in fields["values"].values()]
        definition.characteristics.append(CharacteristicDef(**fields | {"values": values}))
    for name, (_, kind) in _LISTS.items():
        setattr(definition, name, [kind(**fields) for fields in parts[f"the {name}"].values()])
    for fields in parts["the tables"].values():
        _add_table(definition, fields)
    return definition


def _add_table(definition: Definition, fields: Parts) -> None:
    table, name = fields["rows"], fields["name"]
    table.name, table.negative = name, fields["negative"]
    definition.tables.append(table)
    if fields["message"]:
        definition.messages[name] = fields["message"]
    if fields["condition"]:
        definition.conditions[name] = fields["condition"]
    if fields["translations"]:
        definition.table_translations[name] = fields["translations"]
    if fields["is_crossed"]:
        definition.crossed.add(name)

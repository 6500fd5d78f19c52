"""The stored form of a product model. Unlike compiled data it must stay readable for good: see docs/deployment.md."""

import hashlib
import json
import zlib
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from catalog.product.bands import mark_covered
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
from catalog.product.fields.options import HowMany
from catalog.product.lineage import Rename
from engine.cells import Cell, Interval, Member
from engine.tables import Table

FORMAT = 2
# Tables are named by a hash of their bytes, so their format has a number of its own.
TABLE_FORMAT = 1
Json = dict[str, Any]


def _member(member: Member | None) -> Any:
    if isinstance(member, Interval):
        return [str(member.low), str(member.high), member.low_open, member.high_open]
    return member


def _read_member(data: Any) -> Any:
    return Interval(data[0], data[1], low_open=data[2], high_open=data[3]) if isinstance(data, list) else data


def _cell(cell: Cell) -> list[Any]:
    return [cell.negated, *map(_member, cell.members)]


def _read_cell(data: list[Any]) -> Cell:
    return Cell(tuple(map(_read_member, data[1:])), data[0])


def _each(convert: Callable[[Any], Any], cells: Mapping[str, Any]) -> Json:
    return {name: convert(cell) for name, cell in cells.items()}


def _text(amount: Decimal | None) -> str | None:
    return None if amount is None else str(amount)


def _amount(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _as_is(value: Any) -> Any:
    return value


class _Key(NamedTuple):
    """Which attribute a stored key holds, and how. `absent` is what data from before the key was added means."""

    attribute: str
    dump: Callable[[Any], Any] = _as_is
    load: Callable[[Any], Any] = _as_is
    absent: Any = None


_TRANSLATIONS = _Key("translations", dict, dict, absent=())
# The keys on the left are the format, and never change.
_SETTINGS = {
    "name": _Key("name"),
    "description": _Key("description"),
    "currency": _Key("currency"),
    "base_price": _Key("base_price", _text, _amount),
    "price_characteristic": _Key("price_characteristic"),
    "decimal_separator": _Key("decimal_separator"),
    "blank_is_any": _Key("blank_is_any"),
    "case_matters": _Key("case_matters", absent=False),
    "drawing": _Key("drawing"),
    "article_number": _Key("article_number", absent=""),
    "image": _Key("image", absent=""),
    "translations": _TRANSLATIONS,
}
_CHARACTERISTIC = {
    "name": _Key("name"),
    "kind": _Key("kind"),
    "free": _Key("free"),
    "label": _Key("label"),
    "group": _Key("group"),
    "unit": _Key("unit"),
    "default": _Key("default", _member, _read_member),
    "priority": _Key("priority"),
    "hidden": _Key("hidden"),
    "inferred": _Key("inferred", absent=False),
    "description": _Key("description"),
    "step": _Key("step", _text, _amount),
    "optional": _Key("optional", absent=False),
    "applies_when": _Key("applies_when", absent=""),
    "multiple": _Key("multiple", lambda picks: picks and list(picks), lambda picks: picks and HowMany(*picks)),
    "formula": _Key("formula", absent=""),
    "max_length": _Key("max_length"),
    "pattern": _Key("pattern", absent=""),
    "private": _Key("private", absent=False),
    "layer": _Key("layer"),
    "translations": _TRANSLATIONS,
}
_VALUE = {
    "member": _Key("member", _member, _read_member),
    "label": _Key("label"),
    "price": _Key("price", _text, _amount),
    "band": _Key("band", absent=False),
    "swatch": _Key("swatch"),
    "image": _Key("image"),
    "description": _Key("description"),
    # As pairs, since PostgreSQL would put the keys of an object in another order.
    "attributes": _Key("attributes", lambda attributes: [*map(list, attributes.items())], dict, absent=()),
    "translations": _TRANSLATIONS,
}


def _dump(keys: Mapping[str, _Key], thing: object) -> Json:
    return {name: key.dump(getattr(thing, key.attribute)) for name, key in keys.items()}


def _load(keys: Mapping[str, _Key], data: Json) -> dict[str, Any]:
    return {key.attribute: key.load(data.get(name, key.absent)) for name, key in keys.items()}


def dump_characteristic(characteristic: CharacteristicDef) -> Json:
    """Without its values."""
    return _dump(_CHARACTERISTIC, characteristic)


def load_characteristic(data: Json) -> CharacteristicDef:
    return CharacteristicDef(**_load(_CHARACTERISTIC, data))


def dump_value(value: ValueDef) -> Json:
    return _dump(_VALUE, value)


def load_value(data: Json) -> ValueDef:
    return ValueDef(**_load(_VALUE, data))


def load_settings(extras: Json) -> Settings:
    return Settings(**_load(_SETTINGS, extras["settings"]))


def _check(number: int, latest: int) -> None:
    if number > latest:
        raise ValueError(f"this data has format {number}, which a later release of Varitab wrote")


def dump_table(table: Table) -> tuple[str, bytes]:
    """Return the digest and bytes of a table's columns and rows: a line of JSON, then 32-bit codes, compressed."""
    header = {
        "format": TABLE_FORMAT,
        "columns": table.columns,
        "cells": [list(map(_cell, cells)) for cells in table.cells],
    }
    content = json.dumps(header).encode() + b"\n" + table.codes.astype("<i4").T.tobytes()
    return hashlib.sha256(content).hexdigest(), zlib.compress(content, 1)


def load_table(data: bytes, name: str, negative: bool) -> Table:
    text, _, codes = zlib.decompress(data).partition(b"\n")
    header = json.loads(text)
    _check(header["format"], TABLE_FORMAT)
    table = Table(name, header["columns"], negative=negative)
    table.cells = [list(map(_read_cell, cells)) for cells in header["cells"]]
    table.codes = np.frombuffer(codes, "<i4").reshape(len(table.columns), -1).T
    return table


def _item(item: ItemDef) -> list[Any]:
    rows = [_each(_cell, row) for row in item.rows]
    return [item.name, item.set, str(item.quantity), rows, item.formula, item.translations]


def _read_item(
    name: str, group: str, quantity: str, rows: list[Json], formula: str = "", translations: Json | None = None
) -> ItemDef:
    conditions = [_each(_read_cell, row) for row in rows]
    return ItemDef(name, group, Decimal(quantity), conditions, formula, dict(translations or {}))


def _read_rule(name: str, text: str, message: str, translations: Json | None = None) -> RuleDef:
    return RuleDef(name, text, message, dict(translations or {}))


def _read_line(name: str, amount: str, when: str, translations: Json | None = None) -> PriceLineDef:
    return PriceLineDef(name, amount, when, dict(translations or {}))


def dump_extras(definition: Definition) -> Json:
    """Everything but the characteristics and tables."""
    return {
        "format": FORMAT,
        "settings": _dump(_SETTINGS, definition.settings),
        "rules": [[rule.name, rule.text, rule.message, rule.translations] for rule in definition.rules],
        "items": [_item(item) for item in definition.items],
        "pricing": [[line.name, line.amount, line.when, line.translations] for line in definition.pricing],
        "references": [[r.name, r.valid, _each(_cell, r.cells)] for r in definition.references],
        "notes": definition.notes,
        "table_translations": definition.table_translations,
        "crossed": sorted(definition.crossed),
        "replaced_pictures": definition.replaced_pictures,
        "renames": [[r.ticket, r.of, r.old, r.new] for r in definition.renames],
    }


def load_renames(extras: Json) -> list[Rename]:
    return [Rename(ticket, of, old, new) for ticket, of, old, new in extras.get("renames", ())]


def upgrade(definition: Definition, extras: Json) -> None:
    """Say in today's terms what an older format meant. No variant and no price changes."""
    if extras["format"] == 1:
        for characteristic in definition.characteristics:
            mark_covered(characteristic)


def load_extras(data: Json) -> Definition:
    _check(data["format"], FORMAT)
    return Definition(
        settings=load_settings(data),
        rules=[_read_rule(*rule) for rule in data["rules"]],
        items=[_read_item(*item) for item in data["items"]],
        pricing=[_read_line(*line) for line in data.get("pricing", ())],
        references=[ReferenceDef(name, valid, _each(_read_cell, cells)) for name, valid, cells in data["references"]],
        notes=[(name, rows) for name, rows in data["notes"]],
        renames=load_renames(data),
        table_translations=_each(dict, data.get("table_translations", {})),
        crossed=set(data.get("crossed", ())),
        replaced_pictures=dict(data.get("replaced_pictures", {})),
    )


def dump_snapshot(definition: Definition, digests: Mapping[str, str]) -> Json:
    """A whole model, with each table's rows named by their digest."""
    characteristics = [
        dump_characteristic(c) | {"values": [dump_value(value) for value in c.values]}
        for c in definition.characteristics
    ]
    tables = [[t.name, t.negative, digests[t.name], definition.messages.get(t.name, "")] for t in definition.tables]
    return dump_extras(definition) | {
        "characteristics": characteristics,
        "tables": tables,
        "conditions": definition.conditions,
    }


def load_snapshot(data: Json, contents: Mapping[str, bytes] | None = None) -> Definition:
    """`contents` holds tables' bytes by digest. The model only names the tables that it lacks."""
    definition = load_extras(data)
    definition.conditions = dict(data.get("conditions", {}))
    for stored in data["characteristics"]:
        characteristic = load_characteristic(stored)
        characteristic.values = [load_value(value) for value in stored["values"]]
        definition.characteristics.append(characteristic)
    upgrade(definition, data)
    for name, negative, digest, message in data["tables"]:
        if message:
            definition.messages[name] = message
        if contents and digest in contents:
            definition.tables.append(load_table(contents[digest], name, negative))
    if len(definition.tables) < len(data["tables"]):
        definition.unread_tables = list(stored_digests(data))
    return definition


def stored_digests(snapshot: Json) -> dict[str, str]:
    return {name: digest for name, _, digest, _ in snapshot["tables"]}

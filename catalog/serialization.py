"""The stored form of a product model. Unlike compiled data it must stay readable for good: see docs/deployment.md."""

import hashlib
import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import asdict
from decimal import Decimal
from typing import Any

import numpy as np

from catalog.definition import CharacteristicDef, Definition, ItemDef, ReferenceDef, RuleDef, Settings, ValueDef
from engine.cells import Cell, Interval, Member
from engine.tables import Table

FORMAT = 1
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


def _check(number: int) -> None:
    if number != FORMAT:
        raise ValueError(f"this data has format {number}, which a later release of Varitab wrote")


def dump_table(table: Table) -> tuple[str, bytes]:
    """Return the digest and bytes of a table's columns and rows: a line of JSON, then 32-bit codes, compressed."""
    header = {"format": FORMAT, "columns": table.columns, "cells": [list(map(_cell, cells)) for cells in table.cells]}
    content = json.dumps(header).encode() + b"\n" + table.codes.astype("<i4").T.tobytes()
    return hashlib.sha256(content).hexdigest(), zlib.compress(content, 1)


def load_table(data: bytes, name: str, negative: bool) -> Table:
    text, _, codes = zlib.decompress(data).partition(b"\n")
    header = json.loads(text)
    _check(header["format"])
    table = Table(name, header["columns"], negative=negative)
    table.cells = [list(map(_read_cell, cells)) for cells in header["cells"]]
    table.codes = np.frombuffer(codes, "<i4").reshape(len(table.columns), -1).T
    return table


def dump_extras(definition: Definition) -> Json:
    """Everything but the characteristics and tables."""
    return {
        "format": FORMAT,
        "settings": asdict(definition.settings) | {"base_price": _text(definition.settings.base_price)},
        "rules": [[rule.name, rule.text, rule.message] for rule in definition.rules],
        "items": [[i.name, i.set, str(i.quantity), [_each(_cell, row) for row in i.rows]] for i in definition.items],
        "references": [[r.name, r.valid, _each(_cell, r.cells)] for r in definition.references],
        "notes": definition.notes,
    }


def load_extras(data: Json) -> Definition:
    _check(data["format"])
    return Definition(
        settings=Settings(**data["settings"] | {"base_price": _amount(data["settings"]["base_price"])}),
        rules=[RuleDef(*rule) for rule in data["rules"]],
        items=[ItemDef(n, s, Decimal(q), [_each(_read_cell, row) for row in rows]) for n, s, q, rows in data["items"]],
        references=[ReferenceDef(name, valid, _each(_read_cell, cells)) for name, valid, cells in data["references"]],
        notes=[(name, rows) for name, rows in data["notes"]],
    )


def dump_snapshot(definition: Definition, digests: Mapping[str, str]) -> Json:
    """A whole model, with each table's rows named by their digest."""
    characteristics = [
        vars(c)
        | {
            "default": _member(c.default),
            "values": [vars(v) | {"member": _member(v.member), "price": _text(v.price)} for v in c.values],
        }
        for c in definition.characteristics
    ]
    tables = [[t.name, t.negative, digests[t.name], definition.messages.get(t.name, "")] for t in definition.tables]
    return dump_extras(definition) | {"characteristics": characteristics, "tables": tables}


def load_snapshot(data: Json, contents: Mapping[str, bytes] | None = None) -> Definition:
    """Without `contents`, the tables' bytes by digest, the model has no tables."""
    definition = load_extras(data)
    for c in data["characteristics"]:
        values = [
            ValueDef(**v | {"member": _read_member(v["member"]), "price": _amount(v["price"])}) for v in c["values"]
        ]
        definition.characteristics.append(
            CharacteristicDef(**c | {"default": _read_member(c["default"]), "values": values})
        )
    for name, negative, digest, message in data["tables"]:
        if message:
            definition.messages[name] = message
        if contents is not None:
            definition.tables.append(load_table(contents[digest], name, negative))
    return definition

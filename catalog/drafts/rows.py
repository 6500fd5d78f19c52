"""A draft's rows as a product model, and back."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from django.db import models
from django.utils import timezone

from catalog.models import Characteristic, Product, Table, TableContent, Value
from catalog.product import stored
from catalog.product.definition import CharacteristicDef, Definition, Settings, ValueDef
from catalog.product.fields.kinds import Scope
from catalog.syntax.numbers import plain
from catalog.syntax.spelling import spell, unspell
from engine import tables

Row = TypeVar("Row", bound=models.Model)


# The stored fields that have a column of the same name and form.
_CHARACTERISTIC_COLUMNS = ("name", "kind", "free", "label", "group", "unit", "priority", "hidden", "description")
_VALUE_COLUMNS = ("label", "swatch", "image", "description")

_BATCH = 50


def settings_of(product: Product) -> Settings:
    return replace(stored.load_settings(product.extras), name=product.name)


def _characteristic(row: Characteristic) -> CharacteristicDef:
    """Without its values."""
    columns = {column: getattr(row, column) for column in _CHARACTERISTIC_COLUMNS}
    characteristic = stored.load_characteristic(row.details | columns)
    characteristic.default = unspell(row.kind, row.default) if row.default else None
    return characteristic


def _value(row: Value, kind: str) -> ValueDef:
    columns = {column: getattr(row, column) for column in _VALUE_COLUMNS}
    value = stored.load_value(row.details | columns | {"price": row.price or None})
    value.member = unspell(kind, row.value)
    return value


def _characteristic_row(characteristic: CharacteristicDef) -> dict[str, Any]:
    details = stored.dump_characteristic(characteristic)
    del details["default"]
    default = "" if characteristic.default is None else spell(characteristic.default)
    columns = {column: details.pop(column) for column in _CHARACTERISTIC_COLUMNS}
    return columns | {"default": default, "details": details}


def _value_row(value: ValueDef) -> dict[str, Any]:
    details = stored.dump_value(value)
    del details["member"], details["price"]
    price = "" if value.price is None else plain(value.price)
    columns = {column: details.pop(column) for column in _VALUE_COLUMNS}
    return columns | {"value": spell(value.member), "price": price, "details": details}


def load_draft(product: Product, *, with_tables: bool = True) -> Definition:
    definition = stored.load_extras(product.extras)
    definition.settings.name = product.name
    characteristics = {row.pk: _characteristic(row) for row in product.characteristics.all()}
    for value in Value.objects.filter(characteristic__product=product):
        owner = characteristics[value.characteristic_id]
        owner.values.append(_value(value, owner.kind))
    definition.characteristics = list(characteristics.values())
    stored.upgrade(definition, product.extras)
    for row in product.tables.select_related("content") if with_tables else ():
        _add_table(definition, row, table_of(row))
    return definition


def load_outline(product: Product) -> Definition:
    """The draft, whose tables have their columns but no rows."""
    definition = load_draft(product, with_tables=False)
    for row in product.tables.select_related("content").defer("content__data"):
        _add_table(definition, row, tables.Table(row.name, row.content.columns, negative=row.negative))
    return definition


def _add_table(definition: Definition, row: Table, table: tables.Table) -> None:
    definition.tables.append(table)
    if row.message:
        definition.messages[row.name] = row.message
    if row.applies_when:
        definition.conditions[row.name] = row.applies_when


def table_of(row: Table) -> tables.Table:
    return stored.load_table(bytes(row.content.data), row.name, row.negative)


def store_content(table: tables.Table) -> str:
    return store_contents([table])[0]


def store_contents(several: Sequence[tables.Table]) -> list[str]:
    """Return their digests. They go in batches, since each statement may wait for the disk."""
    contents = []
    for table in several:
        digest, data = stored.dump_table(table)
        contents.append(TableContent(digest, data, list(table.columns), len(table)))
    for start in range(0, len(contents), _BATCH):
        batch = contents[start : start + _BATCH]
        present = TableContent.objects.filter(digest__in=[content.digest for content in batch])
        # Marking them as used keeps the sweep from removing them before the caller refers to them.
        present.update(used_at=timezone.now())
        known = set(present.values_list("digest", flat=True))
        TableContent.objects.bulk_create([own for own in batch if own.digest not in known], ignore_conflicts=True)
    return [content.digest for content in contents]


def draft_characteristic(row: Characteristic) -> tuple[CharacteristicDef, Scope]:
    """What a row holds, with its values, and the scope in which a form shows them."""
    own = _characteristic(current := Characteristic.objects.get(pk=row.pk))
    own.values = [_value(value, own.kind) for value in current.values.all()]
    stored.upgrade(Definition(characteristics=[own]), row.product.extras)
    return own, settings_of(row.product).scope()


def digests_of(product: Product) -> dict[str, str]:
    return dict(product.tables.values_list("name", "content_id"))


def store_draft(
    product: Product, definition: Definition, *, with_tables: bool = True, digests: Mapping[str, str] | None = None
) -> None:
    """Make the draft's rows say what `definition` says. Rows keep their identity where their name stays.

    `digests` names the tables whose content is stored already, which spares time under the lock.
    """
    product.name, product.extras = definition.settings.name, stored.dump_extras(definition)
    product.save(update_fields=["name", "extras"])
    wanted = [
        {"product_id": product.pk, "position": position} | _characteristic_row(characteristic)
        for position, characteristic in enumerate(definition.characteristics, 1)
    ]
    _sync(product.characteristics.all(), ["name"], wanted)
    ids = dict(product.characteristics.values_list("name", "pk"))
    wanted = [
        {"characteristic_id": ids[c.name], "position": position} | _value_row(v)
        for c in definition.characteristics
        for position, v in enumerate(c.values, 1)
    ]
    _sync(Value.objects.filter(characteristic__product=product), ["characteristic_id", "value"], wanted)
    if with_tables:
        known = digests or {}
        wanted = [
            {"product_id": product.pk, "position": position, "name": t.name, "negative": t.negative}
            | {"message": definition.messages.get(t.name, ""), "content_id": known.get(t.name) or store_content(t)}
            | {"applies_when": definition.conditions.get(t.name, "")}
            for position, t in enumerate(definition.tables, 1)
        ]
        _sync(product.tables.all(), ["name"], wanted)


def _sync(rows: models.QuerySet[Row], key: Sequence[str], wanted: list[dict[str, Any]]) -> None:
    existing = {tuple(getattr(row, field) for field in key): row for row in rows}
    new = []
    for fields in wanted:
        row = existing.pop(tuple(fields[field] for field in key), None)
        if row is None:
            new.append(rows.model(**fields))
        elif any(getattr(row, field) != value for field, value in fields.items()):
            rows.model._default_manager.filter(pk=row.pk).update(**fields)
    rows.model._default_manager.filter(pk__in=[row.pk for row in existing.values()]).delete()
    rows.model._default_manager.bulk_create(new, batch_size=500)

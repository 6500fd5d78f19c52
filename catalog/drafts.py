"""A product's draft: its rows as a product model, and the one way to change them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, TypeVar, cast

from django.db import models, transaction
from django.db.models import F
from django.utils import timezone

from catalog import queue
from catalog.configurable import spell
from catalog.definition import CharacteristicDef, Definition, ValueDef
from catalog.formats.numbers import plain, read_interval
from catalog.models import Change, Product, Table, TableContent, Value
from catalog.serialization import dump_extras, dump_table, load_extras, load_table
from engine import tables
from engine.cells import Member
from engine.domains import Kind

Row = TypeVar("Row", bound=models.Model)


class Refused(Exception):
    """A change cannot be made, for a reason that the modeler is told."""


def lock(product: Product, *, ticket: bool = False) -> None:
    """Within a transaction, wait for all other writers of this product and reload it.

    An update locks the row on PostgreSQL, and on SQLite, which has no `select_for_update`.
    """
    Product.objects.filter(pk=product.pk).update(clock=F("clock") + int(ticket))
    product.refresh_from_db()


@contextmanager
def editing(product: Product, author: str, summary: str) -> Iterator[None]:
    """Make the block's changes as one, note them in the history, and have the draft recompiled."""
    with transaction.atomic():
        lock(product, ticket=True)
        product.revision = product.clock
        product.save(update_fields=["revision"])
        yield
        Change.objects.create(product=product, author=author, summary=summary)
        queue.compile_soon(product, author)


def stored_member(kind: str, text: str) -> Member:
    return text if kind == "text" else read_interval(text, ".", exact=True)


def load_draft(product: Product, *, with_tables: bool = True) -> Definition:
    definition = load_extras(product.extras)
    definition.settings.name = product.name
    rows = {row.pk: row for row in product.characteristics.all()}
    characteristics = {
        pk: CharacteristicDef(
            **{field: getattr(row, field) for field in _CHARACTERISTIC_FIELDS},
            kind=cast(Kind, row.kind),
            default=stored_member(row.kind, row.default) if row.default else None,
        )
        for pk, row in rows.items()
    }
    for value in Value.objects.filter(characteristic__product=product):
        owner = characteristics[value.characteristic_id]
        price = Decimal(value.price) if value.price else None
        member = stored_member(owner.kind, value.value)
        owner.values.append(ValueDef(member, value.label, price, value.swatch, value.image, value.description))
    definition.characteristics = list(characteristics.values())
    for row in product.tables.select_related("content") if with_tables else ():
        definition.tables.append(table_of(row))
        if row.message:
            definition.messages[row.name] = row.message
    return definition


def table_of(row: Table) -> tables.Table:
    return load_table(bytes(row.content.data), row.name, row.negative)


def store_content(table: tables.Table) -> str:
    digest, data = dump_table(table)
    # Marking it as used keeps the sweep from removing it before the caller refers to it.
    if not TableContent.objects.filter(digest=digest).update(used_at=timezone.now()):
        content = TableContent(digest, data, list(table.columns), len(table))
        TableContent.objects.bulk_create([content], ignore_conflicts=True)
    return digest


def store_draft(product: Product, definition: Definition, *, with_tables: bool = True) -> None:
    """Make the draft's rows say what `definition` says. Rows keep their identity where their name stays."""
    product.name, product.extras = definition.settings.name, dump_extras(definition)
    product.save(update_fields=["name", "extras"])
    wanted = [
        {"product_id": product.pk, "position": position, "kind": c.kind}
        | {"default": "" if c.default is None else spell(c.default)}
        | {field: getattr(c, field) for field in _CHARACTERISTIC_FIELDS}
        for position, c in enumerate(definition.characteristics, 1)
    ]
    _sync(product.characteristics.all(), ["name"], wanted)
    ids = dict(product.characteristics.values_list("name", "pk"))
    wanted = [
        {"characteristic_id": ids[c.name], "position": position, "value": spell(v.member)}
        | {"price": "" if v.price is None else plain(v.price)}
        | {field: getattr(v, field) for field in ("label", "swatch", "image", "description")}
        for c in definition.characteristics
        for position, v in enumerate(c.values, 1)
    ]
    _sync(Value.objects.filter(characteristic__product=product), ["characteristic_id", "value"], wanted)
    if with_tables:
        wanted = [
            {"product_id": product.pk, "position": position, "name": t.name, "negative": t.negative}
            | {"message": definition.messages.get(t.name, ""), "content_id": store_content(t)}
            for position, t in enumerate(definition.tables, 1)
        ]
        _sync(product.tables.all(), ["name"], wanted)


_CHARACTERISTIC_FIELDS = ("name", "free", "label", "group", "unit", "priority", "hidden", "description")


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

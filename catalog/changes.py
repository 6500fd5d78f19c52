"""The edits that the workbench and the admin both make. Each keeps the draft whole or raises `Refused`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np
from django.db import models, transaction

from catalog import editing as edits
from catalog.configurable import spell
from catalog.definition import CharacteristicDef, Definition
from catalog.drafts import Refused, editing, load_draft, store_content, store_draft, stored_member, table_of
from catalog.formats import fields, limits
from catalog.formats.export import laid_out
from catalog.formats.numbers import plain, write_interval
from catalog.formats.pricing import prices_of
from catalog.formats.problems import Unreadable
from catalog.formats.text import fold
from catalog.formats.vocabulary import Terms, Vocabulary, member_key
from catalog.models import Change, Characteristic, Product, Table, Value
from engine import tables
from engine.cells import ANY, Interval, Member


@contextmanager
def _change(product: Product, author: str, summary: str) -> Iterator[None]:
    try:
        with editing(product, author, summary):
            yield
    except Unreadable as error:
        raise Refused(f"{str(error)[0].upper()}{str(error)[1:]}") from None


def refusal(change: Callable[[], object]) -> str:
    """Try a change and take it back. Returns why it would be refused, if it would."""
    try:
        with transaction.atomic():
            change()
            transaction.set_rollback(True)
    except Refused as error:
        return str(error)
    return ""


def _summary(row: models.Model, noun: str) -> str:
    """Say what differs from the stored row."""
    old = type(row)._default_manager.filter(pk=row.pk).first()
    if old is None:
        return f"Added {noun}"
    names = [field.name for field in row._meta.fields if field.editable and not field.is_relation]
    changed = [f"{n} “{getattr(old, n)}” → “{getattr(row, n)}”" for n in names if getattr(old, n) != getattr(row, n)]
    return f"Changed {noun}" + (": " + "; ".join(changed) if changed else "")


def _settle(product: Product, name: str, carry: Callable[..., None] | None = None) -> None:
    """After a characteristic's own rows changed, carry the change through the draft and refuse what it breaks."""
    definition = load_draft(product)
    if carry:
        carry(definition)
    if places := edits.broken_uses(definition, name):
        more = f" and {len(places) - 20} more places" if len(places) > 20 else ""
        raise Refused(f"It is still used in {', '.join(places[:20])}{more}.")
    store_draft(product, definition)


def create_product(product: Product, author: str) -> None:
    with transaction.atomic():
        product.save()
        Change.objects.create(product=product, author=author, summary="Created the product")


def save_settings(product: Product, typed: Mapping[str, Any], author: str) -> None:
    """`typed` holds attributes of `Settings` as they were typed."""
    stored = Product.objects.get(pk=product.pk)
    before = stored.extras["settings"] | {"name": stored.name}
    changed = [
        f"{key} “{before[key] or ''}” → “{new}”" for key, new in typed.items() if (before[key] or "") != (new or "")
    ]
    with _change(product, author, f"Changed the settings: {'; '.join(changed) or 'nothing'}"):
        definition = load_draft(product, with_tables=False)
        price = _amount(typed["base_price"], before["base_price"])
        settings = definition.settings = replace(definition.settings, **{**typed, "base_price": price})
        if settings.price_characteristic:
            settings.price_characteristic = Vocabulary(definition)[settings.price_characteristic].characteristic.name
        prices_of(definition)
        store_draft(product, definition, with_tables=False)


def _amount(typed: str, stored: str | None) -> Decimal | None:
    """What the form showed and got back unchanged has only one reading, even if it is 1.125."""
    return None if not typed else Decimal(typed) if typed == stored else fields.amount(typed, "")


def save_characteristic(row: Characteristic, author: str, new_values: str = "") -> None:
    """`new_values` adds values, written as in the Values cell of a Characteristics sheet."""
    product = row.product
    added = f"; added the values {new_values[:200]}" if new_values else ""
    with _change(product, author, _summary(row, f"the characteristic {row.name}") + added):
        others = product.characteristics.exclude(pk=row.pk)
        if fold(row.name) in map(fold, others.values_list("name", flat=True)):
            raise Refused(f"There is already a characteristic named {row.name}.")
        if others.count() >= limits.CHARACTERISTICS:
            raise Refused(f"A product has at most {limits.CHARACTERISTICS:,} characteristics.")
        if row.free and row.kind != "text":
            raise Refused("Only a text characteristic can be free text.")
        old = product.characteristics.filter(pk=row.pk).first()
        row.position = row.position or others.count() + 1
        default, row.default = row.default, ""
        row.save()
        if old and old.kind != row.kind:
            for value in row.values.all():
                value.value = spell(_member(row, value.value))
                value.save()

        def carry(definition: Definition) -> None:
            if old and old.name != row.name:
                edits.rename_characteristic(definition, old.name, row.name)
            terms = Vocabulary(definition)[row.name]
            if new_values:
                terms.learns = True
                fields.declare_values(terms, new_values)
            terms.close()
            terms.characteristic.default = terms.member(default) if default else None
            if isinstance(terms.characteristic.default, Interval) and not terms.characteristic.default.is_point:
                raise Refused("The default must be a single value.")

        _settle(product, row.name, carry)
        row.refresh_from_db()


def _member(characteristic: Characteristic, text: str) -> Member:
    own = CharacteristicDef(characteristic.name, fields.KINDS[characteristic.kind], unit=characteristic.unit)
    return Terms(own, ".", learns=True).member(text)


def delete_characteristic(row: Characteristic, author: str) -> None:
    with _change(row.product, author, f"Deleted the characteristic {row.name}"):
        Characteristic.objects.filter(pk=row.pk).delete()
        _settle(row.product, row.name)


def save_value(row: Value, author: str) -> None:
    owner = row.characteristic
    with _change(owner.product, author, _summary(row, f"the value {owner.name} = {row.value}")):
        owner.refresh_from_db()
        member, others = _member(owner, row.value), owner.values.exclude(pk=row.pk)
        if member_key(member) in (member_key(stored_member(owner.kind, other.value)) for other in others):
            raise Refused(f"{owner.name} already has the value {row.value}.")
        if len(others) >= limits.VALUES:
            raise Refused(f"A characteristic has at most {limits.VALUES:,} values.")
        old = owner.values.filter(pk=row.pk).first()
        row.value, row.position = spell(member), row.position or len(others) + 1
        price = _amount(row.price, old.price if old else None)
        row.price = "" if price is None else plain(price)
        row.swatch = fields.swatch(row.swatch) if row.swatch else ""
        row.save()

        def carry(definition: Definition) -> None:
            before = stored_member(owner.kind, old.value) if old else member
            # Changing a range changes which values there are; it renames none of them.
            if before != member and all(isinstance(m, str) or m.is_point for m in (before, member)):
                spelling = member if isinstance(member, str) else write_interval(member, for_file=True)
                edits.rename_value(definition, owner.name, before, member, spelling)

        _settle(owner.product, owner.name, carry)


def delete_value(row: Value, author: str) -> None:
    owner = row.characteristic
    with _change(owner.product, author, f"Deleted the value {owner.name} = {row.value}"):
        Value.objects.filter(pk=row.pk).delete()
        _settle(owner.product, owner.name)


def save_table(row: Table, columns: Sequence[str], author: str) -> None:
    """Save a table's name, sign, message and columns. A new column starts with * in every row."""
    product = row.product
    with _change(product, author, _summary(row, f"the table {row.name}")):
        others = product.tables.exclude(pk=row.pk)
        if fold(row.name) in map(fold, others.values_list("name", flat=True)):
            raise Refused(f"There is already a table named {row.name}.")
        vocabulary = Vocabulary(load_draft(product, with_tables=False))
        columns = list(dict.fromkeys(vocabulary[name].characteristic.name for name in columns))
        if not 0 < len(columns) <= limits.COLUMNS:
            raise Refused(f"A table has from 1 to {limits.COLUMNS} columns.")
        # The rows come from the database, since someone may have edited them since `row` was loaded.
        stored = product.tables.filter(pk=row.pk).first()
        old = table_of(stored) if stored else tables.Table(row.name, columns)
        kept = [j for j, name in enumerate(old.columns) if name in columns]
        added = [name for name in columns if name not in old.columns]
        names, cells = [old.columns[j] for j in kept] + added, [old.cells[j] for j in kept] + [[ANY]] * len(added)
        codes = np.hstack([old.codes[:, kept], np.zeros((len(old), len(added)), np.int32)])
        row.content_id = store_content(tables.Table.coded(row.name, names, cells, codes))
        row.position = stored.position if stored else others.count() + 1
        row.save()


def delete_table(row: Table, author: str) -> None:
    with _change(row.product, author, f"Deleted the table {row.name}"):
        Table.objects.filter(pk=row.pk).delete()


def compress_table(row: Table, seen: str, author: str) -> tuple[int, int]:
    """Rewrite a table as disjoint c-tuples, if that is shorter. Returns its rows before and after."""
    table = table_of(row)
    smaller = laid_out(table, Vocabulary(load_draft(row.product, with_tables=False)), "compressed")
    if len(smaller) < len(table):
        with _change(
            row.product, author, f"Compressed the table {row.name} from {len(table):,} to {len(smaller):,} rows"
        ):
            unchanged = Table.objects.filter(pk=row.pk, content_id=seen)
            if row.content_id != seen or not unchanged.update(content_id=store_content(smaller)):
                raise Refused("Someone changed this table after you opened it. Look at it, then compress it again.")
    return len(table), len(smaller)

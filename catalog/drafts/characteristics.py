"""Edits of characteristics. Each keeps the draft whole or raises `Refused`.

A `row` only says which one is meant, or whose new one it is. `typed` holds fields as a form gives them, by
attribute, and may hold a `position` from 1.
"""

from collections.abc import Mapping
from typing import Any, TypeVar

from catalog.drafts.history import described, summary
from catalog.drafts.locking import Refused, edit_draft
from catalog.drafts.rows import digests_of, load_draft, store_draft
from catalog.models import Characteristic, Product
from catalog.product.declarations import clashes
from catalog.product.definition import CharacteristicDef, Definition
from catalog.product.fields.declaring import form_fields, take_fields
from catalog.product.formulas.reading import Formulas
from catalog.product.lineage import Rename
from catalog.product.renaming import rename_characteristic
from catalog.product.terms import Terms
from catalog.product.uses import broken_uses
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable, titled
from catalog.syntax.text import line

T = TypeVar("T")


def save_characteristic(row: Characteristic, typed: Mapping[str, Any], author: str) -> None:
    """`typed["new_values"]` adds values, written as in the Values cell of a Characteristics sheet."""
    product = row.product
    with edit_draft(product, author) as entry:
        definition = load_draft(product)
        scope = definition.settings.scope()
        old = Characteristic.objects.get(pk=row.pk) if row.pk else None
        own = Vocabulary(definition)[old.name].characteristic if old else CharacteristicDef("")
        before = described(own, scope) if old else None
        fields = form_fields(CharacteristicDef)
        if old and old.name != (name := line(typed.get("name", old.name))):
            rename_characteristic(definition, old.name, name)
            definition.renames.append(Rename(product.clock, "", old.name, name))
            Characteristic.objects.filter(pk=row.pk).update(name=name)
        take_fields(own, (field for field in fields if not field.type.needs_values), typed, scope)
        if own.formula:
            own.kind, own.inferred = "decimal", False
        place(definition.characteristics, own, typed.get("position"))
        _check_characteristic(definition, own)
        if old and old.kind != own.kind and not own.formula:
            _read_values_again(Vocabulary(definition)[own.name])
        terms = Vocabulary(definition)[own.name]
        if new_values := typed.get("new_values"):
            if own.formula:
                raise Refused(f"{own.name} is computed, so it takes no values.")
            terms.declare(new_values)
        terms.close()
        take_fields(own, (f for f in fields if f.type.needs_values), typed, definition.settings.scope(terms))
        _check_formulas(definition, own)
        store_if_whole(product, definition, own.name, renamed=old is not None and old.name != own.name)
        row.pk = product.characteristics.get(name=own.name).pk
        row.refresh_from_db()
        entry.summary = summary(f"the characteristic {own.name}", before, described(own, scope))
        if new_values:
            entry.summary += f"; added the values {new_values[:200]}"


def _check_characteristic(definition: Definition, own: CharacteristicDef) -> None:
    key = definition.settings.key
    if any(other is not own and key(other.name) == key(own.name) for other in definition.characteristics):
        raise Refused(f"There is already a characteristic named {own.name}.")
    if len(definition.characteristics) > limits.CHARACTERISTICS:
        raise Refused(f"A product has at most {limits.CHARACTERISTICS:,} characteristics.")
    if own.free and own.numeric:
        raise Refused("Only a text characteristic can be free text.")


def _check_formulas(definition: Definition, own: CharacteristicDef) -> None:
    for _, cause in clashes(own):
        raise Unreadable(f"{cause}.")
    formulas = Formulas(Vocabulary(definition), lenient=True)
    if own.formula:
        with titled("Formula"):
            formulas.computed(own.name)
    if own.applies_when:
        with titled("Applies when"):
            formulas.rule(own.applies_when)


def _read_values_again(terms: Terms) -> None:
    """After a change of type."""
    own = terms.characteristic
    for value in own.values:
        if value.band and not own.numeric:
            raise Refused(f"Only numbers have price bands; delete {terms.shown(value.member)} first.")
        value.member = terms.new_member(terms.shown(value.member))
    if len({terms.key(value.member) for value in own.values}) < len(own.values):
        raise Refused(f"Two values of {own.name} would be the same {own.kind}.")


def delete_characteristic(row: Characteristic, author: str) -> None:
    with edit_draft(row.product, author, f"Deleted the characteristic {row.name}"):
        Characteristic.objects.filter(pk=row.pk).delete()
        store_if_whole(row.product, load_draft(row.product), row.name)


def place(things: list[T], own: T, position: int | None) -> None:
    """Move it to this position. Without one it stays, or goes last if it is new."""
    index = next((index for index, thing in enumerate(things) if thing is own), len(things))
    del things[index : index + 1]
    things.insert(position - 1 if position else index, own)


def refuse_broken_uses(definition: Definition, name: str, subject: str = "It is") -> None:
    """Refuse an edit of this characteristic that takes away something still in use."""
    if places := broken_uses(definition, [name]):
        more = f" and {len(places) - 20} more places" if len(places) > 20 else ""
        raise Refused(f"{subject} still used in {', '.join(places[:20])}{more}.")


def store_if_whole(product: Product, definition: Definition, name: str, *, renamed: bool = False) -> None:
    refuse_broken_uses(definition, name)
    using = {table.name for table in definition.tables if name in table.columns} if renamed else set()
    unchanged = {table: digest for table, digest in digests_of(product).items() if table not in using}
    store_draft(product, definition, digests=unchanged)

"""Edits of a characteristic's values. `row` and `typed` are as in `characteristics`."""

from collections.abc import Mapping
from typing import Any

from catalog.drafts.characteristics import place, store_if_whole
from catalog.drafts.history import described, summary
from catalog.drafts.locking import Refused, edit_draft
from catalog.drafts.rows import load_draft
from catalog.models import Value
from catalog.product import bands
from catalog.product.declarations import clashes
from catalog.product.definition import CharacteristicDef, Definition, ValueDef
from catalog.product.fields.declaring import form_fields, take_fields
from catalog.product.formulas.attributes import can_name_attribute
from catalog.product.lineage import Rename
from catalog.product.renaming import rename_value
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell, unspell
from engine.cells import Cell, Member


def save_value(row: Value, typed: Mapping[str, Any], author: str) -> None:
    owner, product = row.characteristic, row.characteristic.product
    with edit_draft(product, author) as entry:
        owner.refresh_from_db()
        definition = load_draft(product)
        terms = Vocabulary(definition)[owner.name]
        scope = definition.settings.scope(terms)
        old = unspell(owner.kind, Value.objects.get(pk=row.pk).value) if row.pk else None
        own = ValueDef("") if old is None else terms.known[terms.key(old)]
        before = None if old is None else described(own, scope)
        was_priced = own.price is not None
        take_fields(own, form_fields(ValueDef), typed, scope)
        place(terms.characteristic.values, own, None)
        accept_value(terms, own, is_new=old is None, was_priced=was_priced)
        place(terms.characteristic.values, own, typed.get("position"))
        if old is not None:
            carry_rename(definition, owner.name, own, old, product.clock)
        check_values(terms.characteristic)
        Value.objects.filter(pk=row.pk).update(value=spell(own.member))
        store_if_whole(product, definition, owner.name, renamed=old not in (None, own.member))
        row.pk = owner.values.get(value=spell(own.member)).pk
        row.refresh_from_db()
        entry.summary = summary(f"the value {owner.name} = {terms.shown(own.member)}", before, described(own, scope))


def accept_value(terms: Terms, own: ValueDef, *, is_new: bool, was_priced: bool) -> None:
    """Check a value that has taken what was typed, and stands among its characteristic's."""
    _check_value(terms.characteristic, own)
    if terms.known.setdefault(terms.key(own.member), own) is not own:
        raise Refused(f"{terms.characteristic.name} already has the value {terms.shown(own.member)}.")
    _settle_band(terms, own, is_new=is_new, gains_price=own.price is not None and not was_priced)


def carry_rename(definition: Definition, name: str, own: ValueDef, old: Member, ticket: int) -> bool:
    """Returns whether it was a renaming. Changing a range changes which values there are; it renames none of them."""
    if old == own.member or own.band or not (Cell.of(old).single and Cell.of(own.member).single):
        return False
    new, own.member = own.member, old
    rename_value(definition, name, old, new)
    own.member = new
    definition.renames.append(Rename(ticket, name, spell(old), spell(new)))
    return True


def check_values(owner: CharacteristicDef) -> None:
    if len(owner.values) > limits.VALUES:
        raise Refused(f"A characteristic has at most {limits.VALUES:,} values.")
    for _, cause in clashes(owner):
        raise Unreadable(f"{cause}.")


def _check_value(owner: CharacteristicDef, own: ValueDef) -> None:
    if owner.formula:
        raise Refused(f"{owner.name} is computed, so it takes no values.")
    for name in (name for name in own.attributes if not can_name_attribute(name)):
        raise Refused(f"An attribute cannot be named {name}, which is a column of the Values sheet.")


def _settle_band(terms: Terms, own: ValueDef, *, is_new: bool, gains_price: bool) -> None:
    """A row that prices numbers which earlier rows sell is a price band, whether or not that was ticked."""
    characteristic = terms.characteristic
    if not characteristic.numeric:
        if own.band:
            raise Refused("Only numbers have price bands.")
        return
    if is_new or gains_price:
        own.band |= bands.is_meant_as_band(characteristic, own)
    if is_new and own.price is not None and not own.band and bands.is_endless(own) and len(characteristic.values) > 1:
        raise Refused(
            f"{terms.shown(own.member)} holds no number that is on sale. To sell these numbers too, "
            f"first put them under “Add values” on the page of {characteristic.name}."
        )


def delete_value(row: Value, author: str) -> None:
    owner, product = row.characteristic, row.characteristic.product
    with edit_draft(product, author, f"Deleted the value {owner.name} = {row.value}"):
        definition = load_draft(product)
        own = Vocabulary(definition)[owner.name].characteristic
        own.values = [value for value in own.values if spell(value.member) != row.value]
        store_if_whole(product, definition, owner.name)

"""Taking back one change of the history. That is a change too, so it can be taken back in turn."""

from collections.abc import Mapping

from catalog.drafts.history import unpacked
from catalog.drafts.locking import Refused, edit_draft
from catalog.drafts.rows import digests_of, load_draft, store_draft
from catalog.models import Change, Product
from catalog.product import stored
from catalog.product.reverting.models import Reverted, State, without_edit
from catalog.product.reverting.trees import Conflict
from catalog.syntax.problems import Unreadable
from engine.tables import Table

_ADVICE = "Undo the later change first, or make this edit by hand."


def undo(change: Change, author: str) -> str:
    """Returns the new line of the history."""
    product = change.product
    with edit_draft(product, author) as entry:
        change.refresh_from_db(fields=["is_undone"])
        if not change.is_edit:
            raise Refused("This changed nothing in the draft that could be undone.")
        if change.is_undone:
            raise Refused("This has been undone already.")
        contents = {digest: bytes(data) for digest, data in change.contents.values_list("digest", "data")}
        before, after = (_stored_state(unpacked(data), contents) for data in (change.before, change.after))
        current = _current_state(product)
        try:
            reverted = without_edit(before, after, current, product.clock)
        except Conflict as conflict:
            raise Refused(f"This cannot be undone alone, since {conflict} changed again later. {_ADVICE}") from None
        except Unreadable as error:
            raise Refused(f"This cannot be undone alone, since {error}. {_ADVICE}") from None
        _store(product, reverted, current)
        entry.undoes, entry.summary = change, _mark_undone(change)
    return entry.summary


def _stored_state(snapshot: stored.Json, contents: Mapping[str, bytes]) -> State:
    negative = {name: is_negative for name, is_negative, *_ in snapshot["tables"]}
    return State(stored.load_snapshot(snapshot, contents), snapshot["table_ids"], negative)


def _current_state(product: Product) -> State:
    definition = load_draft(product)
    negative = {table.name: table.negative for table in definition.tables}
    return State(definition, dict(product.tables.values_list("name", "pk")), negative)


def _store(product: Product, reverted: Reverted, current: State) -> None:
    """What is renamed keeps its row, and so its links. Rows that stay as they are need not be stored again."""
    definition = reverted.definition
    steps = definition.renames[len(current.definition.renames) :]
    for step in (step for step in steps if not step.of):
        product.characteristics.filter(name=step.old).update(name=step.new)
    for old, new in reverted.table_names.items():
        if old != new:
            product.tables.filter(pk=current.table_ids[old]).update(name=new)
    earlier: dict[str, Table] = {reverted.table_names[table.name]: table for table in current.definition.tables}
    kept = {own.name for own in definition.tables if own.name in earlier and own.codes is earlier[own.name].codes}
    digests = {name: digest for name, digest in digests_of(product).items() if name in kept and not steps}
    store_draft(product, definition, digests=digests)


def _mark_undone(change: Change) -> str:
    """Undoing an undo brings back the change behind it, and so on down the chain. Returns the new line."""
    is_undone = True
    while True:
        Change.objects.filter(pk=change.pk).update(is_undone=is_undone)
        if change.undoes is None:
            return f"{'Undid' if is_undone else 'Redid'}: {change.summary}"
        change, is_undone = change.undoes, not is_undone

"""The one way to edit a draft: locked, as one transaction, noted in the history, and then recompiled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F
from django.utils.text import capfirst

from catalog.drafts.history import recorded
from catalog.jobs import creating
from catalog.models import Change, Product
from catalog.syntax.problems import Unreadable


class Refused(Exception):
    """An edit cannot be made, for a reason that the modeler is told."""


def lock(product: Product, *, ticket: bool = False) -> None:
    """Within a transaction, wait for all other writers of this product and reload it.

    An update locks the row on PostgreSQL, and on SQLite, which has no `select_for_update`.
    """
    Product.objects.filter(pk=product.pk).update(clock=F("clock") + 1 if ticket else F("clock"))
    product.refresh_from_db()


@contextmanager
def edit_draft(product: Product, author: str, summary: str = "") -> Iterator[Change]:
    """Make the block's edits as one, and have the draft recompiled. The block may word its line in the history."""
    entry = Change(product=product, author=author, summary=summary)
    try:
        with transaction.atomic():
            lock(product, ticket=True)
            product.revision = product.clock
            product.save(update_fields=["revision"])
            with recorded(entry):
                yield entry
            creating.compile_soon(product, author)
    except Unreadable as error:
        raise Refused(capfirst(str(error))) from None


def refusal(edit: Callable[[], object]) -> str:
    """Try an edit and take it back. Returns why it would be refused, if it would."""
    try:
        with transaction.atomic():
            edit()
            transaction.set_rollback(True)
    except Refused as error:
        return str(error)
    return ""

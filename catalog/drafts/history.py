"""A line in a product's history: its wording, and the drafts that it lies between."""

import json
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from catalog.drafts.rows import digests_of, load_outline
from catalog.models import Change, Product, TableContent
from catalog.product import stored
from catalog.product.fields.declaring import form_fields
from catalog.product.fields.kinds import Scope


def described(thing: object, scope: Scope) -> dict[str, object]:
    return {field.title.lower(): field.shown(thing, scope) for field in form_fields(type(thing))}


def summary(subject: str, before: Mapping[str, object] | None, after: Mapping[str, object]) -> str:
    """`before` is `None` for something new."""
    if before is None:
        return f"Added {subject}"
    differing = [
        f"{name} “{_word(before[name])}” → “{_word(now)}”" for name, now in after.items() if before[name] != now
    ]
    return f"Changed {subject}: {'; '.join(differing)}" if differing else f"Saved {subject}"


def _word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)


@contextmanager
def recorded(entry: Change) -> Iterator[None]:
    """Save the line with what the block does to the draft, so that it can be undone. The product must be locked."""
    before = _state(entry.product_id)
    yield
    after = _state(entry.product_id)
    if before != after:
        entry.is_edit, entry.before, entry.after = True, _packed(before), _packed(after)
    entry.save()
    differing = {digest for _, digest in _contents(before) ^ _contents(after)}
    entry.contents.set(TableContent.objects.filter(digest__in=differing).only("digest"))


def _state(product_id: int) -> stored.Json:
    """A snapshot, with the id of each table, which tells a renamed one from a new one."""
    product = Product.objects.get(pk=product_id)
    snapshot = stored.dump_snapshot(load_outline(product), digests_of(product))
    return snapshot | {"table_ids": dict(product.tables.values_list("name", "pk"))}


def _contents(state: stored.Json) -> set[tuple[int, str]]:
    return {(state["table_ids"][name], digest) for name, digest in stored.stored_digests(state).items()}


def _packed(state: stored.Json) -> bytes:
    return zlib.compress(json.dumps(state).encode())


def unpacked(data: bytes | memoryview | None) -> stored.Json:
    state: stored.Json = json.loads(zlib.decompress(data or b""))
    return state

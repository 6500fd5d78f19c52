"""The three-way merge: what leads from `after` back to `before` is done to `current`."""

from collections.abc import Hashable, Mapping
from typing import Any

from catalog.product.reverting.rows import reverted_rows
from engine.tables import Table

_ABSENT = object()


class Subject(str):
    """A key that names its part in a sentence."""


class Conflict(Exception):
    """A later edit has changed the same thing, which the argument names."""


def reverted(before: Any, after: Any, current: Any, subject: str) -> Any:
    if all(isinstance(own, dict) for own in (before, after, current)):
        return _reverted_parts(before, after, current, subject)
    if before == after:
        return current
    if current in (before, after):
        return before
    if all(isinstance(own, Table) for own in (before, after, current)):
        if (rows := reverted_rows(before, after, current)) is not None:
            return rows
        subject = f"a row or column of {subject}"
    raise Conflict(subject)


def _reverted_parts(
    before: Mapping[Hashable, Any], after: Mapping[Hashable, Any], current: Mapping[Hashable, Any], subject: str
) -> dict[Hashable, Any]:
    parts = {}
    for key in {**current, **before, **after}:
        earlier, edited, now = (own.get(key, _ABSENT) for own in (before, after, current))
        part = reverted(earlier, edited, now, key if isinstance(key, Subject) else subject)
        if part is not _ABSENT:
            parts[key] = part
    order = _with_returned(_moved_back(before, after, current, subject), list(before))
    return {key: parts[key] for key in order if key in parts}


def _moved_back(
    before: Mapping[Hashable, Any], after: Mapping[Hashable, Any], current: Mapping[Hashable, Any], subject: str
) -> list[Hashable]:
    """The current keys, of which those that the edit moved have their earlier order."""
    lasting = before.keys() & after.keys() & current.keys()
    earlier, edited, now = ([key for key in own if key in lasting] for own in (before, after, current))
    if earlier == edited:
        return list(current)
    if now not in (earlier, edited):
        raise Conflict(f"the order of {subject}")
    keys = iter(earlier)
    return [next(keys) if key in lasting else key for key in current]


def _with_returned(order: list[Hashable], earlier: list[Hashable]) -> list[Hashable]:
    """Put each earlier key that is missing behind the one that it followed."""
    following: dict[Hashable, list[Hashable]] = {key: [] for key in order}
    first: list[Hashable] = []
    behind = first
    for key in earlier:
        if key in following:
            behind = following[key]
        else:
            behind.append(key)
    return first + [own for key in order for own in (key, *following[key])]

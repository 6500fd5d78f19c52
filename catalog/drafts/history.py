"""The wording of a line in a product's history."""

from collections.abc import Mapping

from catalog.product.fields.declaring import form_fields
from catalog.product.fields.kinds import Scope


def described(thing: object, scope: Scope) -> dict[str, object]:
    return {field.title.lower(): field.shown(thing, scope) for field in form_fields(type(thing))}


def summary(subject: str, before: Mapping[str, object] | None, after: Mapping[str, object]) -> str:
    """`before` is `None` for something new."""
    if before is None:
        return f"Added {subject}"
    differing = [f"{name} “{before[name]}” → “{now}”" for name, now in after.items() if before[name] != now]
    return f"Changed {subject}: {'; '.join(differing)}" if differing else f"Saved {subject}"

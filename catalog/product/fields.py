"""A field is declared once, on its attribute in `definition`. Sheets, forms, the starter workbook, downloads and
the comparison of versions all follow from these declarations."""

import dataclasses
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from catalog.product.field_types import Line, Scope
from catalog.syntax.problems import Unreadable


@dataclass(frozen=True)
class Field:
    """`header` names it in a sheet, and in a form unless it has a `label`. `translated` marks text for customers.

    `fields_of` fills in `attribute`, and `blank`: the attribute's default, which a blank stands for.
    """

    header: str
    type: Line
    help: str = ""
    label: str = ""
    required: bool = False
    translated: bool = False
    in_sheet: bool = True
    in_form: bool = True
    attribute: str = ""
    blank: Any = None

    @property
    def title(self) -> str:
        return self.label or self.header

    def written(self, thing: object, scope: Scope) -> str:
        value = getattr(thing, self.attribute)
        return "" if value is None else self.type.write(value, scope)

    def shown(self, thing: object, scope: Scope) -> Any:
        value = getattr(thing, self.attribute)
        return "" if value is None else self.type.show(value, scope)

    def taken(self, typed: Any, scope: Scope) -> Any:
        try:
            return self.blank if typed in ("", None) else self.type.take(typed, scope)
        except Unreadable as error:
            raise Unreadable(f"{self.title}: {error}") from None


@cache
def fields_of(kind: type) -> tuple[Field, ...]:
    """The fields of a dataclass whose attributes are `Annotated` with them, in their order."""
    return tuple(
        dataclasses.replace(declared, attribute=own.name, blank=own.default)
        for own in dataclasses.fields(kind)
        for declared in getattr(own.type, "__metadata__", ())
    )


def sheet_fields(kind: type) -> list[Field]:
    return [field for field in fields_of(kind) if field.in_sheet]


def form_fields(kind: type) -> list[Field]:
    return [field for field in fields_of(kind) if field.in_form]


def shown_fields(thing: object, scope: Scope) -> dict[str, Any]:
    """What a form shows, by attribute."""
    return {field.attribute: field.shown(thing, scope) for field in form_fields(type(thing))}


def take_fields(thing: object, fields: Iterable[Field], typed: Mapping[str, Any], scope: Scope) -> None:
    """Set those of these fields that `typed` holds, by attribute."""
    for field in fields:
        if field.attribute in typed:
            setattr(thing, field.attribute, field.taken(typed[field.attribute], scope))

"""A field is declared once, on its attribute in `definition`. Sheets, forms, the starter workbook, downloads and
the comparison of versions all follow from these declarations."""

import copy
import dataclasses
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from catalog.product.fields.kinds import Line, Scope
from catalog.syntax.problems import titled


@dataclass(frozen=True)
class Field:
    """`header` names it in a sheet, and in a form unless it has a `label`. `translated` marks text for customers.

    A field with `fits` is newer than format 1, so an older sheet may use its header for something else: `fits` says
    whether a cell's text has this field's form at all, given the characteristic.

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
    fits: Callable[[str, Any], bool] | None = None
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
        with titled(self.title):
            return copy.copy(self.blank) if typed in ("", None) else self.type.take(typed, scope)


@cache
def fields_of(kind: type) -> tuple[Field, ...]:
    """The fields of a dataclass whose attributes are `Annotated` with them, in their order."""
    return tuple(
        dataclasses.replace(declared, attribute=own.name, blank=_default(own))
        for own in dataclasses.fields(kind)
        for declared in getattr(own.type, "__metadata__", ())
    )


def _default(own: dataclasses.Field[Any]) -> Any:
    return own.default if own.default_factory is dataclasses.MISSING else own.default_factory()


def sheet_fields(kind: type) -> list[Field]:
    return [field for field in fields_of(kind) if field.in_sheet]


def form_fields(kind: type) -> list[Field]:
    return [field for field in fields_of(kind) if field.in_form]


def translatable(kind: type) -> list[str]:
    return [field.header for field in fields_of(kind) if field.translated]


def shown_fields(thing: object, scope: Scope) -> dict[str, Any]:
    """What a form shows, by attribute."""
    return {field.attribute: field.shown(thing, scope) for field in form_fields(type(thing))}


def take_fields(thing: object, fields: Iterable[Field], typed: Mapping[str, Any], scope: Scope) -> None:
    """Set those of these fields that `typed` holds, by attribute."""
    for field in fields:
        if field.attribute in typed:
            setattr(thing, field.attribute, field.taken(typed[field.attribute], scope))

"""Form fields that follow from a product model's declared fields."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from django import forms

from catalog.product.fields.declaring import Field, form_fields
from catalog.product.fields.kinds import OneOf

FormClass = TypeVar("FormClass", bound=type[forms.BaseForm])


def text_area(rows: int = 2) -> forms.Textarea:
    return forms.Textarea({"rows": rows})


def with_fields_of(kind: type) -> Callable[[FormClass], FormClass]:
    """Put the declared fields of `kind` before a form's own."""

    def add(form: Any) -> Any:
        derived = {_input_name(field): _form_field(field) for field in form_fields(kind)}
        form.declared_fields = derived | form.declared_fields
        form.base_fields = derived | form.base_fields
        return form

    return add


def _input_name(field: Field) -> str:
    """A value's row and form call its member “value”."""
    return "value" if field.attribute == "member" else field.attribute


def by_input_name(kind: type, by_attribute: Mapping[str, Any]) -> dict[str, Any]:
    return {_input_name(field): by_attribute[field.attribute] for field in form_fields(kind)}


def by_attribute(kind: type, cleaned: Mapping[str, Any]) -> dict[str, Any]:
    """A form's other fields keep their names."""
    attributes = {_input_name(field): field.attribute for field in form_fields(kind)}
    return {attributes.get(name, name): value for name, value in cleaned.items()}


def _form_field(field: Field) -> forms.Field:
    common: dict[str, Any] = {"label": field.title, "help_text": field.help, "required": field.required}
    if isinstance(field.type, OneOf):
        return forms.ChoiceField(choices=list(field.type.labels.items()), **common)
    match field.type.control:
        case "tick":
            return forms.BooleanField(**common)
        case "number":
            return forms.IntegerField(min_value=0, initial=field.blank, **common)
        case "lines":
            return forms.CharField(widget=text_area(), **common)
    return forms.CharField(**common)

"""A form for each analysis."""

from typing import Any

from django import forms

from catalog.models import Product, Version
from catalog.product.terms import beside
from catalog.workbench.forms import FileForm, PlainForm


def version_choices(product: Product) -> list[tuple[str, str]]:
    def label(version: Version) -> str:
        if version.number is None:
            return "The draft"
        holders = {"the draft": product.draft_id, "published": product.published_id}
        roles = ", ".join(role for role, pk in holders.items() if pk == version.pk)
        return f"Version {version.number} ({roles})" if roles else f"Version {version.number}"

    listed = [product.draft] if product.draft and product.draft.number is None else []
    return [(str(v.pk), label(v)) for v in [*listed, *product.versions.exclude(number=None)]]


class Question(PlainForm):
    """Its cleaned data are a job's parameters."""

    title = ""
    explanation = ""

    def __init__(self, product: Product, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        names = [(name, beside(name, label)) for name, label in product.characteristics.values_list("name", "label")]
        items = [(item[0], item[0]) for item in product.extras["items"]]
        for field, choices in ("names", names), ("item", items), ("old", None), ("version", None):
            if field in self.fields:
                self.fields[field].choices = version_choices(product) if choices is None else choices  # type: ignore[attr-defined]
        self.initial = {"old": str(_to_compare_with(product)), "version": str(product.draft_id)}


def _to_compare_with(product: Product) -> object:
    """The published version or, where the draft is just that, the one before."""
    if product.published_id not in (None, product.draft_id):
        return product.published_id
    others = product.versions.exclude(number=None).exclude(revision=product.revision).values_list("pk", flat=True)
    return others.exclude(published_at=None).first() or others.first() or product.draft_id


def _characteristics() -> forms.Field:
    return forms.MultipleChoiceField(label="Characteristics", widget=forms.CheckboxSelectMultiple)


class WhatIf(Question):
    title = "What if"
    explanation = "What changes for customers from one version to another: choices, variants, prices and quotes."
    old = forms.ChoiceField(label="From")
    version = forms.ChoiceField(label="To")


class Orders(Question, FileForm):
    title = "Check orders"
    explanation = "A sheet with a column per characteristic and an order per row. Each gets a verdict and a repair."
    version = forms.ChoiceField()


class Partial(Question):
    title = "List combinations"
    explanation = "Every combination of some characteristics that can be ordered in the draft."
    names = _characteristics()


class Rewrite(Question):
    title = "Rewrite an item's rules"
    explanation = "Whether other characteristics suffice to say when the draft uses an item, and the new rules."
    item = forms.ChoiceField()
    names = _characteristics()


class ItemRelations(Question):
    title = "Relations between items"
    explanation = "Which of the draft's items imply, exclude or always go with each other."


QUESTIONS = {"what-if": WhatIf, "orders": Orders, "partial": Partial, "rewrite": Rewrite, "items": ItemRelations}

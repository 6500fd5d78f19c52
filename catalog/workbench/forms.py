"""Forms for uploads and questions."""

from typing import Any

from django import forms

from catalog.formats.reading import SUFFIXES
from catalog.models import Product, Version
from catalog.syntax import limits


class PlainForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""


class FileForm(PlainForm):
    file = forms.FileField(widget=forms.FileInput({"accept": ",".join(SUFFIXES), "class": "drop"}))

    def clean_file(self) -> tuple[str, bytes]:
        file = self.cleaned_data["file"]
        if file.size > limits.FILE_BYTES:
            raise forms.ValidationError(f"The file is larger than {limits.FILE_BYTES // 10**6} MB.")
        return file.name, file.read()


class UploadForm(FileForm):
    slug = forms.SlugField(
        label="Address (optional)",
        required=False,
        max_length=50,
        help_text="By default the file's name. If a product has this address, the file becomes its next version.",
    )


class TableFileForm(FileForm):
    add_values = forms.BooleanField(label="Add values and characteristics that the product lacks", required=False)
    content = forms.CharField(widget=forms.HiddenInput, required=False, max_length=64)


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
        names = [(name, name) for name in product.characteristics.values_list("name", flat=True)]
        items = [(item[0], item[0]) for item in product.extras["items"]]
        for field, choices in ("names", names), ("item", items), ("old", None), ("version", None):
            if field in self.fields:
                self.fields[field].choices = version_choices(product) if choices is None else choices  # type: ignore[attr-defined]
        self.initial = {"old": str(product.published_id), "version": str(product.draft_id)}


def _characteristics() -> forms.Field:
    return forms.MultipleChoiceField(label="Characteristics", widget=forms.CheckboxSelectMultiple)


class WhatIf(Question):
    title = "What if"
    explanation = "The variants gained and lost between two versions, and the stored quotes that break."
    old = forms.ChoiceField(label="From")
    version = forms.ChoiceField(label="To")


class Orders(Question, FileForm):
    title = "Check orders"
    explanation = "A sheet with a column per characteristic and an order per row. Each gets a verdict and a repair."
    version = forms.ChoiceField()


class Partial(Question):
    title = "Valid partial configurations"
    explanation = "Every combination of some characteristics that the draft can complete to a variant."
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

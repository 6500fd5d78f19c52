"""Forms for a draft's rows. The workbench and the admin share them, so both make the same checks and changes."""

import copy
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from catalog import changes, pictures
from catalog.formats.problems import Unreadable
from catalog.formats.text import line, prose
from catalog.models import Characteristic, Product, Table, Value
from catalog.serialization import load_extras


def _area(rows: int = 2) -> forms.Textarea:
    return forms.Textarea({"rows": rows})


class DraftForm(forms.ModelForm):
    """Validation tries the change and takes it back, so that a refusal shows on the form."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""

    def commit(self, row: Any, author: str) -> None:
        raise NotImplementedError

    def clean(self) -> None:
        for name, value in list(self.cleaned_data.items()):
            try:
                if isinstance(value, str):
                    tidy = prose if isinstance(self.fields[name].widget, forms.Textarea) else line
                    self.cleaned_data[name] = tidy(value)
                    if self.fields[name].required and not self.cleaned_data[name]:
                        raise Unreadable("this field is blank")
            except Unreadable as error:
                self.add_error(name, str(error))

    def full_clean(self) -> None:
        super().full_clean()
        if not self.is_bound or self.errors:
            return
        if cause := changes.refusal(lambda: self.commit(copy.copy(self.instance), "")):
            self.add_error(None, cause)


class ProductForm(DraftForm):
    description = forms.CharField(required=False, widget=_area(3))
    currency = forms.CharField(required=False, max_length=20, help_text="Such as EUR.")
    base_price = forms.CharField(required=False, help_text="Surcharges of values are added to it.")
    price_characteristic = forms.CharField(required=False, help_text="A characteristic whose value is a price.")
    blank_is_any = forms.BooleanField(required=False, label="A blank cell in a table means any value")
    drawing = forms.ChoiceField(required=False, choices=[("", "None"), ("t-shirt", "T-shirt")], label="Live drawing")

    class Meta:
        model = Product
        fields = ["name"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = self.instance.extras["settings"] | self.initial

    def commit(self, row: Product, author: str) -> None:
        with transaction.atomic():
            if is_new := row.pk is None:
                changes.create_product(row, author)
            settings = load_extras(row.extras).settings
            data = {name: value for name, value in self.cleaned_data.items() if hasattr(settings, name)}
            if not is_new or any(value for name, value in data.items() if name != "name"):
                changes.save_settings(row, data, author)


class NewProductForm(DraftForm):
    class Meta:
        model = Product
        fields = ["name", "slug"]

    def commit(self, row: Product, author: str) -> None:
        changes.create_product(row, author)


class CharacteristicForm(DraftForm):
    new_values = forms.CharField(
        label="Add values",
        required=False,
        widget=_area(),
        help_text="Such as Red; Green; Blue, or 80 - 200 for numbers.",
    )

    class Meta:
        model = Characteristic
        fields = [
            "name",
            "label",
            "group",
            "kind",
            "new_values",
            "free",
            "unit",
            "default",
            "priority",
            "hidden",
            "description",
            "position",
        ]
        widgets = {"description": _area()}

    def commit(self, row: Characteristic, author: str) -> None:
        changes.save_characteristic(row, author, self.cleaned_data["new_values"])


class ValueForm(DraftForm):
    class Meta:
        model = Value
        fields = ["value", "label", "price", "swatch", "image", "description", "position"]
        widgets = {"description": _area()}

    def commit(self, row: Value, author: str) -> None:
        changes.save_value(row, author)


class ValueWithPictureForm(ValueForm):
    picture = forms.FileField(label="Upload a picture", required=False, help_text="PNG, JPEG, GIF or WebP.")
    field_order = ["value", "label", "price", "swatch", "image", "picture"]

    def commit(self, row: Value, author: str) -> None:
        with transaction.atomic():
            file: UploadedFile | None = self.cleaned_data["picture"]
            if file:
                file.seek(0)
                row.image = pictures.add_picture(row.characteristic.product, file.name or "picture", file.read()).name
            super().commit(row, author)


class TableForm(DraftForm):
    columns = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple, help_text="A column that you add starts with * in every row."
    )

    class Meta:
        model = Table
        fields = ["name", "negative", "message"]
        widgets = {"message": _area()}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        names = Characteristic.objects.filter(product_id=self.instance.product_id).values_list("name", flat=True)
        self.fields["columns"].choices = [(name, name) for name in names]  # type: ignore[attr-defined]
        self.initial["columns"] = self.instance.content.columns if self.instance.pk else []

    def commit(self, row: Table, author: str) -> None:
        changes.save_table(row, self.cleaned_data["columns"], author)

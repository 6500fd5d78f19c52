"""Forms for a draft's rows. The workbench and the admin share them, so both make the same checks and changes."""

import copy
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from catalog.drafts import characteristics, pictures, products, tables, values
from catalog.drafts.addresses import AddressField, free_address
from catalog.drafts.declared_forms import by_attribute, by_input_name, text_area, with_fields_of
from catalog.drafts.locking import refusal
from catalog.drafts.merging import MergingForm
from catalog.drafts.rows import draft_characteristic, settings_of
from catalog.models import Characteristic, Product, Table, Value
from catalog.product.columns import CODE, NOTE, PRICE
from catalog.product.definition import CharacteristicDef, Settings, ValueDef
from catalog.product.fields.declaring import form_fields, shown_fields
from catalog.product.terms import beside
from catalog.syntax.problems import Unreadable
from catalog.syntax.spelling import spell
from catalog.syntax.text import line, prose


class DraftForm(MergingForm):
    """Validation tries the change and takes it back, so that a refusal shows on the form."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        for name in self.fields.keys() & {"applies_when", "formula", "article_number"}:
            self.fields[name].widget.attrs["data-completes"] = True

    def commit(self, row: Any, author: str) -> None:
        raise NotImplementedError

    def clean(self) -> None:
        for name, value in list(self.cleaned_data.items()):
            try:
                if isinstance(value, str) and name != "seen":
                    tidy = prose if isinstance(self.fields[name].widget, forms.Textarea) else line
                    self.cleaned_data[name] = tidy(value)
                    if self.fields[name].required and not self.cleaned_data[name]:
                        raise Unreadable("this field is blank")
            except Unreadable as error:
                self.add_error(name, str(error))
        super().clean()

    def full_clean(self) -> None:
        super().full_clean()
        if not self.is_bound or self.errors:
            return
        if cause := refusal(lambda: self.commit(copy.copy(self.instance), "")):
            self.add_error(None, cause)


@with_fields_of(Settings)
class ProductForm(DraftForm):
    class Meta:
        model = Product
        fields: list[str] = []
        field_classes = {"slug": AddressField}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        settings = settings_of(self.instance)
        self.initial.update(shown_fields(settings, settings.scope()))

    @transaction.atomic
    def commit(self, row: Product, author: str) -> None:
        is_new = row.pk is None
        if is_new:
            products.create_product(row, author)
        if not is_new or any(self.cleaned_data[f.attribute] for f in form_fields(Settings) if not f.required):
            products.save_settings(row, self.cleaned_data, author)


class NewProductForm(DraftForm):
    slug = AddressField(required=False, help_text="Its page is /p/address/. Left blank, it follows from the name.")

    class Meta:
        model = Product
        fields = ["name", "slug"]

    def clean_slug(self) -> str:
        return self.cleaned_data["slug"] or free_address(self.cleaned_data.get("name", ""))

    def commit(self, row: Product, author: str) -> None:
        products.create_product(row, author)


@with_fields_of(CharacteristicDef)
class CharacteristicForm(DraftForm):
    new_values = forms.CharField(
        label="Add values",
        required=False,
        widget=text_area(),
        help_text="Such as Red; Green; Blue, or 80 - 200 for numbers.",
    )
    field_order = ["name", "label", "group", "kind", "new_values"]

    class Meta:
        model = Characteristic
        fields = ["position"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if (row := self.instance).pk:
            self.initial.update(shown_fields(*draft_characteristic(row)))

    def commit(self, row: Characteristic, author: str) -> None:
        characteristics.save_characteristic(row, self.cleaned_data, author)


@with_fields_of(ValueDef)
class ValueForm(DraftForm):
    class Meta:
        model = Value
        fields = ["position"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if (row := self.instance).characteristic_id:
            owner, scope = draft_characteristic(row.characteristic)
            value = next((own for own in owner.values if row.pk and spell(own.member) == row.value), ValueDef(""))
            # A line for each attribute that its siblings have, since a formula may need it.
            value.attributes = {name: "" for own in owner.values for name in own.attributes} | value.attributes
            self.initial.update(by_input_name(ValueDef, shown_fields(value, scope)))
        if "band" in self.fields and row.characteristic_id and row.characteristic.kind == "text":
            self.fields["band"] = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def commit(self, row: Value, author: str) -> None:
        values.save_value(row, by_attribute(ValueDef, self.cleaned_data), author)


class ValueWithPictureForm(ValueForm):
    picture = forms.FileField(label="Upload a picture", required=False, help_text="PNG, JPEG, GIF or WebP.")
    field_order = ["value", "label", "price", "band", "swatch", "image", "picture"]

    @transaction.atomic
    def commit(self, row: Value, author: str) -> None:
        typed = by_attribute(ValueDef, self.cleaned_data)
        file: UploadedFile | None = typed["picture"]
        if file:
            file.seek(0)
            png = pictures.checked(file.read())
            typed["image"] = pictures.add_picture(row.characteristic.product, file.name or "picture", png).name
        values.save_value(row, typed, author)


class TableForm(DraftForm):
    columns = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        help_text="A characteristic that you add starts with * in every row. [Price] adds the matching row's amount, "
        "[Code] is its article number, and [Note] has no effect.",
    )

    crossed = forms.BooleanField(
        label="Open and download it as a cross table", required=False, help_text="It needs two characteristics."
    )

    class Meta:
        model = Table
        fields = ["name", "negative", "message", "applies_when"]
        widgets = {"message": text_area(), "applies_when": text_area(1)}
        labels = {"negative": "Its rows are forbidden"}
        help_texts = {"negative": "Otherwise its rows are all that is allowed."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        labels = dict(Characteristic.objects.filter(product_id=self.instance.product_id).values_list("name", "label"))
        self.initial["columns"] = self.instance.content.columns if self.instance.pk else []
        self.initial["crossed"] = self.instance.name in self.instance.product.extras.get("crossed", ())
        offered = dict.fromkeys([*labels, PRICE, CODE, NOTE, *self.initial["columns"]])
        self.fields["columns"].choices = [(name, beside(name, labels.get(name, ""))) for name in offered]  # type: ignore[attr-defined]

    def commit(self, row: Table, author: str) -> None:
        tables.save_table(row, self.cleaned_data["columns"], author, crossed=self.cleaned_data["crossed"])

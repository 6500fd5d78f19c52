"""Forms for uploads."""

from typing import Any

from django import forms

from catalog.drafts.addresses import AddressField
from catalog.formats.reading import SUFFIXES
from catalog.syntax import limits


class PlainForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""


class FileForm(PlainForm):
    file = forms.FileField(
        widget=forms.FileInput({"accept": ",".join(SUFFIXES), "class": "drop"}), help_text="Choose it, or drop it here."
    )

    def clean_file(self) -> tuple[str, bytes]:
        file = self.cleaned_data["file"]
        if file.size > limits.FILE_BYTES:
            raise forms.ValidationError(f"The file is larger than {limits.FILE_BYTES // 10**6} MB.")
        return file.name, file.read()


class UploadForm(FileForm):
    slug = AddressField(
        label="Address (optional)",
        required=False,
        help_text="By default the file's name. If a product has this address, the file becomes its next version.",
    )


class TableFileForm(FileForm):
    add_values = forms.BooleanField(label="Add values and characteristics that the product lacks", required=False)
    content = forms.CharField(widget=forms.HiddenInput, required=False, max_length=64)

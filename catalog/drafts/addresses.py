"""Products' addresses: those that are typed, and which one a file is for where nobody said."""

import hashlib
import re
import unicodedata
from itertools import count
from pathlib import PurePath
from typing import Any

from anyascii import anyascii
from django import forms
from django.db.models import Min
from django.utils.text import slugify

from catalog.models import Product, Upload
from catalog.syntax.text import fold

_MAX_LENGTH = 50


class AddressField(forms.SlugField):
    def __init__(self, *, label: str = "Address", max_length: int = _MAX_LENGTH, **options: Any) -> None:
        super().__init__(label=label, max_length=max_length, **options)

    def validate(self, value: str) -> None:
        super().validate(value)
        if not re.fullmatch("[-A-Za-z0-9_]*", value):
            advice = f"such as {address_of(value)}"
            raise forms.ValidationError(f"An address has only the letters a to z, digits and hyphens, {advice}.")


def address_for(file_name: str) -> str:
    """A plain name such as `My Mugs` is its own address. Any other loses something on the way to one, so it means an
    existing product only if that began with a file of the same name."""
    stem = PurePath(file_name).stem
    unaccented = "".join(sign for sign in unicodedata.normalize("NFKD", stem) if not unicodedata.combining(sign))
    if re.fullmatch(r"[A-Za-z0-9 ._()-]+", unaccented) and 0 < len(_slug(stem)) <= _MAX_LENGTH:
        return _slug(stem)
    firsts = Upload.objects.values("product").annotate(first=Min("pk")).values("first")
    for name, slug in Upload.objects.filter(pk__in=firsts).order_by("pk").values_list("name", "product__slug"):
        if fold(PurePath(name).stem) == fold(stem):
            return slug
    return free_address(stem)


def free_address(name: str) -> str:
    start = address_of(name)[: _MAX_LENGTH - 5].strip("-")
    candidates = (start if number == 1 else f"{start}-{number}" for number in count(1))
    return next(slug for slug in candidates if not Product.objects.filter(slug=slug).exists())


def address_of(name: str) -> str:
    """For one of several products in a file. A name that is too long keeps its start and a sign of the rest."""
    slug = _slug(anyascii(name)) or "product"
    if len(slug) <= _MAX_LENGTH:
        return slug
    return f"{slug[: _MAX_LENGTH - 5].strip('-')}-{hashlib.sha256(slug.encode()).hexdigest()[:4]}"


def _slug(text: str) -> str:
    return slugify(text.replace(".", "-"))

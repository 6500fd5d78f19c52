"""Edits of a product itself. Each keeps the draft whole or raises `Refused`."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from catalog.drafts.history import described, summary
from catalog.drafts.locking import edit_draft
from catalog.drafts.rows import load_draft, store_draft
from catalog.models import Change, Product
from catalog.product.definition import Settings
from catalog.product.fields import form_fields, take_fields
from catalog.product.pricing import prices_of
from catalog.product.vocabulary import Vocabulary


@transaction.atomic
def create_product(product: Product, author: str) -> None:
    product.save()
    Change.objects.create(product=product, author=author, summary="Created the product")


def save_settings(product: Product, typed: Mapping[str, Any], author: str) -> None:
    """`typed` holds fields as a form gives them, by attribute."""
    with edit_draft(product, author) as entry:
        definition = load_draft(product, with_tables=False)
        settings = definition.settings
        before = described(settings, settings.scope())
        take_fields(settings, form_fields(Settings), typed, settings.scope())
        if settings.price_characteristic:
            settings.price_characteristic = Vocabulary(definition)[settings.price_characteristic].characteristic.name
        prices_of(definition)
        store_draft(product, definition, with_tables=False)
        entry.summary = summary("the settings", before, described(settings, settings.scope()))

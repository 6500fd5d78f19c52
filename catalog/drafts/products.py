"""Edits of a product itself. Each keeps the draft whole or raises `Refused`."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction

from catalog.drafts.history import described, summary
from catalog.drafts.locking import Refused, edit_draft, lock
from catalog.drafts.rows import load_draft, store_draft
from catalog.models import Change, Job, Product
from catalog.product.definition import Settings
from catalog.product.fields.declaring import form_fields, take_fields
from catalog.product.formulas.reading import Formulas
from catalog.product.pricing import prices_of
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import titled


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
        with titled("Article number"):
            Formulas(Vocabulary(definition), lenient=True).template(settings.article_number)
        store_draft(product, definition, with_tables=False)
        entry.summary = summary("the settings", before, described(settings, settings.scope()))


def is_empty(product: Product) -> bool:
    """Whether nothing would be lost with it, as after a first upload that failed."""
    waiting = product.jobs.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING]).exclude(upload=None)
    kept = product.characteristics, product.versions.exclude(number=None), product.pictures, waiting
    return not any(rows.exists() for rows in kept)


@transaction.atomic
def delete_empty_product(product: Product) -> None:
    lock(product)
    if not is_empty(product):
        raise Refused("Only an empty product can be deleted here. An admin can delete any that has no quotes.")
    product.delete()

"""Who may open a product, and which of its versions. Quotes stay readable through all of this."""

from django.db import transaction

from catalog.drafts.locking import Refused, lock
from catalog.models import Change, Product, Version
from catalog.releases import scheduling


@transaction.atomic
def set_availability(product: Product, availability: Product.Availability, author: str) -> None:
    lock(product)
    if product.availability != availability:
        product.availability = availability
        _changed(product, f"Set the product to “{availability.label}”", author)


@transaction.atomic
def withdraw(version: Version, author: str) -> None:
    """If it is the published one, none is until another is published: no earlier one takes its place unasked."""
    product = version.product
    lock(product)
    if not Version.objects.filter(pk=version.pk).exclude(published_at=None).exists():
        raise Refused(f"{str(version).capitalize()} was never published, so there is nothing to withdraw.")
    if Version.objects.filter(pk=version.pk, is_withdrawn=False).update(is_withdrawn=True):
        if product.published_id == version.pk:
            product.published = None
        _changed(product, f"Withdrew {version}", author)
        if (planned := scheduling.scheduled(product)) and planned.version == version:
            scheduling.cancel(product, author)


@transaction.atomic
def reopen(version: Version, author: str) -> None:
    """Its links open again, but it does not go on sale."""
    lock(version.product)
    if Version.objects.filter(pk=version.pk, is_withdrawn=True).update(is_withdrawn=False):
        _changed(version.product, f"Opened the links to {version} again", author)


def _changed(product: Product, summary: str, author: str) -> None:
    product.sale_changes += 1
    product.save(update_fields=["availability", "published", "sale_changes"])
    Change.objects.create(product=product, author=author, summary=summary)

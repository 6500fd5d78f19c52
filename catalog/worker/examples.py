"""The products that a new site starts with."""

from pathlib import Path

from django.db import transaction

from catalog.drafts.locking import lock
from catalog.models import Product, QuoteLine, Shop
from catalog.releases import availability, publishing
from catalog.worker.importing import AUTHOR, EXAMPLES, import_file


def _folders() -> list[Path]:
    return sorted(path for path in EXAMPLES.iterdir() if path.is_dir())


def load_examples() -> None:
    """An address at which something was ever published is left alone."""
    if Shop.current().examples_removed:
        return
    for folder in _folders():
        if not Product.objects.filter(slug=folder.name, versions__published_at__isnull=False).exists():
            version, _ = import_file(folder, folder.name)
            publishing.publish(version, AUTHOR)


def present_examples() -> list[Product]:
    """The products that began as one."""
    products = Product.objects.filter(slug__in=[folder.name for folder in _folders()]).defer("extras")
    return [product for product in products if _began_as_example(product)]


def _began_as_example(product: Product) -> bool:
    first_file = product.uploads.order_by("pk").values_list("name", flat=True).first()
    return first_file == f"{product.slug}.zip" and product.changes.values_list("author", flat=True).last() == AUTHOR


def is_changed(product: Product) -> bool:
    """Every edit and upload takes a ticket, and the example's own was the first."""
    return product.clock > 1


def has_quotes(product: Product) -> bool:
    return QuoteLine.objects.filter(version__product=product).exists()


@transaction.atomic
def remove_examples(author: str) -> None:
    """One that holds somebody's work or quotes is only taken off sale."""
    for product in present_examples():
        lock(product)
        if is_changed(product) or has_quotes(product):
            availability.set_availability(product, Product.Availability.OFF, author)
        else:
            product.delete()
    Shop.objects.update_or_create(pk=1, defaults={"examples_removed": True})

"""Numbering and publishing versions, and copying one back into the draft."""

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from catalog.drafts.locking import Refused, edit_draft, lock
from catalog.drafts.rows import digests_of, load_draft, store_draft
from catalog.jobs import outbox
from catalog.models import Change, Job, Product, Version
from catalog.product.stored import stored_digests
from catalog.releases.building import Build, store_version
from catalog.releases.versions import definition_of


def give_number(version: Version) -> None:
    """The product must be locked."""
    if version.number is None:
        version.number = (version.product.versions.aggregate(last=Max("number"))["last"] or 0) + 1
        version.save(update_fields=["number"])


def set_draft_aside(product: Product, author: str) -> None:
    """Keep the draft as a numbered version before it is replaced, so that no edit is lost. Needs the lock."""
    version = product.draft
    if version is None or version.revision != product.revision:
        definition = load_draft(product)
        if not definition.characteristics:
            return
        unchecked = Build(definition, digests_of(product), compiled=None, as_quoted=None, report={})
        version = store_version(product, unchecked, product.revision)
    if version.number is None:
        give_number(version)
        Change.objects.create(product=product, author=author, summary=f"Set the draft aside as {version}")


def require_publishable(version: Version) -> None:
    if not version.publishable:
        raise Refused(f"{str(version).capitalize()} has not passed its checks, so it cannot be published.")


@transaction.atomic
def publish(version: Version, author: str) -> None:
    """Switch customers to this version, which also serves to roll back."""
    product = version.product
    lock(product)
    version.refresh_from_db(fields=["number", "published_at"])
    require_publishable(version)
    give_number(version)
    verb = "Rolled back to" if version.is_a_step_back else "Published"
    product.jobs.filter(kind=Job.Kind.PUBLISH, state=Job.State.QUEUED, parameters__version=str(version.pk)).delete()
    version.published_at = version.published_at or timezone.now()
    version.is_withdrawn = False
    version.save(update_fields=["published_at", "is_withdrawn"])
    if product.published_id != version.pk:
        product.published = version
        product.sale_changes += 1
        product.save(update_fields=["published", "sale_changes"])
        Change.objects.create(product=product, author=author, summary=f"{verb} {version}")
        facts = {"product": product.slug, "name": version.name, "version": version.number}
        outbox.webhook("version.published", product, author, facts)


@transaction.atomic
def restore(version: Version, author: str) -> None:
    product = version.product
    lock(product)
    set_draft_aside(product, author)
    with edit_draft(product, author, f"Copied {version} into the draft"):
        store_draft(product, definition_of(version), digests=stored_digests(version.snapshot))

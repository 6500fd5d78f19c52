"""Publishing at a set time. It is a job that falls due then, and a product has at most one."""

from datetime import datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from catalog.drafts.locking import Refused, lock
from catalog.jobs import creating
from catalog.models import Change, Job, Product, Version
from catalog.releases.publishing import give_number, require_publishable


class Scheduled(NamedTuple):
    version: Version
    time: datetime


def _waiting(product: Product) -> QuerySet[Job]:
    return product.jobs.filter(kind=Job.Kind.PUBLISH, state__in=[Job.State.QUEUED, Job.State.RUNNING])


def scheduled(product: Product) -> Scheduled | None:
    job = _waiting(product).first()
    return Scheduled(product.versions.get(pk=job.parameters["version"]), job.due_at) if job else None


@transaction.atomic
def schedule(version: Version, time: datetime, author: str) -> None:
    """It is this version that will be published, whatever becomes of the draft."""
    product = version.product
    lock(product)
    version.refresh_from_db(fields=["number"])
    require_publishable(version)
    if time <= timezone.now():
        raise Refused("That time has passed.")
    cancel(product, author)
    give_number(version)
    fields = {"due_at": time, "parameters": {"version": str(version.pk)}}
    creating.create(product, Job.Kind.PUBLISH, f"Publish {version}", author, send_now=False, **fields)
    summary = f"Set {version} to be published on {timezone.localtime(time):%Y-%m-%d at %H:%M %Z}"
    Change.objects.create(product=product, author=author, summary=summary)


@transaction.atomic
def cancel(product: Product, author: str) -> None:
    """A worker that has begun finds its job gone, and stores nothing."""
    lock(product)
    if planned := scheduled(product):
        _waiting(product).delete()
        Change.objects.create(product=product, author=author, summary=f"Called off publishing {planned.version}")

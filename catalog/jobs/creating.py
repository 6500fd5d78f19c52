"""New jobs, and the files that they read."""

import hashlib
from datetime import timedelta
from pathlib import PurePath
from typing import Any

from django.db import transaction
from django.utils import timezone

from catalog.jobs.sending import send
from catalog.models import Job, Product, Upload

QUIET_SECONDS = 1.0  # a compile waits until edits have paused this long


def store_upload(product: Product, name: str, data: bytes) -> Upload:
    name = "".join(filter(str.isprintable, PurePath(name).name))[-200:]
    return Upload.objects.create(product=product, name=name, data=data, digest=hashlib.sha256(data).hexdigest())


def create(product: Product, kind: Job.Kind, title: str, author: str, *, send_now: bool = True, **fields: Any) -> Job:
    job = Job.objects.create(product=product, kind=kind, title=title, author=author, **fields)

    def send_job() -> None:
        send(job.pk)

    if send_now:
        transaction.on_commit(send_job)
    return job


def compile_soon(product: Product, author: str) -> None:
    """Call it with the product locked. A compile that has not started yet will see this edit too."""
    due = timezone.now() + timedelta(seconds=QUIET_SECONDS)
    if not product.jobs.filter(kind=Job.Kind.COMPILE, state=Job.State.QUEUED).update(due_at=due):
        create(product, Job.Kind.COMPILE, "Checking the draft", author, due_at=due)

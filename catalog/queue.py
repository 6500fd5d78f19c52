"""Creating jobs, getting them to a worker, and the sweep that makes sure they end."""

import hashlib
import logging
from datetime import datetime, timedelta
from pathlib import PurePath
from typing import Any

from celery import current_app
from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from catalog.models import CachedDiagram, Job, Product, TableContent, Upload, Version

MAX_ATTEMPTS = 3
QUIET_SECONDS = 1.0  # a compile waits until edits have paused this long

logger = logging.getLogger(__name__)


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
        create(product, Job.Kind.COMPILE, "Compile the draft", author, due_at=due)


def send(job_id: int) -> bool:
    """A broker that is down is no error: the job stays unsent, and the sweep tries again."""
    try:
        with current_app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            current_app.send_task("catalog.run_job", [job_id], connection=connection, retry=False)
    except Exception as error:  # kombu passes on whatever its transport raises
        logger.warning("Job %s waits for the broker: %s", job_id, error)
        return False
    Job.objects.filter(pk=job_id).update(sent_at=timezone.now())
    return True


def _silent_since() -> datetime:
    return timezone.now() - timedelta(seconds=settings.JOB_SILENCE_SECONDS)


def requeue_orphans() -> None:
    """Take back the jobs whose worker died."""
    orphans = Job.objects.filter(state=Job.State.RUNNING, heartbeat_at__lt=_silent_since())
    cause = f"The worker stopped {MAX_ATTEMPTS} times during this job; it may need more memory or time than it has."
    orphans.filter(attempts__gte=MAX_ATTEMPTS).update(state=Job.State.FAILED, problems=[cause])
    orphans.update(state=Job.State.QUEUED, sent_at=None, doing="", percent=0)


def sweep() -> None:
    """Send the jobs that were never sent, or whose message may be lost."""
    requeue_orphans()
    waiting = Job.objects.filter(Q(sent_at=None) | Q(sent_at__lt=_silent_since()), state=Job.State.QUEUED)
    for job_id in waiting.order_by("pk").values_list("pk", flat=True)[:100]:
        if not send(job_id):
            break


def tidy() -> None:
    """Remove old builds of drafts, and what only they needed."""
    day_ago = timezone.now() - timedelta(days=1)
    drafts = Product.objects.exclude(draft=None).values("draft")
    Version.objects.filter(number=None, created_at__lt=day_ago).exclude(pk__in=drafts).delete()
    TableContent.objects.filter(used_at__lt=day_ago, tables=None, versions=None).defer("data").delete()
    CachedDiagram.objects.filter(created_at__lt=day_ago - timedelta(days=30)).delete()

"""Getting jobs to a worker, and the sweep that makes sure they end."""

import logging
from datetime import datetime, timedelta

from celery import current_app
from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from catalog.models import Job

MAX_ATTEMPTS = 3
RUN, DELIVER = "catalog.run_job", "catalog.deliver"

logger = logging.getLogger(__name__)


def send(job_id: int, task: str = RUN) -> bool:
    """A broker that is down is no error: the job stays unsent, and the sweep tries again."""
    try:
        with current_app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            current_app.send_task(task, [job_id], connection=connection, retry=False)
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
    hopeless = orphans.filter(attempts__gte=MAX_ATTEMPTS).exclude(kind__in=Job.DELIVERIES)
    hopeless.update(state=Job.State.FAILED, problems=[cause])
    orphans.update(state=Job.State.QUEUED, sent_at=None, doing="", percent=0)


def sweep() -> None:
    """Send the jobs that are due and were never sent, or whose message may be lost."""
    requeue_orphans()
    waiting = Job.objects.filter(Q(sent_at=None) | Q(sent_at__lt=_silent_since()), state=Job.State.QUEUED)
    for job_id, kind in waiting.filter(due_at__lte=timezone.now()).order_by("pk").values_list("pk", "kind")[:100]:
        if not send(job_id, DELIVER if kind in Job.DELIVERIES else RUN):
            break

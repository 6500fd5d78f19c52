"""One try at a delivery, and when the next is due.

A worker may die between handing a message over and noting that, so a message can arrive twice, always under one id.
"""

import logging
from datetime import timedelta

from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError
from django.utils import timezone

from catalog.models import Job
from catalog.syntax.text import printable
from catalog.worker.claim import Claim, taken
from configurator.deliveries import mails, webhooks
from configurator.deliveries.failures import Undelivered

FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=5), timedelta(hours=1)
MOST_FAILURES = 80  # about three days

logger = logging.getLogger(__name__)


def attempt(job_id: int) -> None:
    """Safe to call any number of times, from any number of processes."""
    job = Job.objects.filter(pk=job_id, kind__in=Job.DELIVERIES, due_at__lte=timezone.now()).first()
    if job is None or not taken(job):
        return
    claim = Claim(job)
    try:
        with claim.heartbeat():
            (mails.send if job.kind == Job.Kind.MAIL else webhooks.send)(job)
    except Undelivered as failure:
        _failed(claim, failure)
    except SoftTimeLimitExceeded:
        _failed(claim, Undelivered("The other side took too long to answer."))
    except (OperationalError, InterfaceError):
        raise  # The database may come back; the sweep then retries the job.
    except Exception:
        logger.exception("Delivery %s failed", job_id)
        _failed(claim, Undelivered("An internal error stopped it. The worker's log has the details."))
    else:
        claim.release(Job.State.DONE, heartbeat_at=timezone.now())


def pause_after(failures: int) -> timedelta:
    return min(FIRST_PAUSE * 2 ** min(failures - 1, 20), LONGEST_PAUSE)


def _failed(claim: Claim, failure: Undelivered) -> None:
    failures = claim.job.result.get("failures", 0) + 1
    claim.release(
        Job.State.FAILED if failure.is_final or failures >= MOST_FAILURES else Job.State.QUEUED,
        problems=[printable(str(failure))[:500]],
        result={"failures": failures},
        due_at=timezone.now() + pause_after(failures),
        sent_at=None,
    )

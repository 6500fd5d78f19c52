"""One worker's hold on one job: taking it, reporting progress, and ending it at most once."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import F
from django.utils import timezone

from catalog.drafts.locking import Refused, lock
from catalog.models import Job
from catalog.syntax.problems import Log, ModelError, Unreadable
from catalog.syntax.text import printable
from engine.limits import OutOfTime, OverBudget, check_time, time_limit

_HEARTBEAT_SECONDS = 0.5

logger = logging.getLogger(__name__)


class _Superseded(Exception):
    """The sweep took this worker for dead and gave the job to another."""


class Claim:
    def __init__(self, job: Job) -> None:
        self.job, self.log = job, Log()
        self._mine = Job.objects.filter(pk=job.pk, attempts=job.attempts, state=Job.State.RUNNING)
        self._doing, self._done = "Starting", 0.0

    def progress(self, doing: str, done: float) -> None:
        check_time()
        self._doing, self._done = printable(doing), done

    @contextmanager
    def finishing(self) -> Iterator[dict[str, Any]]:
        """Store the job's effects and its result in one transaction, with the product locked."""
        result: dict[str, Any] = {}
        with transaction.atomic():
            lock(self.job.product)
            yield result
            if not self._mine.update(
                state=Job.State.DONE, percent=100, doing="", notes=_storable(self.log.notes), result=result
            ):
                raise _Superseded

    def fail(self, problems: list[str]) -> None:
        self._mine.update(
            state=Job.State.FAILED, doing="", problems=_storable(problems), notes=_storable(self.log.notes)
        )

    def release(self, state: Job.State, **fields: Any) -> None:
        """End the hold on a job that has no effects to store."""
        self._mine.update(state=state, doing="", **fields)

    @contextmanager
    def heartbeat(self) -> Iterator[None]:
        stop = threading.Event()

        def beat() -> None:
            while not stop.wait(_HEARTBEAT_SECONDS):
                doing = self._doing + (
                    f": {self.log.cells:,} cells so far" if self.log.cells and not self._done else ""
                )
                try:
                    self._mine.update(heartbeat_at=timezone.now(), doing=doing, percent=int(100 * self._done))
                except DatabaseError:
                    connection.close()
            connection.close()

        thread = threading.Thread(target=beat, daemon=True)
        thread.start()
        try:
            yield
        finally:
            stop.set()
            thread.join()


def _storable(lines: list[str]) -> list[str]:
    """They quote the names in a file, and PostgreSQL can store no NUL."""
    return [printable(line) for line in lines]


def taken(job: Job) -> bool:
    """Of several workers that get the same message, exactly one sees its update succeed."""
    queued = Job.objects.filter(pk=job.pk, state=Job.State.QUEUED, attempts=job.attempts)
    if not queued.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, heartbeat_at=timezone.now()):
        return False
    job.attempts += 1
    return True


def _take(job_id: int) -> Job | None:
    queued = Job.objects.filter(pk=job_id, state=Job.State.QUEUED)
    patience = time.monotonic() + 10
    while job := queued.first():
        wait = (job.due_at - timezone.now()).total_seconds()
        if wait > 0 and time.monotonic() < patience:
            time.sleep(min(wait, 1))
        elif taken(job):
            return job
    return None


def work_on(job_id: int, work: Callable[[Claim], None]) -> None:
    """Safe to call any number of times, from any number of processes."""
    if (job := _take(job_id)) is None:
        return
    claim = Claim(job)
    try:
        with claim.heartbeat(), time_limit(settings.JOB_SECONDS), suppress(_Superseded):
            work(claim)
    except ModelError as error:
        claim.fail([str(problem) for problem in error.problems])
    except (Unreadable, Refused) as error:
        claim.fail([str(error)])
    except OverBudget as error:
        claim.fail([f"This is past the budget: {error}."])
    except (OutOfTime, SoftTimeLimitExceeded):
        claim.fail([f"This is past the budget of {settings.JOB_SECONDS:g} seconds for one job."])
    except MemoryError:
        claim.fail(["This needs more memory than the worker has."])
    except (OperationalError, InterfaceError):
        raise  # The database may come back; the sweep then retries the job.
    except Exception:
        logger.exception("Job %s failed", job_id)
        claim.fail(["An internal error stopped this job. The worker's log has the details."])

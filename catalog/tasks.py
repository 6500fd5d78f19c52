"""The messages that Celery carries. Queued messages name them, so their names never change."""

import gc

from celery import shared_task

from catalog.jobs import sending
from catalog.worker import kinds, pruning


@shared_task(name="catalog.run_job")
def run_job(job_id: int) -> None:
    kinds.run(job_id)
    gc.collect()  # a worker collects seldom, and would hold this job's garbage during the next


@shared_task(name="catalog.sweep")
def sweep(tidy: bool = False) -> None:
    sending.sweep()
    if tidy:
        pruning.tidy()

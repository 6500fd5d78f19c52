"""The Celery tasks."""

from celery import shared_task

from catalog import jobs, queue


@shared_task(name="catalog.run_job")
def run_job(job_id: int) -> None:
    jobs.run(job_id)


@shared_task(name="catalog.sweep")
def sweep(tidy: bool = False) -> None:
    queue.sweep()
    if tidy:
        queue.tidy()

"""The messages for work on quotes. Queued messages name them, so their names never change."""

from celery import shared_task

from catalog.jobs.sending import DELIVER
from configurator.deliveries import attempts
from configurator.sales import erasing


# A socket's timeout starts anew with every byte, so it alone would not stop a peer that answers slowly.
@shared_task(name=DELIVER, soft_time_limit=90, time_limit=120)
def deliver(job_id: int) -> None:
    attempts.attempt(job_id)


@shared_task(name="configurator.erase_expired")
def erase_expired() -> None:
    erasing.erase_expired()

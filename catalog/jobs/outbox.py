"""Mails and webhooks that are to go out. Call these in the transaction that stores what they tell of.

The sweep hands them to the broker, so no request ever waits for one. They hold no personal data: the worker reads that
from the quote.
"""

import secrets
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from catalog.models import Job, Product, Quote


def webhook(event: str, product: Product, author: str, facts: dict[str, Any], quote: Quote | None = None) -> None:
    if settings.WEBHOOK_URL:
        _create(Job.Kind.WEBHOOK, event, product, author, {"event": event, "facts": facts}, quote)


def mail(letter: str, title: str, quote: Quote, author: str, facts: dict[str, Any]) -> None:
    if settings.EMAIL_URL:
        _create(Job.Kind.MAIL, title, quote.version.product, author, {"letter": letter, "facts": facts}, quote)


def _create(
    kind: Job.Kind, title: str, product: Product, author: str, parameters: dict[str, Any], quote: Quote | None
) -> None:
    parameters["id"] = f"msg_{secrets.token_hex(16)}"
    Job.objects.create(product=product, kind=kind, title=title, author=author, parameters=parameters, quote=quote)


def send_again(jobs: QuerySet[Job]) -> int:
    """Under the same id, and with a new round of tries. One that a worker holds is left to it."""
    idle = jobs.filter(kind__in=Job.DELIVERIES).exclude(state=Job.State.RUNNING)
    return idle.update(state=Job.State.QUEUED, due_at=timezone.now(), sent_at=None, result={})

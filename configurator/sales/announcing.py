"""Who hears of what happens to a quote. Call these in the transaction that stores it."""

from copy import copy
from datetime import datetime
from typing import Any

from django.conf import settings

from catalog.jobs import outbox
from catalog.models import ApiKey, Quote
from configurator.security.throttle import RECEIPTS


def created(quote: Quote, key: ApiKey | None) -> None:
    """Anyone can type any address into the form, so it gets few receipts. A program with a key writes its own."""
    author = str(key or "customer")
    _webhook("quote.created", quote, author)
    if settings.SALES_EMAIL:
        outbox.mail("request", "Mail to sales", quote, author, {})
    if settings.EMAIL_URL and key is None and RECEIPTS.attempt(_mailbox(quote.email)):
        outbox.mail("receipt", "Receipt to the customer", quote, author, {})


def updated(quote: Quote, author: str) -> None:
    _webhook("quote.updated", quote, author)


def offered(quote: Quote, author: str) -> None:
    outbox.mail("offer", "Offer to the customer", quote, author, _state(quote))


def _mailbox(address: str) -> str:
    """What the spellings of one address have in common."""
    name, _, domain = address.casefold().rpartition("@")
    return f"{name.partition('+')[0].replace('.', '')}@{domain}"


def _webhook(event: str, quote: Quote, author: str) -> None:
    outbox.webhook(event, quote.version.product, author, _state(quote), quote)


def _state(quote: Quote) -> dict[str, object]:
    """What may have changed again by the time that it is delivered."""
    return {
        "status": quote.status,
        "terms": quote.terms,
        "sent_terms": quote.sent_terms,
        "changed_at": quote.changed_at.isoformat(),
        "sent_at": quote.sent_at and quote.sent_at.isoformat(),
    }


def as_it_was(quote: Quote, state: dict[str, Any]) -> Quote:
    """For reading only. Its personal data is today's, so what has been erased stays so."""
    earlier = copy(quote)
    earlier.status, earlier.terms, earlier.sent_terms = state["status"], state["terms"], state["sent_terms"]
    earlier.changed_at = datetime.fromisoformat(state["changed_at"])
    earlier.sent_at = state["sent_at"] and datetime.fromisoformat(state["sent_at"])
    return earlier

"""Every change of a stored quote. Each is one transaction, with its line in the history and its announcement."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from catalog.models import Quote
from configurator.language.locales import ENGLISH
from configurator.sales import announcing, indexing
from configurator.sales.offers import MOST_ADJUSTMENTS, Offer, Terms
from configurator.sales.requests import QuoteRefused


@contextmanager
def locked(quote: Quote) -> Iterator[None]:
    """Wait for all other writers of this quote and reload it. It may be nested."""
    with transaction.atomic():
        Quote.objects.filter(pk=quote.pk).update(status=F("status"))
        quote.refresh_from_db()
        yield


def record(quote: Quote, author: str, text: str) -> None:
    """Store a locked quote's changes. `text` must hold no personal data."""
    quote.changed_at = timezone.now()
    quote.save()
    quote.notes.create(author=author, text=text)
    announcing.updated(quote, author)


def set_status(quote: Quote, status: Quote.Status, author: str) -> None:
    with locked(quote):
        if quote.status != status:
            quote.status = status
            record(quote, author, f"Marked it as {status}")


def add_note(quote: Quote, text: str, author: str) -> None:
    with locked(quote):
        _ensure_not_erased(quote)
        quote.notes.create(author=author, text=text, is_written=True)
        quote.changed_at = timezone.now()
        indexing.index_note(quote, text)
        quote.save(update_fields=["changed_at", "search_text"])


def set_terms(quote: Quote, terms: Terms, author: str) -> None:
    with locked(quote):
        if terms != Terms.load(quote.terms):
            _ensure_not_erased(quote)
            offer = _checked(Offer(quote, terms))
            quote.terms = terms.dump()
            record(quote, author, f"Changed the offer; its total is {offer.total_in_words(ENGLISH)}")


def send(quote: Quote, author: str) -> None:
    """The customer's page shows the offer from now on. With a mail server, they also get it as a PDF."""
    with locked(quote):
        _ensure_not_erased(quote)
        offer = Offer.at_the_desk(quote)
        if offer.terms.valid_until and offer.terms.valid_until < timezone.localdate():
            raise QuoteRefused(f"the offer was valid until {offer.terms.valid_until}; set a later date first", 409)
        quote.sent_terms, quote.sent_at = quote.terms, timezone.now()
        if quote.status != Quote.Status.WON:
            quote.status = Quote.Status.SENT
        verb = "Sent" if settings.EMAIL_URL else "Released"
        record(quote, author, f"{verb} the offer of {offer.total_in_words(ENGLISH)}")
        announcing.offered(quote, author)


def _ensure_not_erased(quote: Quote) -> None:
    if quote.erased_at:
        raise QuoteRefused("this quote's personal data has been erased, so only its status can change", 409)


def _checked(offer: Offer) -> Offer:
    terms = offer.terms
    if len(terms.adjustments) > MOST_ADJUSTMENTS:
        raise QuoteRefused(f"an offer has at most {MOST_ADJUSTMENTS} discounts and added lines", 422)
    unpriced = {own.number for own in offer.positions if own.calculated is None}
    for number, price in terms.prices.items():
        if number not in unpriced:
            raise QuoteRefused(f"position {number} takes no price: it has a calculated one, or does not exist", 422)
        if price < 0:
            raise QuoteRefused(f"the price of position {number} is below zero", 422)
    for own in terms.adjustments:
        if own.is_percent and not offer.subtotals:
            raise QuoteRefused("a percentage needs a position with a price", 422)
        if not own.is_percent and own.currency not in offer.currencies:
            raise QuoteRefused(f"an amount needs one of this quote's currencies: {', '.join(offer.currencies)}", 422)
    if any(total < min(0, offer.subtotals.get(currency, 0)) for currency, total in offer.totals.items()):
        raise QuoteRefused("the discounts are more than the price", 422)
    return offer

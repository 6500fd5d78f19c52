"""Erasing a customer's personal data. What was asked for, and at which price, stays."""

import secrets
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from catalog.models import Basket, Job, Quote, QuoteLine, Shop
from catalog.releases import versions
from catalog.syntax.spelling import ERASED
from configurator.sales import indexing
from configurator.sales.changing import locked, record
from configurator.sales.offers import Terms
from configurator.sales.summary import summaries_of


def quotes_of(email: str) -> QuerySet[Quote]:
    return Quote.objects.filter(email__iexact=email, erased_at=None)


def expired(days: int) -> QuerySet[Quote]:
    return Quote.objects.filter(changed_at__lt=timezone.now() - timedelta(days=days), erased_at=None)


def erase_expired() -> None:
    if (days := Shop.current().retention_days) is not None:
        erase(expired(days), "retention")


def erase(quotes: QuerySet[Quote], author: str) -> int:
    """Each in a transaction of its own, and only if it is still one of `quotes` then."""
    erased = 0
    for pk in list(quotes.values_list("pk", flat=True)):
        if quote := quotes.filter(pk=pk).first():
            with locked(quote):
                if quotes.filter(pk=pk).exists():
                    _erase(quote, author)
                    erased += 1
    return erased


def _erase(quote: Quote, author: str) -> None:
    quote.name = quote.email = quote.note = ""
    quote.erased_at = timezone.now()
    # The hash would confirm a guess of who it was. Its start is the quote's reference.
    quote.fingerprint = quote.fingerprint[:8] + secrets.token_hex(28)
    quote.terms, quote.sent_terms = _without_words(quote.terms), _without_words(quote.sent_terms)
    for line in quote.lines.all():
        _erase_line(line)
    quote.notes.filter(is_written=True).delete()
    indexing.index(quote, summaries_of(quote))
    Basket.objects.filter(quote=quote).update(quote=None)
    quote.deliveries.filter(kind=Job.Kind.MAIL).delete()
    for job in quote.deliveries.all():
        facts = job.parameters["facts"]
        facts["terms"], facts["sent_terms"] = _without_words(facts["terms"]), _without_words(facts["sent_terms"])
        job.save(update_fields=["parameters"])
    analyses = Job.objects.filter(kind=Job.Kind.ANALYSIS, product__in=quote.lines.values("version__product"))
    analyses.filter(result__icontains=f"{quote.reference} of ").delete()
    record(quote, author, "Erased the personal data")


def _without_words(stored: dict[str, Any]) -> dict[str, Any]:
    terms = Terms.load(stored)
    return replace(terms, message="", adjustments=tuple(own._replace(name="") for own in terms.adjustments)).dump()


def _erase_line(line: QuoteLine) -> None:
    """Typed text, such as an engraving, goes too. To the model, any text that it does not name is like any other."""
    product = versions.load(line.version_id)
    for own in product.choosable:
        if (
            own.free
            and own.name in line.variant
            and line.variant[own.name] not in product.model.space[own.name].classes
        ):
            line.variant[own.name] = ERASED
    line.label = ""
    line.save(update_fields=["variant", "label"])

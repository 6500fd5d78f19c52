"""Searching quotes, for the sales desk and the API alike."""

from django.db.models import Q, QuerySet

from catalog.models import Quote, QuoteLine
from configurator.sales.indexing import spellings

_MOST_WORDS = 8


def found(search: str = "", status: str = "", product: str = "") -> QuerySet[Quote]:
    """Each word must start the reference, or be in the quote's search text."""
    quotes = Quote.objects.all()
    if status:
        quotes = quotes.filter(status=status)
    if product:
        quotes = quotes.filter(pk__in=QuoteLine.objects.filter(version__product__slug=product).values("quote"))
    for word in search.split()[:_MOST_WORDS]:
        holding = Q(*(("search_text__contains", own) for own in spellings(word)), _connector=Q.OR)
        if 4 <= len(word) <= 8 and word.isalnum():
            holding |= Q(fingerprint__startswith=word.lower())
        quotes = quotes.filter(holding)
    return quotes

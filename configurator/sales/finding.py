"""Searching quotes, for the sales desk and the API alike."""

from django.db.models import Q, QuerySet

from catalog.models import Quote, QuoteLine, QuoteNote

_MOST_WORDS = 8


def found(search: str = "", status: str = "", product: str = "") -> QuerySet[Quote]:
    """Each word must be in the reference, the contact data, a note, a label or a product's name."""
    quotes = Quote.objects.all()
    if status:
        quotes = quotes.filter(status=status)
    if product:
        quotes = quotes.filter(pk__in=QuoteLine.objects.filter(version__product__slug=product).values("quote"))
    for word in search.split()[:_MOST_WORDS]:
        lines = QuoteLine.objects.filter(_holding(word, "label", "version__name"))
        notes = QuoteNote.objects.filter(_holding(word, "text"), is_written=True)
        own = _holding(word, "name", "email", "note")
        if 4 <= len(word) <= 8:
            own |= Q(fingerprint__startswith=word.lower())
        quotes = quotes.filter(own | Q(pk__in=lines.values("quote")) | Q(pk__in=notes.values("quote")))
    return quotes


def _holding(word: str, *fields: str) -> Q:
    """SQLite's LIKE ignores the case of ASCII letters only, so “özil” is also tried as “Özil”."""
    spellings = {word} if word.isascii() else {word, word.lower(), word.upper(), word.title()}
    return Q(*((f"{name}__icontains", own) for name in fields for own in spellings), _connector=Q.OR)

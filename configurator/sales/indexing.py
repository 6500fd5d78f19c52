"""A quote's search text. Words are stored as they are looked up, so every database compares them alike.

It holds only what the sales desk and a key with `read-quotes` can read anyway, or a search would confirm a guess.
"""

import logging
import unicodedata
from collections.abc import Iterable

from anyascii import anyascii

from catalog.models import Quote, QuoteLine
from catalog.syntax.text import fold, printable
from configurator.language.locales import Locale
from configurator.language.wording import Wording
from configurator.sales.summary import Summary, summaries_of

logger = logging.getLogger(__name__)

_WRITTEN_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_AFTER_LATIN = "\u0370"


def spellings(word: str) -> list[str]:
    """Müller is muller and mueller."""
    folded = fold(printable(word))
    return list(dict.fromkeys(_plain(own) or word for own in (folded, folded.translate(_WRITTEN_OUT))))


def _plain(word: str) -> str:
    """Other scripts stay, since many of their words would be the same in Latin letters."""
    signs = unicodedata.normalize("NFKD", word)
    return "".join(anyascii(sign) if sign < _AFTER_LATIN else sign for sign in signs).lower()


def index(quote: Quote, summaries: Iterable[Summary]) -> None:
    """Make its search text anew. The caller saves it."""
    texts = [quote.name, quote.email, quote.note, *quote.notes.filter(is_written=True).values_list("text", flat=True)]
    for own in summaries:
        translated = Wording(own.product, Locale(quote.language)).name
        texts += [own.label, own.version.name, translated, own.figures.code or ""]
    quote.search_text = _searchable(" ".join(texts))


def index_note(quote: Quote, text: str) -> None:
    """Like `index` after a new note, but it opens no version."""
    if quote.search_text:
        quote.search_text += " " + _searchable(text)


def _searchable(text: str) -> str:
    return " ".join(dict.fromkeys(own for word in text.split() for own in spellings(word)))


def index_older_quotes() -> None:
    """One that fails is tried again the next time, and does not hold up the upgrade."""
    waiting = Quote.objects.filter(search_text="")
    # Version by version, so that each is opened about once.
    lines = QuoteLine.objects.filter(quote__in=waiting).order_by("version_id")
    for pk in dict.fromkeys(lines.values_list("quote", flat=True)):
        try:
            quote = Quote.objects.get(pk=pk)
            index(quote, summaries_of(quote))
        except Exception:
            logger.exception("Quote %s could not be prepared for the search", pk)
        else:
            waiting.filter(pk=pk).update(search_text=quote.search_text)  # unless it was erased meanwhile

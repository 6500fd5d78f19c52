"""Names and values as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from catalog.syntax import limits
from catalog.syntax.problems import Unreadable

DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_QUOTES = {0x2018: "'", 0x2019: "'", 0x201C: '"', 0x201D: '"'}
_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_ALIKE = DASHES | _QUOTES | _FULL_WIDTH
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def prose(text: str) -> str:
    """Text that may span lines, such as a description."""
    if control := _CONTROL.search(text):
        raise Unreadable(f"the text holds the control character U+{ord(control[0]):04X}; remove it")
    if len(text) > limits.CELL_LENGTH:
        raise Unreadable(f"the text is longer than {limits.CELL_LENGTH:,} characters")
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE)).replace("\r\n", "\n").replace("\r", "\n").strip()


def line(text: str) -> str:
    """A name, value or label as it is stored: one line with single plain spaces."""
    text = " ".join(prose(text).split())
    if len(text) > limits.NAME_LENGTH:
        raise Unreadable(f"{quote(text)} is longer than {limits.NAME_LENGTH} characters")
    return text


def tidy(text: str) -> str:
    """As `line` would store it, but nothing is refused."""
    return " ".join(unicodedata.normalize("NFC", text.translate(_INVISIBLE)).split())


def fold(text: str) -> str:
    """What two spellings of one name have in common."""
    return _fold_short(text) if len(text) <= limits.NAME_LENGTH else _fold(text)


def _fold(text: str) -> str:
    decomposed = unicodedata.normalize("NFD", text.translate(_INVISIBLE).translate(_ALIKE))
    return unicodedata.normalize("NFC", " ".join(decomposed.casefold().split()))


_fold_short = lru_cache(20_000)(_fold)


def printable(text: str) -> str:
    """Text that any database and page can hold, with ? for each control character."""
    return _CONTROL.sub("?", text)


def quote(text: str) -> str:
    """A user's text for use in a message."""
    return "“" + printable(text if len(text) <= 80 else text[:79] + "…") + "”"


def nearest(text: str, known: Iterable[str], cutoff: float = 0.5) -> str | None:
    spellings = {fold(name): name for name in islice(known, 2_000)}
    matches = difflib.get_close_matches(fold(text[: limits.NAME_LENGTH]), spellings, n=1, cutoff=cutoff)
    return spellings[matches[0]] if matches else None


def misspelling(text: str, known: Iterable[str]) -> str | None:
    """The known name that `text` is so close to that it is more likely a slip than a name of its own."""
    match = nearest(text, known, 0.75)
    if match is None or abs(len(match) - len(text)) > 2:
        return None
    numbered = re.sub(r"\d", "", fold(match)) == re.sub(r"\d", "", fold(text))
    return None if numbered else match


def hint(text: str, known: Iterable[str]) -> str:
    match = nearest(text, known)
    return f"; did you mean {quote(match)}?" if match else ""

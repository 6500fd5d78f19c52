"""An amount of money as the sales desk types it, with or without its currency."""

import re
import unicodedata
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.numbers import get_currency_symbol, is_currency

from catalog.product.selling.texts import LANGUAGES
from catalog.syntax.numbers import read_number
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import fold, quote

_CODES = {"€": "EUR", "$": "USD", "£": "GBP"}


class OtherCurrency(Unreadable):
    """A number with some other sign or word than its currency's."""


def read_amount(text: str, currency: str) -> Decimal:
    """The currency's code or sign may stand before or after the number. Nothing is converted."""
    number = _without_currency(text, currency)
    try:
        return read_number(number, exact=True)
    except Unreadable:
        has_mark = any(sign.isalpha() or unicodedata.category(sign) == "Sc" for sign in number)
        if currency and has_mark and any(map(str.isdigit, number)):
            raise OtherCurrency(f"{quote(text)} is not an amount in {currency}, and nothing is converted") from None
        raise


def _without_currency(text: str, currency: str) -> str:
    typed = _folded(text)
    for mark in map(re.escape, _marks(currency)):
        if match := re.fullmatch(rf"([-+]?) ?{mark} ?([-+]?[\d.,].*)", typed):
            return match[1] + match[2]
        if match := re.fullmatch(rf"(.*\d) ?{mark}", typed):
            return match[1]
    return text


@lru_cache(100)
def _marks(currency: str) -> list[str]:
    """Its code, and its signs in the pages' languages and in its own country. The longest come first."""
    code = _CODES.get(currency, currency.upper())
    marks = {currency, code}
    if is_currency(code):
        marks.update(get_currency_symbol(code, language) for language in LANGUAGES)
        with suppress(UnknownLocaleError, ValueError):  # a code starts with its country, if it has one
            marks.add(get_currency_symbol(code, Locale.parse(f"und_{code[:2]}")))
    return sorted({_folded(mark) for mark in marks if mark}, key=len, reverse=True)


def _folded(text: str) -> str:
    return fold(text).replace("￥", "¥")

"""Numbers, money and dates as they are written where a customer lives. Nothing is ever rounded."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal, localcontext
from functools import lru_cache

import babel
from babel.dates import format_date
from babel.numbers import format_currency, format_decimal, get_decimal_symbol, get_group_symbol, is_currency
from django.utils.translation.trans_real import parse_accept_lang_header

from catalog.product.selling.texts import LANGUAGES
from catalog.syntax.numbers import plain
from engine.support.lazy import lazy

_DIGITS = 200
_TAG = re.compile(r"([a-z]{2})(?:[-_]([a-z]{2}))?(?:-.*)?")


@dataclass(frozen=True)
class Locale:
    """`tag` is a language, perhaps with a region: de-CH. Unless `translates`, a model's texts stay as written.

    It `is_stopgap` where the customer asks first for a language that the pages are not written in.
    """

    tag: str
    translates: bool = True
    is_stopgap: bool = field(default=False, compare=False)

    @property
    def language(self) -> str:
        return self.tag[:2]

    @lazy
    def languages(self) -> tuple[str, ...]:
        """Which of a model's translations fit, the best first."""
        return tuple(dict.fromkeys([self.tag, self.language])) if self.translates else ()

    @lazy
    def _facts(self) -> babel.Locale:
        return babel.Locale.parse(self.tag, sep="-")

    @property
    def name(self) -> str:
        """In English."""
        return self._facts.english_name or self.tag

    @lazy
    def separator(self) -> str:
        return get_decimal_symbol(self._facts)

    def settles(self, typed: str) -> bool:
        """Whether it says which is meant of the two readings of a number such as 1,250."""
        return not self.is_stopgap and (self.separator in typed or get_group_symbol(self._facts) in typed)

    def number(self, number: Decimal) -> str:
        """Thousands are not set apart, since it may be a year or a code."""
        return plain(number).replace(".", self.separator)

    @lazy
    def _thousands(self) -> str | None:
        """What stands between them, where all groups have three digits."""
        return get_group_symbol(self._facts) if self._facts.decimal_formats[None].grouping == (3, 3) else None

    def count(self, count: int) -> str:
        if self._thousands is not None:
            return f"{count:,}".replace(",", self._thousands)
        with localcontext(prec=_DIGITS):
            return format_decimal(count, locale=self._facts)

    def money(self, amount: Decimal, currency: str, *, short: bool = False) -> str:
        """A whole amount has no cents if it is to be `short`."""
        pattern = self._facts.currency_formats["standard"].pattern.partition(";")[0]
        if drops_cents := short and amount == int(amount):
            pattern = pattern.replace(".00", "")
        if not is_currency(currency.upper()):
            digits = self._money(amount, "XXX", re.sub(r"\s*¤\s*", "", pattern), drops_cents)
            text = (
                f"{currency}{digits}" if len(currency) == 1 and pattern[0] == "¤" else f"{digits}\xa0{currency}".strip()
            )
        else:
            text = re.sub(r"(?<=[A-Z])(?=\d)", "\xa0", self._money(amount, currency.upper(), pattern, drops_cents))
        return f"−{text}" if amount < 0 else text

    def _money(self, amount: Decimal, code: str, pattern: str, drops_cents: bool) -> str:
        with localcontext(prec=_DIGITS):
            return format_currency(
                abs(amount), code, pattern, self._facts, currency_digits=not drops_cents, decimal_quantization=False
            )

    def date(self, day: date) -> str:
        # Plain English has no region, so it gets the order that more of the world reads.
        return format_date(day, "d MMMM y" if self.tag == "en" else "long", self._facts)


ENGLISH = Locale("en")
AS_WRITTEN = Locale("en", translates=False)


@lru_cache(500)
def negotiated(asked: str, accepted: str) -> Locale:
    """From the parameter `lang`, else the header Accept-Language, which also says the region if `lang` does not."""
    tags = [known_tag(code) for code, weight in parse_accept_lang_header(accepted) if weight and code != "*"]
    if tag := known_tag(asked):
        return Locale(next((own for own in tags if own.startswith(f"{tag}-")), tag))
    return Locale(next(filter(None, tags), "en"), is_stopgap=tags[:1] == [""])


def known_tag(code: str) -> str:
    """Blank for a language that pages are not written in."""
    match = _TAG.fullmatch(code.lower()[:40])
    if not match or match[1] not in LANGUAGES:
        return ""
    region = (match[2] or "").upper()
    return f"{match[1]}-{region}" if region and babel.localedata.exists(f"{match[1]}_{region}") else match[1]

"""Amounts of money as price lists write them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from catalog.syntax.numbers import plain, read_number
from catalog.syntax.problems import Unreadable
from catalog.syntax.raw import Number, Raw
from catalog.syntax.text import fold

_CODES = "EUR USD GBP CHF JPY CNY CAD AUD NZD MXN BRL SEK NOK DKK PLN CZK HUF INR RUB UAH ZAR AED SGD HKD KRW"
CODES = _CODES.split()
# The currencies that each sign may stand for, the likeliest first.
_SIGNS = {code.lower(): [code] for code in CODES} | {
    sign: codes.split()
    for signs, codes in {
        "€ euro euros": "EUR",
        "$ dollar dollars": "USD CAD AUD NZD MXN SGD HKD",
        "us$": "USD",
        "r$": "BRL",
        "£": "GBP",
        "¥ 円": "JPY CNY",
        "fr. sfr.": "CHF",
        "kr kr.": "SEK NOK DKK",
        "zł": "PLN",
        "kč": "CZK",
        "₹ rs rs.": "INR",
        "₽ руб руб.": "RUB",
        "₩": "KRW",
    }.items()
    for sign in signs.split()
}
_SIGN = "|".join(map(re.escape, sorted(_SIGNS, key=len, reverse=True)))
_ANY_SIGN = re.compile(rf"(?<![^\W\d_])(?:{_SIGN})(?![^\W\d_])", re.I)
_MONEY = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_SIGN})? ?(?P<digits>[-+]?[.,]?\d(?:[\d.,'’ ]*\d)?(?:e[-+]?\d\d?)?)"
    rf"(?P<whole>[.,]-+)? ?(?P<after>{_SIGN}|%)? ?(?P<mark>[*†‡]+\)?|[⁰¹²³⁴-⁹]+[⁾)]?|[(\[]\w[)\]])?",
    re.I,
)


class Money(NamedTuple):
    """`digits` is text where its separators are still to be settled."""

    digits: str | Decimal
    sign: str = ""
    is_percentage: bool = False
    is_footnoted: bool = False

    def amount(self, separator: str) -> Decimal:
        return read_number(self.digits, separator) if isinstance(self.digits, str) else self.digits

    @property
    def has_two_readings(self) -> bool:
        return isinstance(self.digits, str) and bool(re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", self.digits))


def money_in(raw: Raw) -> Money | None:
    if isinstance(raw, Number):
        number = raw.value * 100 if raw.is_percentage else raw.value
        return Money(number, "" if raw.shown == plain(raw.value) else sign_in(raw.shown), "%" in raw.shown)
    if not isinstance(raw, str) or len(raw) > 60:
        return None
    if not (match := _MONEY.fullmatch(" ".join(fold(raw).split()))):
        return None
    digits = match["sign"] + match["digits"] + (match["whole"][0] + "00" if match["whole"] else "")
    after = (match["after"] or "").lower()
    money = Money(digits, (match["before"] or "").lower() or after.strip("%"), after == "%", bool(match["mark"]))
    try:
        money.amount(".")
    except Unreadable:
        return None
    return money


def sign_in(text: str) -> str:
    match = _ANY_SIGN.search(text[:200])
    return match[0].lower() if match else ""


def currencies_of(sign: str) -> list[str]:
    return _SIGNS.get(sign.strip().lower(), [])


def separator_shown_by(amounts: Iterable[Money]) -> str:
    """The decimal separator, if the amounts that have only one reading agree on one."""
    found = set()
    for money in amounts:
        if isinstance(money.digits, str) and not money.has_two_readings and (marks := re.findall("[.,]", money.digits)):
            groups_thousands = marks.count(marks[-1]) > 1
            found.add({".": ",", ",": "."}[marks[-1]] if groups_thousands else marks[-1])
    return found.pop() if len(found) == 1 else ""

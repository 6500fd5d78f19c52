"""Values, counts and amounts as the API, links and stored rows write them, and as a person reads them."""

import math
from decimal import Decimal
from fractions import Fraction
from functools import partial

from catalog.syntax.cells import split, write_text
from catalog.syntax.numbers import SHOWN, as_typed, read_interval, write_interval
from engine.cells import NO_VALUE, Interval, Member, Value
from engine.domains import Count

ANY_OTHER = "*"
# What a stored quote has in place of a typed text, once its personal data is erased.
ERASED = "(erased)"


def spell(member: Value | None) -> str:
    """A value as the API and links write it. The picked values of a multiple characteristic are written as a cell."""
    if member is None:
        return ANY_OTHER
    if isinstance(member, tuple):
        return "; ".join(map(write_text, member))
    return member if isinstance(member, str) else write_interval(member)


def spell_for_field(member: Member, separator: str) -> str:
    """A value as a field shows it, so that the field sent back unchanged is the same value."""
    return member if isinstance(member, str) else write_interval(member, partial(as_typed, separator=separator))


def spell_count(count: Count | None) -> str | None:
    # Decimal prints integers of any length, where str() refuses more than 4,300 digits.
    return None if count is None else "infinite" if count == math.inf else f"{Decimal(count):f}"


def spell_amount(amount: Decimal, grouping: str = "") -> str:
    """At least two decimal places, and never rounded."""
    if amount.is_infinite():
        return str(amount)
    whole, _, fraction = f"{amount:{grouping}f}".partition(".")
    return f"{whole}.{fraction.rstrip('0').ljust(2, '0')}"


def shown_decimal(number: Fraction) -> Decimal:
    """A formula's result, to the 15 digits that a spreadsheet shows."""
    if number.denominator == 1:
        return Decimal(number.numerator)
    return SHOWN.divide(Decimal(number.numerator), Decimal(number.denominator))


def grouped(digits: str | None) -> str:
    return f"{Decimal(digits):,f}" if digits and digits.isdigit() else digits or "not counted"


def range_in_words(interval: Interval, separator: str) -> str:
    low, high = (as_typed(n, separator or ".") if n.is_finite() else "" for n in (interval.low, interval.high))
    if interval.is_point:
        return low
    if not high:
        return (f"over {low}" if interval.low_open else f"from {low}") if low else "any number"
    if not low:
        return f"{'under' if interval.high_open else 'up to'} {high}"
    start = f"over {low}" if interval.low_open else low
    end = f"under {high}" if interval.high_open else high
    return f"{start} to {end}"


def unspell(kind: str, text: str) -> Member:
    return text if kind == "text" or text == NO_VALUE else read_interval(text, ".", exact=True)


def unspell_picks(text: str) -> tuple[str, ...]:
    return tuple(item.text for item in split(text)[1]) if text else ()

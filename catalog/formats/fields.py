"""Single fields of the Model, Characteristics and Values sheets. The workbench's forms use the same readers."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import TypeVar

from PIL import ImageColor

from catalog.formats.grid import Number, Raw, text_of
from catalog.formats.numbers import read_number, within_limits
from catalog.formats.problems import Unreadable
from catalog.formats.text import fold, line, quote
from catalog.formats.vocabulary import Terms
from engine.cells import Interval, Member
from engine.choices import MAX_PRIORITY
from engine.domains import Kind

T = TypeVar("T")

KINDS: dict[str, Kind] = {"text": "text", "integer": "integer", "decimal": "decimal"}
YES_NO = dict.fromkeys(["yes", "true", "x", "1", "y", "✓"], True) | dict.fromkeys(["no", "false", "0", "n", "-"], False)


def one_of(options: Mapping[str, T], raw: Raw) -> T:
    key = fold(text_of(raw))
    if key not in options:
        raise Unreadable(f"{quote(text_of(raw))} is not one of {', '.join(map(quote, options))}")
    return options[key]


def amount(raw: Raw, separator: str, currency: str = "") -> Decimal:
    if isinstance(raw, Number):
        return within_limits(raw.value)
    sign = "|".join(["[$€£¥]", *([re.escape(currency)] if currency else [])])
    return read_number(re.sub(rf"^([-+]?)\s*(?:{sign})\s*|\s*(?:{sign})$", r"\1", line(text_of(raw))), separator)


def priority(raw: Raw) -> int:
    number = amount(raw, "")
    if number != int(number) or not 0 <= number <= MAX_PRIORITY:
        raise Unreadable(f"a priority is a whole number from 0 to {MAX_PRIORITY:,}")
    return int(number)


def swatch(raw: Raw) -> str:
    text = line(text_of(raw)).lower()
    if re.fullmatch("[0-9a-f]{6}", text):
        return "#" + text
    if not re.fullmatch("#[0-9a-f]{3}|#[0-9a-f]{6}", text) and text not in ImageColor.colormap:
        raise Unreadable(f"{quote(text)} is not a colour such as #b91c1c or navy")
    return text


def single_value(terms: Terms, raw: Raw) -> Member:
    if (member := terms.cell(raw).single) is None:
        raise Unreadable(f"{quote(text_of(raw))} is not a single value")
    return member


def declare_values(terms: Terms, raw: Raw) -> None:
    """Read the Values cell of a characteristic that has none yet."""
    if isinstance(raw, Number):
        terms.cell(raw)
        return
    negated, items = terms.split(text_of(raw))
    if negated:
        raise Unreadable("Values lists the values, so it cannot start with <>")
    for item in items:
        before = len(terms.known)
        if item != ("*", False):
            terms.member(item.text, quoted=item.quoted)
            if len(terms.known) == before:
                raise Unreadable(f"{quote(item.text)} is listed twice (letter case and spacing make no difference)")
        elif terms.characteristic.numeric:
            terms.add(Interval(None, None))
        else:
            terms.characteristic.free = True

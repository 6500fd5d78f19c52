"""A stored number as its spreadsheet shows it."""

import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format

from catalog.syntax.numbers import plain
from catalog.syntax.raw import DATE_CAUSE, Damaged, Number, Raw

_TOKEN = re.compile(r'"[^"]*"|\[[^]]*]|[\\_*].|(?i:General)|.')
_CONDITION = re.compile(r"\[(<>|[<>]?=|[<>]) ?(-?\d+\.?\d*)]")
_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# These two match a section's shape, in which each token is one character.
_FRACTION = re.compile(r"(?:(?P<whole>[0#?][0#?,]*)[ L]+)?[0#?]+/(?P<below>[0#?]{1,9}|[1-9]\d{0,8})")
_SCALING = re.compile(r"(?<=[0#?]),+(?=\.|[^0#?,]*$)")
_DIGITS = ("0", "#", "?")


class _Section(NamedTuple):
    """Quoted or escaped text is one token, so a literal % is no percentage."""

    tokens: tuple[str, ...]
    condition: tuple[str, Decimal] | None

    @property
    def shape(self) -> str:
        return "".join(token if len(token) == 1 else "L" for token in self.tokens)


def number_cell(stored: str | float, number_format: str = "General") -> Raw:
    try:
        value = Decimal(stored if isinstance(stored, str) else repr(stored))
        if not value.is_finite() or abs(value.adjusted()) > 400:
            raise InvalidOperation
    except InvalidOperation:
        return Damaged("a number that cannot be read")
    value = value.normalize(Context(prec=15, rounding=ROUND_HALF_UP))
    if number_format == "General":
        return Number(value, plain(value))
    if _is_date(number_format):
        return Damaged(DATE_CAUSE, plain(value))
    section, signed = _section_for(value, _sections(number_format))
    return Number(value, _formatted(value if signed else abs(value), section) or plain(value), "%" in section.tokens)


_is_date = lru_cache(1_000)(is_date_format)


@lru_cache(1_000)
def _sections(number_format: str) -> list[_Section]:
    """Those for numbers: a fourth is for text."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = []
    for tokens in (tokens for tokens in parts[:3] if "@" not in tokens):
        match = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
        sections.append(_Section(tuple(tokens), (match[1], Decimal(match[2])) if match else None))
    return sections or [_Section(("General",), None)]


def _section_for(value: Decimal, sections: list[_Section]) -> tuple[_Section, bool]:
    """The section that shows this number, and whether a minus sign is left to be added."""
    if any(section.condition for section in sections):
        for section in sections:
            if section.condition is None or _COMPARISONS[section.condition[0]](value, section.condition[1]):
                return section, "-" not in map(_literal, section.tokens)
        return _Section(("General",), None), True
    if value < 0 and len(sections) > 1:
        # Where only a colour or brackets tell a negative number, its text would be that of another value.
        if "-" in "".join(map(_literal, sections[1].tokens)) or not set(sections[1].tokens) & {*_DIGITS, "General"}:
            return sections[1], False
    elif value == 0 and len(sections) > 2 and re.search(r"\w", _formatted(value, sections[2])):
        return sections[2], True
    return sections[0], True


def _formatted(value: Decimal, section: _Section) -> str:
    """Show a number as a spreadsheet does under digit masks, fractions, percentages and literal text."""
    tokens = list(section.tokens)
    if fraction := _FRACTION.search(section.shape):
        before, after = ("".join(map(_literal, own)) for own in (tokens[: fraction.start()], tokens[fraction.end() :]))
        return (before + _as_fraction(value, fraction["below"], bool(fraction["whole"])) + after).strip()
    if not set(tokens) & set(_DIGITS):
        return "".join(plain(value) if token.lower() == "general" else _literal(token) for token in tokens).strip()
    scaled = value
    for commas in reversed(list(_SCALING.finditer(section.shape))):
        scaled = scaled.scaleb(-3 * len(commas[0]))
        del tokens[commas.start() : commas.end()]
    mask = "".join(token for token in tokens if token in "0#?.,%/Ee")
    if not re.fullmatch(r"[0#?][0#?,]*(\.[0#?]*)?%?|\.[0#?]+%?", mask):
        return plain(value)
    return _under_mask(scaled, tokens, mask)


def _as_fraction(value: Decimal, below: str, with_whole: bool) -> str:
    whole, rest = divmod(Fraction(abs(value)), 1) if with_whole else (0, Fraction(abs(value)))
    if below[0] in _DIGITS:
        numerator, denominator = rest.limit_denominator(10 ** len(below) - 1).as_integer_ratio()
    else:
        numerator, denominator = int(rest * int(below) + Fraction(1, 2)), int(below)
    if with_whole and numerator in (0, denominator):
        text = str(whole + numerator // denominator)
    else:
        text = f"{whole} {numerator}/{denominator}" if whole else f"{numerator}/{denominator}"
    return f"-{text}" if value < 0 else text


def _under_mask(value: Decimal, tokens: list[str], mask: str) -> str:
    whole_mask, _, fraction_mask = mask.rstrip("%").partition(".")
    scaled = abs(value) * (100 if mask.endswith("%") else 1)
    rounded = scaled.quantize(Decimal(1).scaleb(-len(fraction_mask)), ROUND_HALF_UP, Context(prec=1000))
    whole, _, fraction = f"{rounded:f}".partition(".")
    whole = whole.lstrip("0").zfill(whole_mask.count("0"))
    fraction = fraction.rstrip("0").ljust(fraction_mask.count("0"), "0")
    whole = f"{int(whole):,}" if whole and "," in whole_mask else whole
    # Digits fill their places from the right, so that a mask such as 000-000 keeps its dash.
    places = [index for index, token in enumerate(tokens) if token in _DIGITS][: len(whole_mask.replace(",", ""))]
    words = [("." + fraction if fraction else "") if token == "." else _literal(token) for token in tokens]
    for index in reversed(places):
        words[index], whole = (whole, "") if index == places[0] else (whole[-1:], whole[:-1])
    words[places[0] if places else 0] = whole + words[places[0] if places else 0]
    return ("-" if value < 0 and rounded else "") + "".join(words).strip()


def _literal(token: str) -> str:
    if token.startswith("["):
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    if token in "0#?,@" or token[0] in "_*":
        return ""
    return token[1:-1] if token.startswith('"') else token[-1]

"""Numbers and intervals as people write them, read as exact decimals."""

import re
import unicodedata
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, InvalidOperation

from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import DASHES, quote
from engine.cells import Interval

SHOWN = Context(prec=15, rounding=ROUND_HALF_UP)
FRACTION_SIGNS = "½¼¾⅛⅜⅝⅞⅓⅔⅕⅖⅗⅘⅙⅚"
_SIGNS = DASHES | {ord("≤"): "<=", ord("≥"): ">=", ord("’"): "'"} | {ord(sign): f" {sign}" for sign in FRACTION_SIGNS}
_NUMBER = r"[-+]?[\d.,][\d.,' ]*(?:e[-+]?\d{1,3}|/\d+)?"
_FRACTION = re.compile(r"([-+]?)(?:(\d+) )?(\d+)/(\d+)")
_RANGE = re.compile(rf"(>=?)? ?({_NUMBER}) ?(?:-|~) ?(<=?)? ?({_NUMBER})")
_HALF_LINE = re.compile(rf"([<>]=?) ?({_NUMBER})")
_TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_ADVICE = "write one of these; in a model, Decimal separator also settles it"
_ENDLESS = {"inf", "+inf", "-inf", "∞", "+∞", "-∞"}


def as_shown(number: Decimal) -> Decimal:
    """Take a fraction to the 15 digits that a spreadsheet shows, which removes the noise of binary floats."""
    return number if number == number.to_integral_value() else number.normalize(SHOWN)


def plain(number: Decimal) -> str:
    text = f"{number:f}" if number else "0"
    return text.rstrip("0").rstrip(".") if "." in text else text


def unambiguous(number: Decimal) -> str:
    """Like `plain`, but read the same under any decimal separator: 1.125 becomes 1.1250."""
    text = plain(number)
    return text + "0" if _TWO_READINGS.fullmatch(text) else text


def as_typed(number: Decimal, separator: str) -> str:
    """The spelling for a field that is read with this decimal separator, or with none."""
    return plain(number).replace(".", separator) if separator else unambiguous(number)


def read_number(text: str, separator: str = "", *, exact: bool = False) -> Decimal:
    """`separator` is the decimal separator where known. It only settles spellings that have two readings."""
    written = text.strip()
    tidy = _tidy(written)
    if not re.fullmatch(_NUMBER, tidy):
        raise Unreadable(f"{quote(written)} is not a number")
    if "/" in tidy:
        return _fraction(tidy, written)
    digits, _, exponent = tidy.partition("e")
    marks = re.findall("[.,]", digits)
    point = marks[-1] if marks and marks.count(marks[-1]) == 1 else None
    if _TWO_READINGS.fullmatch(digits) and not exponent:
        if not separator:
            readings = f"{re.sub('[.,]', '', digits)} or {plain(Decimal(digits.replace(',', '.')))}"
            raise Unreadable(f"{quote(written)} could be {readings} ({_ADVICE})")
        point = point if point == separator else None
    whole, _, fraction = digits.rpartition(point) if point else (digits, "", "")
    try:
        if (
            not re.fullmatch(r"[-+]?(\d*|[1-9]\d{0,2}([.,' ])\d{3}(\2\d{3})*)", whole)
            or not (fraction or "0").isdigit()
        ):
            raise InvalidOperation
        number = Decimal(f"{re.sub(r'[^-0-9]', '', whole)}.{fraction}e{exponent or 0}")
    except InvalidOperation:
        raise Unreadable(f"{quote(written)} is not a number") from None
    return within_limits(number if exact else as_shown(number))


def _fraction(tidy: str, written: str) -> Decimal:
    match = _FRACTION.fullmatch(tidy)
    if not match or int(match[3]) >= int(match[4]):
        raise Unreadable(f"{quote(written)} is not a number; a fraction is written like 24 1/2")
    scaled, rest = divmod(int(match[3]) * 10**limits.DIGITS, int(match[4]))
    if rest:
        raise Unreadable(f"{quote(written)} has no exact decimal form; write it rounded")
    return within_limits(Decimal(f"{match[1]}{match[2] or 0}.{scaled:0{limits.DIGITS}}"))


def within_limits(number: Decimal) -> Decimal:
    number = Decimal(plain(number))
    if number.adjusted() >= limits.DIGITS or -int(number.as_tuple().exponent) > limits.DIGITS:
        raise Unreadable(f"a number may have at most {limits.DIGITS} digits on each side of the point")
    return number


def read_interval(text: str, separator: str = "", unit: str = "", *, exact: bool = False) -> Interval:
    """Read a number or an interval; `unit` may follow each number."""
    tidy = _tidy(text)
    if unit:
        written = re.escape(_tidy(unit).removesuffix("."))
        # Not between digits: without its unit, 1m20 would be 120.
        tidy = re.sub(rf"(?<=\d) ?{written}(?!\.? ?\d)(\.(?!\.))?(?![a-z])", "", tidy)
    tidy = re.sub(r"\.{2,3}", "~", tidy)
    low, high, low_open, high_open = _bounds(tidy, text, separator)
    lower, upper = (
        None if bound is None or bound.strip() in _ENDLESS else read_number(bound, separator, exact=exact)
        for bound in (low, high)
    )
    if lower is not None and upper is not None and lower > upper:
        raise Unreadable(f"the interval {quote(text)} runs backwards")
    try:
        return Interval(lower, upper, low_open=low_open, high_open=high_open)
    except ValueError:
        raise Unreadable(f"the interval {quote(text)} holds no number") from None


def _bounds(tidy: str, written: str, separator: str) -> tuple[str | None, str | None, bool, bool]:
    if len(tidy) > 2 and tidy[0] in "[(" and tidy[-1] in "])":
        for mark in (";", "~", ", ", ","):
            if len(parts := tidy[1:-1].split(mark)) == 2 and not (mark == separator == ","):
                return parts[0], parts[1], tidy[0] == "(", tidy[-1] == ")"
    elif re.fullmatch(_NUMBER, tidy):
        return tidy, tidy, False, False
    elif match := _RANGE.fullmatch(tidy):
        return match[2], match[4], match[1] == ">", match[3] == "<"
    elif match := _HALF_LINE.fullmatch(tidy):
        strict = "=" not in match[1]
        return (match[2], None, strict, True) if ">" in match[1] else (None, match[2], True, strict)
    raise Unreadable(f"{quote(written)} is not a number or an interval such as 10 - 20")


def _tidy(text: str) -> str:
    if len(text) > limits.NAME_LENGTH:
        raise Unreadable(f"{quote(text)} is too long for a number")
    if re.search(r"\d ?[⁰¹²³⁴-⁹](?![⁰¹²³⁴-⁹]*[/⁄])", text):
        raise Unreadable(f"{quote(text)} has a raised digit, such as a footnote's mark; remove it")
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SIGNS)).replace("⁄", "/").lower().split())


def write_interval(interval: Interval, write: Callable[[Decimal], str] = plain) -> str:
    """No interval starts like a formula."""
    low, high = write(interval.low), write(interval.high)
    if interval.is_point:
        return low
    if interval.low.is_infinite():
        return "(-inf, inf)" if interval.high.is_infinite() else f"{'<' if interval.high_open else '<= '}{high}"
    if interval.high.is_infinite():
        return f"{'>' if interval.low_open else '>= '}{low}"
    if interval.low < 0:
        return f"{'(' if interval.low_open else '['}{low}, {high}{')' if interval.high_open else ']'}"
    start = f">{low}" if interval.low_open else low
    end = f"<{high}" if interval.high_open else high
    return f"{start} - {end}"

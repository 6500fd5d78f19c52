"""What a single cell looks like."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from rapidfuzz.distance import OSA

from catalog.formats.survey.evidence.money import currencies_of, money_in
from catalog.formats.survey.evidence.words import phrase, words
from catalog.syntax import limits
from catalog.syntax.cells import DATE, read_name
from catalog.syntax.numbers import read_interval
from catalog.syntax.ordering import size_rank
from catalog.syntax.problems import Unreadable
from catalog.syntax.raw import DATE_CAUSE, Damaged, Number, Raw, shown
from catalog.syntax.text import fold, printable
from engine.cells import Interval

_SAMPLE = 500
_HEADERS = "choice price cost stock code bare_code barcode picture remark description detail allowed"
_MEASURE = re.compile(r"([^\d<>≤≥]*?) ?([<>≤≥]?=? ?\d.*?) ?([^\W\d_]{1,6}|\"|″)?\.?")
_TICKS, _CROSSES = "✓✔☑✅√●•■◉⚫◼★", "✗✘✕✖❌☐"


def text_of(raw: Raw) -> str:
    """One line that is safe in any message or name."""
    text = shown(raw)
    return text if text.isalnum() else " ".join(printable(text).split())


def name_in(raw: Raw) -> str:
    return text_of(read_name(shown(raw)))


def shortened(text: str, length: int = limits.NAME_LENGTH - 20) -> str:
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def share(cells: Iterable[Raw], test: Callable[[Raw], object]) -> float:
    """Of the first cells that are not blank."""
    counts = Counter(islice(filter(None, cells), _SAMPLE))
    return sum(count for raw, count in counts.items() if test(raw)) / (counts.total() or 1)


def is_number(raw: Raw) -> bool:
    return money_in(raw) is not None


def has_currency(raw: Raw) -> bool:
    return (money := money_in(raw)) is not None and bool(money.sign)


def is_prose(raw: Raw) -> bool:
    return isinstance(raw, str) and (len(raw) > 80 or len(raw.split()) >= 6) and not re.search(r"[;{]|, .*, ", raw[:80])


def is_dash(raw: Raw) -> bool:
    """Or words that say that there is nothing."""
    return isinstance(raw, str) and (bool(re.fullmatch("-{1,3}|/", fold(raw))) or words("not_applicable").spell(raw))


def is_date(raw: Raw) -> bool:
    if isinstance(raw, Damaged):
        return raw.cause == DATE_CAUSE
    return isinstance(raw, str) and bool(DATE.fullmatch(raw) or re.match(r"\d{4}-\d\d-\d\d[ T]\d", raw))


def is_picture(raw: Raw) -> bool:
    return bool(re.search(r"\.(png|jpe?g|gif|webp|svg)(\?\S*)?$", shown(raw)[:2_000], re.I))


def is_link(raw: Raw) -> bool:
    return shown(raw).startswith(("http://", "https://", "www."))


def is_unit(text: str) -> bool:
    bare = text.lower().strip("()[] ").removeprefix("in ")
    return words("unit").spell(bare) or bool(currencies_of(bare)) or bare in ('"', "°")


def is_header(text: str) -> bool:
    """Whether tables are often headed so."""
    return any(words(meaning).name(text) for meaning in _HEADERS.split())


def only_describes(header: str) -> bool:
    """Whether it is usual for a column that is no choice."""
    return is_header(header) and not words("choice").name(header)


def is_size(raw: Raw) -> bool:
    return size_rank(shown(raw)) is not None


def is_colour(raw: Raw) -> bool:
    return words("colour").spell(shown(raw))


def mark_in(raw: Raw) -> bool | None:
    """Whether a mark says yes or no, where it stands alone. `None` if the cell is no mark."""
    text = fold(shown(raw)).replace("\ufe0f", "")
    if isinstance(raw, Damaged) or len(text) > 30:
        return None
    if not text or text in _CROSSES or is_dash(raw):
        return False
    if text in _TICKS or text in ("×", "+", "o", "○", "◯", "〇"):
        return True
    if words("yes").spell(text) and not text.startswith(("<", ">", "-")):
        return True
    return False if (words("no").spell(text) and text[0] not in "<>") or words("forbidden").spell(text) else None


class Measure(NamedTuple):
    """A size on a grid's axis, such as `600`, `up to 600 mm` or `601 - 800`."""

    numbers: Interval
    unit: str = ""

    @property
    def top(self) -> Decimal:
        return self.numbers.high


def measure_in(raw: Raw) -> Measure | None:
    if isinstance(raw, Number):
        unit = re.search(r"[^\W\d_]+$", raw.shown)
        is_plain = not has_currency(raw) and abs(raw.value.adjusted()) < limits.DIGITS
        return Measure(Interval(raw.value, raw.value), unit[0] if unit else "") if is_plain else None
    match = _MEASURE.fullmatch(text_of(raw)) if isinstance(raw, str) and len(raw) <= 40 else None
    if not match or (match[1] and not words("up_to").spell(match[1])) or (match[3] and not is_unit(match[3])):
        return None
    if currencies_of(match[3] or ""):
        return None
    try:
        numbers = read_interval(f"<= {match[2]}" if match[1] else match[2], unit=match[3] or "")
    except Unreadable:
        return None
    return Measure(numbers, match[3] or "")


def type_of(sizes: Iterable[Interval]) -> str:
    """Of the characteristic that has these."""
    ends = (end for own in sizes for end in (own.low, own.high) if end.is_finite())
    return "integer" if all(end == end.to_integral_value() for end in ends) else "decimal"


def is_slip(text: str, of: str) -> bool:
    """Whether two texts differ only as a slip of the fingers would make them, and not in a number or a short word."""
    written, meant = phrase(text).split(), phrase(of).split()
    if "".join(written) == "".join(meant):
        return len("".join(meant)) > 2 and not re.search(r"[\d+*]", text + of)
    if (
        len(written) != len(meant)
        or len(differing := [p for p in zip(written, meant, strict=True) if p[0] != p[1]]) != 1
    ):
        return False
    one, other = differing[0]
    if not (one + other).isalpha() or (is_size(one) and is_size(other)):
        return False
    is_swap = sorted(one) == sorted(other)
    shortest = 3 if is_swap else 4
    return max(len(one), len(other)) >= shortest and (is_swap or one[0] == other[0]) and OSA.distance(one, other) == 1

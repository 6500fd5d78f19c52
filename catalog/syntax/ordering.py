"""The order in which people expect sizes and numbers."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from anyascii import anyascii

_SMALL = "s sm small klein petit petite pequeno pequena piccolo piccola"
_MEDIUM = "m md med medium mittel moyen moyenne mediano mediana medio media middel"
_LARGE = "l lg large gross grand grande groot"
_SIZES = {word: rank for rank, words in enumerate([_SMALL, _MEDIUM, _LARGE], -1) for word in words.split()}
_SIZE = re.compile(r"(?:(\d)[ -]?x|((?:extra|x|[ -])*))[ -]?([a-z]+?)(?: ?[/-] ?\d?[a-z]{1,4})?")
_NUMBER = re.compile(r"(?:(\d{1,9})[ -])?(\d{1,3})/([1-9]\d?)(?!\d)|(\d{1,12}(?:[.,]\d{1,9})?)")
# What each unit is of, and how many of the smallest it holds.
_UNITS = {
    unit: (kind, factor)
    for kind, factors in {
        "length": {"mm": 1, "cm": 10, "m": 1_000},
        "mass": {"g": 1, "kg": 1_000},
        "volume": {"ml": 1, "cl": 10, "l": 1_000},
        "data": {"mb": 1, "gb": 1_000, "tb": 1_000_000},
    }.items()
    for unit, factor in factors.items()
}

Rank = tuple[str, tuple[Fraction | int, ...]]


def natural(text: str) -> list[str | int]:
    """A key by which C2 comes before C10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split("([0-9]+)", text.casefold()))]


def size_rank(text: str) -> int | None:
    """0 for M, less for smaller sizes and more for larger ones."""
    match = _SIZE.fullmatch(anyascii(text[:30]).lower().strip())
    if not match or match[3] not in _SIZES:
        return None
    steps = int(match[1]) if match[1] else match[2].count("x")
    return _SIZES[match[3]] * (1 + steps)


def _rank(text: str) -> Rank | None:
    """Texts compare where the first part is the same: their kind, or what is left without their numbers."""
    if (size := size_rank(text)) is not None:
        return "size", (size,)
    written = anyascii(text).lower().replace(" x ", "x")
    numbers = [_number(match) for match in _NUMBER.finditer(written)]
    if not numbers:
        return None
    if re.match(r"-\d", written):
        written, numbers[0] = written[1:], -numbers[0]
    rest = _NUMBER.sub("", written).replace(" ", "").removesuffix("s")
    kind, factor = _UNITS.get(rest, (rest, 1))
    return kind, tuple(number * factor for number in numbers)


def _number(match: re.Match[str]) -> Fraction:
    whole, above, below, decimal = match.groups()
    if decimal is None:
        return int(whole or 0) + Fraction(int(above), int(below))
    thousands = re.fullmatch(r"[1-9]\d{0,2},\d{3}", decimal)
    return Fraction(decimal.replace(",", "" if thousands else "."))


def expected_order(texts: Sequence[str]) -> Callable[[str], tuple] | None:
    """A key to sort by, if most of the texts are sizes or numbers of one kind. The others then come last."""
    ranks = {text: _rank(text) for text in texts}
    kinds = [rank[0] for rank in ranks.values() if rank]
    kind = max(set(kinds), key=lambda own: (kinds.count(own), own)) if 0 < len(set(kinds)) <= 20 else None
    if kind is None or kinds.count(kind) < max(2, 0.6 * len(ranks)):
        return None
    return lambda text: (0, rank[1]) if (rank := ranks[text]) and rank[0] == kind else (1, ())

"""Prices by bands of a size, where only the header says so: “Width up to”, or “Width from” beside “Width to”."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from catalog.formats.survey.blocks import PRICE, UNUSED, Block, Column
from catalog.formats.survey.columns.names import join_spellings
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import without_brackets, words
from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.raw import Raw
from catalog.syntax.text import fold, quote
from engine.cells import Interval

_BETWEEN, _LISTED = "between", "listed"

_Group = tuple[Raw, ...]  # a row's other choices


class _Size(NamedTuple):
    """`bands` has one for each entry."""

    name: str
    starts: Column | None
    ends: Column
    bands: list[Interval]


def upper_end_of(column: Column, survey: Survey) -> str:
    """The name of the size, if the column says up to where its bands reach."""
    return _size_named(column, "band_end", survey)


def _size_named(column: Column, meaning: str, survey: Survey) -> str:
    name, unit = without_brackets(column.name)
    size = words(meaning).after(name) or words(meaning).before(name)
    if not size or survey.known.has(column.name) or (unit and not looks.is_unit(unit)):
        return ""
    measures = map(looks.measure_in, column.counts)
    return size if all(own and own.numbers.is_point and own.top >= 0 for own in measures) else ""


def read_bands(blocks: Sequence[Block], survey: Survey) -> None:
    """A header that a table without prices has too is left alone, since it ties the two."""
    unpriced = {name for block in blocks if not block.with_role(PRICE) for name in block.names}
    taken = {name for block in blocks for name in block.names}
    priced = [block for block in blocks if block.with_role(PRICE) and not block.negative]
    banded = [(block, size) for block in priced for size in _sizes(block, survey)]
    agreed = [(b, size) for b, size in banded if fold(size.ends.name) not in unpriced and _ask(b, size, survey)]
    for _, size in agreed:
        _rewrite(size, fold(size.name) in taken or survey.known.has(size.name), survey)
    if agreed:
        join_spellings(blocks, survey)


def _sizes(block: Block, survey: Survey) -> Iterator[_Size]:
    ends = {own: name for own in block.choices if (name := upper_end_of(own, survey))}
    if not ends:
        return
    starts = {fold(name): own for own in block.choices if (name := _size_named(own, "band_start", survey))}
    others = [own.cells for own in block.choices if own not in ends and own not in starts.values()]
    # In a list each model may have bands of its own. In a grid a gap is what cannot be made.
    groups = list(zip(*others, strict=True)) if others and not block.is_grid else [()] * len(block.rows)
    for column, name in ends.items():
        start = starts.get(fold(name))
        if fold(name) not in block.names and (bands := _bands(column, start, groups)):
            yield _Size(name[:1].upper() + name[1:], start, column, bands)


def _bands(ends: Column, starts: Column | None, groups: Sequence[_Group]) -> list[Interval] | None:
    """One for each entry; `None` if some would be empty or overlap. A size that ends one band starts no other."""
    highs = _numbers(ends)
    tops: dict[_Group, set[Decimal]] = defaultdict(set)
    for group, high in zip(groups, highs, strict=True):
        tops[group].add(high)
    below = {(group, high): low for group, own in tops.items() for low, high in pairwise([Decimal(0), *sorted(own)])}
    floors = [below[entry] for entry in zip(groups, highs, strict=True)]
    lows = _numbers(starts) if starts else floors
    entries = list(zip(floors, lows, highs, strict=True))
    if not all(floor <= low <= high and floor < high for floor, low, high in entries):
        return None
    return [Interval(low, high, low_open=low == floor) for floor, low, high in entries]


def _numbers(column: Column) -> list[Decimal]:
    numbers = {raw: measure.top for raw in column.counts if (measure := looks.measure_in(raw))}
    return [numbers[raw] for raw in column.cells]


def _ask(block: Block, size: _Size, survey: Survey) -> bool:
    question = f"{quote(size.ends.name)} sounds like the end of a range. Are the numbers between sold too?"
    options = {_BETWEEN: "Yes, each range up to and including its end", _LISTED: "No, only those listed"}
    topic = f"bands/{fold(size.ends.name)}"
    return survey.ask(block.region, topic, block.place(size.ends), question, options) == _BETWEEN


def _rewrite(size: _Size, is_taken: bool, survey: Survey) -> None:
    """If its name `is_taken`, the unit stays in it, so that it is asked about and converted."""
    column = size.ends
    units = (measure.unit for measure in map(looks.measure_in, column.counts) if measure)
    unit = without_brackets(column.name)[1] or column.fields.get("Unit") or next(filter(None, units), "")
    if not survey.known.characteristic(size.name):
        column.fields["Type"] = looks.type_of(size.bands)
    column.name = f"{size.name} ({unit})" if unit and is_taken else size.name
    column.fields["Unit"] = unit.removeprefix("in ")
    column.cells = [write_interval(band, unambiguous) for band in size.bands]
    if size.starts:
        size.starts.role = UNUSED

"""The field of a number or a free text. A number has a track, which shows what is possible and what needs a change."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.product.definition import CharacteristicDef
from catalog.syntax import limits
from catalog.syntax.numbers import plain, write_interval
from configurator.language.wording import Wording
from configurator.pages.entries import ranges_in_words
from engine.answer import Answer
from engine.cells import Cell, Interval
from engine.domains import Domain
from engine.support import bits

_BANDS_NAMED = 6
_THINNEST = 0.6  # of the track, in percent


class Stretch(NamedTuple):
    """In percent of the track."""

    kind: str
    start: str
    width: str


class Track(NamedTuple):
    """`step` is blank where the numbers have no end, so that they cannot be picked on it."""

    stretches: tuple[Stretch, ...]
    low: str
    high: str
    step: str
    value: str


class Entry(NamedTuple):
    text: str
    placeholder: str
    keypad: str
    hints: tuple[tuple[str, str], ...]  # each with its kind
    track: Track | None


def entry(wording: Wording, own: CharacteristicDef, answer: Answer) -> Entry:
    """The field shows only what the configuration holds."""
    split = answer.split(own.name)
    held = split.pieces.classes[bits.first(split.chosen)] if split.chosen else None
    if own.free:
        text = held if isinstance(held, str) and wording.product.vocabulary[own.name].declared(held) is None else ""
        return Entry(text, "", "", (("", _text_hint(own, answer)),), None)
    numbers = bits.span(0, len(split.pieces.intervals))
    now = answer.unblocked(own.name) & (~split.excluded | split.chosen) & numbers
    later = split.pieces_of(answer.model.possible(own.name)) & ~now & numbers
    possible, changing = (split.pieces.cell(mask, joined=True) for mask in (now, later))
    suggested = answer.settled(own.name) or own.default
    return Entry(
        write_interval(held, wording.locale.number) if isinstance(held, Interval) else "",
        wording.numbers(suggested) if isinstance(suggested, Interval) and possible.holds(suggested) else "",
        _keypad(own, split.domain),
        tuple(_number_hints(wording, own, possible, changing)),
        _track(own, possible, changing, held if isinstance(held, Interval) else None),
    )


def _text_hint(own: CharacteristicDef, answer: Answer) -> str:
    match answer.values(own.name)[-1].changes:
        case 0:
            return _("Up to {most} characters.").format(most=own.max_length or limits.NAME_LENGTH)
        case None:
            return _("No variant takes a text of your own.")
    return _("A text of your own would change other choices.")


def _keypad(own: CharacteristicDef, domain: Domain) -> str:
    """A phone's keypad for numbers has no minus."""
    if domain.intervals[0].low < 0:
        return ""
    return "numeric" if own.kind == "integer" else "decimal"


def _number_hints(
    wording: Wording, own: CharacteristicDef, possible: Cell, changing: Cell
) -> Iterator[tuple[str, str]]:
    if not possible.members:
        yield "", _("No number is possible now.")
    elif own.step:
        step = wording.with_unit(own, wording.locale.number(own.step))
        sentence = _("Possible now: {ranges}, in steps of {step}.")
        yield "now", sentence.format(ranges=ranges_in_words(wording, own, possible), step=step)
    else:
        yield "now", _("Possible now: {ranges}.").format(ranges=ranges_in_words(wording, own, possible))
    if changing.members:
        yield "later", _("Needs a change: {ranges}.").format(ranges=ranges_in_words(wording, own, changing))
    bands = [value for value in own.values if value.price and isinstance(value.member, Interval)]
    for band in bands if len(bands) <= _BANDS_NAMED else ():
        yield "", f"{wording.label(own.name, band.member)} ({wording.difference(band.price or Decimal(0))})"


def _track(own: CharacteristicDef, possible: Cell, changing: Cell, held: Interval | None) -> Track | None:
    ranges = [
        (kind, m)
        for kind, cell in (("later", changing), ("now", possible))
        for m in cell.members
        if isinstance(m, Interval)
    ]
    ends = [end for _kind, member in ranges for end in (member.low, member.high)]
    finite = [end for end in ends if end.is_finite()]
    if len(set(finite)) < 2:
        return None
    margin = (max(finite) - min(finite)) / 6
    low = min(finite) if min(ends).is_finite() else min(finite) - margin
    high = max(finite) if max(ends).is_finite() else max(finite) + margin
    # Half a step on either side, so that neighbouring stretches touch.
    reach = _step(own, low, high) / 2 if own.step or own.kind == "integer" else 0

    def stretch(kind: str, member: Interval) -> Stretch:
        start, end = (
            float(100 * (min(max(end, low), high) - low) / (high - low))
            for end in (member.low - reach, member.high + reach)
        )
        return Stretch(kind, f"{min(start, 100 - _THINNEST):.1f}", f"{max(end - start, _THINNEST):.1f}")

    step = plain(_step(own, low, high)) if finite == ends else ""
    value = plain(held.low) if held and held.is_point else ""
    return Track(tuple(stretch(*pair) for pair in ranges), plain(low), plain(high), step, value)


def _step(own: CharacteristicDef, low: Decimal, high: Decimal) -> Decimal:
    """Of a decimal without a Step, at least some hundreds fit on the track, and the last is its end."""
    if own.step or own.kind == "integer":
        return own.step or Decimal(1)
    return Decimal(10) ** min((high - low).adjusted() - 2, int((high - low).normalize().as_tuple().exponent))

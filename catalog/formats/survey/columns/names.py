"""One characteristic under two names, and names for the columns that have none."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from catalog.formats.survey.blocks import CHOICE, Block, Column, free_name
from catalog.formats.survey.columns.values import folded_values
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.known import Known
from catalog.formats.survey.evidence.words import phrase, without_brackets, words
from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.text import fold, misspelling, quote
from engine.cells import Interval

_SAME, _OTHER = "same", "other"
_MILLIMETRES = {"mm": Decimal(1), "cm": Decimal(10), "m": Decimal(1000), "in": Decimal("25.4")}
# Comparing each name with every other is kept to files with no more characteristics than this.
_MOST_NAMES = 500


class _Named(NamedTuple):
    """A characteristic so far. `values` are folded, and empty for numbers."""

    name: str
    label: str
    unit: str
    values: set[str]
    is_declared: bool


def _declared(known: Known) -> dict[str, _Named]:
    owns = (terms.characteristic for terms in known.vocabulary)
    return {fold(c.name): _Named(c.name, c.label, c.unit, set(known.values(c.name)), True) for c in owns}


def _split(name: str, unit: str = "") -> tuple[str, str]:
    """A name without its unit, and the unit: `Width (mm)`, `Width in mm` and `width_mm` are alike."""
    bare, bracketed = without_brackets(name)
    *parts, last = phrase(name).split() or [""]
    if bracketed and looks.is_unit(bracketed):
        return phrase(bare), phrase(bracketed.removeprefix("in "))
    if parts and looks.is_unit(last):
        return " ".join(parts).removesuffix(" in"), last
    return phrase(name), phrase(unit)


def join_spellings(blocks: Sequence[Block], survey: Survey) -> None:
    named = _declared(survey.known)
    for block in sorted(blocks, key=lambda own: own.negative):
        for column in (c for c in block.columns if c.name and c.role in ("", CHOICE) and not c.name.startswith("[")):
            if fold(column.name) not in named and not block.is_settled and len(named) <= _MOST_NAMES:
                present = {fold(other.name) for other in block.columns}
                others = [own for key, own in named.items() if key not in present]
                if words("price").name(column.name):  # each list's prices are its own, and so is their currency
                    others = [own for own in others if own.is_declared]
                if match := next(_matches(column, others), None):
                    _ask(block, column, *match, survey)
            own = _Named(column.name, "", column.fields.get("Unit", ""), set(), False)
            if not named.setdefault(fold(column.name), own).is_declared and len(column.counts) <= 2_000:
                named[fold(column.name)].values.update(folded_values(column))


def _matches(column: Column, others: list[_Named]) -> Iterator[tuple[_Named, str]]:
    """Yield the characteristics that it may be, and why."""
    bare, _ = _split(column.name)
    yield from (
        (own, "is the label that customers see for") for own in others if own.label and _split(own.label)[0] == bare
    )
    yield from ((own, "looks like") for own in others if bare and _split(own.name)[0] == bare)
    for own in others:
        if (own.is_declared and misspelling(column.name, [own.name])) or (
            _is_respelt(bare, _split(own.name)[0]) and folded_values(column) & own.values
        ):
            yield own, "is close to"


def _is_respelt(one: str, other: str) -> bool:
    singular = {name.removesuffix("s").replace("our", "or") for name in (one, other)}
    return len(one) > 3 and (len(singular) == 1 or looks.is_slip(one, other))


def _ask(block: Block, column: Column, own: _Named, relation: str, survey: Survey) -> None:
    unit, its = _split(column.name, column.fields.get("Unit", ""))[1], _split(own.name, own.unit)[1]
    differ = bool(unit and its and unit != its)
    options = {_SAME: f"Yes, it is {quote(own.name)}", _OTHER: "No, it is another choice"}
    converted = (
        _converted(column, _MILLIMETRES[unit] / _MILLIMETRES[its])
        if differ and {unit, its} <= {*_MILLIMETRES}
        else None
    )
    if converted:
        options[_SAME] += f"; convert its {unit} to {its}"
    elif differ:
        options = {_OTHER: options[_OTHER], _SAME: f"{options[_SAME]}; take its {unit} as {its}"}
    question = f"{quote(column.name)} {relation} {quote(own.name)}. Are they the same?"
    if survey.ask(block.region, f"name/{fold(column.name)}", block.place(column), question, options) == _SAME:
        column.name = own.name
        column.fields.pop("Unit", None)
        column.replace(converted or {})


def _converted(column: Column, factor: Decimal) -> dict | None:
    """`None` unless every cell is a number or a range, and comes out exact."""
    cells = {}
    for raw in (raw for raw in column.counts if raw not in ("", "*")):
        if (measure := looks.measure_in(raw)) is None or len(factor.normalize().as_tuple().digits) > 6:
            return None
        old = measure.numbers
        new = Interval(old.low * factor, old.high * factor, low_open=old.low_open, high_open=old.high_open)
        cells[raw] = write_interval(new, unambiguous)
    return cells


def name_the_unnamed(blocks: Sequence[Block], survey: Survey) -> None:
    """By their values, where these are known or of a usual kind."""
    unnamed = [(block, column) for block in blocks for column in block.choices if not column.name]
    if not unnamed:
        return
    named = {own.name: own.values for own in _declared(survey.known).values()}
    for column in (column for block in blocks for column in block.choices if column.name):
        named.setdefault(column.name, set()).update(folded_values(column))
    for block, column in unnamed:
        values, present = folded_values(column), {fold(other.name) for other in block.columns}
        overlaps = {name: len(values & its) for name, its in named.items() if fold(name) not in present}
        best = max(overlaps, key=overlaps.__getitem__, default=None)
        if best is not None and overlaps[best] >= max(1, len(values) / 2):
            column.name = best
        else:
            # Price lists that are alike are asked about later, as alternatives; others must not be joined by chance.
            taken = present | (set() if block.is_foreign else set(map(fold, named)))
            column.name = free_name(_usual_name(column) or column.fallback, taken)
        named.setdefault(column.name, set()).update(values)


def _usual_name(column: Column) -> str:
    if looks.share(column.counts, looks.is_size) > 0.6:
        return "Size"
    return "Color" if looks.share(column.counts, looks.is_colour) > 0.6 else ""

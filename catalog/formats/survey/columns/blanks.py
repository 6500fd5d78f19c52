"""What a column's blanks, ditto marks, dashes and damaged cells mean."""

from itertools import pairwise

from catalog.formats.survey.blocks import PRICE, Block, Column, filled_down
from catalog.formats.survey.context import LEAVE_OUT, READ, STOPPING, Survey, examples, so_many
from catalog.formats.survey.doubts import Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import words
from catalog.syntax.cells import ERROR
from catalog.syntax.raw import Damaged, Raw, shown
from catalog.syntax.text import fold, quote
from engine.cells import NO_VALUE

_NONE, _ABOVE, _ANY, _NO, _FREE = "none", "above", "any", "no", "free"
_DITTO_SIGNS = {'"', "''", "〃", "„", "″", "»", '-"-', "-//-", "↑", "^"}


def read_blanks(block: Block, survey: Survey) -> None:
    priced = [column for column in block.columns if column.role == PRICE]
    for column in [*block.choices, *priced] if not block.is_settled else ():
        _read_dittos(block, column, survey)
    likely = dict(zip(block.choices, as_likely_filled(block.choices), strict=True))
    for column in block.choices if not block.is_settled else ():
        if not survey.known.settings.blank_is_any:
            _read_blank_choices(block, column, likely[column] is not column.cells, survey)
        if block.is_foreign and not survey.known.has(column.name):
            _read_dashes(block, column, survey)
        if block.is_foreign:
            _read_damage(block, column, survey)
    for column in priced:
        _read_blank_prices(block, column, survey)


def as_likely_filled(choices: list[Column]) -> list[list[Raw]]:
    """Each column's cells, filled down if its blanks look like “same as above”, and else the very same list."""
    filled: list[list[Raw]] = []
    for position, column in enumerate(choices):
        is_outline = "" in column.counts and _is_outline(column, choices[:position], choices[position + 1 :], filled)
        filled.append(filled_down(column.cells) if is_outline else column.cells)
    return filled


def _is_outline(column: Column, left: list[Column], right: list[Column], left_filled: list[list[Raw]]) -> bool:
    """People who leave out repeats write a value once, in the first row of its group, from the leftmost column on."""
    if not right or column.cells[0] == "":
        return False
    groups = list(zip(*left_filled, strict=True)) or [()] * len(column.cells)
    written = [(group, raw) for group, raw in zip(groups, column.cells, strict=True) if raw]
    starts = (entry for entry in range(1, len(groups)) if groups[entry] != groups[entry - 1])
    if any(one == other for one, other in pairwise(written)) or not all(column.cells[entry] for entry in starts):
        return False
    if all(filled is not own.cells for own, filled in zip(left, left_filled, strict=True)):
        return True
    rest = list(zip(groups, *(other.cells for other in right), strict=True))
    return len(set(zip(rest, filled_down(column.cells), strict=True))) > len(set(zip(rest, column.cells, strict=True)))


def _live(block: Block, column: Column, wanted: set[Raw]) -> list[int]:
    if wanted.isdisjoint(column.counts):
        return []
    return [entry for entry in column.where(wanted) if entry not in block.dropped]


def _read_dittos(block: Block, column: Column, survey: Survey) -> None:
    marks = [
        text for text in column.texts if len(text) < 20 and (fold(text) in _DITTO_SIGNS or words("ditto").spell(text))
    ]
    marks = [text for text in marks if not survey.known.is_value(column.name, text) and text != column.cells[0]]
    if entries := _live(block, column, set(marks)):
        question = f"what does {examples(marks)} mean under {quote(column.name)}?"
        options = {_ABOVE: "The same as above", READ: "It is a value like the others"}
        if (
            survey.ask(block.region, f"ditto/{fold(column.name)}", block.place(column, entries[0]), question, options)
            == _ABOVE
        ):
            column.cells = filled_down(column.cells, set(marks))


def _and_more(entries: list[int], column: Column) -> str:
    under = f" under {quote(column.name)}" if column.name else ""
    if len(entries) == 1:
        return under
    return f", as {'is 1' if len(entries) == 2 else f'are {len(entries) - 1:,}'} more{under}"


def _read_blank_choices(block: Block, column: Column, is_outline: bool, survey: Survey) -> None:
    if not (entries := _live(block, column, {""})):
        return
    name, filled = column.name or column.fallback, [raw for raw in column.counts if raw]
    options = {_NONE: f"It does not apply: that row has no {quote(name)}"}
    if column.cells[0] != "":
        options[_ABOVE] = "The same as above"
    options |= {_ANY: "Any value" + ("" if block.negative else ", which sells more variants than there are rows")}
    options |= {LEAVE_OUT: "The row is unfinished: leave it out"}
    declared = survey.known.characteristic(name)
    if len(filled) == 1 and looks.mark_in(filled[0]) and not survey.known.is_closed(name):
        options[recommended := _NO] = f"No, where {quote(looks.text_of(filled[0]))} is yes"
    elif block.negative:
        recommended = _ANY  # here it is the reading that sells least
    elif is_outline:
        recommended = _ABOVE
    elif (
        block.is_grid or any(text.startswith(("*", "<>")) for text in column.texts) or (declared and declared.multiple)
    ):
        recommended = LEAVE_OUT  # a wildcard would take in “none” too
    elif survey.known.is_fixed and declared and not declared.can_be_none:
        recommended = LEAVE_OUT
    else:
        recommended = _NONE
    question = f"the cell is blank{_and_more(entries, column)}. What does a blank mean there?"
    place = block.place(column, entries[0])
    answer = survey.ask(block.region, f"blanks/{fold(name)}", place, question, options, recommended, Weight.CERTAIN)
    if answer == _ABOVE:
        column.cells = filled_down(column.cells)
    elif answer == LEAVE_OUT:
        block.drop(entries, f"no {name}")
    elif answer == _NO:
        column.replace({"": "No", filled[0]: "Yes"})
    elif answer == _ANY:
        column.replace({"": "*"})
    else:
        _make_optional(column, [""])


def _make_optional(column: Column, texts: list[str]) -> None:
    column.replace(dict.fromkeys(texts, NO_VALUE))
    column.fields["Optional"] = "yes"


def _read_dashes(block: Block, column: Column, survey: Survey) -> None:
    dashes = [text for text in column.texts if len(text) < 20 and looks.is_dash(text)]
    if (entries := _live(block, column, set(dashes))) and "+" not in column.counts and len(dashes) < len(column.counts):
        question = f"what does {examples(dashes)} mean under {quote(column.name)}?"
        options = {
            _NONE: f"It does not apply: that row has no {quote(column.name)}",
            READ: "It is a value like the others",
        }
        if (
            survey.ask(block.region, f"dashes/{fold(column.name)}", block.place(column, entries[0]), question, options)
            == _NONE
        ):
            _make_optional(column, dashes)


def _read_damage(block: Block, column: Column, survey: Survey) -> None:
    damaged = [raw for raw in column.counts if isinstance(raw, Damaged) or ERROR.fullmatch(shown(raw))]
    if entries := _live(block, column, set(damaged)):
        first = column.cells[entries[0]]
        cause = first.cause if isinstance(first, Damaged) else f"the spreadsheet error {shown(first)}"
        question = f"the cell holds {cause}. {so_many(len(entries), 'row')} cannot be read under {quote(column.name)}."
        options = {LEAVE_OUT: "Leave those rows out", **STOPPING}
        place = block.place(column, entries[0])
        survey.ask(block.region, f"damage/{fold(column.name)}", place, question, options, weight=Weight.CERTAIN)
        block.drop(entries, "a damaged cell")


def _read_blank_prices(block: Block, column: Column, survey: Survey) -> None:
    if not (entries := _live(block, column, {""})):
        return
    options = {LEAVE_OUT: "The row is not sold: leave it out", _FREE: "It adds nothing to the price"}
    if column.cells[0] != "" and not block.is_settled:
        options[_ABOVE] = "The same price as above"
    recommended = _FREE if words("surcharge").occur_in(column.name) else LEAVE_OUT
    question = f"the price is blank{_and_more(entries, column)}. What does that mean?"
    place = block.place(column, entries[0])
    answer = survey.ask(block.region, "blank-prices", place, question, options | STOPPING, recommended, Weight.CERTAIN)
    if answer == _ABOVE:
        column.cells = filled_down(column.cells)
    elif answer == _FREE:
        column.replace({"": "0"})
    else:
        block.drop(entries, "no price")

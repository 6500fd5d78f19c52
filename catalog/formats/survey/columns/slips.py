"""A slip of a known value, which would otherwise be a value of its own."""

import re
from collections import Counter

from catalog.formats.survey.blocks import Block, Column
from catalog.formats.survey.columns.values import Values, is_syntax, values_in
from catalog.formats.survey.context import READ, Survey
from catalog.formats.survey.evidence import looks
from catalog.syntax.text import fold, quote

_MEANT = "meant"
# Among more values than this, some are close to each other by chance.
_FEW, _MANY = 40, 500


def read_slips(values: Values, survey: Survey) -> None:
    for name, uses in values.columns.items():
        own = survey.known.characteristic(name)
        if (own and (own.numeric or own.free)) or len(values.sold(name)) > _MANY:
            continue
        speller = _Speller(name, values)
        for block, column in (use for use in uses if not use[0].is_settled):
            strange = [text for text in values_in([column]) if not survey.known.is_value(name, text)][:_MANY]
            if slips := {text: meant for text in strange if (meant := speller.meant(text, block.negative))}:
                _ask(block, column, slips, survey)


class _Speller:
    """For one characteristic. Its values are folded here, except those in `spellings`."""

    def __init__(self, name: str, values: Values) -> None:
        uses = values.columns[name]
        self.is_closed, self.spellings = values.known.is_closed(name), values.sold(name)
        self.often = 2 if len(uses) > 1 else 3
        self.counts = Counter[str]()
        for text, count in values_in(column for block, column in uses if not block.negative).items():
            self.counts[fold(text)] += count
        self.commonest = {_essence(key): key for key in sorted(self.spellings, key=self._standing)}

    def _standing(self, key: str) -> tuple[int, int]:
        return self.counts[key], -len(key)

    def meant(self, text: str, is_forbidden: bool) -> str | None:
        key = fold(text)
        alike = self.commonest.get(_essence(key))
        if alike and (key not in self.spellings or self._standing(alike) > self._standing(key)):
            return self.spellings[alike]
        if self.is_closed or (is_forbidden and key not in self.spellings):
            candidates = list(self.spellings)
        elif self.counts[key] == 1 and len(self.spellings) <= _FEW and not _is_usual(text):
            candidates = [own for own in self.spellings if self.counts[own] >= self.often or _is_usual(own)]
        else:
            return None
        close = [self.spellings[own] for own in candidates if own != key and looks.is_slip(text, own)]
        return close[0] if len(close) == 1 else None


def _essence(text: str) -> str:
    """What is the same in `X-Large` and `xlarge*`, and in `1/2` and `0,5`. Zeros in front make a code."""
    text = text.rstrip("*†¹²³") or text
    if re.fullmatch(r"(0|[1-9]\d*)[.,]\d\d?|(\d+ )?\d+/\d+", text) and (measure := looks.measure_in(text)):
        return str(measure.top.normalize())
    return (
        text.removesuffix(".")
        if re.search(r"\d", text) or len(text) < 3
        else re.sub(r"(?<=\w)[ -](?=\w)|\.$", "", text)
    )


def _is_usual(text: str) -> bool:
    return looks.is_size(text) or looks.is_colour(text)


def _ask(block: Block, column: Column, slips: dict[str, str], survey: Survey) -> None:
    def mended(text: str) -> str:
        return text if is_syntax(text) else "".join(slips.get(p.strip(), p) for p in re.split("([;\n])", text))

    changes = {text: new for text in column.texts if (new := mended(text)) != text}
    if not changes:
        return
    pairs = "; ".join(f"{quote(slip)} for {quote(meant)}" for slip, meant in list(slips.items())[:10])
    question = f"{quote(column.name)} has {'slips' if len(slips) > 1 else 'a slip'}, it seems: {pairs}. Is that so?"
    options = {_MEANT: "Yes, read what was meant", READ: "No, these are values of their own"}
    topic = f"slips/{fold(column.name)}/{'/'.join(sorted(map(fold, slips)))}"
    if survey.ask(block.region, topic, block.place(column, column.where(changes)[0]), question, options) == _MEANT:
        column.replace(changes)

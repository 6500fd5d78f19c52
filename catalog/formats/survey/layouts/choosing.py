"""Which layout a region has, and whether it lists what is allowed or what is forbidden."""

import re

from catalog.formats.sheets.table_sheets import is_negative
from catalog.formats.survey.blocks import Block
from catalog.formats.survey.context import Survey
from catalog.formats.survey.doubts import Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.finding.headers import Headers
from catalog.formats.survey.layouts import (
    mark_grid,
    one_column,
    option_list,
    order_guide,
    price_grid,
    rows,
    value_lists,
)
from catalog.formats.survey.layouts.asides import why_aside
from catalog.formats.survey.regions import Region, fingerprint
from catalog.syntax.text import fold, quote

# The first that is likely is recommended.
_LAYOUTS = {
    "guide": order_guide.fit,
    "marks": mark_grid.fit,
    "prices": price_grid.fit,
    "options": option_list.fit,
    "lists": value_lists.fit,
    "column": one_column.fit,
    "rows": rows.fit,
}
_SIGNED = ("marks", "rows", "column")
SKIP, _ALLOWED, _FORBIDDEN = "skip", "allowed", "forbidden"


def blocks_in(region: Region, survey: Survey, *, is_alone: bool) -> list[Block]:
    headers = Headers(region, survey)
    fits = {key: fit for key, find in _LAYOUTS.items() if (fit := find(region, headers, survey))}
    recommended = next((key for key, fit in fits.items() if fit.because), "rows")
    because = "" if fits[recommended].is_native else fits[recommended].because
    aside = why_aside(region, headers.head, survey, is_alone=is_alone)
    if aside and (recommended == "rows" or words("outdated").occur_in(region.sheet.name)):
        recommended, because = SKIP, aside
    options = {key: fit.label for key, fit in fits.items()} | {SKIP: "Leave it out"}
    question = f"{because}. How is it to be read?" if because else "how is this to be read?"
    place, weight = (region.rows[0], region.filled(region.rows[0])[0]), Weight.DOUBTFUL if because else Weight.QUIET
    layout = survey.ask(region, f"layout/{recommended}", place, question, options, recommended, weight)
    if layout == SKIP:
        region.is_skipped = True
        return []
    titles = [
        region.texts(row)[0]
        for row in region.rows[:10]
        if region.is_lone(row) and row < min(headers.head.rows, default=0)
    ]
    name = looks.shortened(titles[-1], 60) if titles and "#" in region.key else looks.text_of(region.sheet.name)
    blocks, region.has_own_rows = fits[layout].read(name), True
    if layout in _SIGNED or is_negative(region.sheet.name):
        negative = _is_forbidden(region, [*titles, *_legends(region), *_negating_headers(blocks)], survey)
        for block in blocks:
            block.negative = negative
            for column in block.columns if negative else ():
                column.name = words("against").after(column.name) or column.name
    return blocks


def _legends(region: Region) -> list[str]:
    """Such as “x = not available”, where that is the only mark."""
    rows = [*region.rows[:30], *region.rows[-5:]]
    marks = {fold(text) for text in {text for row in rows for text in region.texts(row)} if looks.mark_in(text)}
    lone = (region.texts(row)[0] for row in rows if region.is_lone(row))
    return [text for text in lone if text.count("=") == 1 and {fold(text.partition("=")[0])} == marks]


def _negating_headers(blocks: list[Block]) -> list[str]:
    """Such as “Not with size”."""
    columns = [column for block in blocks for column in block.columns if words("against").after(column.name)]
    return [
        column.name for column in columns if looks.share(column.cells, lambda raw: looks.mark_in(raw) is None) > 0.5
    ]


def _is_forbidden(region: Region, titles: list[str], survey: Survey) -> bool:
    name = region.sheet.name
    hints = [
        text
        for text in (name, *titles)
        if (words("forbidden").occur_in(text) and len(text.split()) <= 8) or words("against").after(text)
    ]
    question, recommended, weight = "are these combinations allowed or forbidden?", _ALLOWED, Weight.QUIET
    if is_negative(name):
        recommended = _FORBIDDEN
    elif re.match(r"not[-_:]", fold(name)):
        question = f"a negative table's name starts with NOT and a space, unlike {quote(name)}. What does it list?"
        recommended, weight = _FORBIDDEN, Weight.CERTAIN
    elif hints:
        question = f"{quote(hints[0])} sounds like a list of what is not sold. What does it list?"
        recommended, weight = _FORBIDDEN, Weight.DOUBTFUL
    options = {_ALLOWED: "The combinations that are sold", _FORBIDDEN: "Combinations that are not sold"}
    place = region.rows[0], region.filled(region.rows[0])[0]
    # An answer is kept for files that look the same, and must never turn another table into its opposite.
    header = "".join(fingerprint(region.sheet, row) for row in region.header)
    return (
        survey.ask(region, f"sign/{recommended}/{header}", place, question, options, recommended, weight) == _FORBIDDEN
    )

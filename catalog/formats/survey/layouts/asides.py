"""Covers, change logs and other text that is no table."""

from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.finding.headers import Head, is_title, named_share
from catalog.formats.survey.regions import Region
from catalog.syntax.text import fold, quote

_SAMPLED_ROWS = 30


def why_aside(region: Region, head: Head, survey: Survey, *, is_alone: bool) -> str:
    """Blank unless it looks like one. The only table of a file never does."""
    names = [name for name in head.names.values() if name]
    if (
        not is_alone
        and words("outdated").occur_in(region.sheet.name)
        and all(survey.headings[fold(name)] > 1 for name in names)
    ):
        return f"{quote(region.sheet.name)} looks like an old copy of another sheet"
    if is_alone or any(map(survey.known.has, names)) or any(name.startswith("[") or "\\" in name for name in names):
        return ""
    rows = region.rows[:_SAMPLED_ROWS]
    cells = [raw for row in rows for raw in dict.fromkeys(region.cells(row))]
    is_named = words("aside").occur_in(region.sheet.name)
    if len(names) > 1 and sum(map(words("log").name, names)) >= max(2, 0.6 * len(names)):
        return "this looks like a list of changes or of contacts"
    is_usual = any(words("choice").name(name) or words("price").name(name) for name in names)
    is_shared = len(names) > 1 and any(survey.headings[fold(name)] > 1 for name in names)
    if (is_usual or is_shared) and head.rows and head.body and not is_title(region, head.rows[0]):
        return ""
    is_narrow = max(map(region.breadth, rows)) <= 2
    is_list = len(region.columns) == 1 and len(rows) > 1 and all(len(looks.text_of(raw).split()) <= 2 for raw in cells)
    if is_named and not (is_list and fold(looks.text_of(cells[0])) == fold(region.sheet.name)):
        return f"{quote(region.sheet.name)} looks like a cover page or notes"
    own = [row for row in rows if len(names) < 2 or row >= min(head.rows, default=0)] or rows
    is_text = sum(_is_text(region, row) for row in own) >= 0.4 * len(own)
    if is_narrow and is_text and named_share(region, own[0], survey.known) < 1:
        return "this looks like text, not like a table"
    if len(rows) == 1 and "#" in region.key:
        return "this has only one row"
    blanks = sum(len(region.columns) - len(region.filled(row)) for row in rows)
    is_scattered = blanks > 0.7 * len(rows) * len(region.columns) and not any(name[:1].isalpha() for name in names)
    return "these are scattered cells under no header" if is_scattered else ""


def _is_text(region: Region, row: int) -> bool:
    """A single short cell may be a row with a blank."""
    return is_title(region, row) and (not region.is_lone(row) or len(region.texts(row)[0].split()) > 1)

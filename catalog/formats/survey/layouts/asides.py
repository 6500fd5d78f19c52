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
    if is_alone or any(map(survey.known.has, names)) or any(name.startswith("[") or "\\" in name for name in names):
        return ""
    rows = region.rows[:_SAMPLED_ROWS]
    cells = [raw for row in rows for raw in dict.fromkeys(region.cells(row))]
    is_named = words("aside").occur_in(region.sheet.name)
    if len(names) > 1 and sum(map(words("log").name, names)) >= max(2, 0.6 * len(names)):
        return "it looks like a log of changes"
    if any(words("choice").name(name) or words("price").name(name) for name in names) and not is_title(region, rows[0]):
        return ""
    if len(names) > 1 and any(survey.headings[fold(name)] > 1 for name in names) and not is_title(region, rows[0]):
        return ""
    is_narrow = max(map(region.breadth, rows)) <= 2
    is_list = len(region.columns) == 1 and len(rows) > 1 and all(len(looks.text_of(raw).split()) <= 2 for raw in cells)
    if is_named and is_narrow and not (is_list and fold(looks.text_of(cells[0])) == fold(region.sheet.name)):
        return f"a sheet named {quote(region.sheet.name)} is seldom a table"
    if (
        is_narrow
        and sum(is_title(region, row) for row in rows) >= 0.4 * len(rows)
        and named_share(region, rows[0], survey.known) < 1
    ):
        return "it looks like text, not like a table"
    if len(rows) == 1 and "#" in region.key:
        return "it has only one row"
    blanks = sum(len(region.columns) - len(region.filled(row)) for row in rows)
    is_scattered = blanks > 0.7 * len(rows) * len(region.columns) and not any(name[:1].isalpha() for name in names)
    return "it has scattered cells under no header" if is_scattered else ""

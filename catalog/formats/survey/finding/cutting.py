"""Several tables on one sheet, side by side or one below the other."""

from itertools import pairwise

from catalog.formats.sheets.table_sheets import is_crossed
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.known import Known
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.finding.headers import SEARCHED_ROWS, is_title, named_share, recurs, stands_out
from catalog.formats.survey.finding.size_axes import size_axes
from catalog.formats.survey.regions import Region
from catalog.syntax import limits
from catalog.syntax.text import fold

_APART, _TOGETHER = "apart", "together"
# Two tables side by side seldom have this many rows, and just as many as each other.
_TOO_EVEN = 9
# Beside a grid with more columns than this, numbers without labels are more of that grid.
_WIDE = 8


def regions_in(whole: Region, survey: Survey) -> list[Region]:
    parts = [small for part in _beside(whole) for tall in _stacked(part, survey.known) for small in _beside(tall)]
    if len(parts) == 1 or len(parts) > limits.SHEETS:
        return [whole]
    parts.sort(key=lambda part: (part.rows[0], part.columns[0]))
    places = ", ".join(part.place for part in parts[:8]) + (", …" if len(parts) > 8 else "")
    question = f"this sheet seems to hold {len(parts)} tables, starting at {places}. Are they separate?"
    options = {_APART: "Yes, read each by itself", _TOGETHER: "No, it is one table"}
    is_even = len(parts[0].rows) > _TOO_EVEN and all(part.rows == parts[0].rows for part in parts)
    recommended = _TOGETHER if is_even and not size_axes(parts[0]) else _APART
    place = parts[1].rows[0], parts[1].columns[0]
    if survey.ask(whole, "tables", place, question, options, recommended) == _TOGETHER:
        return [whole]
    for number, part in enumerate(parts, 1):
        part.key += f"#{number}"
    return parts


def _beside(region: Region) -> list[Region]:
    """Cut at empty columns. A title may reach across them."""
    titles = {row for row in region.spanning if row in region.sheet.rows and region.is_lone(row)}
    used = region.part([row for row in region.rows if row not in titles], region.columns).columns if titles else None
    groups: list[list[int]] = []
    for column in used or region.columns:
        if groups and groups[-1][-1] == column - 1:
            groups[-1].append(column)
        else:
            groups.append([column])
    if len(groups) == 1 or len(groups) > limits.COLUMNS:
        return [region]
    parts = [region.part(region.rows, groups[0])]
    for group in groups[1:]:
        part = region.part(region.rows, group)
        if _is_one_table(parts[-1], part):
            parts[-1] = region.part(region.rows, parts[-1].columns + group)
        else:
            parts.append(part)
    return parts if len(parts) > 1 else [region]


def _is_one_table(left: Region, right: Region) -> bool:
    """Whether the empty column between them is only spacing, or sets off titles or remarks."""
    if left.rows[-1] < right.rows[0] or right.rows[-1] < left.rows[0]:
        return True
    top = next((row for row in right.rows[:SEARCHED_ROWS] if row in left.rows[:SEARCHED_ROWS]), None)
    if top is None:
        return False
    if any(all(map(looks.only_describes, part.texts(top))) for part in (left, right)):
        return True
    figures = (raw for row in right.below(top)[:SEARCHED_ROWS] for raw in right.cells(row))
    if len(left.columns) > _WIDE and looks.share(figures, lambda raw: raw and not looks.is_number(raw)) < 0.2:
        return True
    is_even = left.below(top) == right.below(top)
    return is_even and min(len(left.columns), len(right.columns)) == 1


def _stacked(region: Region, known: Known) -> list[Region]:
    """Cut where a new header follows an empty row or a title."""
    lone = {row for row in region.incomplete if region.is_lone(row)}
    rows = [row for row in region.rows if row not in lone] if lone else region.rows
    starts = [index for index, (above, row) in enumerate(pairwise(rows), 1) if row > above + 1]
    cuts, first, names = [], 0, set[str]()
    for start, end in pairwise([*starts, len(rows)]):
        if _are_titles(region, rows[first], known):
            first = start
            continue
        names.update(map(fold, region.texts(rows[first])))
        above, below = rows[first : min(start, first + 200)], rows[start : min(end, start + 200)]
        if len(above) > 1 and len(below) > 1 and _starts_table(region, above, below, names, known):
            cuts.append(_top_of(rows[start], rows[start - 1], lone))
            first = start
        if len(cuts) > limits.SHEETS:
            break
    if not cuts:
        return [region]
    bounds = [0, *map(region.rows.index, cuts), len(region.rows)]
    return [region.part(region.rows[start:end], region.columns) for start, end in pairwise(bounds)]


def _top_of(header: int, last_above: int, lone: set[int]) -> int:
    """The titles over a header go with it, and the footnotes right under the table above stay there."""
    between = [row for row in sorted(lone) if last_above < row < header]
    apart = [row for above, row in pairwise([last_above, *between, header]) if row > above + 1]
    return apart[0] if apart else min(between, default=header)


def _are_titles(region: Region, row: int, known: Known) -> bool:
    return is_title(region, row) and named_share(region, row, known) < 0.5 and not is_crossed(region.texts(row)[0])


def _starts_table(region: Region, above: list[int], rows: list[int], earlier: set[str], known: Known) -> bool:
    """`earlier` has the folded headers of the tables above."""
    header, texts = rows[0], region.texts(rows[0])
    if (axes := size_axes(region.part(rows, region.columns))) and axes.row in rows[:2] and axes.has_plain_corner:
        return axes.has_sizes_down or region.cells(axes.row) == region.cells(above[0])
    if texts == region.texts(above[0]):
        titles = (row for row in range(header - 3, header) if row in region.sheet.rows and region.is_lone(row))
        return any(words("forbidden").occur_in(region.texts(row)[0]) for row in titles)
    if any(map(looks.is_number, texts)):
        return False
    if is_crossed(texts[0]) or named_share(region, header, known) == 1:
        return True
    if recurs(region, header, above[1:]):
        return False
    if region.is_bold(header) and not region.is_bold(rows[1]):
        return True
    if all(row in region.sheet.rows for row in range(header - 2, header)) or any(
        looks.is_size(t) or looks.is_colour(t) for t in texts
    ):
        return False
    if any(fold(text) in earlier or known.characteristic(text) for text in texts):
        return True
    # A word such as “on request” among numbers is no header, so the columns above must be of another kind.
    kinds = [
        [looks.share(region.column(c, own[1:6]), looks.is_number) > 0.5 for c in region.filled(header)]
        for own in (above, rows)
    ]
    return stands_out(region, header, rows[1:]) and (kinds[0] != kinds[1] or all(kinds[1]))

"""A grid of marks, each of which lists the pair of its row and column."""

from catalog.formats.sheets.cross_tables import MARKS
from catalog.formats.survey.blocks import Block
from catalog.formats.survey.columns.marks import meanings_of
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.finding.headers import Headers
from catalog.formats.survey.layouts.grids import Fit, Grid, grid_of
from catalog.formats.survey.regions import Region
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold


def _is_mark(raw: Raw) -> bool:
    return looks.mark_in(raw) is not None


def fit(region: Region, headers: Headers, survey: Survey) -> Fit | None:
    if (grid := grid_of(region, headers.head, _is_mark, survey.known)) is None:
        return None
    is_native = grid.is_native(survey.known)
    numbers = sum(not _is_mark(raw) and looks.is_number(raw) for raw in grid.sample)
    if numbers > sum(bool(looks.mark_in(raw)) and not looks.is_number(raw) for raw in grid.sample):
        return None

    def read(name: str) -> list[Block]:
        headers.ask(may_be_missing=False)
        rows = grid.rows(survey, blanks_count=True)
        places = {region.sheet.get(r, c): (r, c) for r in reversed(rows) for c in reversed(grid.across)}
        settled = MARKS if is_native else None
        return [grid.unfolded(name, survey, meanings_of(places, region, survey, settled).get, priced=False)]

    because = "this looks like a grid of marks" if is_native or _is_likely(grid, survey) else ""
    return Fit("A grid: each mark is one combination of its row and column", read, because, is_native)


def _is_likely(grid: Grid, survey: Survey) -> bool:
    """Columns of yes and no may just as well be characteristics, as may the ticks in a list of articles."""
    if grid.shows_axes(survey.known):
        return True
    others = [name for column, name in grid.head.names.items() if column not in grid.across]
    if len(others) > 2 and any(looks.only_describes(name) for name in others):
        return False
    marks = {fold(shown(raw)) for raw in grid.sample}
    ticks = {mark for mark in marks if looks.mark_in(mark)}
    worded = {mark for mark in ticks if mark.isalnum() and mark not in ("x", "o")}
    if not all(map(_is_mark, marks)) or len(marks) < 2 or not ticks:
        return False
    return not worded or (len(ticks) == 1 and marks - ticks == {""})

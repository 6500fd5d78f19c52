"""The row of rising sizes that heads a price grid."""

from itertools import pairwise, takewhile
from typing import NamedTuple

from catalog.formats.survey.evidence import looks
from catalog.formats.survey.regions import Region
from catalog.syntax.raw import Raw

_SEARCHED_ROWS = 12


class SizeAxes(NamedTuple):
    """`row` has the sizes in the columns `across`, and `side` is the column left of them."""

    row: int
    side: int
    across: list[int]
    has_sizes_down: bool
    has_plain_corner: bool


def size_axes(region: Region) -> SizeAxes | None:
    """Only the first row of numbers can be the header: those below it are prices, which rise too."""
    for index, row in enumerate(region.rows[:_SEARCHED_ROWS]):
        measured = [column for column in region.filled(row) if looks.measure_in(region.sheet.get(row, column))]
        if len(measured) >= 2:
            axes = _axes(region, row, measured, region.rows[index + 1 : index + 100])
            return None if axes is None or _is_under_a_header(region, axes, region.rows[:index]) else axes
    return None


def _axes(region: Region, row: int, measured: list[int], below: list[int]) -> SizeAxes | None:
    sheet = region.sheet
    has_plain_corner = measured[0] > region.columns[0]
    start = region.columns.index(measured[0]) if has_plain_corner else 1
    side, across = region.columns[start - 1], list(takewhile(set(measured).__contains__, region.columns[start:]))
    if len(across) < 2 or len(across) < len(measured) - 1 or not _are_in_order([sheet.get(row, c) for c in across]):
        return None
    priced = [number for number in below if any(looks.is_number(sheet.get(number, column)) for column in across)]
    body = [sheet.get(number, column) for number in priced for column in across]
    if not priced or looks.share(body, lambda raw: looks.is_number(raw) or looks.is_dash(raw)) < 0.7:
        return None
    down = region.column(side, priced)
    has_sizes_down = looks.share(down, looks.measure_in) > 0.8
    if has_sizes_down and not _are_in_order(list(filter(looks.measure_in, down))):
        return None
    return SizeAxes(row, side, across, has_sizes_down, has_plain_corner)


def _is_under_a_header(region: Region, axes: SizeAxes, above: list[int]) -> bool:
    if "\\" in looks.text_of(region.sheet.get(axes.row, axes.side)):
        return False
    names = ({region.sheet.get(row, column) for column in axes.across} - {""} for row in above)
    return any(len(own) >= max(2, 0.6 * len(axes.across)) for own in names)


def _are_in_order(cells: list[Raw]) -> bool:
    """One step in ten may be out of line."""
    tops = [measure.top for measure in map(looks.measure_in, cells) if measure]
    rising, falling = (sum(a < b for a, b in pairwise(own)) for own in (tops, tops[::-1]))
    return max(rising, falling) >= 0.9 * (len(tops) - 1)

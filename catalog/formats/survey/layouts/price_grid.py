"""A grid of prices, mostly over two sizes."""

from decimal import Decimal
from itertools import pairwise

from catalog.formats.survey.blocks import Block, Column
from catalog.formats.survey.columns.bands import upper_end_of
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.evidence.money import money_in, sign_in
from catalog.formats.survey.evidence.words import words
from catalog.formats.survey.finding.headers import Headers, head_at
from catalog.formats.survey.finding.size_axes import SizeAxes, size_axes
from catalog.formats.survey.layouts.grids import Fit, Grid, grid_of, unit_off
from catalog.formats.survey.regions import Region
from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.raw import Raw
from catalog.syntax.text import fold, quote
from engine.cells import Interval

_LISTED, _BETWEEN = "listed", "between"
_AS_NAMED, _SWAPPED = "named", "swapped"


def _belongs(raw: Raw) -> bool:
    return looks.is_number(raw) or looks.is_dash(raw)


def fit(region: Region, headers: Headers, survey: Survey) -> Fit | None:
    grid, axes = grid_of(region, headers.head, _belongs, survey.known), None
    is_native = grid is not None and grid.is_native(survey.known) and grid.head.rows == [headers.written]
    if not is_native and (axes := size_axes(region)):
        grid = Grid(region, head_at(region, [axes.row]), [axes.side], axes.across)
    if grid is None or not any(map(looks.is_number, grid.sample)):
        return None

    def read(name: str) -> list[Block]:
        region.header = grid.head.rows if axes else headers.ask(may_be_missing=False).rows
        block = grid.unfolded(name, survey, lambda raw: raw and not looks.is_dash(raw), priced=True)
        if not is_native:
            _tidy(block, grid, axes, survey)
        return [block]

    because = "this looks like a grid of prices" if is_native or _is_likely(grid, axes, survey) else ""
    return Fit("A price grid: each amount is the price of its row and column", read, because, is_native)


def _is_likely(grid: Grid, axes: SizeAxes | None, survey: Survey) -> bool:
    if axes:
        is_value = looks.is_size(grid.corner) or looks.is_colour(grid.corner)
        is_clear = axes.has_sizes_down or len(axes.across) > 2 or grid.shows_axes(survey.known)
        return axes.has_plain_corner and is_clear and not is_value
    tops = [grid.head.names[column] for column in grid.across]
    priced = sum(words("price").occur_in(top) for top in tops)
    if priced > len(tops) / 3 or any(words("cost").occur_in(top) or looks.is_header(top) for top in tops):
        return False
    in_money = looks.share(grid.sample, lambda raw: looks.has_currency(raw) or looks.is_dash(raw)) > 0.8
    is_numbered = looks.share(grid.region.column(grid.sides[0], grid.head.body), looks.is_number) > 0.5
    titles = [
        grid.region.sheet.name,
        *(grid.region.texts(row)[0] for row in grid.region.rows[:10] if row < grid.head.rows[0]),
    ]
    is_headed = any(words("price").occur_in(text) or words("price_list").occur_in(text) for text in titles)
    is_bare = len(grid.sides) + len(tops) == len(grid.region.columns) and not any(map(survey.known.has, tops))
    if (
        is_bare
        and not is_numbered
        and (is_headed or (len(grid.sides) == 1 and len(tops) > 2 and _are_of_one_kind(grid)))
    ):
        return True
    return (in_money and len(tops) > 2) or (grid.shows_axes(survey.known) and (bool(grid.corner) or not is_numbered))


def _are_of_one_kind(grid: Grid) -> bool:
    """The prices in one row are of a like size, and each label has one row. Figures such as power and speed differ."""
    region, rows = grid.region, grid.head.body[:50]
    labels = region.column(grid.sides[0], rows)
    amounts = [[m.amount(".") for c in grid.across if (m := money_in(region.sheet.get(row, c)))] for row in rows]
    are_alike = all(min(own) >= 4 and max(own) <= 3 * min(own) and len(set(own)) > 1 for own in amounts if len(own) > 1)
    return len(set(labels)) == len(labels) > 1 and are_alike


def _tidy(block: Block, grid: Grid, axes: SizeAxes | None, survey: Survey) -> None:
    *_, side, top, prices = block.columns
    block.is_foreign = True
    titles = [text for row in grid.region.rows if row <= grid.head.rows[-1] for text in grid.region.texts(row)]
    prices.fields["Unit"] = next(filter(None, map(sign_in, [*titles, *side.texts[:1]])), "")
    if axes and len(side.counts) == 1 and not axes.has_sizes_down:  # one row, which says that these are the prices
        block.columns.remove(side)
        top.name = top.name or side.name
    elif axes and axes.has_sizes_down:
        _name_axes(block, side, top, survey)
    for column in (side, top) if axes else ():
        if column in block.columns and all(map(looks.measure_in, filter(None, column.counts))):
            column.fallback = "Width" if column is top else "Height"
            if not upper_end_of(column, survey):
                unit_off(column)
                _read_sizes(block, column, survey)


def _name_axes(block: Block, side: Column, top: Column, survey: Survey) -> None:
    region = block.region
    if not side.name and side.index > region.columns[0]:  # a label left of the sizes
        side.name = next(
            filter(None, map(looks.text_of, region.column(side.index - 1, region.below(region.header[0])))), ""
        )
    if side.name and not top.name and (words("price").occur_in(side.name) or looks.is_unit(side.name)):
        side.name = ""
    down = side.name or "Height"
    across = top.name or ("Height" if fold(down).startswith("width") else "Width")
    question = "which size runs down the side of this grid, and which across its top?"
    options = {_AS_NAMED: f"{down} down, {across} across", _SWAPPED: f"{across} down, {down} across"}
    is_swapped = survey.ask(region, "axes", block.place(side), question, options) == _SWAPPED
    side.name, top.name = (across, down) if is_swapped else (down, across)


def _read_sizes(block: Block, column: Column, survey: Survey) -> None:
    """Where the numbers on sale are declared, the strict reader knows what a size in a grid stands for."""
    measures = {raw: measure for raw in column.counts if (measure := looks.measure_in(raw))}
    numbers = {raw: measure.numbers for raw, measure in measures.items()}
    declared = survey.known.characteristic(column.name)
    if declared and not declared.numeric:
        return
    if declared and declared.members:
        numbers = {raw: Interval(own.high, own.high) if own.low.is_infinite() else own for raw, own in numbers.items()}
    else:
        column.fields["Type"] = looks.type_of(numbers.values())
        column.fields.setdefault("Unit", next(filter(None, (measure.unit for measure in measures.values())), ""))
        if any(own.low.is_infinite() for own in numbers.values()):
            numbers = _reaching_down(numbers, Decimal(0))
        elif (
            len(numbers) > 1 and all(own.is_point for own in numbers.values()) and _sells_between(block, column, survey)
        ):
            numbers = _reaching_down(numbers, None)
    column.replace({raw: write_interval(own, unambiguous) for raw, own in numbers.items()})


def _sells_between(block: Block, column: Column, survey: Survey) -> bool:
    name = column.name or column.fallback
    question = f"are sizes between those listed for {quote(name)} sold too?"
    options = {_LISTED: "No, only those listed", _BETWEEN: "Yes, each at the price of the next larger one"}
    return survey.ask(block.region, f"between/{fold(name)}", block.place(column), question, options) == _BETWEEN


def _reaching_down(numbers: dict[Raw, Interval], floor: Decimal | None) -> dict[Raw, Interval]:
    """Each size stands for all above the one before it, and the smallest for all above `floor`."""
    tops = sorted({own.high for own in numbers.values()})
    below = {high: low for low, high in pairwise(tops if floor is None else [floor, *tops]) if low < high}
    reaching = {raw: own.high for raw, own in numbers.items() if own.is_point or own.low.is_infinite()}
    return numbers | {raw: Interval(below[top], top, low_open=True) for raw, top in reaching.items() if top in below}

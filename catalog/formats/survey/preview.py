"""What a survey saw, as plain data for the review page: the doubts, and a part of each sheet with each cell's role."""

from collections import defaultdict
from typing import Any

from openpyxl.utils import get_column_letter

from catalog.formats.files.sheet import Sheet
from catalog.formats.survey.blocks import UNUSED
from catalog.formats.survey.context import REVERSIBLE, row_key, sheet_key
from catalog.formats.survey.doubts import Doubt, Interview, Weight
from catalog.formats.survey.evidence import looks
from catalog.formats.survey.regions import Region, Use
from catalog.syntax import limits
from catalog.syntax.text import printable

_FIRST_ROWS, _LAST_ROWS, _MOST_ROWS = 20, 3, 120
_MOST_CELLS = 150_000
_CELL_LENGTH = 60
# The doubts about a whole region, each with its label over the grid.
_CONTROLS = {"layout": "Read as", "sign": "It lists", "header": "Header"}


def preview(interview: Interview) -> dict[str, Any]:
    regions, asked = defaultdict(list), defaultdict(list)
    for region in interview.regions:
        regions[region.sheet.name].append(region)
    for doubt in (doubt for doubt in interview.doubts.values() if doubt.weight > Weight.QUIET):
        asked[doubt.question.source].append(doubt.question.row or 0)
    filled = [sheet for sheet in interview.sheets if sheet.rows]
    cells = _MOST_CELLS // max(len(filled), 10)
    return {
        "doubts": [_doubt(doubt, interview) for doubt in interview.doubts.values()],
        "sheets": [_sheet(sheet, regions[sheet.name], asked[sheet.name], cells, interview) for sheet in filled],
    }


def _doubt(doubt: Doubt, interview: Interview) -> dict[str, Any]:
    return {
        "key": doubt.key,
        "sheet": printable(doubt.question.source),
        "place": printable(doubt.question.place),
        "question": printable(doubt.question.message),
        "options": [[printable(key), printable(label)] for key, label in doubt.options.items()],
        "recommended": printable(doubt.recommended),
        "answer": printable(interview.answer(doubt)),
        "is_raised": doubt.weight > Weight.QUIET,
        "is_answered": interview.is_answered(doubt),
    }


def _sheet(sheet: Sheet, regions: list[Region], asked: list[int], cells: int, interview: Interview) -> dict[str, Any]:
    sheet = regions[0].sheet if regions else sheet
    numbers = _rows_to_show(sheet, regions, asked)
    width = min(max(len(sheet.rows[row]) for row in numbers), limits.COLUMNS)
    numbers = numbers[: max(5, cells // width)]
    key = sheet_key(sheet, sum(bool(own.rows) for own in interview.sheets) == 1)
    within = {row: [own for own in regions if own.rows[0] <= row <= own.rows[-1]] for row in numbers}
    columns, shop = list(range(width)), regions[0].shop if regions else ""
    if shop:  # an export has dozens of columns that do not matter
        columns = [column for column, use in sorted(regions[0].uses.items()) if use.role != UNUSED]
    return {
        "name": printable(sheet.name),
        "shop": shop,
        "letters": [get_column_letter(column + 1) for column in columns],
        "count": len(sheet.rows),
        "regions": [{"place": own.place, "controls": _controls(own, interview)} for own in regions],
        "rows": [_row(sheet, row, columns, within[row], row_key(key, sheet, row)) for row in numbers],
    }


def _controls(region: Region, interview: Interview) -> list[list[str]]:
    starts = {label: region.key_for(topic) for topic, label in _CONTROLS.items()}
    return [[label, key] for label, start in starts.items() for key in interview.doubts if key.startswith(start)]


def _rows_to_show(sheet: Sheet, regions: list[Region], asked: list[int]) -> list[int]:
    """The start and end of each region, and the rows that are asked about or left out."""
    wanted = [row for row in asked if row in sheet.rows]
    for region in regions:
        read = [row for row in region.rows if row not in region.left_out]
        first = _FIRST_ROWS // len(regions) + 4
        wanted += [*region.header, *read[:first], *region.rows[:first], *region.rows[-_LAST_ROWS:]]
    for region in regions:
        wanted += sorted(region.left_out)[:10]
    if regions and regions[0].shop:
        wanted = [row for row in wanted if row not in regions[0].left_out or row in asked]
    return sorted(list(dict.fromkeys(wanted or sheet.rows))[: _MOST_ROWS if regions else _FIRST_ROWS])


def _row(sheet: Sheet, row: int, columns: list[int], regions: list[Region], key: str) -> dict[str, Any]:
    kinds, uses = dict.fromkeys(columns, "aside" if regions else "own"), dict.fromkeys(columns, Use(""))
    reason, is_data = "", False
    for region in regions:
        is_title = row < min(region.header, default=0)
        reason = reason or region.left_out.get(row, "")
        is_data |= region.has_own_rows and not (region.is_skipped or is_title or row in region.header)
        for column in kinds.keys() & region.columns if not region.is_skipped else ():
            use = region.uses.get(column, Use(UNUSED))
            if row == (region.header or region.rows)[0]:
                uses[column] = use
            if row in region.left_out:
                kinds[column] = "out"
            elif not is_title:
                kinds[column] = f"{use.role} head" if row in region.header else use.role
    for column in (column for column in columns if sheet.fonts.is_struck(row, column)):
        kinds[column] += " struck"
    return {
        "number": row,
        "cells": [[looks.shortened(looks.text_of(sheet.get(row, c)), _CELL_LENGTH), kinds[c]] for c in columns],
        "uses": [list(use) for use in uses.values()] if any(use.role for use in uses.values()) else [],
        "reason": printable(reason),
        "key": key if is_data and reason in ("", *REVERSIBLE) else "",
    }

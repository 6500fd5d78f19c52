"""The steps of a survey, in order."""

from collections.abc import Sequence

from openpyxl.utils import get_column_letter

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.workbook import is_pricing, is_skipped, table_sheets
from catalog.formats.survey import declared, writing
from catalog.formats.survey.alternatives import relate
from catalog.formats.survey.blocks import PRICE, Block
from catalog.formats.survey.columns.bands import read_bands
from catalog.formats.survey.columns.blanks import read_blanks
from catalog.formats.survey.columns.names import join_spellings, name_the_unnamed
from catalog.formats.survey.columns.phrases import read_phrases
from catalog.formats.survey.columns.prices import Prices
from catalog.formats.survey.columns.repeats import drop_repeats
from catalog.formats.survey.columns.roles import assign_roles
from catalog.formats.survey.columns.slips import read_slips
from catalog.formats.survey.columns.values import Values
from catalog.formats.survey.columns.withdrawn import drop_withdrawn, without_struck_parts
from catalog.formats.survey.context import Survey, so_many
from catalog.formats.survey.doubts import Interview
from catalog.formats.survey.evidence.known import Known
from catalog.formats.survey.extras import find_extras
from catalog.formats.survey.finding.cutting import regions_in
from catalog.formats.survey.layouts.choosing import blocks_in
from catalog.formats.survey.outsiders import find_exceptions, without_strays
from catalog.formats.survey.own_sheets import OwnSheets
from catalog.formats.survey.regions import Region
from catalog.formats.survey.shops.importing import exported_block
from catalog.syntax import limits
from catalog.syntax.problems import Log, Problem
from catalog.syntax.text import fold
from engine.limits import check_time


def surveyed(sheets: Sequence[Sheet], interview: Interview, log: Log, known: Known | None = None) -> list[Sheet]:
    """Rewrite the sheets by the interview's answers. The result is `sheets` itself if they leave no doubt.

    `known` stands for the workbook's own declarations, where its table is for a model that exists.
    """
    filled = [sheet for sheet in sheets if sheet.rows]
    if len({fold(sheet.name) for sheet in sheets}) < len(sheets):
        return list(sheets)  # the strict reader refuses them
    survey = Survey(interview, log, len(filled) == 1, OwnSheets({}, log))
    tables = _sort(filled, survey, reads_own=known is None)
    survey.known = known or Known.from_sheets(survey.own.sheets)
    if known is None:
        declared.mend_prices(survey)
    for whole in tables:
        survey.headings.update({fold(text) for row in whole.rows[:3] for text in whole.texts(row)})
    blocks = [block for whole in tables for block in _blocks(whole, survey, is_alone=len(filled) == 1)]
    join_spellings(blocks, survey)
    assign_roles(blocks, survey)
    name_the_unnamed(blocks, survey)
    read_bands(blocks, survey)
    blocks = without_strays(blocks, survey)
    find_extras(blocks, survey)
    find_exceptions(blocks, survey)
    _read_cells(blocks, survey)
    untouched = {fold(sheet.name) for sheet in sheets if sheet.name not in survey.touched}
    writing.name_tables([block for block in blocks if block.region.sheet.name in survey.touched], untouched)
    blocks = relate(blocks, survey)
    interview.regions = survey.regions
    return _rewritten(sheets, tables, blocks, survey) if survey.touched else list(sheets)


def _sort(filled: list[Sheet], survey: Survey, *, reads_own: bool) -> list[Region]:
    """Hand Varitab's own sheets to `survey.own`, and return the others that are not skipped."""
    table_names = {sheet.name for sheet in table_sheets(filled)}
    tables = []
    for sheet in (sheet for sheet in filled if sheet.name in table_names or not is_skipped(sheet.name)):
        sheet = without_struck_parts(sheet, survey)
        has_price_lines = len(filled) > 1 and is_pricing(sheet, survey.known.vocabulary, Log())
        is_own = has_price_lines or sheet.name not in table_names
        if is_own and not (reads_own and declared.is_table_by_own_name(sheet, survey)):
            survey.own.sheets[fold(sheet.name)] = sheet.copy()
        else:
            tables.append(survey.region_of(sheet))
    if reads_own:
        for whole in tables:
            whole.is_own = declared.is_own_by_another_name(whole, survey)
        declared.mend_declarations(survey)
    return tables


def _blocks(whole: Region, survey: Survey, *, is_alone: bool) -> list[Block]:
    check_time()
    is_too_sparse = len(whole.rows) * len(whole.columns) > 2 * limits.CELLS
    if whole.is_own or is_too_sparse or (not is_alone and declared.are_price_lines(whole)):
        return []
    if block := exported_block(whole, survey):
        survey.regions.append(whole)
        return [block]
    regions = regions_in(whole, survey)
    survey.regions += regions
    return [block for region in regions for block in blocks_in(region, survey, is_alone=is_alone and len(regions) == 1)]


def _read_cells(blocks: list[Block], survey: Survey) -> None:
    """Rows go only once the blanks below them are filled from them."""
    for block in blocks:
        check_time()
        drop_withdrawn(block, survey)
        read_blanks(block, survey)
        if prices := block.with_role(PRICE):
            Prices(block, prices, survey).read()
        block.sweep()
    values = Values(blocks, survey.known)
    for block in sorted(blocks, key=lambda own: own.negative):
        read_phrases(block, values, survey)
    read_slips(values, survey)
    for block in blocks:
        drop_repeats(block, survey)
        block.sweep()
        if block.is_foreign and not block.rows:
            reasons = ", ".join(sorted(set(block.region.left_out.values())))
            survey.log.problem(block.region.sheet.name, f"every row is left out ({reasons})")


def _rewritten(sheets: Sequence[Sheet], tables: list[Region], blocks: list[Block], survey: Survey) -> list[Sheet]:
    writing.declare(blocks, survey)
    wholes = {whole.sheet.name: whole for whole in tables}
    result = []
    for sheet in sheets:
        if sheet.name not in wholes:
            result += [] if fold(sheet.name) in survey.own.sheets else [sheet]
        elif sheet.name not in survey.touched:
            result.append(sheet)
        else:
            own = [block for block in blocks if block.region.sheet.name == sheet.name]
            writing.move_settings(sheet, own, survey)
            result += [writing.sheet_of(block, survey) for block in own]
    for region in (region for region in survey.regions if region.sheet.name in survey.touched):
        _note_left_out(region, survey.log)
    return [*(sheet for sheet in survey.own.sheets.values() if sheet.rows), *result]


def _note_left_out(region: Region, log: Log) -> None:
    """The places are those of the file, so they must not go through `log.origins`."""
    name, notes = region.sheet.name, []
    reasons = {"a title": [row for row in region.rows if row < min(region.header, default=0)]}
    for row, reason in region.left_out.items():
        reasons.setdefault(reason, []).append(row)
    for reason, rows in reasons.items():
        if rows:
            notes.append(
                Problem(name, f"left out {so_many(len(rows), 'row')} ({reason})", min(rows), region.columns[0])
            )
    unread = [get_column_letter(column + 1) for column in region.columns if column not in region.uses]
    if unread and region.header and not region.is_skipped:
        notes.append(Problem(name, f"left out {so_many(len(unread), 'column')}: {', '.join(unread[:20])}"))
    if len(log.notes) < limits.PROBLEMS:
        log.notes += map(str, notes)

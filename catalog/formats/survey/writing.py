"""From blocks to sheets in the documented format, each with the way back to the file as it came."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from catalog.formats.files.sheet import Place, Sheet
from catalog.formats.sheets.declarations import OWNER, TABLE_CONDITION, TABLE_MESSAGE, TABLE_NAME
from catalog.formats.sheets.table_sheets import is_negative
from catalog.formats.sheets.workbook import is_table
from catalog.formats.survey import blocks as roles
from catalog.formats.survey.blocks import Block, Column, free_name
from catalog.formats.survey.columns.values import items_in
from catalog.formats.survey.context import Survey
from catalog.formats.survey.evidence import looks
from catalog.product.columns import CODE, NOTE, PRICE
from catalog.product.fields.translations import key_of
from catalog.syntax.cells import write_text
from catalog.syntax.problems import Problem
from catalog.syntax.raw import Raw, shown
from catalog.syntax.text import fold
from engine.cells import NO_VALUE

_NOTES = (roles.REMARK, roles.COST, roles.STOCK, roles.PICTURE)


def name_tables(blocks: Sequence[Block], taken: set[str]) -> None:
    """Give each a name that is not in `taken`, folded, and that says whether it is negative."""
    for block in blocks:
        name = block.name
        if block.negative and not is_negative(name):
            name = "NOT " + re.sub(r"(?i)^not[-_:]+", "", name)
        elif not block.negative and (not name or not is_table(name) or re.match(r"not[-_: ]", fold(name))):
            name = f"Table {name}".strip()
        block.name = free_name(name, taken)
        taken.add(fold(block.name))


def declare(blocks: Sequence[Block], survey: Survey) -> None:
    """Once one characteristic is declared, a name close to its own counts as a slip. So all are."""
    for terms in survey.known.vocabulary:
        survey.own.declare(terms.characteristic.name, {})
    for block in blocks:
        for column in block.choices:
            inferred = {} if survey.known.characteristic(column.name) else {"From tables": "yes"}
            fields = {header: text for header, text in column.fields.items() if text}
            # Where those rows are gone, the table would not bind without a value. Only an extra is meant so.
            if NO_VALUE not in column.counts and not block.is_part:
                fields.pop("Optional", None)
            survey.own.declare(
                column.name, fields | inferred, Problem(block.region.sheet.name, "", *block.place(column))
            )


def move_settings(sheet: Sheet, blocks: Sequence[Block], survey: Survey) -> None:
    """What the Model sheet says about a sheet goes to the tables that were made of it."""
    own = survey.own
    for written, place in own.settings().items():
        key, _, table = written.partition(":")
        setting = next((name for name in (TABLE_NAME, TABLE_MESSAGE, TABLE_CONDITION) if fold(name) == fold(key)), None)
        language, _, translated = table.partition(":")
        suffix = f":{language}" if translated and key_of(f"Name:{language}", ["Name"]) else ""
        if setting and fold(translated if suffix else table) == fold(sheet.name):
            value = own.sheets["model"].get(*place)
            del own.sheets["model"].rows[place[0]]
            for block in blocks[:1] if setting == TABLE_NAME else blocks:
                own.set(f"{setting}{suffix}: {block.name}", value)
    for block in blocks:
        own.set(f"{TABLE_CONDITION}: {block.name}", block.condition)


def sheet_of(block: Block, survey: Survey) -> Sheet:
    _move_pictures(block, survey)
    for column in block.choices if block.negative else ():
        for raw in column.labels if not survey.known.has(column.name) else ():
            _describe(block, column, raw, "", survey)  # what no mark forbids is a value all the same
    declared = [survey.known.characteristic(column.name) for column in block.choices]
    if (
        block.is_grid
        and block.with_role(roles.PRICE)
        and len(declared) == 2
        and any(own and own.numeric for own in declared)
    ):
        return _cross_table(block, survey)
    headers: dict[Column, str] = {}
    for column in block.columns:
        if column.role in (roles.CHOICE, roles.HIDDEN):
            headers[column] = write_text(column.name)
        elif column.role in (roles.PRICE, roles.CODE):
            headers[column] = PRICE if column.role == roles.PRICE else CODE
        elif column.role in _NOTES:
            name = looks.shortened(column.name.removeprefix(NOTE).strip() or column.fallback, 150)
            headers[column] = free_name(f"{NOTE} {name}", set(map(fold, headers.values())))
    rows: dict[int, list[Raw]] = {1: list(headers.values())}
    rows.update(enumerate(map(list, zip(*(column.cells for column in headers), strict=True)), 2))
    columns = list(headers)

    def source(row: int, column: int) -> Place:
        return block.place(columns[min(column, len(columns) - 1)], row - 2 if row > 1 else None)

    survey.log.origins[block.name] = partial(_located, block, source)
    return Sheet(block.name, rows if headers else {}, is_plain=True, came_crossed=block.is_grid)


def _located(block: Block, source: Callable[[int, int], Place], problem: Problem) -> Problem:
    moved = replace(problem, source=block.region.sheet.name)
    if problem.row is None:
        return moved
    row, column = source(problem.row, problem.column or 0)
    return replace(moved, row=row, column=column)


def _cross_table(block: Block, survey: Survey) -> Sheet:
    """Only in a cross table does a size stand for those declared below it. Every cell keeps its place."""
    (side, top), prices = block.choices, block.with_role(roles.PRICE)
    assert prices is not None
    header, sheet = block.region.header[-1], Sheet(block.name)
    sheet.put(header, side.index, f"{write_text(side.name)} \\ {write_text(top.name)}")
    for entry, row in enumerate(block.rows):
        _, column = block.place(prices, entry)
        sheet.put(header, column, top.cells[entry])
        sheet.put(row, side.index, side.cells[entry])
        sheet.put(row, column, prices.cells[entry])
    survey.log.origins[block.name] = partial(_located, block, lambda row, column: (row, column))
    return sheet


def _move_pictures(block: Block, survey: Survey) -> None:
    """If the pictures go by one choice, such as the colour, they become those of its values."""
    if (pictures := block.with_role(roles.PICTURE)) is None:
        return
    names = [re.split(r"[/\\]", shown(raw).split(",")[0].partition("?")[0])[-1].strip() for raw in pictures.cells]
    for column in (column for column in block.choices if not survey.known.has(column.name) and not block.condition):
        pairs = {(shown(raw), name) for raw, name in zip(column.cells, names, strict=True) if name}
        by_value = {fold(value): (value, name) for value, name in sorted(pairs)}
        is_single = all(len(items_in(value)) == 1 or value.startswith('"') for value, _ in pairs)
        if len(by_value) == len(pairs) > 1 and is_single and NO_VALUE not in by_value:
            for value, name in by_value.values():
                _describe(block, column, value, looks.shortened(name), survey)
            pictures.role = roles.UNUSED
            return


def _describe(block: Block, column: Column, value: Raw, image: str, survey: Survey) -> None:
    """Add a row to the Values sheet, once."""
    if (key := (fold(column.name), fold(shown(value)))) not in survey.described:
        survey.described.add(key)
        origin = Problem(block.region.sheet.name, "", *block.place(column))
        survey.own.append("Values", {OWNER: column.name, "Value": value, "Image": image}, origin)

"""Pages as .xlsx or CSV. No text becomes a formula, and none is cut."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from catalog.syntax import limits
from catalog.syntax.problems import refuse

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_MAX_ROWS = 1_048_576
_BOLD, _SHADE = Font(bold=True), PatternFill("solid", fgColor="E2EFEC")
_EXACT_DIGITS = 15

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")

Content = str | int | Decimal | date


class Numeral(str):
    """The text of a number, which a workbook holds as that number."""


def numeral(text: str) -> str:
    """Any other text stays as it is."""
    return Numeral(text) if _PLAIN_NUMBER.fullmatch(text) else text


@dataclass
class Page:
    """`comments` are attached to the cells of the first row that have these texts."""

    name: str
    rows: Iterable[Sequence[Content]]
    header: bool = True
    comments: Mapping[str, str] = field(default_factory=dict)


def write_xlsx(pages: Iterable[Page]) -> bytes:
    workbook = Workbook(write_only=True)
    try:
        for page in pages:
            _write_page(workbook.create_sheet(_escaped(page.name)), page)
    finally:
        # Saving is also what closes and removes openpyxl's temporary files.
        workbook.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _write_page(sheet: Any, page: Page) -> None:
    rows = iter(page.rows)
    first = list(islice(rows, 200))
    body = first[1:] if page.header else first
    for column in range(max(map(len, first), default=0)):
        dimensions = sheet.column_dimensions[get_column_letter(column + 1)]
        dimensions.width = min(70, max(10, *(len(str(row[column])) + 3 for row in first if column < len(row))))
        filled = [row[column] for row in body if column < len(row) and row[column] != ""]
        if not filled or any(type(own) is str for own in filled):
            dimensions.number_format = "@"  # so that 1-5 typed here later does not become a date
    if page.header:
        sheet.freeze_panes = "A2"
    # A write-only sheet writes each cell as soon as it meets it, so one object can serve every cell with its text.
    cell_for = lru_cache(50_000, typed=True)(partial(_cell, sheet))
    for number, row in enumerate(chain(first, rows), 1):
        too_long = next((j for j, own in enumerate(row) if _is_too_long(own)), None)
        if too_long is not None or number > _MAX_ROWS:
            refuse(page.name, "this is more than a spreadsheet can hold", number, too_long or 0)
        if number == 1 and page.header:
            sheet.append([_header_cell(sheet, text, page) for text in row])
        else:
            sheet.append([cell_for(own) for own in row])


def _is_too_long(content: Content) -> bool:
    return isinstance(content, str) and len(_escaped(content)) > limits.CELL_LENGTH


def _cell(sheet: Any, content: Content) -> Any:
    """A number that a spreadsheet would round is written as text."""
    if isinstance(content, Numeral) and len(Decimal(content).as_tuple().digits) <= _EXACT_DIGITS:
        places = len(content.partition(".")[2])
        content, shown = Decimal(content), "0.00" if places == 2 else "General"
    elif isinstance(content, str):
        return _text_cell(sheet, content)
    elif isinstance(content, date):
        shown = "yyyy-mm-dd"
    elif len(Decimal(content).as_tuple().digits) > _EXACT_DIGITS:
        return _text_cell(sheet, f"{Decimal(content):f}")
    else:
        shown = "0" if isinstance(content, int) else "#,##0.00####"
    cell = WriteOnlyCell(sheet)
    cell.value, cell.number_format = content, shown
    return cell


def _text_cell(sheet: Any, text: str) -> Any:
    if not text:
        return None
    cell = WriteOnlyCell(sheet, _escaped(text))
    cell.data_type, cell.number_format = "s", "@"
    return cell


def _header_cell(sheet: Any, text: Content, page: Page) -> Any:
    if cell := _cell(sheet, text):
        cell.font, cell.fill = _BOLD, _SHADE
    if isinstance(text, str) and text in page.comments:
        cell.comment = Comment(page.comments[text], "Varitab", height=140, width=340)
    return cell


def _escaped(text: str) -> str:
    """The format reads `_x0041_` as an escape for a character, so such text needs escaping itself."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text) if "_x" in text else text


def write_csv(rows: Iterable[Sequence[Content]]) -> bytes:
    """For cells in the table syntax, which already quotes whatever could start a formula."""
    buffer = io.StringIO()
    csv.writer(buffer, quoting=csv.QUOTE_ALL).writerows(rows)
    return buffer.getvalue().encode("utf-8-sig")

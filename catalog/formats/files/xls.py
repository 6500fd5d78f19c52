"""Read .xls with xlrd, which unlike other readers gives number formats and merged ranges."""

import io
from itertools import pairwise

import xlrd

from catalog.formats.files.number_formats import number_cell
from catalog.formats.files.sheet import Font, Merge, Run, Sheet
from catalog.syntax.problems import PROTECTED, Log, Unreadable
from catalog.syntax.raw import Raw, error_cell, text_cell


def read_xls(data: bytes, log: Log) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except Exception as error:  # xlrd reports damage with whatever exception it happens to meet
        if "encrypted" in str(error) or "EncryptedPackage".encode("utf-16-le") in data:
            raise Unreadable(PROTECTED) from None
        raise Unreadable(f"it is damaged, or not a workbook ({error})") from None
    log.add_sheets("workbook", book.nsheets)

    def value(cell: xlrd.sheet.Cell) -> Raw:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str or "General"
                return number_cell(cell.value, "yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else code)
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if cell.value else "FALSE"
            case xlrd.XL_CELL_ERROR:
                return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        return text_cell(cell.value)

    sheets = []
    for index, name in enumerate(book.sheet_names()):
        try:
            source = book.sheet_by_index(index)
        except Exception as error:
            raise Unreadable(f"the sheet {name} is damaged ({error})") from None
        sheet = Sheet(name, merges=[Merge(r + 1, c, r_end, c_end - 1) for r, r_end, c, c_end in source.merged_cells])
        for row in range(source.nrows):
            sheet.add_row(row + 1, [value(cell) for cell in source.row(row)], log)
        _keep_fonts(book, source, sheet)
        sheets.append(sheet.finish(log))
        book.unload_sheet(index)
    return sheets


def _keep_fonts(book: xlrd.Book, source: xlrd.sheet.Sheet, sheet: Sheet) -> None:
    fonts = [Font(font.weight >= 600, bool(font.struck_out)) for font in book.font_list]
    for number in sheet.rows:
        for column in sheet.filled(number):
            own = book.xf_list[source.cell_xf_index(number - 1, column)].font_index
            runs = []
            if starts := source.rich_text_runlist_map.get((number - 1, column)):
                text = str(source.cell_value(number - 1, column))
                for (start, index), (end, _) in pairwise([(0, own), *starts, (len(text), own)]):
                    runs.append(Run(text[start:end], fonts[index].struck, book.font_list[index].escapement == 1))
            sheet.fonts.set(number, column, fonts[own], runs)

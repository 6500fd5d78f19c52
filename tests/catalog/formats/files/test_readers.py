"""Spreadsheet files as programs save them."""

import datetime
import io

import pytest
import xlwt
from openpyxl.styles import Font

from catalog.formats.files.writers import write_xlsx
from catalog.formats.sheets.export import workbook_pages
from catalog.formats.sheets.starter import starter_workbook
from catalog.syntax.problems import Log
from tests.catalog.formats.samples import CLEAN, TABLE, delimited, rewritten
from tests.helpers import read, read_example, refusal, rows_of, xlsx, zipped


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_csv_in_any_encoding_separator_and_line_end(encoding, separator, end):
    for text in (
        delimited(separator, end),
        delimited(separator, end, separator * 2),
        f"Title{end}{end}" + delimited(separator, end),
    ):
        assert rows_of(read(text.encode(encoding), "t.csv")) == CLEAN


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1250", ["Żółty", "Błękitny", "Średni"]),
        ("cp1251", ["Красный", "Зелёный", "Большой"]),
        ("cp1254", ["Kırmızı", "Yeşil", "Ağır"]),
        ("cp1250", ["Żółty"]),
        ("cp1253", ["Κόκκινο", "Μεγάλο"]),
        ("cp932", ["赤", "大きい", "小さい"]),
        ("gb18030", ["红色", "大号", "蓝色"]),
    ],
)
def test_a_code_page_is_inferred_and_said(encoding, words):
    log = Log()
    definition = read(("A;B\n" + "".join(f"{word};x\n" for word in words)).encode(encoding), "t.csv", log)
    assert [row[0][0] for row in rows_of(definition)] == words
    assert encoding in log.notes[0]


def test_a_sep_line_and_sets_that_hold_the_other_separator():
    assert rows_of(read(("sep=|\n" + delimited("|")).encode(), "t.csv")) == CLEAN
    assert rows_of(read(b"A,B\nx; y,z\nv; w,z\n", "t.csv"))[0] == [["x", "y"], ["z"]]
    assert rows_of(read(b'A\n="007"\n7\n', "t.csv")) == [[["007"]], [["7"]]]
    assert "sep=" in refusal(b"A;B,C\n1;2,3\n", "t.csv")


def test_merged_cells_and_far_formatting():
    def adjust(sheet):
        sheet.merge_cells("A1:B1")
        sheet.merge_cells("A3:A4")
        sheet["XFD1048576"].font = Font(bold=True)

    data = xlsx({"T": [["Title"], ["A", "B"], ["x", "1"], [None, "2"]]}, adjust)
    assert rows_of(read(data)) == [[["x"], ["1"]], [["x"], ["2"]]]


def test_strict_ooxml_with_a_wrong_dimension():
    def strict(part):
        part = part.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        )
        part = part.replace(b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/")
        return part.replace(b'ref="A1:B4"', b'ref="A1"')

    assert rows_of(read(rewritten(xlsx({"T": TABLE}), strict))) == CLEAN


def test_xls_keeps_number_formats_and_merges():
    sheet = (book := xlwt.Workbook()).add_sheet("T")
    for row, column, value in (0, 0, "A"), (0, 1, "B"), (1, 1, 38.0):
        sheet.write(row, column, value)
    sheet.write_merge(1, 2, 0, 0, "x")
    sheet.write(2, 1, 12, xlwt.easyxf(num_format_str="000"))
    book.save(buffer := io.BytesIO())
    assert rows_of(read(buffer.getvalue(), "t.xls")) == [[["x"], ["38"]], [["x"], ["012"]]]


@pytest.mark.parametrize("kind", ["ods", "xls", "xlsx"])
def test_what_libreoffice_saves(kind, libreoffice, tmp_path):
    def resaved(data):
        (tmp_path / "model.xlsx").write_bytes(data)
        return libreoffice(tmp_path / "model.xlsx", kind).read_bytes()

    def adjust(sheet):
        sheet.merge_cells("A2:A3")
        sheet["B3"].number_format = "000"

    bicycle = read_example("bicycle")
    assert read(resaved(write_xlsx(workbook_pages(bicycle, "written")))) == bicycle
    assert read(resaved(starter_workbook())) == read(starter_workbook())
    data = resaved(xlsx({"T": [["A", "B"], ["x\ny", "=19*2"], [None, 12]]}, adjust))
    assert rows_of(read(data)) == [[["x", "y"], ["38"]], [["x", "y"], ["012"]]]
    message = refusal(resaved(xlsx({"T": [["A", "B"], ["=1/0", datetime.date(2026, 1, 5)]]})))
    assert "T!A2: the cell holds the spreadsheet error" in message
    assert "T!B2: the cell holds a date" in message


def test_repeats_and_merges_count_against_the_cell_limit():
    cell = '<table-cell number-columns-repeated="9999"><p>x</p></table-cell>'
    content = f'<d><table name="T"><table-row number-rows-repeated="999999">{cell}</table-row></table></d>'
    assert "10,000,000 cells" in refusal(zipped({"content.xml": content}), "t.ods")

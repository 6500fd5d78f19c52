"""Files that are not what their name says, and what cells keep of their fonts."""

import zipfile
from io import BytesIO

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from catalog.formats.unpacking import read_sheets
from catalog.syntax.problems import Log
from catalog.syntax.raw import shown
from tests.catalog.formats.samples import rewritten
from tests.helpers import refusal, xlsx, zipped

ROWS = {1: ["Size", "Price"], 2: ["S", "120150"], 3: ["M", "501"], 4: ["L", "7"]}
HTML = """<html><head><style>td {color: red}</style></head><body><h1>Prices</h1><table>
<tr><th>Size<th>Price<tr><td> S </td><td><s>120</s>150<tr><td>M<td>50<sup>1</sup>
<tr style="text-decoration: line-through"><td>L<td>7</table>"""
XML = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="b"><Font ss:Bold="1"/></Style><Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style></Styles>
<Worksheet ss:Name="T"><Table><Row ss:StyleID="b"><Cell><Data ss:Type="String">Size</Data><Comment><ss:Data>x</ss:Data>
</Comment></Cell><Cell><Data ss:Type="String">Price</Data></Cell></Row>
<Row><Cell><Data ss:Type="String">S</Data></Cell><Cell><ss:Data ss:Type="String"><S>120</S>150</ss:Data></Cell></Row>
<Row><Cell><Data ss:Type="String">M</Data></Cell><Cell><ss:Data ss:Type="String">50<Sup>1</Sup></ss:Data></Cell></Row>
<Row ss:Index="4" ss:StyleID="s"><Cell><Data ss:Type="String">L</Data></Cell>
<Cell ss:Index="2"><Data ss:Type="Number">7</Data></Cell></Row></Table></Worksheet></Workbook>"""


def texts(sheet):
    return {number: list(map(shown, row)) for number, row in sheet.rows.items()}


def only_sheet(name, data):
    (sheet,) = read_sheets(name, data, Log())
    return sheet


def dressed():
    def adjust(sheet):
        sheet["B2"] = CellRichText(TextBlock(InlineFont(strike=True), "120"), "150")
        sheet["B3"] = CellRichText("50", TextBlock(InlineFont(vertAlign="superscript"), "1"))
        for own in sheet[1]:
            own.font = Font(bold=True)
        for own in sheet[4]:
            own.font = Font(strike=True)

    return xlsx({"T": ROWS.values()}, adjust)


def assert_dressed(sheet):
    assert texts(sheet) == ROWS
    fonts = sheet.fonts
    assert (fonts.bold, fonts.struck) == ({1: 0b11}, {4: 0b11})
    assert (fonts.unstruck, fonts.unraised) == ({(2, 1): "150"}, {(3, 1): "50"})


@pytest.mark.parametrize(
    ("name", "data"),
    [("t.xlsx", dressed()), ("t.xls", HTML.encode()), ("t.html", HTML.encode("utf-16")), ("t.xls", XML.encode())],
    ids=["xlsx", "html as xls", "html", "xml as xls"],
)
def test_fonts_are_kept(name, data):
    assert_dressed(only_sheet(name, data))


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_fonts_are_kept_once_libreoffice_has_saved_it(kind, libreoffice, tmp_path):
    (tmp_path / "t.xlsx").write_bytes(dressed())
    assert_dressed(only_sheet(f"t.{kind}", libreoffice(tmp_path / "t.xlsx", kind).read_bytes()))


def test_html_spans_are_merged_cells():
    page = "<table><tr><td rowspan=2>a<td colspan=2>b<br>c<tr><td>d<td>e &amp; f</table>"
    assert texts(only_sheet("t.xls", page.encode())) == {1: ["a", "b\nc", "b\nc"], 2: ["a", "d", "e & f"]}


@pytest.mark.parametrize(
    ("name", "data", "rows"),
    [
        ("t.xls", "a\tb\nc\td\n".encode("utf-16"), [["a", "b"], ["c", "d"]]),
        ("t.txt", b"a|b\nc, x|d\n", [["a", "b"], ["c, x", "d"]]),
        ("t.csv", b"a,b\nc,x|y\ne,f\n", [["a", "b"], ["c", "x|y"], ["e", "f"]]),
        ("t.csv", b"1,5;2,5\n3,5;4,5\n", [["1,5", "2,5"], ["3,5", "4,5"]]),
        ("t.csv", "形,カラー\n丸,ホワイト\n".encode("cp932"), [["形", "カラー"], ["丸", "ホワイト"]]),
    ],
)
def test_text(name, data, rows):
    assert list(texts(only_sheet(name, data)).values()) == rows


def test_parts_are_found_whatever_their_case_and_slashes():
    def padded(sheet):
        sheet["A2"].number_format = "000"

    with zipfile.ZipFile(BytesIO(xlsx({"T": [["Code"], [7]]}, padded))) as archive:
        data = zipped({name.upper().replace("/", "\\"): archive.read(name) for name in archive.namelist()})
    assert texts(only_sheet("t.xlsx", data)) == {1: ["Code"], 2: ["007"]}


@pytest.mark.parametrize("recalculates", [True, False])
def test_a_formulas_zero_counts_unless_the_workbook_is_marked_for_recalculation(recalculates):
    def stored(part):
        part = part.replace(b"<v></v>", b"<v>0</v>").replace(b"<v />", b"<v>0</v>").replace(b"<v/>", b"<v>0</v>")
        return part if recalculates else part.replace(b'fullCalcOnLoad="1"', b"")

    data = rewritten(xlsx({"T": [["Gap"], ["=1-1"]]}), stored)
    if recalculates:
        assert "T!A2: the cell holds a formula that was never calculated" in refusal(data)
    else:
        assert texts(only_sheet("t.xlsx", data))[2] == ["0"]


def test_drawings_and_copies_of_linked_files_are_no_cells():
    content = """<document-content><table name="T"><shapes><rect><p>Draft</p></rect></shapes><table-row><table-cell>
    <p>Red</p><ellipse><p>look</p></ellipse><frame><table name="x"><table-row/></table></frame></table-cell></table-row>
    </table><table name="'file:///all.ods'#Stock"><table-source/><table-row><table-cell><p>Blue</p></table-cell>
    </table-row></table></document-content>"""
    assert texts(only_sheet("t.ods", zipped({"content.xml": content}))) == {1: ["Red"]}


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("t.xlsx", b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")),
        ("t.ods", zipped({"content.xml": "?", "META-INF/manifest.xml": "<manifest:encryption-data/>"})),
        ("t.ods", zipped({"encrypted-package": "?"})),
    ],
    ids=["xlsx", "ods", "newer ods"],
)
def test_a_password_is_named(name, data):
    assert refusal(data, name).startswith(f"{name}: it is protected by a password")

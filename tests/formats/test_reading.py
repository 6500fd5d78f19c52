"""An ordinary file reads like a clean one, and an ambiguous one is refused at its cell."""

import datetime
import io
import random
import zipfile

import pytest
import xlwt
from openpyxl.styles import Font

from catalog.formats import limits
from catalog.formats.export import workbook_pages
from catalog.formats.problems import Log, ModelError
from catalog.formats.starter import starter_workbook
from catalog.formats.writers import write_xlsx
from tests.helpers import count, read, read_example, refusal, rows_of, xlsx, zipped

TABLE = [["Größe", "Stoff"], ["Groß", "Bouclé"], ["Klein", "Crêpe, fein"], ["Groß", "NA"]]
CLEAN = [[[text] for text in row] for row in TABLE[1:]]


def delimited(separator=";", end="\n", trailing=""):
    return "".join(separator.join(f'"{c}"' if separator in c else c for c in row) + trailing + end for row in TABLE)


def rewritten(data, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped({name: change(archive.read(name)) for name in archive.namelist()})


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


@pytest.mark.parametrize(
    "rows",
    [
        [["Spring range"], [], *TABLE],
        [["Spring range"], *TABLE],
        [["Exported:", "today"], [], *TABLE],
        [[], [], *([None, None, *row] for row in TABLE)],
        [[row[0], None, row[1]] for row in TABLE],
        [*TABLE[:2], [], [" ", "\u00a0"], *TABLE[2:]],
        [*TABLE[:2], TABLE[0], *TABLE[2:]],
    ],
)
def test_titles_offsets_and_gaps(rows):
    assert rows_of(read({"Empty": [], "T": rows})) == CLEAN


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


def test_zips_as_finder_and_explorer_make_them():
    files = {
        "m/": "",
        "m/T.csv": delimited(),
        "__MACOSX/m/._T.csv": b"\0\5",
        "m/.DS_Store": b"\0",
        "m\\NOT U.csv": "Stoff\nNA\n",
    }
    log = Log()
    assert count(read(zipped(files | {"m/photo.png": b"x"}), "m.zip", log)) == 2
    assert log.notes == ["m/photo.png: skipped, since it is no model file"]
    assert rows_of(read(zipped({"m.xlsx": xlsx({"T": TABLE})}), "m.zip")) == CLEAN


def test_cross_tables():
    rows = [["A \\ B", "p", "q; r"], ["x", "✓", "no"], ["y", None, 1]]
    assert rows_of(read({"T": rows})) == [[["x"], ["p"]], [["y"], ["q", "r"]]]
    assert "T!B4: “maybe” is no mark" in refusal({"T": [*rows, ["z", "maybe"]]})


def test_blank_cells_may_be_declared_to_mean_any():
    assert (
        count(read({"Model": [["Blank cells", "any"]], "T": [["A", "B"], ["x", "1"], ["y", None], [None, "2"]]})) == 4
    )


def test_a_lone_sheet_is_a_table_whatever_its_name():
    assert rows_of(read(delimited().encode(), "items.csv")) == rows_of(read({"Model": TABLE})) == CLEAN


DECLARED = {"Characteristics": [["Name", "Values"], ["Color", "Red; Blue"]]}


@pytest.mark.parametrize(
    ("sheets", "problem"),
    [
        ({"T": [["A", "B"], ["x", None]]}, "T!B2: the cell is blank"),
        ({"T": [["A", "B"], ["x", "#REF!"]]}, "T!B2: the cell holds the spreadsheet error #REF!"),
        ({"T": [["A", "B"], ["x", "=A2"]]}, "T!B2: the cell holds a formula"),
        ({"T": [["A", "B"], ["x", "05-Jan"]]}, "T!B2: “05-Jan” looks like a date"),
        ({"T": [["A", "a "], ["x", "y"]]}, "T!B1: the column “a ” is repeated"),
        ({"T": [["A", "B"], ["x", "y"], ["x", "y"], ["x", "y", "z"]]}, "T!C4: this cell's column has no header"),
        ({"T": [["A", None, "C"], ["x", "y", "z"], ["u", "v", "w"]]}, "T!B1: this column has no header"),
        ({"T": [["A", None], ["x", "y"], ["x", "z"]]}, "T!B1: this column has no header"),
        ({"T": [["A", "B"], ["x", "*"]]}, "B has no values"),
        ({"NOT_T": [["A"], ["x"]]}, "starts with NOT and a space"),
        (
            DECLARED | {"T": [["Colour", "B"], ["Red", "y"]]},
            "T!A1: there is no characteristic “Colour”; did you mean “Color”?",
        ),
        (
            DECLARED | {"Values": [["Characteristic", "Value"], ["Color", "Bleu"]]},
            "Values!B2: Color has no value “Bleu”",
        ),
        (DECLARED | {"Values": [["Characteristic", "Value", "Prize"], ["Color", "Red", 1]]}, "did you mean “Price”?"),
        (DECLARED | {"Values": [["Characteristic", "Value", "Swatch"], ["Color", "Red", "url(x)"]]}, "Values!C2"),
        (DECLARED | {"Model": [["Price characteristic", "Color"]]}, "Model!B1: “Red” is not a number"),
        (DECLARED | {"References": [["Name", "Expect"], ["r", "perhaps"]]}, "References!B2"),
        (DECLARED | {"Items": [["Item", "Quantity"], ["a", 1], ["A", 2]]}, "Items!B3"),
        (DECLARED | {"Items": [["Size", "Color"], ["a", "Red"]]}, "rename the sheet if it is a table"),
        ({"Characteristics": [["Name", "Values"], ["A", "x; X"]]}, "Characteristics!B2: “X” is listed twice"),
        ({"Characteristics": [["Name", "Values", "Default"], ["A", "x", "y"]]}, "Characteristics!C2"),
        ({"Characteristics": [["Name", "Type", "Values"], ["A", "number", "1"]]}, "Characteristics!B2"),
        ({"Empty": []}, "there is no table"),
    ],
)
def test_a_fault_is_named_with_its_place(sheets, problem):
    assert problem in refusal(sheets)


def test_all_problems_come_at_once_up_to_a_cap():
    assert (
        len(refusal({"T": [["A", "B"], ["x", None]], "U": [["A", "B"], ["#N/A", "y"], ["x", None]]}).splitlines()) == 3
    )
    lines = refusal({"T": [["A", "B"], *[["x", "y"], ["x", None]] * 500]}).splitlines()
    assert lines[limits.PROBLEMS :] == ["T: stopped after 100 problems"]


def test_what_is_skipped_or_assumed_is_said():
    log = Log()
    read(
        DECLARED | {"Notes": [["hi"]], "_old": [["x"]], "T": [["Title"], [], ["Color", "Width"], ["Red", ">5"]]},
        log=log,
    )
    assert [note.split(":")[0] for note in log.notes] == ["Notes", "_old", "T!A1", "T", "T"]


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("FILE_BYTES", 100, "larger than"),
        ("UNPACKED_BYTES", 100, "unpacks to"),
        ("CELLS", 5, "cells"),
        ("SHEETS", 1, "sheets"),
        ("VALUES", 1, "values"),
    ],
)
def test_limits(monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    assert cause in refusal({"T": TABLE, "U": TABLE})
    assert cause in refusal(zipped({"T.csv": delimited(), "U.csv": delimited()}), "m.zip")


def test_repeats_and_merges_count_against_the_cell_limit():
    cell = '<table-cell number-columns-repeated="9999"><p>x</p></table-cell>'
    content = f'<d><table name="T"><table-row number-rows-repeated="999999">{cell}</table-row></table></d>'
    assert "10,000,000 cells" in refusal(zipped({"content.xml": content}), "t.ods")


def test_xml_entities_are_off():
    doctype = b'<!DOCTYPE x [<!ENTITY e "boom">]>'
    assert "entities" in refusal(
        rewritten(xlsx({"T": TABLE}), lambda part: part.replace(b"<worksheet", doctype + b"<worksheet"))
    )
    assert "entities" in refusal(doctype + b"<instance>&e;</instance>", "m.xml")


XCSP = """<instance><domains><domain name="D">-1 1..2</domain></domains>
<variables><variable name="a" domain="D"/><variable name="b" domain="D"/></variables>
<relations><relation name="R" semantics="conflicts" nbTuples="2">1 1|-1 2</relation></relations>
<constraints><constraint name="C" scope="a b" reference="R"/></constraints></instance>"""
DIMACS = "c 1 big one\nc 2 not\np cnf 3 2\n1 -2 0\n-1\n3 0\n"
CLIB = "or(\nA = x  and B = y\nor(\nB = z and A = x\nor)or(\nA = w and B = y\nor)\nor)\n"


def test_xcsp_dimacs_and_rule_files():
    assert count(read(XCSP.encode(), "m.xml")) == 7
    formula = read(DIMACS.encode(), "m.cnf")
    assert ([c.name for c in formula.characteristics], count(formula)) == (["big one", "not", "3"], 4)
    assert count(read(b"p cnf 1 1\n0\n", "m.cnf")) == 0
    assert count(read(zipped({"r/1.pm": CLIB}), "m.zip")) == 3


@pytest.mark.parametrize(
    ("name", "content", "problem"),
    [
        ("m.xml", XCSP.replace('reference="R"', 'reference="global:allDifferent"'), "global:allDifferent"),
        ("m.xml", XCSP.replace("conflicts", "soft"), "its relation is soft"),
        ("m.xml", XCSP.replace("1 1|", "1|"), "does not have 2 values"),
        ("m.xml", XCSP.replace("1..2", "1..999999999"), "more than 20,000 values"),
        ("m.cnf", DIMACS.replace("-2", "-9"), "m.cnf, line 4: “-9”"),
        ("m.cnf", DIMACS.replace("3 2", "3 5"), "cut short"),
        ("1.pm", CLIB.replace("B = z and", "B = z or"), "1, line 4"),
        ("t.csv", 'A,B\nx,"y\nz,w\n', "t!A2: a quote"),
        ("t.pdf", "%PDF", "not read"),
        ("t.xlsx", "A,B\n", "rename it to .csv"),
        ("t.csv", "", "empty"),
    ],
)
def test_other_formats_name_their_faults(name, content, problem):
    assert problem in refusal(content.encode(), name)


def test_damaged_files_are_refused_or_read_but_never_crash():
    rng, refused = random.Random(1), 0

    def damaged(data):
        data = bytearray(data)
        for _ in range(rng.randint(0, 3)):
            data[rng.randrange(len(data))] = rng.choice(b'<>"0-;,\n\0x{\xff9')
        return bytes(data)

    workbook = starter_workbook()
    for _ in range(150):
        samples = {"m.xml": XCSP, "m.cnf": DIMACS, "m.pm": CLIB, "m.csv": delimited()}
        files = {name: damaged(text.encode()) for name, text in samples.items()}
        files |= {
            "a.xlsx": damaged(workbook),
            "b.xlsx": rewritten(workbook, lambda p: damaged(p) if rng.random() < 0.15 else p),
        }
        for name, data in files.items():
            try:
                count(read(data, name))
            except ModelError:
                refused += 1
    assert refused > 100


def test_values_that_only_look_different_are_noted():
    log = Log()
    read({"Read me": [["x"], ["y"]], "T": [["A"], ["38"], ["38.0"], ["Red"], ["Red."], ["007"], ["7"]]}, log=log)
    assert [note.partition(": ")[2][:16] for note in log.notes] == [
        "skipped, as its ",
        "“38” and “38.0” ",
        "“Red” and “Red.”",
    ]

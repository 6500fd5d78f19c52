"""Plain rows go past the XML parser, and nothing but the time may tell."""

import random

import pytest
from openpyxl.styles import Font

from catalog.formats.files import xlsx as reader
from catalog.formats.files import xml_stream
from catalog.formats.files.xlsx_rows import ROW_END
from catalog.formats.unpacking import read_sheets
from catalog.syntax import limits
from catalog.syntax.problems import Log, ModelError
from tests.helpers import xlsx, zipped
from tests.seeds import seeds

PARTS = {
    "_rels/.rels": '<r><Relationship Id="1" Type="/officeDocument" Target="book.xml"/></r>',
    "book.xml": '<workbook><sheet name="S" r:id="1"/><calcPr fullCalcOnLoad="1"/></workbook>',
    "_rels/book.xml.rels": """<r><Relationship Id="1" Type="/worksheet" Target="sheet.xml"/>
        <Relationship Id="2" Type="/styles" Target="styles.xml"/>
        <Relationship Id="3" Type="/sharedStrings" Target="strings.xml"/></r>""",
    "styles.xml": """<s><font/><font><b/></font><font><strike/></font>
        <cellXfs><xf/><xf numFmtId="10"/><xf numFmtId="14"/><xf fontId="1"/><xf fontId="2"/></cellXfs></s>""",
    "strings.xml": """<s><si><t>Red</t></si><si><t> </t></si><si><t>Größe</t></si>
        <si><r><rPr><strike/></rPr><t>old</t></r><r><t>new</t></r></si></s>""",
}
INLINE = ' t="inlineStr"><is><t>{}</t></is></c>'
USUAL_CELLS = [
    *map(INLINE.format, ["Red", "Größe", "", " ", "a\nb", "&lt;5 &amp;lt; &quot;&apos;&gt;", "_x000D_", '12" 2"']),
    *(f' t="s"><v>{index}</v></c>' for index in range(3)),
    *(f' s="{style}"><v>0.25</v></c>' for style in (0, 1, 2, 12)),
    *(f' s="0" t="{kind}"><v>{text}</v></c>' for kind, text in [("b", 1), ("e", "#N/A"), ("str", "x"), ("d", "1")]),
    *["><v>0</v></c>", "><v>x</v></c>", "><v></v></c>", ' s="1"/>', " />"],
    ' t="inlineStr"><is><t xml:space="preserve"> a </t></is></c>',
]
ODD_CELLS = [
    *map(INLINE.format, ["a\r\nb", "&#65;", "<![CDATA[<a>]]>", "a>b", "a<!-- -->b", "x" * 3_000]),
    *(f' s="{style}"><v>1</v></c>' for style in (3, 4)),
    *[' t="s"><v>3</v></c>', ' t="s" s="1"><v>0</v></c>', "><f>A1</f><v>0</v></c>", "><f>A1</f></c>", "></c>"],
    ' t="inlineStr"><is><r><rPr><strike/></rPr><t>a</t></r><r><t>b</t></r></is></c>',
    ' t="inlineStr"><is><r><rPr><strike/></rPr><t></t></r></is></c>',
]
FAULTY_CELLS = [*map(INLINE.format, ["\x01", "\ufffe", "]]>", "&", "&x;", "_xD800_"]), ' t="s"><v>9</v></c>']
USUAL_HEADS = ["", ' spans="1:3" x14ac:dyDescent="0.25"', ' ht="12.8" hidden="false"']
ODD_HEADS = [' hidden="1"', ' hidden="true"', " hidden='1'", ' ht="1" ht="1"', ' r="4"', " "]
WRAPPINGS = [
    *[("<!--", "-->"), ("<![CDATA[", "]]>"), ("<row/><![CDATA[</row>", "]]>"), ("<?x ", "?>"), ("<x>", "</x>")],
    *[("<c><v>", "</v></c>"), ("<rPh>", "</rPh>"), ("<row>", "</row>"), ("<x>" * 120, "</x>" * 120)],
    *[("</sheetData></worksheet>", ""), ("", "<c><v>7</v></c>"), ("\r\n", "text"), ("<r><t>a</t></r>", "")],
]
STARTS = [
    ("", "utf-8"),
    ('<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n', "utf-8"),
    ("<?xml version='1.0' encoding='utf-8'?>", "utf-8-sig"),
    ('<?xml version="1.0" encoding="ISO-8859-1"?>', "utf-8"),
    ("", "utf-16"),
]


def random_sheet(rng):
    oddness, width, number, rows = rng.choice([0, 0.01, 0.05]), rng.randint(1, 5), 0, []

    def pick(usual, odd, share=1):
        return rng.choice(odd if rng.random() < oddness * share else usual)

    for _ in range(rng.randint(1, 60)):
        number += pick([1], [0, 2, 2, 3, 3, 10, -1])
        letters = pick(["ABCDE"], ["ACD", "BA", "AAB", "", "ABCDEFG"])[: pick([width], [1, 7])]
        cells = (pick([pick(USUAL_CELLS, ODD_CELLS)], FAULTY_CELLS, 0.1) for _ in letters)
        placed = (f'<c r="{own}{pick([number], [1, 12])}"{cell}' for own, cell in zip(letters, cells, strict=True))
        rows.append(f'<row r="{number}"{pick(USUAL_HEADS, ODD_HEADS)}>{"".join(placed)}</row>')
    if rng.random() < 0.4:
        first, (before, after) = rng.randrange(len(rows)), rng.choice(WRAPPINGS)
        rows[first] = before + rows[first]
        rows[rng.randrange(first, len(rows))] += after
    start, encoding = rng.choices(STARTS, [5, 5, 5, 1, 1])[0]
    merge = '<mergeCells><mergeCell ref="A2:B3"/></mergeCells>' * rng.randint(0, 1)
    xml = f'{start}<worksheet xmlns="x"><sheetData>{"".join(rows)}</sheetData>{merge}</worksheet>'.encode(encoding)
    if rng.random() < 0.2:
        place = rng.randrange(len(xml))
        return xml[:place] + rng.choice([b"", b"<", b'"', b"1", b"\xff", ROW_END]) + xml[place + rng.randint(0, 2) :]
    return xml


def outcome(data):
    log = Log()
    try:
        return repr(read_sheets("model.xlsx", data, log)), log
    except ModelError as error:
        return str(error), log


def parsed_rows(data, monkeypatch):
    """How many rows the parser still sees, once the outcome is known to be that of the parser alone."""
    seen, open_row = [], reader._Worksheet.open_row
    with monkeypatch.context() as patch:
        patch.setattr(reader._Worksheet, "open_row", lambda self, row: seen.append(open_row(self, row)))
        quick = outcome(data)
    with monkeypatch.context() as patch:
        patch.setattr(reader, "_QuickWorksheet", reader._Worksheet)
        assert quick == outcome(data)
    return len(seen)


@pytest.mark.parametrize("seed", seeds(30))
def test_random_sheets_give_the_same_rows_fonts_notes_and_refusals(seed, monkeypatch):
    rng, written, parsed = random.Random(seed), 0, 0
    for _ in range(100):
        monkeypatch.setattr(xml_stream, "_CHUNK", rng.choice([rng.randint(100, 2_000), 1 << 18]))
        monkeypatch.setattr(limits, "CELLS", rng.choice([100, 10**6, 10**6]))
        sheet = random_sheet(rng)
        written += sheet.count(ROW_END)
        parsed += parsed_rows(zipped(PARTS | {"sheet.xml": sheet}), monkeypatch)
    assert parsed < 0.8 * written


def workbook():
    def adjust(sheet):
        sheet["A1"].font, sheet["B50"].font, sheet["C60"] = Font(bold=True), Font(strike=True), "=1+1"
        sheet["C70"].number_format, sheet["B80"], sheet.row_dimensions[90].hidden = "0.00 €", None, True

    return xlsx({"S": [[f"Größe {row % 7}", f"<{row} & more", row / 4] for row in range(1_000)]}, adjust)


def test_a_workbook_from_openpyxl_goes_the_quick_way(monkeypatch):
    assert parsed_rows(workbook(), monkeypatch) < 30


def test_a_workbook_from_libreoffice_goes_the_quick_way(libreoffice, tmp_path, monkeypatch):
    (path := tmp_path / "model.xlsx").write_bytes(workbook())
    assert parsed_rows(libreoffice(path, "xlsx").read_bytes(), monkeypatch) < 30

"""Read the XML Spreadsheet 2003 format, which many programs write and call .xls."""

import io

from catalog.formats.files.number_formats import number_cell
from catalog.formats.files.sheet import Font, Merge, Run, Sheet
from catalog.formats.files.xml_stream import XmlReader, local
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import DATE_CAUSE, UNCALCULATED, Damaged, Raw, error_cell, text_cell

_NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_MAX_COLUMNS = 16_384
_NAMED_FORMATS = {
    "General Number": "General",
    "Fixed": "0.00",
    "Standard": "#,##0.00",
    "Currency": "#,##0.00",
    "Euro Currency": "[$€]#,##0.00",
    "Percent": "0.00%",
    "Scientific": "General",
    "Yes/No": '"Yes";"Yes";"No"',
    "True/False": '"True";"True";"False"',
    "On/Off": '"On";"On";"Off"',
}


def is_xml_2003(data: bytes) -> bool:
    start = data[:4_000].replace(b"\0", b"").decode("latin-1")
    return _NAMESPACE in start and "Workbook" in start and "<html" not in start.lower()


class _Workbook(XmlReader):
    ignored = frozenset({"Comment", "WorksheetOptions", "ConditionalFormatting", "DataValidation", "PhoneticText"})

    def __init__(self, log: Log) -> None:
        self.log = log
        self.sheets: list[Sheet] = []
        self.formats: dict[str, str] = {}
        self.fonts: dict[str, Font] = {}
        self.runs: list[Run] = []
        self.style, self.run = "", Run("")

    def open_Style(self, attributes: dict[str, str]) -> None:
        own = local(attributes)
        self.style, parent = own.get("ID", ""), own.get("Parent", "")
        self.formats[self.style] = self.formats.get(parent, "General")
        self.fonts[self.style] = self.fonts.get(parent, Font())

    def close_Style(self) -> None:
        self.style = ""

    def open_NumberFormat(self, attributes: dict[str, str]) -> None:
        code = local(attributes).get("Format", "General")[:255]
        self.formats[self.style] = _NAMED_FORMATS.get(code, code)

    def open_Font(self, attributes: dict[str, str]) -> None:
        if self.style:
            own = local(attributes)
            self.fonts[self.style] = Font(own.get("Bold") == "1", own.get("StrikeThrough") == "1")

    def open_Worksheet(self, attributes: dict[str, str]) -> None:
        self.sheet, self.number = Sheet(local(attributes).get("Name", "Sheet")), 0
        self.log.add_sheets(self.sheet.name, 1)

    def close_Worksheet(self) -> None:
        self.sheets.append(self.sheet.finish(self.log))

    def open_Row(self, attributes: dict[str, str]) -> None:
        self.row = local(attributes)
        self.number, self.column = int(self.row.get("Index", self.number + 1)), 0
        self.cells: list[Raw] = []

    def close_Row(self) -> None:
        if self.number in self.sheet.rows:
            raise Unreadable(f"row {self.number} is stored twice")
        self.sheet.add_row(self.number, self.cells, self.log)
        self.number += int(self.row.get("Span", 0))

    def open_Cell(self, attributes: dict[str, str]) -> None:
        self.cell, self.runs, self.kind = local(attributes), [], ""
        self.column = int(self.cell.get("Index", self.column + 1))
        if not len(self.cells) < self.column <= _MAX_COLUMNS:
            raise Unreadable(f"a cell of row {self.number} is out of place")

    def open_Data(self, attributes: dict[str, str]) -> None:
        self.kind = local(attributes).get("Type", "String")
        self.listen()

    def close_Data(self) -> None:
        self._end_run()
        self.heard()

    def _end_run(self, **changes: bool) -> None:
        self.runs.append(self.run._replace(text=self.heard()))
        self.run = Run("", changes.get("struck", self.run.struck), changes.get("raised", self.run.raised))
        self.listen()

    def open_S(self, attributes: dict[str, str]) -> None:
        self._end_run(struck=True)

    def close_S(self) -> None:
        self._end_run(struck=False)

    def open_Sup(self, attributes: dict[str, str]) -> None:
        self._end_run(raised=True)

    def close_Sup(self) -> None:
        self._end_run(raised=False)

    def close_Cell(self) -> None:
        style = self.cell.get("StyleID") or self.row.get("StyleID", "Default")
        down, across = (max(0, int(self.cell.get(name, 0))) for name in ("MergeDown", "MergeAcross"))
        if (raw := self._value("".join(run.text for run in self.runs), style)) != "":
            self.cells += [""] * (self.column - 1 - len(self.cells)) + [raw]
            runs = self.runs if len(self.runs) > 1 else ()
            self.sheet.fonts.set(self.number, self.column - 1, self.fonts.get(style, Font()), runs)
            if down or across:
                left = self.column - 1
                self.sheet.merges.append(Merge(self.number, left, self.number + down, left + across))
        self.column += across

    def _value(self, text: str, style: str) -> Raw:
        if not text:
            return UNCALCULATED if "Formula" in self.cell and self.kind != "String" else ""
        match self.kind:
            case "Number":
                return number_cell(text.strip(), self.formats.get(style, "General"))
            case "Boolean":
                return "TRUE" if text.strip() == "1" else "FALSE"
            case "DateTime":
                return Damaged(DATE_CAUSE, text[:10])
            case "Error":
                return error_cell(text)
        return text_cell(text)


def read_xml_2003(data: bytes, log: Log) -> list[Sheet]:
    workbook = _Workbook(log)
    workbook.read(io.BytesIO(data.lstrip()))
    return workbook.sheets

"""Read .ods. The file stores each cell's shown text beside its value, so no number format needs working out."""

from zipfile import ZipFile

from catalog.formats.files.number_formats import number_cell
from catalog.formats.files.sheet import Merge, Sheet
from catalog.formats.files.xml_stream import XmlReader, local
from catalog.syntax.problems import Log
from catalog.syntax.raw import DATE_CAUSE, UNCALCULATED, Damaged, Number, Raw, error_cell, text_cell


class _Content(XmlReader):
    def __init__(self, log: Log) -> None:
        self.log = log
        self.sheets: list[Sheet] = []
        self.lines: list[str] = []
        self.in_comment = False

    def open_table(self, attributes: dict[str, str]) -> None:
        self.sheet, self.number = Sheet(local(attributes).get("name", "Sheet")), 1
        self.log.add_sheets(self.sheet.name, 1)

    def close_table(self) -> None:
        self.sheets.append(self.sheet.finish(self.log))

    def open_table_row(self, attributes: dict[str, str]) -> None:
        self.row_repeats, self.column = int(local(attributes).get("number-rows-repeated", 1)), 0
        self.cells: list[Raw] = []

    def close_table_row(self) -> None:
        self.log.expect_cells(self.sheet.name, len(self.cells) * self.row_repeats)
        for number in range(self.number, self.number + self.row_repeats) if self.cells else ():
            self.sheet.add_row(number, list(self.cells), self.log)
        self.number += self.row_repeats

    def open_table_cell(self, attributes: dict[str, str]) -> None:
        self.attributes, self.lines = local(attributes), []
        self.is_error = attributes.get("calcext:value-type") == "error"

    def close_table_cell(self) -> None:
        attributes = self.attributes
        repeats = int(attributes.get("number-columns-repeated", 1))
        if (raw := self._value("\n".join(self.lines))) != "":
            self.log.expect_cells(self.sheet.name, self.column + repeats)
            self.cells += [""] * (self.column - len(self.cells)) + [raw] * repeats
            down, across = (int(attributes.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
            if down or across:
                self.sheet.merges.append(Merge(self.number, self.column, self.number + down, self.column + across))
        self.column += repeats

    open_covered_table_cell, close_covered_table_cell = open_table_cell, close_table_cell

    def _value(self, text: str) -> Raw:
        kind = self.attributes.get("value-type")
        if self.is_error:
            return error_cell(text)
        if kind in ("float", "percentage", "currency"):
            number = number_cell(self.attributes.get("value", ""))
            if not isinstance(number, Number):
                return number
            return Number(number.value, text or number.shown, kind == "percentage")
        if kind in ("date", "time"):
            return Damaged(DATE_CAUSE, text)
        if kind == "boolean":
            return self.attributes.get("boolean-value", "").upper()
        if "formula" in self.attributes and kind is None and not self.lines:
            return UNCALCULATED
        return text_cell(text or self.attributes.get("string-value", ""))

    def open_annotation(self, attributes: dict[str, str]) -> None:
        self.in_comment = True

    def close_annotation(self) -> None:
        self.in_comment = False

    open_frame = open_custom_shape = open_annotation
    close_frame = close_custom_shape = close_annotation

    def open_p(self, attributes: dict[str, str]) -> None:
        self.listen()

    def close_p(self) -> None:
        text = self.heard()
        if not self.in_comment:
            if self.lines:  # each further line counts as a cell, so that the limit holds for them too
                self.log.add_cells("content", 1)
            self.lines.append(text)

    def open_s(self, attributes: dict[str, str]) -> None:
        self.hear(" " * min(int(local(attributes).get("c", 1)), 100))

    open_tab = open_s

    def open_line_break(self, attributes: dict[str, str]) -> None:
        self.hear("\n")


def read_ods(archive: ZipFile, log: Log) -> list[Sheet]:
    content = _Content(log)
    with archive.open("content.xml") as stream:
        content.read(stream)
    return content.sheets

"""Read .ods. The file stores each cell's shown text beside its value, so no number format needs working out."""

from bisect import bisect_right
from zipfile import ZipFile

from catalog.formats.files.number_formats import number_cell
from catalog.formats.files.sheet import Font, Merge, Run, Sheet
from catalog.formats.files.xml_stream import XmlReader, local
from catalog.syntax.problems import PROTECTED, Log, Unreadable
from catalog.syntax.raw import DATE_CAUSE, UNCALCULATED, Damaged, Number, Raw, error_cell, text_cell

_MAX_COLUMNS = 16_384
# What holds text or tables that are no cell's content: comments, every kind of drawing, and links.
_ASIDES = (
    "annotation frame custom_shape line rect polyline polygon regular_polygon path circle ellipse g connector caption "
    "measure control scene shapes dde_links tracked_changes content_validations"
)


class _Styles(XmlReader):
    """By a style's name: whether it is bold, struck out or raised, where it says so."""

    def __init__(self) -> None:
        self.styles: dict[str, dict[str, bool]] = {}
        self.style: dict[str, bool] = {}

    def open_style(self, attributes: dict[str, str]) -> None:
        own = local(attributes)
        self.style = self.styles[own.get("name", "")] = dict(self.styles.get(own.get("parent-style-name", ""), {}))

    def close_style(self) -> None:
        self.style = {}

    def open_text_properties(self, attributes: dict[str, str]) -> None:
        own = local(attributes)
        if "font-weight" in own:
            self.style["bold"] = own["font-weight"] in ("bold", "600", "700", "800", "900")
        if lines := [own[name] for name in ("text-line-through-style", "text-line-through-type") if name in own]:
            self.style["struck"] = "none" not in lines
        if "text-position" in own:
            self.style["raised"] = not own["text-position"].startswith(("0", "-", "sub"))


class _Content(_Styles):
    ignored = frozenset(_ASIDES.split())

    def __init__(self, log: Log) -> None:
        super().__init__()
        self.log = log
        self.sheets: list[Sheet] = []
        self.lines: list[str] = []
        self.runs: list[Run] = []
        self.font = Font()

    def open_table(self, attributes: dict[str, str]) -> None:
        self.sheet, self.number, self.is_cached = Sheet(local(attributes).get("name", "Sheet")), 1, False
        # Where each range of columns ends, and the style of its cells unless they name one.
        self.column_ends, self.column_styles = [0], [""]
        self.log.add_sheets(self.sheet.name, 1)

    def open_table_source(self, attributes: dict[str, str]) -> None:
        """LibreOffice keeps a copy of each sheet that a formula refers to in another file, named 'FILE'#SHEET."""
        self.is_cached = self.sheet.name.startswith("'") and "'#" in self.sheet.name

    def close_table(self) -> None:
        if not self.is_cached:
            self.sheets.append(self.sheet.finish(self.log))

    def open_table_column(self, attributes: dict[str, str]) -> None:
        own = local(attributes)
        self.column_ends.append(self.column_ends[-1] + int(own.get("number-columns-repeated", 1)))
        self.column_styles.append(own.get("default-cell-style-name", ""))

    def open_table_row(self, attributes: dict[str, str]) -> None:
        own = local(attributes)
        self.row_repeats, self.column = int(own.get("number-rows-repeated", 1)), 0
        self.row_style = own.get("default-cell-style-name")
        self.cells: list[Raw] = []

    def close_table_row(self) -> None:
        self.log.expect_cells(self.sheet.name, len(self.cells) * self.row_repeats)
        for number in range(self.number, self.number + self.row_repeats) if self.cells else ():
            self.sheet.add_row(number, list(self.cells), self.log)
            for bits in self.sheet.fonts.bold, self.sheet.fonts.struck:
                if self.number in bits:
                    bits[number] = bits[self.number]
        self.number += self.row_repeats

    def open_table_cell(self, attributes: dict[str, str]) -> None:
        self.attributes, self.lines, self.runs = local(attributes), [], []
        self.is_error = attributes.get("calcext:value-type") == "error"
        of_column = self.column_styles[min(bisect_right(self.column_ends, self.column), len(self.column_ends) - 1)]
        style = self.styles.get(self.attributes.get("style-name") or self.row_style or of_column, {})
        self.font = Font(style.get("bold", False), style.get("struck", False))

    def close_table_cell(self) -> None:
        attributes = self.attributes
        repeats = int(attributes.get("number-columns-repeated", 1))
        if (raw := self._value("\n".join(self.lines))) != "":
            self.log.expect_cells(self.sheet.name, self.column + repeats)
            self.cells += [""] * (self.column - len(self.cells)) + [raw] * repeats
            down, across = (int(attributes.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
            if down or across:
                self.sheet.merges.append(Merge(self.number, self.column, self.number + down, self.column + across))
            if any(self.font) or any(run.struck or run.raised for run in self.runs):
                for column in range(self.column, min(self.column + repeats, _MAX_COLUMNS)):
                    self.sheet.fonts.set(self.number, column, self.font, self.runs)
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

    def open_p(self, attributes: dict[str, str]) -> None:
        self.first_run = len(self.runs)
        self.listen()

    def open_span(self, attributes: dict[str, str]) -> None:
        self._end_run({})
        self.span_style = self.styles.get(local(attributes).get("style-name", ""), {})

    def close_span(self) -> None:
        self._end_run(self.span_style)

    def _end_run(self, style: dict[str, bool]) -> None:
        if text := self.heard():
            self.runs.append(Run(text, style.get("struck", self.font.struck), style.get("raised", False)))
            if len(self.runs) > 2:  # each further run or line counts as a cell, so that the limit holds for them too
                self.log.add_cells("content", 1)
        self.listen()

    def close_p(self) -> None:
        self._end_run({})
        self.heard()
        self.lines.append("".join(run.text for run in self.runs[self.first_run :]))
        self.runs.append(Run("\n"))
        if len(self.lines) > 1:
            self.log.add_cells("content", 1)

    def open_s(self, attributes: dict[str, str]) -> None:
        self.hear(" " * min(int(local(attributes).get("c", 1)), 100))

    open_tab = open_s

    def open_line_break(self, attributes: dict[str, str]) -> None:
        self.hear("\n")


def read_ods(archive: ZipFile, log: Log) -> list[Sheet]:
    content = _Content(log)
    if "META-INF/manifest.xml" in archive.NameToInfo:
        with archive.open("META-INF/manifest.xml") as stream:
            if b"encryption-data" in stream.read(1 << 20):
                raise Unreadable(PROTECTED)
    if "styles.xml" in archive.NameToInfo:
        with archive.open("styles.xml") as stream:
            (named := _Styles()).read(stream)
        content.styles = named.styles
    with archive.open("content.xml") as stream:
        content.read(stream)
    return content.sheets

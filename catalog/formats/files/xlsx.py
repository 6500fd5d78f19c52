"""Read .xlsx, transitional or strict.

openpyxl supplies the number formats and coordinates. The sheets are streamed here, because its read-only mode
shows neither merged ranges nor uncalculated formulas, and its full mode holds every cell as an object.
"""

import posixpath
import re
from functools import lru_cache
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries

from catalog.formats.files.number_formats import number_cell
from catalog.formats.files.sheet import Merge, Sheet
from catalog.formats.files.xml_stream import XmlReader, local
from catalog.syntax import limits
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import DATE_CAUSE, UNCALCULATED, Damaged, Raw, error_cell, text_cell

_TAGS_PER_CELL = 7  # so that cells with nothing but formatting are limited too
_LOCAL_DATE_FORMATS = {*range(27, 37), *range(50, 59)}
_column_number = lru_cache(None)(column_index_from_string)


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    return text_cell(text)


class _Index(XmlReader):
    """The workbook's list of sheets, or a list of relationships."""

    def __init__(self, archive: ZipFile, path: str) -> None:
        self.entries: list[dict[str, str]] = []
        with archive.open(path) as stream:
            self.read(stream)

    def open_sheet(self, attributes: dict[str, str]) -> None:
        if len(self.entries) > 2 * limits.SHEETS:
            raise Unreadable(f"the file has more than {limits.SHEETS:,} sheets")
        self.entries.append(local(attributes))

    open_Relationship = open_sheet


def _parts(archive: ZipFile, owner: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that `owner` refers to, by id."""
    folder, name = posixpath.split(owner)
    return {
        e["Id"]: (e["Type"].rpartition("/")[2], posixpath.normpath(posixpath.join(folder, e["Target"])).lstrip("/"))
        for e in _Index(archive, posixpath.join(folder, "_rels", name + ".rels")).entries
    }


class _Styles(XmlReader):
    def __init__(self) -> None:
        self.codes: dict[int, str] = dict(BUILTIN_FORMATS) | dict.fromkeys(_LOCAL_DATE_FORMATS, "yyyy-mm-dd")
        self.formats: list[str] = []

    def open_numFmt(self, attributes: dict[str, str]) -> None:
        self.codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "General")[:255]

    def open_cellXfs(self, attributes: dict[str, str]) -> None:
        self.formats = []

    def open_xf(self, attributes: dict[str, str]) -> None:
        self.formats.append(self.codes.get(int(attributes.get("numFmtId", 0)), "General"))


class _Texts(XmlReader):
    """Collects the runs of one string, without its phonetic guide."""

    runs = ""
    phonetic = False

    def open_t(self, attributes: dict[str, str]) -> None:
        self.listen()

    def close_t(self) -> None:
        text = self.heard()
        if not self.phonetic and len(self.runs) <= 8 * limits.CELL_LENGTH:
            self.runs += text

    def open_rPh(self, attributes: dict[str, str]) -> None:
        self.phonetic = True

    def close_rPh(self) -> None:
        self.phonetic = False


class _SharedStrings(_Texts):
    def __init__(self) -> None:
        self.strings: list[str] = []

    def close_si(self) -> None:
        self.strings.append(_unescaped(self.runs))
        self.runs = ""
        if len(self.strings) > limits.CELLS:
            raise Unreadable(f"the file has more than {limits.CELLS:,} cells")


class _Worksheet(_Texts):
    def __init__(self, name: str, strings: list[str], formats: list[str], log: Log) -> None:
        self.sheet, self.strings, self.formats, self.log = Sheet(name), strings, formats, log
        self.number = self.column = 0
        self.cells: list[Raw] = []
        self.hidden_rows = False
        self._seen: dict[tuple[str, str, str], Raw] = {}

    def open_row(self, attributes: dict[str, str]) -> None:
        self.number, self.column, self.cells = int(attributes.get("r", self.number + 1)), 0, []
        self.hidden_rows |= attributes.get("hidden") in ("1", "true")

    def close_row(self) -> None:
        if self.number in self.sheet.rows:
            raise Unreadable(f"row {self.number} is stored twice")
        self.sheet.add_row(self.number, self.cells, self.log)

    def open_c(self, attributes: dict[str, str]) -> None:
        self.attributes, self.runs = attributes, ""
        self.stored: str | None = None
        self.formula = False

    def open_f(self, attributes: dict[str, str]) -> None:
        self.formula = True

    open_v = _Texts.open_t

    def close_v(self) -> None:
        self.stored = self.heard()

    def close_c(self) -> None:
        attributes = self.attributes
        self.column = _column_number(attributes["r"].rstrip("0123456789")) if "r" in attributes else self.column + 1
        kind, stored = attributes.get("t", "n"), self.runs or self.stored
        if not stored:
            # A formula whose result is the empty text has a stored value all the same.
            if not self.formula or (kind == "str" and stored is not None):
                return
            raw: Raw = UNCALCULATED
        elif (known := self._seen.get(key := (kind, stored, attributes.get("s", "0")))) is not None:
            raw = known
        else:
            raw = self._seen[key] = self._value(*key)
        if self.column == len(self.cells) + 1:
            self.cells.append(raw)
        else:
            self.cells += [""] * (self.column - len(self.cells))
            self.cells[self.column - 1] = raw

    def _value(self, kind: str, stored: str, style: str) -> Raw:
        match kind:
            case "s":
                return self.strings[int(stored)]
            case "n":
                return number_cell(stored, self.formats[int(style)] if int(style) < len(self.formats) else "General")
            case "b":
                return "TRUE" if stored in ("1", "true") else "FALSE"
            case "e":
                return error_cell(stored)
            case "d":
                return Damaged(DATE_CAUSE, stored)
        return _unescaped(stored)

    def open_mergeCell(self, attributes: dict[str, str]) -> None:
        left, top, right, bottom = range_boundaries(attributes["ref"])
        self.log.add_cells(self.sheet.name, 1)
        if left and top and right and bottom:
            self.sheet.merges.append(Merge(top, left - 1, bottom, right - 1))


def read_xlsx(archive: ZipFile, log: Log) -> list[Sheet]:
    workbook = next(path for kind, path in _parts(archive, "").values() if kind == "officeDocument")
    if workbook.endswith(".bin"):
        raise Unreadable("binary .xlsb workbooks are not read; save it as .xlsx")
    parts, entries = _parts(archive, workbook), _Index(archive, workbook).entries
    log.add_sheets("workbook", len(entries))
    _count_cells(archive, [path for kind, path in parts.values() if kind == "worksheet"], log)
    styles, shared = _Styles(), _SharedStrings()
    for kind, path in parts.values():
        if kind in ("styles", "sharedStrings") and path in archive.NameToInfo:
            with archive.open(path) as stream:
                (styles if kind == "styles" else shared).read(stream)
    sheets = []
    for entry in entries:
        (kind, path), name = parts[entry["id"]], _unescaped(entry["name"])
        if kind != "worksheet":
            log.note(name, "skipped, since it holds no cells")
            continue
        reader = _Worksheet(name, shared.strings, styles.formats, log)
        with archive.open(path) as stream:
            reader.read(stream)
        if entry.get("state", "visible") != "visible" or reader.hidden_rows:
            log.note(name, "hidden sheets and rows are read like the others")
        sheets.append(reader.sheet.finish(log))
    return sheets


def _count_cells(archive: ZipFile, paths: list[str], log: Log) -> None:
    """Counting closing tags is far quicker than parsing, so a file with too many cells is refused early."""
    if sum(archive.getinfo(path).file_size for path in paths) < 10 * limits.CELLS:
        return
    cells = tags = 0
    for path in paths:
        with archive.open(path) as stream:
            while chunk := stream.read(1 << 20):
                cells += chunk.count(b"</c>") + chunk.count(b":c>")
                tags += chunk.count(b"<")
                log.expect_cells("workbook", max(cells, tags // _TAGS_PER_CELL))

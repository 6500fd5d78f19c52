"""Read .xlsx, transitional or strict.

openpyxl supplies the number formats and coordinates. The sheets are streamed here, because its read-only mode
shows neither merged ranges nor uncalculated formulas, and its full mode holds every cell as an object.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string, range_boundaries

from catalog.formats.files.number_formats import number_cell
from catalog.formats.files.sheet import Font, Merge, Sheet
from catalog.formats.files.xlsx_parts import Index, Piece, SharedStrings, Styles, Texts, parts_of, unescaped
from catalog.formats.files.xlsx_rows import ROW_END, PlainRows, is_usual_start
from catalog.syntax import limits
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import DATE_CAUSE, UNCALCULATED, Damaged, Raw, error_cell, text_cell

_TAGS_PER_CELL = 7  # so that cells with nothing but formatting are limited too
_column_number = lru_cache(None)(column_index_from_string)


class _Worksheet(Texts):
    """In a workbook that `recalculates` when it is opened, a formula's 0 only holds the place of its result."""

    def __init__(self, name: str, shared: SharedStrings, styles: Styles, recalculates: bool, log: Log) -> None:
        self.sheet, self.log, self.recalculates = Sheet(name), log, recalculates
        self.strings, self.rich, self.formats, self.marked = shared.strings, shared.rich, styles.formats, styles.marked
        self.number = self.column = 0
        self.cells: list[Raw] = []
        self.hidden_rows = False
        self._seen: dict[tuple[str, str, str], Raw] = {}

    def open_row(self, attributes: dict[str, str]) -> None:
        self.number, self.column, self.cells = int(attributes.get("r", self.number + 1)), 0, []
        self.hidden_rows |= attributes.get("hidden") in ("1", "true")

    def close_row(self) -> None:
        self._add_row(self.number, self.cells)

    def _add_row(self, number: int, cells: list[Raw]) -> None:
        if number in self.sheet.rows:
            raise Unreadable(f"row {number} is stored twice")
        self.sheet.add_row(number, cells, self.log)

    def open_c(self, attributes: dict[str, str]) -> None:
        self.attributes, self.text = attributes, ""
        self.stored: str | None = None
        self.formula = False

    def open_f(self, attributes: dict[str, str]) -> None:
        self.formula = True

    open_v = Texts.open_t

    def close_v(self) -> None:
        self.stored = self.heard()

    def close_c(self) -> None:
        attributes = self.attributes
        self.column = _column_number(attributes["r"].rstrip("0123456789")) if "r" in attributes else self.column + 1
        kind, stored, style = attributes.get("t", "n"), self.text or self.stored, attributes.get("s", "0")
        if not stored:
            # A formula whose result is the empty text has a stored value all the same.
            if not self.formula or (kind == "str" and stored is not None):
                return
            raw: Raw = UNCALCULATED
        elif self.formula and self.recalculates and (kind, stored) == ("n", "0"):
            raw = UNCALCULATED
        else:
            raw = self._value(kind, stored, style)
        if self.column == len(self.cells) + 1:
            self.cells.append(raw)
        else:
            self.cells += [""] * (self.column - len(self.cells))
            self.cells[self.column - 1] = raw
        if style in self.marked or self.pieces or (kind == "s" and stored in self.rich):
            self._keep_font(style, self.rich.get(stored or "", ()) if kind == "s" else self.pieces)

    def _keep_font(self, style: str, pieces: tuple[Piece, ...]) -> None:
        font, self.pieces = self.marked.get(style, Font()), ()
        runs = [run if has_font else run._replace(struck=font.struck) for run, has_font in pieces]
        self.sheet.fonts.set(self.number, self.column - 1, font, runs)

    def _value(self, kind: str, stored: str, style: str) -> Raw:
        if (raw := self._seen.get(key := (kind, stored, style))) is None:
            raw = self._seen[key] = self._new_value(*key)
        return raw

    def _new_value(self, kind: str, stored: str, style: str) -> Raw:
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
        return text_cell(unescaped(stored))

    def open_mergeCell(self, attributes: dict[str, str]) -> None:
        left, top, right, bottom = range_boundaries(attributes["ref"])
        self.log.add_cells(self.sheet.name, 1)
        if left and top and right and bottom:
            self.sheet.merges.append(Merge(top, left - 1, bottom, right - 1))


class _QuickWorksheet(_Worksheet):
    """Plain rows go past the parser, wherever it would have read them as rows."""

    _is_after_row = False

    def read_chunks(self, chunks: Iterable[bytes]) -> None:
        super().read_chunks(self._without_plain_rows(chunks))

    def close_row(self) -> None:
        super().close_row()
        self._is_after_row = self.bytes_ahead == len(ROW_END)

    def _without_plain_rows(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        """The last row of each run is parsed all the same, which leaves the reader as if all had been."""
        plain, is_usual = PlainRows(self._plain_value), False
        for index, chunk in enumerate(chunks):
            if index == 0:
                is_usual = is_usual_start(chunk)
            *texts, rest = chunk.split(ROW_END) if is_usual else [chunk]
            for run in plain.runs(texts):
                if run.rows and self._is_after_row and self.is_outside and not self.pieces:
                    for number, cells in run.rows[:-1]:
                        self._add_row(number, cells)
                    del run.texts[:-1]
                self._is_after_row = False
                yield ROW_END.join(run.texts) + ROW_END
            yield rest
            self._is_after_row = False

    def _plain_value(self, kind: str, stored: str, style: str) -> Raw | None:
        if style in self.marked or (kind == "s" and stored in self.rich):
            return None
        return self._value(kind, stored, style) if stored else ""


def _read_sheet(archive: ZipFile, path: str, quick: _QuickWorksheet, general: _Worksheet) -> _Worksheet:
    """A fault is left to the general reader, since its message may say how far into the XML it lies."""
    cells = quick.log.cells
    with suppress(Unreadable), archive.open(path) as stream:
        quick.read(stream)
        return quick
    general.log.cells = cells
    quick.sheet.rows.clear()
    with archive.open(path) as stream:
        general.read(stream)
    return general


def read_xlsx(archive: ZipFile, log: Log) -> list[Sheet]:
    workbook = next(path for kind, path in parts_of(archive, "").values() if kind == "officeDocument")
    if workbook.endswith(".bin"):
        raise Unreadable("binary .xlsb workbooks are not read; save it as .xlsx")
    parts, index = parts_of(archive, workbook), Index(archive, workbook)
    log.add_sheets("workbook", len(index.entries))
    _count_cells(archive, [path for kind, path in parts.values() if kind == "worksheet"], log)
    styles, shared = Styles(), SharedStrings()
    for kind, path in parts.values():
        if kind in ("styles", "sharedStrings") and path in archive.NameToInfo:
            with archive.open(path) as stream:
                (styles if kind == "styles" else shared).read(stream)
    sheets = []
    for entry in index.entries:
        (kind, path), name = parts[entry["id"]], text_cell(unescaped(entry["name"]))
        if kind != "worksheet":
            log.note(name, "skipped, since it holds no cells")
            continue
        about = name, shared, styles, index.recalculates, log
        reader = _read_sheet(archive, path, _QuickWorksheet(*about), _Worksheet(*about))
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

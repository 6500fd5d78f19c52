"""What the sheets of an .xlsx refer to: its index, styles and shared strings."""

import posixpath
import re
from typing import NamedTuple
from urllib.parse import unquote
from zipfile import ZipFile

from openpyxl.styles.numbers import BUILTIN_FORMATS

from catalog.formats.files.sheet import Font, Run
from catalog.formats.files.xml_stream import XmlReader, local
from catalog.syntax import limits
from catalog.syntax.problems import Unreadable
from catalog.syntax.raw import text_cell

_MAX_RUNS = 1_000
_LOCAL_DATE_FORMATS = {*range(27, 37), *range(50, 59)}


def unescaped(text: str) -> str:
    if "_x" in text:
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    return text


class Index(XmlReader):
    """The workbook's list of sheets, or a list of relationships."""

    def __init__(self, archive: ZipFile, path: str) -> None:
        self.entries: list[dict[str, str]] = []
        self.recalculates = False
        with archive.open(path) as stream:
            self.read(stream)

    def open_sheet(self, attributes: dict[str, str]) -> None:
        if len(self.entries) > 2 * limits.SHEETS:
            raise Unreadable(f"the file has more than {limits.SHEETS:,} sheets")
        self.entries.append(local(attributes))

    open_Relationship = open_sheet

    def open_calcPr(self, attributes: dict[str, str]) -> None:
        self.recalculates = attributes.get("fullCalcOnLoad") in ("1", "true")


def part_name(path: str) -> str:
    """The format lets a part's name differ from a reference to it in letter case and escapes."""
    return posixpath.normpath(unquote(path).replace("\\", "/")).lstrip("/").lower()


def parts_of(archive: ZipFile, owner: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that `owner` refers to, by id."""
    folder, name = posixpath.split(part_name(owner) if owner else "")
    stored = {part_name(path): path for path in archive.namelist()}
    parts = {}
    for entry in Index(archive, stored[posixpath.join(folder, "_rels", name + ".rels")]).entries:
        target = part_name(posixpath.join(folder, entry["Target"].replace("\\", "/")))
        parts[entry["Id"]] = entry["Type"].rpartition("/")[2], stored.get(target, target)
    return parts


def _is_on(attributes: dict[str, str]) -> bool:
    return attributes.get("val", "1") in ("1", "true")


class Styles(XmlReader):
    """`formats` has each style's number format, and `marked` the font of those that are bold or struck out."""

    def __init__(self) -> None:
        self.codes: dict[int, str] = dict(BUILTIN_FORMATS) | dict.fromkeys(_LOCAL_DATE_FORMATS, "yyyy-mm-dd")
        self.formats: list[str] = []
        self.marked: dict[str, Font] = {}
        self.fonts: list[Font] = []
        self.font = Font()

    def open_numFmt(self, attributes: dict[str, str]) -> None:
        self.codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "General")[:255]

    def open_b(self, attributes: dict[str, str]) -> None:
        self.font = self.font._replace(bold=_is_on(attributes))

    def open_strike(self, attributes: dict[str, str]) -> None:
        self.font = self.font._replace(struck=_is_on(attributes))

    def close_font(self) -> None:
        self.fonts.append(self.font)
        self.font = Font()

    def open_cellXfs(self, attributes: dict[str, str]) -> None:
        self.formats, self.marked = [], {}

    def open_xf(self, attributes: dict[str, str]) -> None:
        index = int(attributes.get("fontId", 0))
        if 0 <= index < len(self.fonts) and any(self.fonts[index]):
            self.marked[str(len(self.formats))] = self.fonts[index]
        self.formats.append(self.codes.get(int(attributes.get("numFmtId", 0)), "General"))


class Piece(NamedTuple):
    """A run as it is stored. One without a font of its own has that of its cell."""

    run: Run
    has_font: bool


class Texts(XmlReader):
    """Collects the runs of one string, without its phonetic guide."""

    text = ""
    phonetic = False
    pieces: tuple[Piece, ...] = ()
    run = Run("")

    def open_t(self, attributes: dict[str, str]) -> None:
        self.listen()

    def close_t(self) -> None:
        text = self.heard()
        if not self.phonetic and len(self.text) <= 8 * limits.CELL_LENGTH:
            self.text += text

    def open_r(self, attributes: dict[str, str]) -> None:
        self.start, self.run, self.has_font = len(self.text), Run(""), False

    def open_rPr(self, attributes: dict[str, str]) -> None:
        self.has_font = True

    def open_strike(self, attributes: dict[str, str]) -> None:
        self.run = Run("", _is_on(attributes), self.run.raised)

    def open_vertAlign(self, attributes: dict[str, str]) -> None:
        self.run = Run("", self.run.struck, attributes.get("val") == "superscript")

    def close_r(self) -> None:
        if len(self.pieces) < _MAX_RUNS:
            self.pieces += (Piece(self.run._replace(text=unescaped(self.text[self.start :])), self.has_font),)

    def open_rPh(self, attributes: dict[str, str]) -> None:
        self.phonetic = True

    def close_rPh(self) -> None:
        self.phonetic = False


class SharedStrings(Texts):
    def __init__(self) -> None:
        self.strings: list[str] = []
        self.rich: dict[str, tuple[Piece, ...]] = {}

    def close_si(self) -> None:
        if self.pieces:
            self.rich[str(len(self.strings))] = self.pieces
        self.strings.append(text_cell(unescaped(self.text)))
        self.text, self.pieces = "", ()
        if len(self.strings) > limits.CELLS:
            raise Unreadable(f"the file has more than {limits.CELLS:,} cells")

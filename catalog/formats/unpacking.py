"""From a spreadsheet file, or a zip of some, to its sheets."""

import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from catalog.formats.exchange.clib import read_clib
from catalog.formats.files.delimited import read_delimited
from catalog.formats.files.encoding import decode
from catalog.formats.files.html_tables import is_html, read_html
from catalog.formats.files.ods import read_ods
from catalog.formats.files.sheet import Sheet
from catalog.formats.files.xls import read_xls
from catalog.formats.files.xlsx import read_xlsx
from catalog.formats.files.xlsx_parts import part_name
from catalog.formats.files.xml_2003 import is_xml_2003, read_xml_2003
from catalog.syntax import limits
from catalog.syntax.problems import PROTECTED, Log, Unreadable, refuse

_DELIMITED = (".csv", ".tsv", ".txt")

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")

_CLUTTER = ("thumbs.db", "desktop.ini")

PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".webp")
SHEET_SUFFIXES = (*_WORKBOOKS, *_DELIMITED, ".html", ".htm", ".zip", ".pm")
_XLS_MARK = b"\xd0\xcf\x11\xe0"
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")


def is_container(data: bytes) -> bool:
    """Whether the content is a workbook or a zip, whatever the file is called."""
    return data.startswith((_XLS_MARK, *_ZIP_MARKS)) or is_xml_2003(data)


def check_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        refuse(name, f"the file is larger than {limits.FILE_BYTES // 10**6} MB")


def read_sheets(name: str, data: bytes, log: Log) -> list[Sheet]:
    """The content decides between the workbook formats, since files get renamed."""
    check_size(name, len(data))
    if not data:
        refuse(name, "the file is empty")
    with damage_refused(name):
        return _read_content(name, data, log)


@contextmanager
def damage_refused(name: str) -> Iterator[None]:
    try:
        yield
    except Unreadable as error:
        refuse(name, str(error))
    except (
        BadZipFile,
        zlib.error,
        EOFError,
        LookupError,
        ValueError,
        AttributeError,
        StopIteration,
        NotImplementedError,
    ):
        refuse(name, "the file is damaged or cut short")


def _read_content(name: str, data: bytes, log: Log, *, nested: bool = False) -> list[Sheet]:
    path = PurePosixPath(name)
    suffix = path.suffix.lower()
    if data.startswith(_XLS_MARK):
        return read_xls(data, log)
    if data.startswith(_ZIP_MARKS):
        return _read_zip(name, data, log, nested=nested)
    if is_xml_2003(data):
        return read_xml_2003(data, log)
    if suffix not in SHEET_SUFFIXES:
        raise Unreadable(f"files of this kind are not read; use one of {', '.join(SHEET_SUFFIXES)}")
    # Many programs write text or a web page and call it .xls.
    if suffix in (".xlsx", ".xlsm", ".ods", ".zip") or (suffix == ".xls" and _is_binary(data)):
        raise Unreadable(
            f"its content is not that of a {suffix} file; save it again, or rename it to .csv if it is text"
        )
    text = decode(name, data, log)
    if suffix == ".pm":
        return [read_clib(path.stem, text, log)]
    if suffix in (".html", ".htm") or is_html(text):
        return read_html(path.stem, text, log)
    if suffix == ".xls" and text.lstrip().startswith(("<?xml", "MIME-Version", "%PDF")):
        raise Unreadable("its content is not that of a spreadsheet; open it, and save it as .xlsx")
    return [read_delimited(path.stem, text, log, "\t" if suffix == ".tsv" and "\t" in text else None)]


def _is_binary(data: bytes) -> bool:
    return not data.startswith((b"\xff\xfe", b"\xfe\xff")) and bool(re.search(rb"[\x01-\x08\x0e-\x19]", data[:2_000]))


def _read_zip(name: str, data: bytes, log: Log, *, nested: bool = False) -> list[Sheet]:
    if data.count(b"PK\x01\x02") > 10 * limits.SHEETS:
        raise Unreadable(f"the file has more than {limits.SHEETS:,} sheets")
    archive = ZipFile(io.BytesIO(data))
    entries = archive.infolist()
    if sum(entry.file_size for entry in entries) > limits.UNPACKED_BYTES:
        raise Unreadable(f"the file unpacks to more than {limits.UNPACKED_BYTES // 10**6} MB")
    if any(entry.flag_bits & 1 for entry in entries):
        raise Unreadable(PROTECTED)
    if any(entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for entry in entries):
        raise Unreadable("the zip has an unusual compression; make a plain zip")
    if "_rels/.rels" in map(part_name, archive.NameToInfo):
        return read_xlsx(archive, log)
    if "encrypted-package" in archive.NameToInfo:
        raise Unreadable(PROTECTED)
    if "content.xml" in archive.NameToInfo:
        return read_ods(archive, log)
    if nested:
        raise Unreadable("a zip inside a zip is not read")
    return _read_members(name, archive, log)


def pictures_in(name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
    """The path and bytes of each picture in a zip that `read_sheets` has taken. Those inside a workbook are none."""
    if not data.startswith(_ZIP_MARKS):
        return
    with damage_refused(name):
        archive = ZipFile(io.BytesIO(data))
        if not _is_workbook(archive):
            for path, entry in _members(archive).items():
                if path.suffix.lower() in PICTURE_SUFFIXES:
                    check_size(str(path), entry.file_size)
                    yield str(path), archive.read(entry)


def _is_workbook(archive: ZipFile) -> bool:
    return "_rels/.rels" in map(part_name, archive.NameToInfo) or "content.xml" in archive.NameToInfo


def _members(archive: ZipFile) -> dict[PurePosixPath, ZipInfo]:
    members: dict[PurePosixPath, ZipInfo] = {}
    for entry in archive.infolist():
        path = PurePosixPath(_member_name(entry))
        clutter = "__MACOSX" in path.parts or path.name.startswith((".", "~$")) or path.name.lower() in _CLUTTER
        if not entry.is_dir() and not clutter and members.setdefault(path, entry) is not entry:
            raise Unreadable(f"the zip holds {path} twice")
    return members


def _read_members(name: str, archive: ZipFile, log: Log) -> list[Sheet]:
    members = {path: entry for path, entry in _members(archive).items() if path.suffix.lower() not in PICTURE_SUFFIXES}
    kinds = (".pm",), _DELIMITED, _WORKBOOKS
    rules, texts, workbooks = ([path for path in members if path.suffix.lower() in kind] for kind in kinds)
    if rules:
        texts = [path for path in texts if path.suffix.lower() != ".txt"]
    if not (rules or texts or len(workbooks) == 1) or sum(map(bool, (rules, texts, workbooks))) > 1:
        raise Unreadable("it must hold either CSV files, or .pm rule files, or one workbook, and may hold pictures")
    wanted = sorted(rules or texts or workbooks, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), path.name))
    for path in (path for path in members if path not in wanted):
        log.note(str(path), "skipped, since it is no model file")
    log.add_sheets(name, len(wanted))
    sheets = []
    for path in wanted:
        check_size(str(path), members[path].file_size)
        sheets += _read_content(path.name, archive.read(members[path]), log, nested=True)
    return sheets


def _member_name(entry: ZipInfo) -> str:
    """Finder writes UTF-8 without saying so, and Explorer may write backslashes."""
    name = entry.filename
    if not entry.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")

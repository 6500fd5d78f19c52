"""The one way in: from a file, folder or zip to a product model."""

import io
from functools import partial
from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from catalog.formats.doubting import read_with_doubts
from catalog.formats.exchange.dimacs import read_dimacs
from catalog.formats.exchange.elements import root_tag
from catalog.formats.exchange.features.featureide import ROOTS, read_featureide
from catalog.formats.exchange.features.uvl import read_uvl
from catalog.formats.exchange.xcsp import read_xcsp
from catalog.formats.sheets.workbook import read_workbook
from catalog.formats.survey.doubts import Interview
from catalog.formats.unpacking import (
    PICTURE_SUFFIXES,
    SHEET_SUFFIXES,
    check_size,
    damage_refused,
    is_container,
    read_sheets,
)
from catalog.product.definition import Definition
from catalog.syntax import limits
from catalog.syntax.problems import Log, refuse
from catalog.syntax.text import line


def _read_xml(source: str, data: bytes, log: Log) -> Definition:
    read = read_featureide if root_tag(data) in ROOTS else read_xcsp
    return read(source, data, log)


# The formats that hold a whole model, by suffix. All others are read as sheets.
_EXCHANGE_FORMATS = {".xml": _read_xml, ".uvl": read_uvl, ".dimacs": read_dimacs, ".cnf": read_dimacs}
SUFFIXES = (*SHEET_SUFFIXES, *_EXCHANGE_FORMATS)


def load(path: Path) -> tuple[str, bytes]:
    """A file's name and bytes. A folder comes as a zip of its files, and of the pictures one folder down."""
    try:
        if not path.is_dir():
            check_size(path.name, path.stat().st_size)
            return path.name, path.read_bytes()
        buffer = io.BytesIO()
        pictures = (file for file in path.glob("[!.]*/*") if file.suffix.lower() in PICTURE_SUFFIXES)
        files = sorted(file for file in (*path.iterdir(), *pictures) if file.is_file())
        check_size(path.name, sum(file.stat().st_size for file in files))
        with ZipFile(buffer, "w") as archive:
            for file in files:
                archive.writestr(ZipInfo(file.relative_to(path).as_posix()), file.read_bytes(), ZIP_DEFLATED, 1)
        return path.resolve().name + ".zip", buffer.getvalue()
    except OSError as error:
        refuse(str(path), error.strerror or "it cannot be read")


def read_model(name: str, data: bytes, log: Log, title: str = "", interview: Interview | None = None) -> Definition:
    """Raises `ModelError` with every problem found. What was skipped or assumed ends up in `log.notes`.

    A model that does not name itself is named `title`, or else after its file. Without an `interview`, doubts are
    only warned of.
    """
    path = PurePosixPath(name)
    check_size(name, len(data))
    with damage_refused(name):
        stem = line(path.stem)
    if (read := _EXCHANGE_FORMATS.get(path.suffix.lower())) and not is_container(data):
        definition = read(name, data, log)
    else:
        if path.suffix.lower() not in SUFFIXES and not is_container(data):
            refuse(name, f"files of this kind are not read; use one of {', '.join(SUFFIXES)}")
        sheets = read_sheets(name, data, log)
        log.check()
        definition = read_with_doubts(name, sheets, partial(read_workbook, name), interview or Interview(), log)
    definition.settings.name = definition.settings.name or title or stem
    definition.doubts = list(map(str, log.doubts[: limits.PROBLEMS]))
    return definition

"""Each target takes any bytes, and may end only with a result or a `ModelError`."""

import contextlib
import re
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from catalog.formats.doubting import read_with_doubts
from catalog.formats.files.number_formats import number_cell
from catalog.formats.files.sheet import Font, Merge, Sheet
from catalog.formats.reading import read_model
from catalog.formats.sheets.workbook import read_workbook
from catalog.formats.survey.doubts import Interview
from catalog.formats.survey.preview import preview
from catalog.formats.unpacking import read_sheets
from catalog.product.formulas.places import all_written
from catalog.product.formulas.reading import Formulas
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.problems import Log, ModelError
from catalog.syntax.raw import Raw, text_cell
from fuzz import seeds


class Target(NamedTuple):
    run: Callable[[bytes], object]
    seeds: Callable[[], Iterator[bytes]]


def _file(name: str, data: bytes) -> object:
    return read_sheets(name, data, Log())


def _package(name: str, data: bytes) -> object:
    """The parts are fuzzed and then zipped, since hardly any change to a zip gets past its checksums."""
    return _file(name, seeds.packed(data))


def _exchange(data: bytes) -> object:
    suffix = ".xml" if data.startswith(b"<") else ".pm" if data.startswith(b"or") else ".cnf"
    return read_model("t" + suffix, data, Log())


def _features(data: bytes) -> None:
    """Whatever is read must give rules that can be read in turn."""
    definition = read_model("t.xml" if data.startswith(b"<") else "t.uvl", data, Log())
    for written in all_written(definition, Formulas(Vocabulary(definition))):
        written.read()


def _cell(text: str) -> Raw:
    stored, _, number_format = text.partition("@")
    return number_cell(stored, number_format or "General") if re.fullmatch(r"-?\d+\.?\d*", stored) else text_cell(text)


def _sheets(data: bytes) -> list[Sheet]:
    """A line that starts with `== ` names a sheet. Cells are as in the survey's tests, and @ starts a number format."""
    sheets, number = [Sheet("First")], 0
    for line in data.decode(errors="replace").split("\n"):
        number += 1
        if line.startswith("== "):
            sheets.append(Sheet(line[3:]))
            number = 0
            continue
        sheet, texts = sheets[-1], line.split("|")
        for column, text in enumerate(texts):
            if len(text) > 2 and text[0] == text[-1] and text[0] in "*~":
                sheet.fonts.set(number, column, Font(text[0] == "*", text[0] == "~"))
                texts[column] = text[1:-1]
            elif text in ("<", "^") and column and number > 1 - (text == "<"):
                sheet.merges.append(Merge(number - (text == "^"), column - (text == "<"), number, column))
                texts[column] = ""
        sheet.add_row(number, list(map(_cell, texts)), Log())
    return [sheet.finish(Log()) for sheet in sheets]


def _strict(data: bytes) -> object:
    return read_workbook("t.xlsx", _sheets(data), Log())


def _survey(data: bytes) -> None:
    """With the recommended answers, then with others, and then with none."""
    interview = Interview("ask")
    for mode in "ask", "ask", "warn":
        picks = ((doubt, zlib.crc32(key.encode() + data)) for key, doubt in interview.doubts.items())
        given = {
            doubt.key: list(doubt.options)[pick // 3 % len(doubt.options)] for doubt, pick in picks if pick % 3 == 0
        }
        interview = Interview("warn") if mode == "warn" else Interview("ask", given)
        with contextlib.suppress(ModelError):
            read_with_doubts("t.xlsx", _sheets(data), partial(read_workbook, "t.xlsx"), interview, Log())
        preview(interview)


TARGETS = {
    "text": Target(partial(_file, "t.csv"), seeds.texts),
    "html": Target(partial(_file, "t.html"), seeds.pages),
    "xml-2003": Target(partial(_file, "t.xls"), seeds.xml_workbooks),
    "xlsx": Target(partial(_package, "t.xlsx"), seeds.workbooks),
    "ods": Target(partial(_package, "t.ods"), seeds.open_documents),
    "exchange": Target(_exchange, seeds.exchanges),
    "features": Target(_features, seeds.feature_models),
    "sheets": Target(_strict, seeds.models),
    "survey": Target(_survey, seeds.surveys),
}

"""The rows of an .xlsx sheet that need no XML parser, which costs several calls for each cell.

A plain row is written as the usual programs write it, is not hidden, and has a cell in each column from A on, with no
formula. Cut at its own number, it falls into texts that recur in other rows, so each of those is read once:

    <row r="7"><c r="A7" t="s"><v>3</v></c><c r="B7"><v>12</v></c>
              └──────┘  └──────────────────────┘  └──────────────┘
               the head       a cell of A           the last cell

The patterns take only well-formed XML, and only text that a parser would hand on unchanged but for `_ENTITIES`.
"""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from operator import getitem
from typing import NamedTuple
from xml.sax.saxutils import unescape

from openpyxl.utils import get_column_letter

from catalog.syntax import limits
from catalog.syntax.raw import Raw

ROW_END = b"</row>"

_TEXTS_KEPT = 5_000  # for each column
_LONGEST_CELL = 2_000
_ENTITIES = {"&quot;": '"', "&apos;": "'"}  # beside those for &, < and >
_SHEET_START = re.compile(
    rb"""(\xef\xbb\xbf)?
    (<\?xml\ version=["']1\.0["'] (\ encoding=["'](UTF|utf)-8["'])? (\ standalone=["']\w+["'])? \ ?\?>\s*)?
    <worksheet\s""",
    re.VERBOSE,
)
_ROW_START = re.compile(rb'[ \t\r\n]*<row r="(([0-9]{1,7})")')
_ATTRIBUTE = re.compile(rb' ([A-Za-z][A-Za-z0-9:]*)="([A-Za-z0-9:. ]*)"')
_HEAD = re.compile(rb'(?:%s)*><c r="A' % _ATTRIBUTE.pattern)
_TEXT = r"(?:[^<>&\x00-\x08\x0b-\x1f\ufffe\uffff]|&(?:amp|lt|gt|quot|apos);)*"
_CELL = re.compile(
    rf"""(?:\ s="(?P<style>[0-9]+)")? (?:\ t="(?P<kind>[A-Za-z]+)")?
    (?: \ ?/>
      | ><v>(?P<value>{_TEXT})</v></c>
      | ><is><t(?:\ xml:space="preserve")?>(?P<text>{_TEXT})</t></is></c>
    )
    (?P<following>(?:<c\ r="[A-Z]+)?)""",
    re.VERBOSE,
)

# From a cell's kind, stored text and style to its value, or to `None` if there is more to the cell than that.
Value = Callable[[str, str, str], Raw | None]
Row = tuple[int, list[Raw]]


class Run(NamedTuple):
    """Neighbouring rows as they are written, less `ROW_END`. Either all of them are plain, or `rows` is empty."""

    texts: list[bytes]
    rows: list[Row]


def is_usual_start(chunk: bytes) -> bool:
    """Then the sheet is in UTF-8."""
    return bool(_SHEET_START.match(chunk))


class _Cells(dict[bytes, Raw]):
    """The values of the texts that end with `following`. Any other text is a `KeyError`."""

    def __init__(self, following: str, value: Value) -> None:
        self.following, self.value = following, value

    def __missing__(self, text: bytes) -> Raw:
        cell = _CELL.fullmatch(text.decode()) if len(text) <= _LONGEST_CELL else None
        if cell is None or cell["following"] != self.following:
            raise KeyError(text)
        stored = cell["value"] or cell["text"] or ""
        if "&" in stored:
            stored = unescape(stored, _ENTITIES)
        if (raw := self.value(cell["kind"] or "n", stored, cell["style"] or "0")) is None:
            raise KeyError(text)
        if len(self) >= _TEXTS_KEPT:
            self.clear()
        self[text] = raw
        return raw


class PlainRows:
    """Those of one sheet."""

    def __init__(self, value: Value) -> None:
        self._value = value
        self._heads: set[bytes] = set()
        self._columns: list[_Cells] = []
        self._last = _Cells("", value)

    def runs(self, texts: list[bytes]) -> Iterator[Run]:
        start = 0
        for _, alike in groupby(map(self._row, texts), bool):
            rows = list(alike)
            yield Run(texts[start : start + len(rows)], list(filter(None, rows)))
            start += len(rows)

    def _row(self, text: bytes) -> Row | None:
        if not (start := _ROW_START.match(text)):
            return None
        try:
            _, head, *others, last = text.split(start[1])
            if head not in self._heads and not self._takes_head(head):
                return None
            if len(others) > len(self._columns) and not self._widen(len(others)):
                return None
            return int(start[2]), [*map(getitem, self._columns, others), self._last[last]]
        except (LookupError, ValueError, ArithmeticError):
            return None  # a faulty value too, which the parser then meets in its turn

    def _takes_head(self, head: bytes) -> bool:
        if len(head) > _LONGEST_CELL or not _HEAD.fullmatch(head):
            return False
        written = _ATTRIBUTE.findall(head)
        attributes = dict(written)
        if len(attributes) < len(written) or b"r" in attributes or attributes.get(b"hidden") in (b"1", b"true"):
            return False
        if len(self._heads) < _TEXTS_KEPT:
            self._heads.add(head)
        return True

    def _widen(self, width: int) -> bool:
        if width >= limits.COLUMNS:
            return False
        for column in range(len(self._columns), width):
            self._columns.append(_Cells(f'<c r="{get_column_letter(column + 2)}', self._value))
        return True

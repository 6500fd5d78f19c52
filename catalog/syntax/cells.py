"""The syntax of a cell: sets, quotes, wildcards and negation."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.syntax.numbers import unambiguous, write_interval
from catalog.syntax.problems import Unreadable
from catalog.syntax.text import prose, quote
from engine.cells import Cell, Member

_QUOTED = re.compile(r'[^\S\n]*(?:"((?:[^"]|"")*)"|“([^”]*)”)[^\S\n]*')
_BRACKETED = re.compile(r"\s*[\[(][^\[\]()\n]{0,200}[\])]")
_MONTH = "(jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
DATE = re.compile(
    rf"\d\d?[-.] ?{_MONTH}([- ]\d{{2,4}})?|{_MONTH}-\d\d|\d{{4}}-\d\d-\d\d( 00:00:00)?|\d\d?[/.]\d\d?[/.]\d{{4}}", re.I
)
ERROR = re.compile(r"#(REF!|N/A|VALUE!|DIV/0!|NAME\?|NULL!|NUM!|SPILL!|CALC!|BEZUG!|WERT!|NV|#{3,})|Err:5\d\d")
FORMULA = re.compile(r"=\s*(\$?[A-Z]{1,3}\$?\d+\b|[A-Z][A-Z.]+\(|\S+!).*", re.S)
_PLAIN = re.compile(r"""(?!<>|[-+=@#'*≠“‐‑‒–—−＝＋－＠＊])[^;,"{}\\]+""")


class Item(NamedTuple):
    text: str
    quoted: bool


def split(text: str, *, numeric: bool = False, separator: str = "") -> tuple[bool, list[Item]]:
    """Return whether the cell is negated, and its items."""
    text = prose(text)
    negated = text.startswith(("<>", "≠"))
    text = text.removeprefix("<>").removeprefix("≠").strip()
    marks = "[;\n]"
    if text.startswith("{"):
        if not text.endswith("}"):
            raise Unreadable(f"{quote(text)} opens a set with {{ and does not end with }}; quote it if it is text")
        text = text[1:-1]
        marks = _marks_in_braces(text, separator) if numeric else "[;\n,]"
    items = [item for item in _items(text, re.compile(marks), numeric) if item.text.strip()]
    if not items:
        raise Unreadable("the cell names no value")
    return negated, items


def _marks_in_braces(text: str, separator: str) -> str:
    outside = _BRACKETED.sub("", text)
    if not re.search(r"\d,\d", outside):
        return "[;\n,]"
    if re.search(r"[;\n]|, ", outside) or separator == ",":
        return "[;\n]|, "
    if separator == "." or "." in outside or outside.count(",") > 1:
        return ","
    raise Unreadable(f"{quote('{' + text + '}')} could be one number or two; separate numbers with a semicolon")


def _items(text: str, marks: re.Pattern[str], numeric: bool) -> Iterator[Item]:
    position = 0
    while position < len(text):
        quoted = _QUOTED.match(text, position)
        if quoted and (quoted.end() == len(text) or marks.match(text, quoted.end())):
            yield Item(quoted[2] or (quoted[1] or "").replace('""', '"'), True)
            position = quoted.end() + 1
            continue
        bracketed = _BRACKETED.match(text, position) if numeric else None
        mark = marks.search(text, bracketed.end() if bracketed else position)
        item = text[position : mark.start() if mark else len(text)].strip()
        if item.startswith('"') and not quoted:
            raise Unreadable(f"a quote in {quote(text)} is never closed")
        yield Item(item, False)
        position = mark.end() if mark else len(text)


def in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def write_text(text: str) -> str:
    """Quote text that could be taken for syntax, a formula, a date or an error."""
    return (
        text if _PLAIN.fullmatch(text) and not DATE.fullmatch(text) and not ERROR.fullmatch(text) else in_quotes(text)
    )


def read_name(text: str) -> str:
    """A header, without the quotes that `write_text` may have put round it."""
    match = _QUOTED.fullmatch(text)
    return match[1].replace('""', '"') if match and match[1] else text


def write_member(member: Member) -> str:
    return write_text(member) if isinstance(member, str) else write_interval(member, unambiguous)


def write_cell(cell: Cell) -> str:
    if not cell.members:
        return "*"
    words = [write_member(member) for member in cell.members]
    if len(words) > 1 and (cell.negated or words[0].startswith("-")):
        return ("<> {" if cell.negated else "{") + ", ".join(words) + "}"
    return ("<> " if cell.negated else "") + "; ".join(words)

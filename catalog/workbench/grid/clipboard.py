"""Blocks of cells as spreadsheets copy them: tabs between cells, and a line for each row.

A spreadsheet puts quotes round a cell only if it holds a tab, a line break or, in some programs, a quote. Any other
quotes are the cell's own, and must stay: "*" is a text, where * is the wildcard. static/grid.js reads the same way.
"""

import re
from collections.abc import Iterable, Sequence

from catalog.syntax.cells import in_quotes

_CELL = re.compile(r'(?:"((?:[^"]|"")*+)"(?=[\t\r\n]|\Z)|[^\t\r\n]*)(\t|\r\n?|\n|\Z)')
_NEEDS_QUOTES = re.compile(r'[\t\r\n"]')


def read_block(text: str) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    for match in _CELL.finditer(text.rstrip("\r\n")):
        quoted, end = match.groups()
        if quoted and _NEEDS_QUOTES.search(quoted):
            rows[-1].append(quoted.replace('""', '"'))
        else:
            rows[-1].append(match[0].removesuffix(end))
        if not end:
            break
        if end != "\t":
            rows.append([])
    return [row for row in rows if any(row)]


def write_block(rows: Iterable[Sequence[str]]) -> str:
    def written(text: str) -> str:
        return in_quotes(text) if _NEEDS_QUOTES.search(text) else text

    return "".join("\t".join(map(written, row)) + "\n" for row in rows)

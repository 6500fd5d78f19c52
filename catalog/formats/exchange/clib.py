"""Read a CLib rule file: `or(`, one row a line such as `A = x  and B = y`, and `or)`."""

import io
import re

from catalog.formats.files.sheet import Sheet
from catalog.syntax.cells import in_quotes
from catalog.syntax.problems import Log
from catalog.syntax.raw import Raw
from catalog.syntax.text import quote


def read_clib(name: str, text: str, log: Log) -> Sheet:
    """Each row of the sheet has the number of its line. A characteristic that a row leaves out takes any value."""
    log.expect_cells(name, text.count("="))
    columns: dict[str, int] = {}
    parsed: dict[str, tuple[int, str]] = {}
    rows: dict[int, dict[int, str]] = {}
    depth = blocks = 0
    for number, content in enumerate(io.StringIO(text, newline=None), 1):
        content = " ".join(content.split())
        if re.fullmatch(r"(or[()] ?)*", content):
            for bracket in re.findall("[()]", content):
                if depth == 0:
                    blocks += 1
                depth += 1 if bracket == "(" else -1
            if depth < 0 or blocks > 1:
                log.problem(name, "a file holds one outer block from or( to or)", number)
                return Sheet(name)
            continue
        parts = content.split(" and ")
        for part in parts:
            if part not in parsed and (match := re.fullmatch(r"([^\s=]+) ?= ?([^\s=]+)", part)):
                parsed[part] = columns.setdefault(match[1], len(columns)), in_quotes(match[2])
        rows[number] = dict(parsed[part] for part in parts if part in parsed)
        if not depth or len(rows[number]) != len(parts):
            log.problem(name, f"expected a row such as A = x and B = y inside or( … or), not {quote(content)}", number)
    if depth or not rows:
        log.problem(name, "an or( is never closed" if depth else "it has no rows")
    log.add_cells(name, len(rows) * len(columns))
    header: list[Raw] = [in_quotes(column) for column in columns]
    body: dict[int, list[Raw]] = {n: [row.get(j, "*") for j in range(len(columns))] for n, row in rows.items()}
    return Sheet(name, {min(body, default=2) - 1: header} | body)

"""Read CSV and its kin, whichever separator and line ends they use."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from catalog.formats.files.sheet import Sheet
from catalog.syntax import limits
from catalog.syntax.problems import Log, refuse
from catalog.syntax.raw import Raw, text_cell
from catalog.syntax.text import fold

_SEPARATORS = "\t;,"
_SAMPLE = 200_000
_END = "\uffff"


def read_delimited(name: str, text: str, log: Log, separator: str | None = None) -> Sheet:
    if stated := re.match(r'"?sep=(.)"?[;,\t]*(\r\n|\r|\n)', text, re.I):
        # A spreadsheet hides this line, so its row 1 is the next one.
        separator, text = stated[1], text[stated.end() :]
    separator = separator or _separator(name, text[:_SAMPLE])
    log.expect_cells(name, text.count(separator) + max(text.count("\n"), text.count("\r")))
    sheet, number = Sheet(name, spaced=text.count(separator) == text.count(separator + " ") > 0), 0
    known: dict[str, Raw] = {}
    try:
        for number, row in enumerate(_reader(text, separator), 1):
            cells = [known[c] if c in known else known.setdefault(c, _cell(c)) for c in row]
            sheet.add_row(number, cells, log)
    except (csv.Error, ValueError) as error:
        cause = f"a cell is longer than {limits.CELL_LENGTH:,} characters" if "limit" in str(error) else None
        refuse(name, cause or "a quote that opens in this row is never closed", number + 1, 0)
    return sheet


def _cell(text: str) -> str:
    """`="007"` is how exports keep a spreadsheet from dropping leading zeros."""
    protected = re.fullmatch(r'="([^"]*)"', text)
    return text_cell(protected[1] if protected else text)


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    # The last line is a sentinel: if it is swallowed, a quote was left open. Strict mode would also refuse
    # the harmless space after a closing quote.
    lines = chain(io.StringIO(text.rstrip("\x1a"), newline=""), ["\n", _END])
    for row in csv.reader(lines, delimiter=separator, skipinitialspace=True):
        if row == [_END]:
            return
        if row and row[-1].endswith(_END):
            raise csv.Error("open quote")
        yield row


def _separator(name: str, sample: str) -> str:
    """The separator that gives the most rows the same width. A header has no sets or decimal commas to mislead."""
    scores = {}
    for separator in _SEPARATORS + ("|" if _has_pipes(sample) else ""):
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows += islice((row for row in _reader(sample, separator) if "".join(row).strip()), 200)
        if rows and len(rows[0]) == 1 and fold(rows[0][0]) == "rule":
            return "\t"
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if widths:
            width, count = widths.most_common(1)[0]
            stray_quotes = sum(cell.count('"') % 2 for row in rows for cell in row)
            if len(rows[0]) > 1 or count * 2 > len(rows):
                header_fits = 1 if len(rows[0]) == width else 0
                scores[separator] = (count + header_fits, -stray_quotes)
    best = [separator for separator, score in scores.items() if score == max(scores.values())]
    if best == [";", ","] and not re.search(r"\D,|,\D", sample):
        return ";"  # every comma is a decimal one
    if len(best) > 1 and best[0] != "\t" and "|" not in best:
        refuse(name, "its columns could be separated by semicolons or by commas; add a first line sep=; or sep=,")
    return best[0] if best else "\t"


def _has_pipes(sample: str) -> bool:
    """Whether nearly every line has some. Exports also put them within a cell."""
    lines = [line for line in sample.splitlines()[:200] if line.strip()]
    return sum("|" in line for line in lines) >= max(2, len(lines) - 3, len(lines) * 0.6)

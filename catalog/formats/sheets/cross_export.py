"""Writing a table as a cross table, where that reads back to the same rows."""

import copy
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal

from catalog.formats.files.sheet import Sheet
from catalog.formats.files.writers import numeral
from catalog.formats.sheets.cross_tables import axes_of
from catalog.formats.sheets.table_sheets import TableReader
from catalog.product.columns import PRICE, with_columns
from catalog.product.definition import Definition
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.numbers import unambiguous
from catalog.syntax.problems import Log, ModelError
from engine.cells import INFINITY, Cell, Interval
from engine.tables import Table

_MAX_CELLS = 1_000_000


def crossed_rows(table: Table, vocabulary: Vocabulary) -> list[list[str]] | None:
    if (names := axes_of(table, vocabulary)) is None or not len(table):
        return None
    table = with_columns(table, [*names, PRICE] if len(table.columns) > len(names) else names)
    sides, tops = map(len, table.cells[:2])
    if tops >= limits.COLUMNS or sides * tops > _MAX_CELLS:
        return None
    written = (_rows(table, vocabulary, heading) for heading in (_up_to, Terms.write))
    return next((rows for rows in written if _reads_back(rows, table, vocabulary)), None)


def _up_to(terms: Terms, cell: Cell) -> str:
    """A price grid names a range by its end."""
    last = cell.members[-1] if cell.members and not terms.characteristic.inferred else None
    return unambiguous(last.high) if isinstance(last, Interval) and last.high.is_finite() else terms.write(cell)


def _rows(table: Table, vocabulary: Vocabulary, heading: Callable[[Terms, Cell], str]) -> list[list[str]]:
    side, top, *prices = map(vocabulary.column, table.columns)
    entries = {row[:2]: numeral(prices[0].write(row[2])) if prices else "x" for row in table}

    def headed(terms: Terms, cell: Cell) -> str:
        return numeral(heading(terms, cell)) if terms.holds_numbers else terms.write(cell)

    tops = _in_order(top, table.cells[1])
    rows = [[" \\ ".join(table.columns[:2]), *(headed(top, cell) for cell in tops)]]
    for cell in _in_order(side, table.cells[0]):
        rows.append([headed(side, cell), *(entries.get((cell, across), "") for across in tops)])
    return rows


def _in_order(terms: Terms, cells: Sequence[Cell]) -> list[Cell]:
    positions = {value.member: index for index, value in enumerate(terms.characteristic.values)}

    def rank(cell: Cell) -> Decimal | int:
        first = cell.members[0] if cell.members and not cell.negated else None
        if isinstance(first, Interval):
            return first.low
        return INFINITY if first is None or terms.characteristic.numeric else positions.get(first, len(positions))

    return sorted(cells, key=rank)


def _reads_back(rows: list[list[str]], table: Table, vocabulary: Vocabulary) -> bool:
    """Reading may add values, so it is given copies."""
    owners = [copy.deepcopy(vocabulary[name].characteristic) for name in table.columns[:2]]
    log = Log()
    with suppress(ModelError):
        reader = TableReader(Vocabulary(Definition(vocabulary.definition.settings, owners)), log, adds=False)
        read = reader.read(Sheet.of("Table", rows, log))
        if read is not None and not (log.problems or log.doubts):
            return (read.columns, set(read)) == (table.columns, set(table))
    return False

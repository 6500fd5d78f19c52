"""Sheets that hold a variant table, as rows or as a cross table."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import count

import numpy as np

from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.cross_tables import CrossTable
from catalog.formats.sheets.header import table_header
from catalog.product.columns import PRICE
from catalog.product.definition import CharacteristicDef
from catalog.product.terms import Terms
from catalog.product.vocabulary import Vocabulary
from catalog.syntax import limits
from catalog.syntax.cells import read_name
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import Raw, shown, text_of
from catalog.syntax.text import fold, line, misspelling, quote
from engine.cells import ANY, Cell
from engine.tables import Table

_LOOKS_NUMERIC = re.compile(r"[<>]=? ?-?\d.*|\d+\.\.\d+|[\[(]-?\d.*\d[\])]")


def is_negative(name: str) -> bool:
    return fold(name).startswith("not ")


def is_crossed(corner: str) -> bool:
    return corner.count("\\") == 1 and corner[0] != '"'


class TableReader:
    """A column that names no known characteristic adds one, if `adds`, unless it is a slip for one of `declared`."""

    def __init__(self, vocabulary: Vocabulary, log: Log, *, adds: bool = True) -> None:
        self.vocabulary, self.log, self.adds = vocabulary, log, adds
        self.declared = [characteristic.name for characteristic in vocabulary.definition.characteristics]

    def read(self, sheet: Sheet) -> Table | None:
        if re.match(r"not[-_:]", fold(sheet.name)):
            self.log.problem(sheet.name, "a negative table's name starts with NOT and a space; rename this sheet")
        header = table_header(sheet, self.vocabulary.find_column, self.log)
        if header is None:
            return None
        columns = sheet.filled(header)
        corner = shown(sheet.get(header, columns[0])).strip()
        if is_crossed(corner) and not self.vocabulary.find(corner):
            sheet.came_crossed = True
            return self._crossed(sheet, header, columns)
        numbers = self._body(sheet, header, columns)
        columns = [column for column in columns if not self._skips(sheet, header, numbers, column)] or columns
        if len(columns) > limits.COLUMNS:
            self.log.problem(sheet.name, f"a table has at most {limits.COLUMNS} columns", header, columns[-1])
            return None
        terms = self._terms(sheet, header, [(column, sheet.get(header, column)) for column in columns])
        if terms:
            with self.log.at(sheet.name, header, columns[0]):
                self.vocabulary.check_columns([own.characteristic.name for own in terms], is_negative(sheet.name))
        return self.rows(sheet, numbers, dict(zip(columns, terms, strict=True))) if terms else None

    def _skips(self, sheet: Sheet, header: int, numbers: Sequence[int], column: int) -> bool:
        """An empty column that names nothing known says nothing."""
        name = read_name(shown(sheet.get(header, column)))
        if not numbers or self.vocabulary.find_column(name) or self.vocabulary.definition.settings.blank_is_any:
            return False
        if any(sheet.get(number, column) != "" for number in numbers):
            return False
        self.log.note(sheet.name, f"skipped the column {quote(name)}, since it is empty", header, column)
        return True

    def rows(self, sheet: Sheet, numbers: Sequence[int], columns: dict[int, Terms]) -> Table | None:
        """Read some rows of a sheet. Each distinct cell of a column is parsed once."""
        before = len(self.log.problems)
        codes = np.empty((len(numbers), len(columns)), np.int32)
        cells: list[list[Cell]] = []
        for j, (column, terms) in enumerate(columns.items()):
            seen: dict[Raw, int] = defaultdict(count().__next__)
            codes[:, j] = np.fromiter(map(seen.__getitem__, sheet.column(column, numbers)), np.int32, len(numbers))
            cells.append([])
            for raw, code in seen.items():
                try:
                    cells[j].append(self._cell(terms, raw))
                except Unreadable as error:
                    for index in np.flatnonzero(codes[:, j] == code).tolist():
                        self.log.problem(sheet.name, str(error), numbers[index], column)
            if terms.learns and not terms.characteristic.numeric:
                self._note_intervals(sheet, terms, seen)
        if len(self.log.problems) > before:
            return None
        names = [terms.characteristic.name for terms in columns.values()]
        return Table.coded(sheet.name, names, cells, codes, negative=is_negative(sheet.name))

    def _cell(self, terms: Terms, raw: Raw) -> Cell:
        if raw != "":
            return terms.cell(raw)
        if terms.blank is not None:
            return terms.blank
        if not self.vocabulary.find(terms.characteristic.name):
            raise Unreadable("the price is blank; write 0 if this row adds nothing")
        if self.vocabulary.definition.settings.blank_is_any:
            return ANY
        raise Unreadable(f"the cell is blank; write a value of {terms.characteristic.name}, or * for any")

    def _note_intervals(self, sheet: Sheet, terms: Terms, cells: Collection[Raw]) -> None:
        if text := next((raw for raw in cells if isinstance(raw, str) and _LOOKS_NUMERIC.fullmatch(raw)), None):
            name = terms.characteristic.name
            self.log.note(sheet.name, f"{quote(text)} is read as text, since {name} is not declared integer or decimal")

    def _terms(self, sheet: Sheet, header: int, cells: Sequence[tuple[int, Raw]]) -> list[Terms] | None:
        found: list[Terms] = []
        present = {fold(shown(raw)) for _, raw in cells}
        absent = [name for name in self.declared if fold(name) not in present]
        for column, raw in cells:
            with self.log.at(sheet.name, header, column):
                text = text_of(raw)
                terms = self.vocabulary.find_column(read_name(text)) or self._new(sheet, line(read_name(text)), absent)
                key = self.vocabulary.definition.settings.key
                if key(terms.characteristic.name) in (key(other.characteristic.name) for other in found):
                    raise Unreadable(f"the column {quote(text)} is repeated")
                found.append(terms)
        return found if len(found) == len(cells) else None

    def _new(self, sheet: Sheet, name: str, absent: list[str]) -> Terms:
        if not self.adds or not name:
            return self.vocabulary[name]
        if meant := misspelling(name, absent):
            advice = "or declare it on the Characteristics sheet"
            raise Unreadable(f"there is no characteristic {quote(name)}; did you mean {quote(meant)}? ({advice})")
        if self.declared:
            self.log.note(sheet.name, f"{quote(name)} is not declared, so it is text with the values in the tables")
        return self.vocabulary.add(CharacteristicDef(name, inferred=True))

    def _body(self, sheet: Sheet, header: int, columns: list[int]) -> list[int]:
        """The rows under the header, less its repeats. Content outside the header's columns is a problem."""
        names, width = sheet.rows[header], columns[-1] + 1
        gaps = sorted(set(range(width)) - set(columns))
        numbers, reported = [], set()
        for number in sheet.below(header):
            row = sheet.rows[number]
            if row == names and len(columns) > 1 and not self._is_value(names[columns[0]]):
                self.log.note(sheet.name, "skipped a repeat of the header", number, columns[0])
                continue
            numbers.append(number)
            if gaps or len(row) > width:
                for column in (*gaps, *range(width, len(row))):
                    if sheet.get(number, column) != "" and column not in reported:
                        reported.add(column)
                        self.log.problem(sheet.name, "this cell's column has no header", number, column)
        return numbers

    def _is_value(self, name: Raw) -> bool:
        terms = self.vocabulary.find(read_name(shown(name)))
        return terms is not None and terms.declared(shown(name)) is not None

    def _crossed(self, sheet: Sheet, header: int, columns: list[int]) -> Table | None:
        side = columns[0]
        terms = self._terms(sheet, header, [(side, name) for name in shown(sheet.get(header, side)).split("\\")])
        if terms is None:
            return None
        before, crossed = (
            len(self.log.problems),
            CrossTable(sheet, header, self._body(sheet, header, columns), self.log),
        )
        with self.log.at(sheet.name, header, side):
            names = [self.vocabulary[own.characteristic.name].characteristic.name for own in terms]
            if crossed.holds_amounts:
                names, rows = [*names, PRICE], self._grid_rows(crossed, terms)
                self.vocabulary.check_columns(names, is_negative(sheet.name))
            else:
                rows = crossed.marked_rows(terms, self._cell)
            if len(self.log.problems) == before:
                return Table(sheet.name, names, rows, negative=is_negative(sheet.name))
        return None

    def _grid_rows(self, grid: CrossTable, terms: list[Terms]) -> list[list[Cell]]:
        if self.vocabulary.find(PRICE):
            raise Unreadable(f"a price grid needs the name {PRICE}, which a characteristic has")
        rows = grid.priced_rows(terms, self.vocabulary.column(PRICE), self._cell)
        if grid.zeros and not self.vocabulary.definition.settings.base_price:
            question = "this size is sold for 0. Can it not be made? Then leave it blank or write -"
            self.log.doubt(grid.sheet.name, question, *grid.zeros[0])
        return rows

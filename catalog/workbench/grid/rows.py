"""What the grid editor edits: a table, or the Rules, Pricing, Items or References sheet, as rows of text."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from catalog.drafts.rows import load_draft, store_content, store_draft, table_of
from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.condition_sheets import CONDITION_SHEETS
from catalog.formats.sheets.table_sheets import TableReader
from catalog.models import Product, Table
from catalog.product.definition import Definition
from catalog.product.formulas.reading import Formulas
from catalog.product.vocabulary import Vocabulary
from catalog.syntax.cells import read_name
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import text_cell
from catalog.syntax.text import fold
from engine import tables
from engine.support.arrays import Array

# New rows by index: an index past the end appends, and `None` deletes.
Edits = Mapping[int, Sequence[str] | None]


class Grid:
    """Row r shows `texts[j][codes[r, j]]` in column j. `token` changes whenever the rows do."""

    name: str
    token: str
    header: list[str]
    texts: list[list[str]]
    codes: Array

    def __init__(self, product: Product) -> None:
        self.product = product
        self.definition: Definition = load_draft(product, with_tables=False)
        self.vocabulary = Vocabulary(self.definition)

    def __len__(self) -> int:
        return len(self.codes)

    def row(self, index: int) -> list[str]:
        return [column[code] for column, code in zip(self.texts, self.codes[index].tolist(), strict=True)]

    def _where(self, wanted: Mapping[int, list[bool]]) -> list[int]:
        keep = np.ones(len(self), np.bool_)
        for column, flags in wanted.items():
            keep &= np.array(flags, np.bool_)[self.codes[:, column]]
        found: list[int] = np.flatnonzero(keep).tolist()
        return found

    def find(self, row: Sequence[str]) -> list[int]:
        return self._where({j: [text == wanted for text in self.texts[j]] for j, wanted in enumerate(row)})

    def filtered(self, queries: Sequence[str]) -> list[int]:
        return self._where({j: self.matches(j, query) for j, query in enumerate(queries) if query.strip()})

    def matches(self, column: int, query: str) -> list[bool]:
        return [fold(query) in fold(text) for text in self.texts[column]]

    def save(self, edits: Edits, add_values: bool, log: Log) -> None:
        """Within `edit_draft`. A problem's row is the index of the grid's row plus 2, as in a sheet with a header."""
        raise NotImplementedError


class TableGrid(Grid):
    def __init__(self, product: Product, pk: int) -> None:
        super().__init__(product)
        self.stored = product.tables.select_related("content").get(pk=pk)
        self.table = table_of(self.stored)
        self.name, self.token, self.header = (
            f"the table {self.table.name}",
            self.stored.content_id,
            list(self.table.columns),
        )
        self.texts = [
            [self.vocabulary.column(name).write(cell) for cell in cells] for name, cells in self.table.mentions()
        ]
        self.codes = self.table.codes

    def matches(self, column: int, query: str) -> list[bool]:
        """A value finds every cell that holds it, in a set, an interval or a wildcard too."""
        name, cells = self.header[column], self.table.cells[column]
        with suppress(Unreadable):
            terms = self.vocabulary[name]
            wanted = terms.cell(query)
            domain = terms.characteristic.domain().refined([wanted, *cells])
            return [bool(domain.mask(cell) & domain.mask(wanted)) for cell in cells]
        return super().matches(column, query)

    def save(self, edits: Edits, add_values: bool, log: Log) -> None:
        written = {index: row for index, row in edits.items() if row is not None}
        sheet = Sheet(self.table.name, {index + 2: [text_cell(text) for text in row] for index, row in written.items()})
        columns = dict(enumerate(map(self.vocabulary.column, self.header)))
        if add_values:
            for terms in columns.values():
                terms.let_grow()
        new = TableReader(self.vocabulary, log).rows(sheet, list(sheet.rows), columns)
        log.check()
        assert new is not None
        codes = np.zeros((max(len(self), max(edits) + 1), len(self.header)), np.int32)
        codes[: len(self)] = self.codes
        codes[list(written)] = new.codes + [len(cells) for cells in self.table.cells]
        codes = np.delete(codes, [index for index in edits if index not in written], axis=0)
        cells = [old + more for old, more in zip(self.table.cells, new.cells, strict=True)]
        content = store_content(tables.Table.coded(self.table.name, self.header, cells, codes))
        Table.objects.filter(pk=self.stored.pk).update(content_id=content)
        store_draft(self.product, self.definition, with_tables=False)


class SheetGrid(Grid):
    def __init__(self, product: Product, name: str, more_columns: Sequence[str]) -> None:
        super().__init__(product)
        self.sheet, self.name = name, f"the {name.lower()}"
        self._written_header, *rows = CONDITION_SHEETS[name].write(self.vocabulary, more_columns)
        self.header = [read_name(text) for text in self._written_header]
        self.token = hashlib.sha256(
            json.dumps(product.extras.get(name.lower(), []), sort_keys=True).encode()
        ).hexdigest()
        self.texts = [[row[j] for row in rows] for j in range(len(self.header))]
        self.codes = np.broadcast_to(np.arange(len(rows))[:, None], (len(rows), len(self.header)))

    def save(self, edits: Edits, add_values: bool, log: Log) -> None:
        size = max(len(self), max(edits) + 1)
        rows = [(edits[index] or ()) if index in edits else self.row(index) for index in range(size)]
        sheet = Sheet.of(self.sheet, [self._written_header, *rows], log)
        CONDITION_SHEETS[self.sheet].read(sheet, Formulas(self.vocabulary, lenient=True), log)
        log.check()
        store_draft(self.product, self.definition, with_tables=False)

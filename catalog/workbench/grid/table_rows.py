"""A table in the grid, a row for each of its rows."""

from contextlib import suppress

import numpy as np

from catalog.drafts.rows import store_content, store_draft, table_of
from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.table_sheets import TableReader
from catalog.models import Product, Table
from catalog.product.terms import Terms
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.raw import text_cell
from catalog.workbench.grid.rows import FIRST_ROW, Grid, Plan, Row, column_of
from engine import tables


class StoredTable(Grid):
    """What the table's two views share. `apply` replaces `table`."""

    def __init__(self, product: Product, pk: int) -> None:
        super().__init__(product)
        self.stored = product.tables.select_related("content").get(pk=pk)
        self.table = table_of(self.stored)
        self.name, self.token = f"the table {self.table.name}", self.stored.content_id
        self.terms = [self.vocabulary.column(name) for name in self.table.columns]
        self._sizes = [len(terms.characteristic.values) for terms in self.terms]

    def let_grow(self) -> None:
        for terms in self.terms:
            terms.let_grow()

    def store(self) -> None:
        Table.objects.filter(pk=self.stored.pk).update(content_id=store_content(self.table))
        store_draft(self.product, self.definition, with_tables=False)
        for terms, size in zip(self.terms, self._sizes, strict=True):
            if added := terms.characteristic.values[size:]:
                listed = "; ".join(terms.shown(value.member) for value in added)
                self.notes.append(f"New values of {terms.characteristic.name}: {listed[:200]}.")


class TableGrid(StoredTable):
    def __init__(self, product: Product, pk: int) -> None:
        super().__init__(product, pk)
        self.columns = [column_of(terms, self.vocabulary) for terms in self.terms]
        self.texts = [list(map(terms.write, cells)) for terms, cells in zip(self.terms, self.table.cells, strict=True)]
        self.codes = self.table.codes

    def matches(self, column: int, query: str) -> list[bool]:
        """A value finds every cell that holds it, in a set, an interval or a wildcard too."""
        cells = self.table.cells[column]
        with suppress(Unreadable):
            own = self.vocabulary[self.header[column]].characteristic
            terms = Terms(own, self.terms[column].separator, case_matters=self.terms[column].case_matters)
            terms.learns = False
            wanted = terms.cell(query)
            domain = own.domain().refined([wanted, *cells])
            return [bool(domain.mask(cell) & domain.mask(wanted)) for cell in cells]
        return super().matches(column, query)

    def apply(self, plan: Plan, add_values: bool, log: Log) -> None:
        written = {number: row for number, row in enumerate(plan, FIRST_ROW) if isinstance(row, Row)}
        sheet = Sheet(self.table.name, {number: list(map(text_cell, row.texts)) for number, row in written.items()})
        if add_values:
            self.let_grow()
        new = TableReader(self.vocabulary, log).rows(sheet, list(written), dict(enumerate(self.terms)))
        log.check()
        assert new is not None
        codes = np.vstack([self.codes, new.codes + [len(cells) for cells in self.table.cells]])
        appended = iter(range(len(self), len(codes)))
        order = [next(appended) if isinstance(row, Row) else row for row in plan]
        cells = [old + more for old, more in zip(self.table.cells, new.cells, strict=True)]
        self.table = tables.Table.coded(self.table.name, self.header, cells, codes[order])

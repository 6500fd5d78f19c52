"""The Rules, Pricing, Items and References sheets in the grid."""

from collections.abc import Sequence

from catalog.drafts.rows import store_draft
from catalog.formats.files.sheet import Sheet
from catalog.formats.sheets.condition_sheets import CONDITION_SHEETS
from catalog.models import Product
from catalog.product.formulas.reading import Formulas
from catalog.syntax.cells import read_name
from catalog.syntax.problems import Log
from catalog.workbench.grid.rows import Column, Grid, Plan, Row, column_of, digest_of

# Each sheet starts with these. Translations and characteristics follow.
_FIRST_COLUMNS = {
    "Rules": [Column("Name"), Column("Rule", "rule"), Column("Message")],
    "Pricing": [Column("Name"), Column("Amount", "formula"), Column("When", "rule")],
    "Items": [Column("Item"), Column("Set"), Column("Quantity", "formula")],
    "References": [Column("Name"), Column("Expect", options=[("valid", ""), ("invalid", "")])],
}


class SheetGrid(Grid):
    def __init__(self, product: Product, name: str, more_columns: Sequence[str]) -> None:
        super().__init__(product)
        self.sheet, self.name = name, f"the {name.lower()}"
        self._written_header, *rows = CONDITION_SHEETS[name].write(self.vocabulary, more_columns)
        first = _FIRST_COLUMNS[name]
        self.columns = first + [self._column(read_name(text)) for text in self._written_header[len(first) :]]
        self.token = digest_of(product.extras.get(name.lower(), []))
        self.show(rows)

    def _column(self, name: str) -> Column:
        terms = self.vocabulary.find(name)
        return column_of(terms, self.vocabulary) if terms else Column(name)

    def apply(self, plan: Plan, add_values: bool, log: Log) -> None:
        rows = [row.texts if isinstance(row, Row) else self.row(row) for row in plan]
        sheet = Sheet.of(self.sheet, [self._written_header, *rows], log)
        CONDITION_SHEETS[self.sheet].read(sheet, Formulas(self.vocabulary, lenient=True), log)
        log.check()

    def store(self) -> None:
        store_draft(self.product, self.definition, with_tables=False)

"""A table in the grid as a cross table, with marks or prices in its cells."""

from collections.abc import Sequence
from dataclasses import dataclass

from catalog.drafts.locking import Refused
from catalog.formats.sheets.cross_tables import axes_of, read_mark
from catalog.models import Product
from catalog.product.columns import PRICE, with_columns
from catalog.syntax.problems import Log, Unreadable
from catalog.syntax.text import fold, quote
from catalog.workbench.grid.crossing import Axis, Pair, edited, lay_out
from catalog.workbench.grid.rows import FIRST_ROW, Column, Plan, Row, column_of
from catalog.workbench.grid.table_rows import StoredTable
from engine.cells import NO_VALUE, Cell
from engine.support import bits
from engine.tables import Table

MAX_ACROSS, MAX_CELLS = 400, 250_000


@dataclass
class _Line:
    """A row as it is to be. `index` is `None` where its heading is new."""

    number: int
    index: int | None
    side: Cell
    texts: list[str]


class CrossGrid(StoredTable):
    """`more_tops` are headings that cut a range across into more columns."""

    is_crossed = True

    def __init__(self, product: Product, pk: int, more_tops: Sequence[str] = ()) -> None:
        super().__init__(product, pk)
        if (names := axes_of(self.table, self.vocabulary)) is None:
            raise Refused("Only a table of two characteristics, with or without [Price], can be a cross table.")
        self.side, self.top = (self.vocabulary[name] for name in names)
        self.prices = self.vocabulary.column(PRICE) if len(self.table.columns) > len(names) else None
        self._names = [*names, PRICE] if self.prices else names
        self.pairs = [Pair(*row) for row in with_columns(self.table, self._names)]
        side = Axis(self.side.characteristic, (pair.side for pair in self.pairs))
        top = Axis(self.top.characteristic, [*(pair.top for pair in self.pairs), *self._read_tops(more_tops)])
        self.sides, self.tops = side.entries, top.entries
        if len(self.tops) > MAX_ACROSS or len(self.sides) * len(self.tops) > MAX_CELLS:
            raise Refused(f"A cross table has at most {MAX_ACROSS} columns and {MAX_CELLS:,} cells.")
        corner = column_of(self.side, self.vocabulary)._replace(name=" \\ ".join(names), label=self._titles(names))
        self.columns = [corner, *map(self._column, self.tops)]
        covering = lay_out(self.pairs, side, top)
        self.show(
            [
                [self.side.write(cell), *(self._text(covering.get((i, j), [])) for j in range(len(self.tops)))]
                for i, cell in enumerate(self.sides)
            ]
        )

    def _read_tops(self, texts: Sequence[str]) -> list[Cell]:
        try:
            return [self.top.cell(text) for text in texts if text.strip()]
        except Unreadable as error:
            raise Refused(f"That cannot be a column: {error}.") from None

    def _titles(self, names: Sequence[str]) -> str:
        titles = [self.vocabulary[name].characteristic.title for name in names]
        return "" if titles == list(names) else " \\ ".join(titles)

    def _column(self, cell: Cell) -> Column:
        label = "" if cell.single is None else self.top.label(cell.single)
        return Column(self.top.write(cell), "amount" if self.prices else "mark", label)

    def _text(self, prices: list[Cell | None]) -> str:
        """Rows that overlap may give a cell several prices, which is an error of the model."""
        if self.prices is None:
            return "x" if prices else ""
        return " or ".join(dict.fromkeys(self.prices.write(price) for price in prices if price is not None))

    def apply(self, plan: Plan, add_values: bool, log: Log) -> None:
        if add_values:
            self.let_grow()
        lines = [self._line(number, row, log) for number, row in enumerate(plan, FIRST_ROW)]
        log.check()
        self._refuse_overlaps(lines, log)
        staying = {line.index for line in lines}
        cleared = [
            Pair(side, top) for index, side in enumerate(self.sides) if index not in staying for top in self.tops
        ]
        added: list[Pair] = []
        for line in lines:
            was = [""] * len(line.texts) if line.index is None else self.row(line.index)
            for column, top in enumerate(self.tops, 1):
                if line.texts[column] != was[column]:
                    with log.at(self.name, line.number, column):
                        is_listed, price = self._entry(line.texts[column])
                        (added if is_listed else cleared).append(Pair(line.side, top, price))
        log.check()
        pairs = edited(self.pairs, cleared, added, [self.side.characteristic, self.top.characteristic])
        self._keep_none(pairs)
        crossed = Table(self.table.name, self._names, ([cell for cell in pair if cell is not None] for pair in pairs))
        self.table = with_columns(crossed, self.table.columns)

    def _line(self, number: int, row: int | Row, log: Log) -> _Line:
        index, texts = (row, self.row(row)) if isinstance(row, int) else (row.index, row.texts)
        if index is not None and texts[0] == self.row(index)[0]:
            return _Line(number, index, self.sides[index], texts)
        side = Cell()
        with log.at(self.name, number, 0):
            if not fold(texts[0]):
                raise Unreadable(f"the cell is blank; write a value of {self.side.characteristic.name}")
            side = self.side.cell(texts[0])
        return _Line(number, None, side, texts)

    def _refuse_overlaps(self, lines: Sequence[_Line], log: Log) -> None:
        """A new heading may take values from an empty row. From any other, it would overwrite cells."""
        filled = [line for line in lines if any(map(fold, line.texts[1:]))]
        masks = Axis(self.side.characteristic, (line.side for line in filled)).masks
        taken = bits.union(masks[line.side] for line in filled if line.index is not None)
        for line in (line for line in filled if line.index is None):
            if masks[line.side] & taken:
                other = next(own for own in filled if own is not line and masks[own.side] & masks[line.side])
                log.problem(self.name, f"the row {quote(other.texts[0])} covers this already", line.number, 0)
            taken |= masks[line.side]

    def _entry(self, text: str) -> tuple[bool, Cell | None]:
        if self.prices is None:
            return read_mark(text), None
        return (False, None) if fold(text) in ("", "-") else (True, self.prices.cell(text))

    def _keep_none(self, pairs: Sequence[Pair]) -> None:
        """Without any mention of (none), the table would stop binding there, and so allow what was just cleared."""
        for index, terms in enumerate((self.side, self.top)):
            had, has = (any(NO_VALUE in pair[:2][index].members for pair in own) for own in (self.pairs, pairs))
            if had and not has and terms.characteristic.can_be_none and not self.table.negative:
                raise Refused(
                    f"A table that never names {NO_VALUE} does not apply where {terms.characteristic.name} has no "
                    "value. Leave one cell for it, or forbid it with a rule."
                )

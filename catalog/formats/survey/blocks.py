"""A table on its way to the documented format, whatever layout it came in."""

from collections import Counter
from collections.abc import Collection, Container, Mapping
from dataclasses import dataclass, field
from itertools import compress, count

from catalog.formats.files.sheet import Place
from catalog.formats.survey.regions import Region
from catalog.syntax.raw import Raw
from catalog.syntax.text import fold

CHOICE, HIDDEN, PRICE, CODE, PICTURE = "choice", "hidden", "price", "code", "picture"
REMARK, COST, STOCK, CURRENCY = "remark", "cost", "stock", "currency"
ALLOWED, BARRED, ROW_NUMBER, EMPTY, UNUSED = "allowed", "barred", "row-number", "empty", "unused"
ROLES = {
    CHOICE: "Choice",
    HIDDEN: "Hidden choice",
    PRICE: "Price",
    CODE: "Article number",
    PICTURE: "Picture",
    REMARK: "Private note",
    COST: "Private cost",
    STOCK: "Private stock",
    CURRENCY: "Currency",
    ALLOWED: "Sell rows with yes",
    BARRED: "Sell rows with no",
    ROW_NUMBER: "Row number",
    EMPTY: "Empty",
    UNUSED: "Not read",
}


@dataclass(eq=False)
class Column:
    """`index` is its place in the file, and `sources` that of each cell, if they differ. `role` is blank until known.

    A column without a name gets one later, `fallback` if nothing better is found. `fields` go to its characteristic.
    `labels` are all that a grid has on this axis, with or without a mark.
    """

    index: int
    name: str
    cells: list[Raw]
    role: str = ""
    sources: list[int] | None = None
    fallback: str = ""
    fields: dict[str, str] = field(default_factory=dict)
    labels: list[Raw] = field(default_factory=list)
    _counts: tuple[list[Raw], Counter[Raw]] | None = None

    @property
    def counts(self) -> Counter[Raw]:
        """Kept until `cells` is another list."""
        if self._counts is None or self._counts[0] is not self.cells:
            self._counts = self.cells, Counter(self.cells)
        return self._counts[1]

    @property
    def texts(self) -> list[str]:
        """Each cell that is text, once."""
        return [raw for raw in self.counts if isinstance(raw, str) and raw]

    def replace(self, replacements: Mapping[Raw, Raw] | Mapping[str, str]) -> None:
        self.cells = [replacements.get(raw, raw) for raw in self.cells]  # type: ignore[arg-type]

    def where(self, wanted: Collection[Raw]) -> list[int]:
        return [entry for entry, raw in enumerate(self.cells) if raw in wanted]


@dataclass(eq=False)
class Block:
    """Each entry is a row of the table. `rows` has the row of the file that it came from, which a grid repeats.

    The cells of one that `is_settled` were written by its layout, and leave no doubt. One that `is_foreign` has prices
    or codes that were not written for Varitab. One that `is_part` prices a single option, and not the whole product.
    `dropped` has the reason for each entry that is about to go.
    """

    region: Region
    name: str
    rows: list[int]
    columns: list[Column]
    negative: bool = False
    is_grid: bool = False
    is_settled: bool = False
    is_foreign: bool = False
    is_part: bool = False
    condition: str = ""
    dropped: dict[int, str] = field(default_factory=dict)

    @property
    def choices(self) -> list[Column]:
        return [column for column in self.columns if column.role in (CHOICE, HIDDEN)]

    @property
    def names(self) -> frozenset[str]:
        """Of its choices, folded."""
        return frozenset(fold(column.name) for column in self.choices)

    def with_role(self, role: str) -> Column | None:
        return next((column for column in self.columns if column.role == role), None)

    def place(self, column: Column, entry: int | None = None) -> Place:
        """Of a cell, or of the column's header."""
        if entry is None:
            return (self.region.header or self.region.rows)[-1 if self.region.header else 0], column.index
        return self.rows[entry], column.sources[entry] if column.sources else column.index

    def drop(self, entries: Collection[int], reason: str) -> None:
        self.dropped = dict.fromkeys(entries, reason) | self.dropped

    def sweep(self) -> None:
        """Remove the entries that were dropped."""
        if not self.dropped:
            return
        kept = [entry not in self.dropped for entry in range(len(self.rows))]
        left = set(compress(self.rows, kept))
        self.region.left_out |= {self.rows[e]: why for e, why in self.dropped.items() if self.rows[e] not in left}
        self.rows, self.dropped = list(compress(self.rows, kept)), {}
        for column in self.columns:
            column.cells = list(compress(column.cells, kept))
            column.sources = column.sources and list(compress(column.sources, kept))


def filled_down(cells: list[Raw], gaps: Collection[Raw] = ("",)) -> list[Raw]:
    """Each of `gaps` becomes the cell above it."""
    filled: list[Raw] = []
    for raw in cells:
        filled.append(filled[-1] if filled and raw in gaps else raw)
    return filled


def free_name(name: str, taken: Container[str]) -> str:
    """With a number after it, if need be. `taken` is folded."""
    return next(own for own in (f"{name} {n}" if n > 1 else name for n in count(1)) if fold(own) not in taken)

"""Variant tables, and their decomposition into a diagram straight from the c-tuples (Haag 2016, section 4.1)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from engine.cells import Cell, CellLike, as_cell
from engine.diagrams.mdd import MAX_EDGES, Edge, Mdd, unfold
from engine.domains import Domain
from engine.limits import OverBudget
from engine.support import bits
from engine.support.arrays import Array, distinct_runs, run_starts

_MANY_OVERLAPS = 50_000


class Table:
    """Rows of cells: the allowed combinations or, if `negative`, the forbidden ones. Rows may overlap.

    Each column's distinct cells are kept once: row r holds `cells[j][codes[r, j]]` in column j.
    """

    def __init__(
        self, name: str, columns: Sequence[str], rows: Iterable[Sequence[CellLike]] = (), *, negative: bool = False
    ) -> None:
        if not columns or len(set(columns)) != len(columns):
            raise ValueError(f"table {name} needs columns with distinct names")
        seen: list[dict[Cell, int]] = [{} for _ in columns]
        codes = [[s.setdefault(as_cell(cell), len(s)) for s, cell in zip(seen, row, strict=True)] for row in rows]
        self.name = name
        self.columns = tuple(columns)
        self.negative = negative
        self.cells: list[list[Cell]] = [list(column) for column in seen]
        self.codes: Array = np.array(codes, np.int32).reshape(len(codes), len(columns))

    @classmethod
    def coded(
        cls, name: str, columns: Sequence[str], cells: Sequence[Sequence[Cell]], codes: Array, *, negative: bool = False
    ) -> "Table":
        """Build a table from coded rows. Cells are renumbered by first use, so equal tables get equal codes."""
        table = cls(name, columns, negative=negative)
        table.codes = np.empty((len(codes), len(columns)), np.int32)
        for j, column in enumerate(cells if len(codes) else ()):
            used, first_row = np.unique(codes[:, j], return_index=True)
            seen: dict[Cell, int] = {}
            renumber = np.zeros(len(column), np.int32)
            for code in used[first_row.argsort()].tolist():
                renumber[code] = seen.setdefault(column[code], len(seen))
            table.cells[j], table.codes[:, j] = list(seen), renumber[codes[:, j]]
        return table

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[tuple[Cell, ...]]:
        return map(self.row, range(len(self)))

    def __eq__(self, other: Any) -> bool:
        return (
            isinstance(other, Table)
            and (self.name, self.columns, self.negative) == (other.name, other.columns, other.negative)
            and self.cells == other.cells
            and np.array_equal(self.codes, other.codes)
        )

    def __repr__(self) -> str:
        return f"<Table {self.name}: {len(self)} rows over {', '.join(self.columns)}>"

    def row(self, index: int) -> tuple[Cell, ...]:
        return tuple(column[code] for column, code in zip(self.cells, self.codes[index].tolist(), strict=True))

    def mentions(self) -> Iterator[tuple[str, Sequence[Cell]]]:
        return zip(self.columns, self.cells, strict=True)

    def seams(self, domains: Mapping[str, Domain]) -> Iterator[tuple[str, list[Decimal]]]:
        return iter(())

    def masks(self, domains: Mapping[str, Domain]) -> list[list[int]]:
        return [[domains[name].mask(cell) for cell in cells] for name, cells in self.mentions()]

    def diagram(self, domains: Mapping[str, Domain]) -> Mdd:
        """The rows listed, in the preferred column order: fewest values first. No c-tuple is expanded."""
        masks = self.masks(domains)
        order = sorted(range(len(masks)), key=lambda j: bits.union(masks[j]).bit_count())
        preferred = [self.columns[j] for j in order]
        # Many wide cells that overlap, as in a staircase of sizes, cost least in the last column.
        covered = [sum(map(int.bit_count, column)) for column in masks]
        order.sort(key=lambda j: covered[j] if covered[j] > _MANY_OVERLAPS else 0)
        full = {self.columns[j]: domains[self.columns[j]].full for j in order}
        if not len(self):
            return Mdd.empty(full)
        layers = _shared_trie(self.codes[:, order], [masks[j] for j in order])
        return _without_overlaps(full, layers).reordered(preferred)


def _shared_trie(codes: Array, masks: list[list[int]]) -> list[list[list[Edge]]]:
    """Sort the rows into a trie over whole cells and share equal subtrees. Sibling edges may still overlap."""
    codes = codes[np.lexsort(codes.T[::-1])]
    differs = np.ones(codes.shape, np.bool_)
    differs[1:] = codes[1:] != codes[:-1]
    # opens[r, j]: row r is the first with its cells up to column j, so it gives an edge of layer j.
    opens = np.logical_or.accumulate(differs, axis=1)
    children = np.zeros(int(opens[:, -1].sum()), np.intp)
    layers = []
    for level in reversed(range(codes.shape[1])):
        rows = np.flatnonzero(opens[:, level])
        parents = opens[rows, level - 1].cumsum() if level else np.zeros(len(rows), np.intp)
        nodes, children = distinct_runs(np.column_stack([codes[rows, level], children]), run_starts(parents))
        layers.append([[(masks[level][code], child) for code, child in node.tolist()] for node in nodes])
    return layers[::-1]


def _without_overlaps(full: dict[str, int], layers: list[list[list[Edge]]]) -> Mdd:
    """The subset construction: a node of the result stands for all trie nodes that its values reach."""
    # A trie node that accepts everything makes its fellows irrelevant, which keeps rows of wildcards cheap.
    universal: list[set[int]] = [{0}]
    for layer, values in zip(reversed(layers), reversed(full.values()), strict=True):
        ends = universal[0]
        covers = (bits.union(mask for mask, child in edges if child in ends) for edges in layer)
        universal.insert(0, {node for node, mask in enumerate(covers) if mask == values} if ends else set())
    held = 0

    def step(level: int, nodes: frozenset[int]) -> Iterator[tuple[int, frozenset[int]]]:
        nonlocal held
        everything = universal[level + 1]
        for mask, children in bits.partition(edge for node in nodes for edge in layers[level][node]):
            held += len(children)
            if held > 10 * MAX_EDGES:
                raise OverBudget("its rows overlap in too many ways")
            yield mask, frozenset(children if everything.isdisjoint(children) else [min(everything)])

    return unfold(full, frozenset([0]), step)

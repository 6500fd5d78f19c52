"""A table of two characteristics as a cross table: where its rows lie, and how they change with a cell.

A row with sets or wildcards covers many cells. Where one of them is edited, the row is split round it, and a wildcard
becomes “all but”, so that it still takes in values that are added later.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from catalog.product.definition import CharacteristicDef
from engine.cells import NO_VALUE, Cell
from engine.domains import Domain
from engine.support import bits


class Pair(NamedTuple):
    """A row of the table. `price` is `None` in a table without prices."""

    side: Cell
    top: Cell
    price: Cell | None = None


class Axis:
    """`entries` are the headings, which are disjoint and cover every value."""

    def __init__(self, own: CharacteristicDef, cells: Iterable[Cell]) -> None:
        self.own, self._cells = own, list(dict.fromkeys(cells))
        # A table binds a characteristic without a value only if it mentions (none).
        self.has_none = own.can_be_none and any(NO_VALUE in cell.members for cell in self._cells)
        domain = own.own_domain() if own.numeric else Domain.text(own.name, map(str, own.members), free=True)
        self.domain = (domain.with_no_value() if self.has_none else domain).refined(self._cells)
        self.masks = {cell: self.domain.mask(cell) for cell in self._cells}

    @property
    def entries(self) -> list[Cell]:
        if not self.own.numeric:
            size = len(self.domain) if self.own.free else len(self.domain) - 1
            return [self.domain.cell(1 << index) for index in range(size)]
        whole = self._whole_cells()
        rest = bits.union(self.masks.values()) if self.own.formula else self.domain.full
        rest &= ~bits.union(whole)
        pieces = {1 << index: self.domain.cell(1 << index) for index in bits.members(rest)}
        return [cell for _, cell in sorted((whole | pieces).items(), key=lambda entry: bits.first(entry[0]))]

    def _whole_cells(self) -> dict[int, Cell]:
        """Ranges that share no number with another stay as they were written. Listed numbers each get a heading."""
        if self.own.members and all(Cell.of(member).single for member in self.own.members):
            return {}
        seen = shared = 0
        for mask in set(self.masks.values()):
            shared |= seen & mask
            seen |= mask
        return {mask: cell for cell, mask in self.masks.items() if mask and not mask & shared}

    def part(self, cell: Cell, mask: int) -> Cell:
        return cell if mask == self.masks[cell] else self.domain.cell(mask)


def lay_out(pairs: Sequence[Pair], side: Axis, top: Axis) -> dict[tuple[int, int], list[Cell | None]]:
    """The prices of the rows that cover each cell, by the positions of its headings."""
    rows, columns = _covered(side), _covered(top)
    covering = defaultdict(list)
    for pair in pairs:
        for row in rows[pair.side]:
            for column in columns[pair.top]:
                covering[row, column].append(pair.price)
    return covering


def _covered(axis: Axis) -> dict[Cell, list[int]]:
    heading = {index: n for n, entry in enumerate(axis.entries) for index in bits.members(axis.domain.mask(entry))}
    return {
        cell: sorted({heading[index] for index in bits.members(mask) if index in heading})
        for cell, mask in axis.masks.items()
    }


def edited(
    pairs: Sequence[Pair], cleared: Sequence[Pair], added: Sequence[Pair], owners: Sequence[CharacteristicDef]
) -> list[Pair]:
    """The rows without what `cleared` and `added` cover, and with `added`. One that only gets another price keeps its
    place."""
    everything = [*pairs, *cleared, *added]
    side, top = Axis(owners[0], (own.side for own in everything)), Axis(owners[1], (own.top for own in everything))
    gone: dict[int, int] = defaultdict(int)
    for pair in (*cleared, *added):
        for index in bits.members(side.masks[pair.side]):
            gone[index] |= top.masks[pair.top]
    waiting = {(side.masks[pair.side], top.masks[pair.top]): pair for pair in added}
    rows = []
    for pair in pairs:
        if same := waiting.pop((side.masks[pair.side], top.masks[pair.top]), None):
            rows.append(pair._replace(price=same.price))
        else:
            rows += _remains(pair, gone, side, top)
    return rows + list(waiting.values())


def _remains(pair: Pair, gone: dict[int, int], side: Axis, top: Axis) -> Iterator[Pair]:
    sides_by_tops: dict[int, int] = defaultdict(int)
    for index in bits.members(side.masks[pair.side]):
        sides_by_tops[top.masks[pair.top] & ~gone.get(index, 0)] |= 1 << index
    for tops, sides in sides_by_tops.items():
        if tops:
            yield Pair(side.part(pair.side, sides), top.part(pair.top, tops), pair.price)

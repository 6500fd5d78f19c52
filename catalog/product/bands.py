"""Price bands: rows that price or label some of a characteristic's numbers, and put none on sale."""

from collections.abc import Iterator

from catalog.product.definition import CharacteristicDef, ValueDef
from engine.cells import ANY, Cell, Interval
from engine.domains import Domain
from engine.support import bits


def _number_line(characteristic: CharacteristicDef) -> tuple[Domain, list[int]]:
    """All numbers, cut where any row starts or ends, and each row's mask."""
    cells = [Cell.of(value.member) for value in characteristic.values]
    line = Domain.numeric(characteristic.name, characteristic.kind, ANY).refined(cells)
    return line, [line.mask(cell) for cell in cells]


def is_endless(value: ValueDef) -> bool:
    return isinstance(value.member, Interval) and not value.member.is_bounded


def mark_covered(characteristic: CharacteristicDef) -> None:
    """Make a band of each described row whose numbers are on sale without it."""
    if not characteristic.numeric or all(Cell.of(value.member).single for value in characteristic.values):
        return
    rows = list(zip(characteristic.values, _number_line(characteristic)[1], strict=True))
    sold = bits.union(mask for value, mask in rows if not value.is_described)
    for value, mask in rows:
        if value.is_described and not value.band:
            value.band = mask & ~sold == 0
            sold |= mask


def is_meant_as_band(characteristic: CharacteristicDef, own: ValueDef) -> bool:
    """Whether it lies within the rows before it, or prices more of them than an end that two ranges share."""
    line, masks = _number_line(characteristic)
    position = next(index for index, value in enumerate(characteristic.values) if value is own)
    earlier = zip(characteristic.values[:position], masks, strict=False)
    shared = masks[position] & bits.union(mask for value, mask in earlier if not value.band)
    if shared == masks[position]:
        return own.is_described
    return own.price is not None and line.size(shared) > (0 if is_endless(own) else 1)


def overlaps(characteristic: CharacteristicDef) -> Iterator[tuple[ValueDef, ValueDef, Cell]]:
    """Yield pairs of rows with a surcharge, and the numbers on sale that pay both."""
    line, masks = _number_line(characteristic)
    sold, charged = line.mask(Cell.of(*characteristic.members)), 0
    priced = [(value, mask & sold) for value, mask in zip(characteristic.values, masks, strict=True) if value.price]
    for index, (value, mask) in enumerate(priced):
        if mask & charged:
            yield from ((other, value, line.cell(both)) for other, its in priced[:index] if (both := its & mask))
        charged |= mask


def idle(characteristic: CharacteristicDef) -> list[ValueDef]:
    """The bands that hold no number on sale."""
    line, masks = _number_line(characteristic)
    sold = line.mask(Cell.of(*characteristic.members))
    return [value for value, mask in zip(characteristic.values, masks, strict=True) if value.band and not mask & sold]

"""Formulas beside the diagram: exact once their inputs are settled, and bounded before."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from engine.arithmetic.axes import amounts_by_mask
from engine.arithmetic.bounds import Bounds, bounds_of
from engine.arithmetic.nodes import Lookup, Node, Variable, fault
from engine.cells import INFINITY
from engine.domains import Domain
from engine.lowering.shape import Shape
from engine.prices import QUANTITY, SUBTOTAL, PriceLine, PriceRange
from engine.support import bits
from engine.support.steps import as_decimal

# An open end counts as this far out, and a result anywhere near it as infinite.
_FAR, _NEAR_FAR = Fraction(10**200), Fraction(10**100)


class Evaluator:
    """`left(name)` gives a lowered characteristic's classes, and the mask of those that some variant left has."""

    def __init__(self, shape: Shape, left: Callable[[str], tuple[Domain, int]]) -> None:
        self.shape, self.left = shape, left

    def range_of(self, node: Node, more: Mapping[str, Bounds] | None = None) -> tuple[Fraction, Fraction] | None:
        """`None` where every variant left divides by zero in it."""

        def given(part: Node) -> Bounds | None:
            if isinstance(part, Variable):
                return more[part.name] if more and part.name in more else self._numbers(part.name)
            return self._amounts(part) if isinstance(part, Lookup) else None

        node = self.shape.lowered_node(node)
        if (reached := fault(node)) is not None and bounds_of(reached, given).low == 1:
            return None
        low, high, unknown = bounds_of(node, given)
        assert isinstance(low, Fraction)
        assert isinstance(high, Fraction)
        return (-_FAR, _FAR) if unknown else (low, high)

    def _numbers(self, name: str) -> Bounds:
        domain, mask = self.left(name)
        ends = [Fraction(0)] if mask >> len(domain.intervals) else []
        if numbers := mask & bits.span(0, len(domain.intervals)):
            low, high = domain.intervals[bits.first(numbers)].low, domain.intervals[numbers.bit_length() - 1].high
            ends += [Fraction(low) if low.is_finite() else -_FAR, Fraction(high) if high.is_finite() else _FAR]
        return Bounds(min(ends), max(ends))

    def _amounts(self, lookup: Lookup) -> Bounds:
        domain, mask = self.left(lookup.name)
        finer, parents = domain.refinement(cell for cell, _ in lookup.amounts)
        mask = bits.from_flags(bits.to_flags(mask, len(domain))[parents])
        amounts = [amount for (amount,), own in amounts_by_mask([lookup], finer).items() if own & mask]
        return Bounds(min(amounts), max(amounts))

    def priced(self, start: tuple[Decimal, Decimal], lines: Sequence[PriceLine], quantity: int) -> PriceRange | None:
        """Add the lines to the range that the diagram gives."""
        low, high = map(Fraction, start)
        (quantity_name,), (subtotal_name,) = QUANTITY.node.names, SUBTOTAL.node.names
        added = []
        for line in lines:
            more = {quantity_name: Bounds.exactly(Fraction(quantity)), subtotal_name: Bounds(low, high)}
            if (own := self.range_of(line.added.node, more)) is None:
                return None
            low, high = low + own[0], high + own[1]
            added.append(as_decimal(own[0]) if own[0] == own[1] else None)
        exact = None not in added
        lowest = -INFINITY if abs(low) > _NEAR_FAR else as_decimal(low)
        return PriceRange(lowest, INFINITY if abs(high) > _NEAR_FAR else as_decimal(high), exact, tuple(added))

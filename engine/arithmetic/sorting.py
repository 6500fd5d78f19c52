"""A formula's value, sorted into bands, as a diagram over a model's classes."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import islice

import numpy as np

from engine.arithmetic.axes import Axis, axes_of
from engine.arithmetic.nodes import Lookup, Node, Variable
from engine.arithmetic.splitting import Bands, Layer, split
from engine.cells import ANY, Cell
from engine.diagrams.mdd import Mdd, node_of
from engine.domains import Domain
from engine.limits import FormulaError, OverBudget

_MAX_MASK_BITS = 2_000_000_000


class Sorting:
    """The combinations whose band is not forbidden. With a `result`, the class of that characteristic is the band's
    outcome. The splitting is done once for cutting the ranges and building the diagram alike."""

    def __init__(self, node: Node, bands: Bands, result: str | None = None) -> None:
        self.node, self.bands, self.result = node, bands, result
        named = (leaf.name for leaf in node.leaves() if isinstance(leaf, Variable | Lookup))
        self.inputs = tuple(dict.fromkeys(named))
        self._splits: dict[Hashable, list[Layer]] = {}

    def mentions(self) -> Iterator[tuple[str, Sequence[Cell]]]:
        for leaf in self.node.leaves():
            if isinstance(leaf, Variable):
                yield leaf.name, [ANY]
            elif isinstance(leaf, Lookup):
                yield leaf.name, [cell for cell, _ in leaf.amounts]

    def seams(self, domains: Mapping[str, Domain]) -> Iterator[tuple[str, list[Decimal]]]:
        for axis, layer in zip(*self._split(domains), strict=True):
            if layer and (numbers := axis.numbers_at(np.unique(np.concatenate(layer)[:, :2]))):
                yield axis.name, numbers

    def diagram(self, domains: Mapping[str, Domain], order: Sequence[str] | None = None) -> Mdd:
        axes, layers = self._split(domains, order)
        full = {axis.name: domains[axis.name].full for axis in axes}
        if self.result:
            full[self.result] = domains[self.result].full
        if not layers[0]:
            return Mdd.empty(full)
        built, outcomes = [], np.unique(np.concatenate(layers[-1])[:, 2])
        for axis, layer in zip(axes, layers, strict=True):
            runs = np.concatenate(layer)
            starts, stops, children = runs[:, 0], runs[:, 1], runs[:, 2]
            if len(starts) * len(domains[axis.name]) > _MAX_MASK_BITS:
                raise OverBudget(f"it tells too many values of {axis.name} apart in too many ways")
            children = np.asarray(outcomes.searchsorted(children)) if axis is axes[-1] else children
            edges = zip(axis.masks(starts, stops), children.tolist(), strict=True)
            built.append(tuple(node_of(list(islice(edges, len(node)))) for node in layer))
        if self.result:
            built.append(tuple(((1 << outcome, 0),) for outcome in outcomes.tolist()))
        return Mdd(tuple(full), tuple(full.values()), tuple(built))

    def _split(
        self, domains: Mapping[str, Domain], order: Sequence[str] | None = None
    ) -> tuple[list[Axis], list[Layer]]:
        """By default the characteristics with the most values come last, where they are only halved."""
        if order is None:
            order = sorted(self.inputs, key=lambda name: domains[name].firsts[-1])
        axes = axes_of(self.node, [domains[name] for name in order if name in self.node.names])
        key = tuple((axis.name, axis.key) for axis in axes)
        if key not in self._splits:
            self._splits[key] = split(self.node, axes, self.bands)
        return axes, self._splits[key]


def require_finite(node: Node, domains: Mapping[str, Domain]) -> None:
    for leaf in node.leaves():
        if isinstance(leaf, Variable) and domains[leaf.name].kind == "text":
            raise FormulaError(f"{leaf.name} is text, so it cannot be computed with")
        if isinstance(leaf, Variable) and domains[leaf.name].endless:
            need = (
                "a Step"
                if all(own.is_bounded for own in domains[leaf.name].intervals)
                else "a lowest and a highest number"
            )
            raise FormulaError(f"{leaf.name} has infinitely many values; to take part in this formula it needs {need}")

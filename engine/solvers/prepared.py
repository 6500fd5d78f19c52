"""What every question about a model starts from."""

import math
from functools import lru_cache

import numpy as np

from engine.cells import NO_VALUE, Cell
from engine.choices import Split
from engine.diagrams.space import Space
from engine.lowering.shape import PICKED, Shape
from engine.prices import PriceList, Prices
from engine.solvers.backend import NONE, Backend
from engine.support import bits
from engine.support.arrays import Array
from engine.support.lazy import lazy


class PreparedModel:
    """A back end, with all that no choice affects worked out once. It never changes, and threads may share it."""

    def __init__(self, space: Space, prices: Prices | None, backend: Backend, shape: Shape) -> None:
        self.space, self.prices, self.backend, self.shape = space, prices, backend, shape
        self.price_list = PriceList(space, prices) if prices else None
        self.unsplit = {name: Split(domain, ()) for name, domain in space.items()}
        self.finite_sizes = [size for split in self.unsplit.values() for size in split.finite_sizes]
        self.endless = [name for name, domain in space.items() if math.inf in domain.sizes]
        remembered = max(16, min(8192, 350_000 // max(space.widths.values())))  # some 20 MB at most
        self.split = lru_cache(remembered)(lambda name, choices: Split(space[name], choices))

    @lazy
    def extras(self) -> Array:
        """1 for each leaf that picks a value, or gives one to a characteristic that can do without."""
        extras = np.zeros(self.space.leaves, object)
        for name, domain in self.space.items():
            if domain.optional or name in self.shape.picks:
                mask = domain.mask(~Cell.of(NO_VALUE) if domain.optional else PICKED)
                extras[self.space.slices[name]] = bits.to_flags(mask, len(domain)).astype(int).tolist()
        return extras

    def possible(self, name: str) -> int:
        """The mask of classes that some variant has."""
        return bits.from_flags(self._possible[self.space.slices[name]])

    @lazy
    def _possible(self) -> Array:
        return np.asarray(self.backend.marginals(np.zeros(self.space.leaves, np.int64), {}) != NONE)

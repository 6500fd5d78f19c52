"""The solution space: all characteristics of a model, with their classes numbered end to end."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import accumulate, chain
from typing import Protocol

import numpy as np

from engine.cells import Cell, Member
from engine.diagrams.mdd import Masks, Mdd
from engine.domains import Domain, UnknownName
from engine.limits import OverBudget, blamed_on
from engine.support import bits
from engine.support.arrays import Array

MAX_SEAMS = 20_000

# One class index for each characteristic.
Assignment = dict[str, int]


class Space(Mapping[str, Domain]):
    """Domains by name. Class i of a characteristic is leaf `offsets[name] + i`; cost arrays are indexed by leaf."""

    def __init__(self, domains: Iterable[Domain]) -> None:
        listed = list(domains)
        self._domains = {domain.name: domain for domain in listed}
        if len(self._domains) != len(listed):
            raise ValueError("two characteristics have the same name")
        *starts, self.leaves = [0, *accumulate(map(len, listed))]
        self.offsets = dict(zip(self._domains, starts, strict=True))
        self.slices = {d.name: slice(start, start + len(d)) for d, start in zip(listed, starts, strict=True)}
        self.widths = {domain.name: len(domain) for domain in listed}
        self.full = {domain.name: domain.full for domain in listed}

    def __getitem__(self, name: str) -> Domain:
        try:
            return self._domains[name]
        except KeyError:
            raise UnknownName(f"there is no characteristic {name!r}") from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._domains)

    def __len__(self) -> int:
        return len(self._domains)

    def refined(self, mentions: Iterable[tuple[str, Iterable[Cell]]]) -> "Space":
        cells: dict[str, list[Cell]] = defaultdict(list)
        for name, more in mentions:
            cells[name] += more
        finer = {name: self[name].refined(listed) for name, listed in cells.items()}
        return Space((self._domains | finer).values())

    def fitted(self, sources: Sequence["Source"], more: Iterable[tuple[str, Iterable[Cell]]] = ()) -> "Space":
        """Refined so that each of the sources has a diagram over its classes."""
        space = self.refined(chain(chain.from_iterable(source.mentions() for source in sources), more))
        numbers: dict[str, set[Decimal]] = defaultdict(set)
        for source in sources:
            with blamed_on(source.name):
                for name, own in source.seams(space):
                    numbers[name].update(own)
                    if len(numbers[name]) > MAX_SEAMS:
                        raise OverBudget(f"it cuts {name} in more than {MAX_SEAMS:,} places")
        return Space(domain.divided(numbers[name]) if name in numbers else domain for name, domain in space.items())

    def flags(self, allowed: Masks) -> Array:
        """For each leaf, whether it is allowed. A characteristic without a mask allows all."""
        flags = np.ones(self.leaves, np.bool_)
        for name, mask in allowed.items():
            flags[self.slices[name]] = bits.to_flags(mask, self.widths[name])
        return flags

    def assignment(self, leaves: Iterable[int]) -> Assignment:
        """From the ascending leaves of one variant."""
        return {name: leaf - offset for (name, offset), leaf in zip(self.offsets.items(), leaves, strict=True)}

    def example(self, assignment: Assignment) -> dict[str, Member]:
        return {name: self[name].example(index) for name, index in assignment.items()}


class Source(Protocol):
    """A table or rule."""

    @property
    def name(self) -> str: ...

    @property
    def negative(self) -> bool: ...

    def mentions(self) -> Iterable[tuple[str, Iterable[Cell]]]: ...

    def seams(self, domains: Mapping[str, Domain]) -> Iterable[tuple[str, list[Decimal]]]:
        """For each characteristic, the numbers just below which a formula needs a cut."""

    def diagram(self, domains: Mapping[str, Domain]) -> Mdd: ...

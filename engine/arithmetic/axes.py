"""A characteristic as one formula sees it: finitely many positions, whose runs have bounds and masks."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

import numpy as np

from engine.arithmetic.bounds import Bounds
from engine.arithmetic.nodes import Lookup, Node, Variable
from engine.arithmetic.rationals import Rationals, choose
from engine.domains import Domain
from engine.limits import OverBudget
from engine.support import bits
from engine.support.arrays import Array
from engine.support.steps import nth

Amounts = tuple[Fraction, ...]


def amounts_by_mask(lookups: Sequence[Lookup], domain: Domain) -> dict[Amounts, int]:
    """The classes on which these lookups give each combination of amounts."""
    labelled = [(domain.full, (-1, 0))]
    for index, lookup in enumerate(lookups):
        labelled += ((domain.mask(cell), (index, entry)) for entry, (cell, _) in enumerate(lookup.amounts))
    found: dict[Amounts, int] = {}
    for mask, labels in bits.partition(pair for pair in labelled if pair[0]):
        entries = dict(sorted(labels, reverse=True))
        amounts = tuple(own.amounts[entries[i]][1] if i in entries else Fraction(0) for i, own in enumerate(lookups))
        found[amounts] = found.get(amounts, 0) | mask
    return found


class Groups:
    """For a characteristic that is only looked up: one position for all classes with the same amounts."""

    def __init__(self, domain: Domain, lookups: Sequence[Lookup]) -> None:
        groups = sorted(amounts_by_mask(lookups, domain).items())
        self.name, self.size = domain.name, len(groups)
        self.key: Hashable = tuple(amounts for amounts, _ in groups)
        self._masks = [mask for _, mask in groups]
        self._amounts: dict[Node, list[Fraction]] = {
            lookup: [amounts[index] for amounts, _ in groups] for index, lookup in enumerate(lookups)
        }

    def first_runs(self) -> Array:
        """Where the runs start that splitting begins with, and last where they stop."""
        return np.arange(self.size + 1)

    def hull(self, leaf: Node) -> Bounds:
        return Bounds(min(self._amounts[leaf]), max(self._amounts[leaf]))

    def bounds(self, leaf: Node, starts: Array, stops: Array) -> Bounds:
        return Bounds.exactly(Rationals.of(self._amounts[leaf])[starts])

    def masks(self, starts: Array, stops: Array) -> list[int]:
        runs = list(zip(starts.tolist(), stops.tolist(), strict=True))
        known = {run: bits.union(self._masks[run[0] : run[1]]) for run in set(runs)}
        return [known[run] for run in runs]

    def numbers_at(self, positions: Array) -> list[Decimal]:
        return []


class Numbered:
    """For a characteristic that is computed with: a position for each number, ascending, and then one for no value.

    It is cut into stretches, within which numbers rise by one step and lookups stay the same. Endless classes have
    no positions.
    """

    def __init__(self, domain: Domain, lookups: Sequence[Lookup]) -> None:
        self.name, self.size, self._domain = domain.name, domain.firsts[-1], domain
        if self.size >= 2**60:
            raise OverBudget(f"{domain.name} has too many values to compute with")
        self._step = domain.step or Decimal(1)
        groups = amounts_by_mask(lookups, domain).items()
        looked_up = {start: amounts for amounts, mask in groups for start, _ in bits.runs(mask)}
        self._stretches: list[tuple[int, Decimal, Amounts]] = []
        amounts: Amounts = ()
        for index in bits.members(domain.full & ~domain.seams):
            amounts = looked_up.get(index, amounts)
            if not domain.endless >> index & 1:
                low = domain.intervals[index].low if index < len(domain.intervals) else Decimal(0)
                self._stretches.append((domain.firsts[index], low, amounts))
        self.key: Hashable = (self.size, self._step, *self._stretches)
        self._firsts = np.array([first for first, _, _ in self._stretches], np.int64)
        self._lows = Rationals.of([Fraction(low) for _, low, _ in self._stretches])
        self._amounts: dict[Node, list[Fraction]] = {
            lookup: [own[index] for _, _, own in self._stretches] for index, lookup in enumerate(lookups)
        }
        self._numbers = domain.firsts[len(domain.intervals)]

    def first_runs(self) -> Array:
        return np.unique([0, self._numbers, self.size])

    def hull(self, leaf: Node) -> Bounds:
        if isinstance(leaf, Variable):
            ends = self.numbers_at(np.array([0, self._numbers - 1])) if self._numbers else []
            amounts = [*map(Fraction, ends), *([Fraction(0)] if self.size > self._numbers else [])]
        else:
            amounts = self._amounts[leaf]
        return Bounds(min(amounts), max(amounts))

    def bounds(self, leaf: Node, starts: Array, stops: Array) -> Bounds:
        first, last = self._stretch(starts), self._stretch(stops - 1)
        if isinstance(leaf, Variable):
            step = Fraction(self._step)
            low = self._lows[first] + Rationals(starts - self._firsts[first]) * step
            if (stops - starts == 1).all():
                return Bounds.exactly(low)
            return Bounds(low, self._lows[last] + Rationals(stops - 1 - self._firsts[last]) * step)
        own, hull = Rationals.of(self._amounts[leaf])[first], self.hull(leaf)
        changes = np.cumsum([0, *(a != b for a, b in pairwise(self._amounts[leaf]))])
        same = changes[first] == changes[last]
        return Bounds(choose(same, own, hull.low), choose(same, own, hull.high))

    def _stretch(self, positions: Array) -> Array:
        return self._firsts.searchsorted(positions, "right") - 1

    def masks(self, starts: Array, stops: Array) -> list[int]:
        firsts, finite = np.array(self._domain.firsts), ~self._domain.endless
        runs = zip(
            (firsts.searchsorted(starts, "right") - 1).tolist(), firsts.searchsorted(stops).tolist(), strict=True
        )
        return [bits.span(start, stop) & finite for start, stop in runs]

    def numbers_at(self, positions: Array) -> list[Decimal]:
        positions = positions[positions < self._numbers]
        stretches = (self._stretches[index] for index in self._stretch(positions).tolist())
        pairs = zip(stretches, positions.tolist(), strict=True)
        return [nth(low, self._step, position - first) for (first, low, _), position in pairs]


Axis = Groups | Numbered


def axes_of(node: Node, domains: Sequence[Domain]) -> list[Axis]:
    """Groups first, then numbers, each in the order given: bounds are tight once only numbers are open."""
    computed = {leaf.name for leaf in node.leaves() if isinstance(leaf, Variable)}
    lookups: dict[str, dict[Lookup, None]] = {domain.name: {} for domain in domains}
    for leaf in node.leaves():
        if isinstance(leaf, Lookup):
            lookups[leaf.name][leaf] = None
    groups = [Groups(domain, list(lookups[domain.name])) for domain in domains if domain.name not in computed]
    return [*groups, *(Numbered(domain, list(lookups[domain.name])) for domain in domains if domain.name in computed)]

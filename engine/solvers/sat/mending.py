"""Carrying a new choice into a variant that is already known, without asking the solver."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from engine.diagrams.constraints import Constraint
from engine.diagrams.space import Space
from engine.support.arrays import Array

_MAX_CHECKS = 100  # of constraints; beyond that the solver is quicker


class Mender:
    """A variant is an array of its leaves, one for each characteristic."""

    def __init__(self, space: Space, constraints: Sequence[Constraint]) -> None:
        self._places = {name: place for place, name in enumerate(space)}
        self._offsets = list(space.offsets.values())
        self._touching: dict[int, list[Constraint]] = defaultdict(list)
        for constraint in constraints:
            for name in constraint.columns:
                self._touching[self._places[name]].append(constraint)

    def mended(self, variant: Array, model: Array, places: Iterable[int]) -> Array | None:
        """`variant` with the leaves of `model` at these places, and in every constraint that this breaks.

        `None` if that spreads too far.
        """
        variant, waiting, checks = np.array(variant), list(places), 0
        variant[waiting] = model[waiting]
        while waiting:
            touching = self._touching.get(waiting.pop(), ())
            checks += len(touching)
            if checks > _MAX_CHECKS:
                return None
            for constraint in touching:
                own = [self._places[name] for name in constraint.columns]
                row = [int(variant[place]) - self._offsets[place] for place in own]
                if constraint.listed.has(row) == constraint.negative:
                    waiting += (place for place in own if variant[place] != model[place])
                    variant[own] = model[own]
        return variant

"""Column orders for a VDD: Haag's preferred heuristic (2016, section 5), and a search for a better one."""

import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from engine.diagrams.links import Links
from engine.diagrams.mdd import Mdd
from engine.limits import OverBudget

Order = Literal["preferred", "natural", "best"]


def in_order(mdd: Mdd, natural: Sequence[str], order: Order, seconds: float = 1.0) -> Mdd:
    if order == "natural":
        return mdd.reordered(natural)
    preferred = mdd.reordered(sorted(natural, key=lambda name: mdd.used[name].bit_count()))
    if order == "preferred":
        return preferred
    if order != "best":
        raise ValueError(f"unknown column order {order!r}")
    deadline = time.monotonic() + seconds
    best = _sifted(preferred, deadline)
    with suppress(OverBudget):
        if time.monotonic() < deadline:
            best = min(best, _sifted(mdd.reordered(natural), deadline), key=_size)
    return best


def _size(mdd: Mdd) -> int:
    return len(Links.of(mdd, merged=True))


def _sifted(best: Mdd, deadline: float) -> Mdd:
    """Rudell's sifting: move each column through every position and keep the best, until nothing improves."""
    smallest, improved = _size(best), True
    while improved:
        improved = False
        for name in best.columns:
            start, position = best, best.columns.index(name)
            for levels in (range(position, len(best.columns) - 1), range(position - 1, -1, -1)):
                trial = start
                for level in levels:
                    if time.monotonic() >= deadline:
                        return best
                    trial = trial.swapped(level)
                    if (size := _size(trial)) < smallest:
                        best, smallest, improved = trial, size, True
                    elif size > 4 * smallest:
                        break
    return best

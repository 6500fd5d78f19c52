"""Array helpers shared by the join and the passes."""

from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


@cache
def _multipliers(size: int) -> Array:
    return np.random.default_rng(0).integers(1, 2**63, size, dtype=np.int64)


def distinct_rows(rows: Array) -> tuple[Array, Array]:
    """Return the distinct rows of a matrix, and for each row its index among them."""
    count, width = rows.shape
    if count <= 1 or width == 0:
        return rows[:1], np.zeros(count, np.intp)
    hashes = rows @ _multipliers(1 << width.bit_length())[:width]
    order = hashes.argsort()
    hashes = hashes[order]
    opens = np.ones(count, np.bool_)
    opens[1:] = hashes[1:] != hashes[:-1]
    index = np.empty(count, np.intp)
    index[order] = opens.cumsum() - 1
    distinct = rows[order[opens]]
    if np.array_equal(distinct[index], rows):
        return distinct, index
    # Two different rows share a hash. Comparing whole rows is slower and always right.
    distinct, index = np.unique(rows, axis=0, return_inverse=True)
    return distinct, index.ravel()


def run_starts(keys: Array) -> Array:
    """Return where each run of equal keys begins."""
    opens = np.ones(len(keys), np.bool_)
    opens[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(opens)


def distinct_runs(items: Array, starts: Array) -> tuple[list[Array], Array]:
    """Cut `items` at `starts`; return the distinct runs, and for each run its index among them."""
    items = np.ascontiguousarray(items)
    data, step = items.tobytes(), items[:1].nbytes
    bounds = [*(starts * step).tolist(), len(data)]
    seen: dict[bytes, int] = {}
    index = [seen.setdefault(data[a:b], len(seen)) for a, b in pairwise(bounds)]
    runs = [np.frombuffer(run, items.dtype).reshape(-1, *items.shape[1:]) for run in seen]
    return runs, np.array(index, np.intp)


def spread(starts: Array, stops: Array) -> tuple[Array, Array]:
    """All numbers of these ranges end to end, and for each the position of its range."""
    lengths = stops - starts
    owners = np.repeat(np.arange(len(starts)), lengths)
    return np.arange(len(owners)) + (stops - lengths.cumsum())[owners], owners


def joined_runs(owners: Array, starts: Array, stops: Array, targets: Array) -> tuple[Array, Array, Array, Array]:
    """Join sorted runs that touch, and have the same owner and target."""
    opens = np.ones(len(owners), np.bool_)
    opens[1:] = (owners[1:] != owners[:-1]) | (starts[1:] != stops[:-1]) | (targets[1:] != targets[:-1])
    return owners[opens], starts[opens], stops[np.roll(opens, -1)], targets[opens]

"""Sets of small integers, held as the bits of an int and called masks."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T", bound=Hashable)


# With more values than this, work goes by runs of neighbouring values instead of one by one.
WIDE = 64
_FEW_MASKS = 24


def members(mask: int) -> Iterator[int]:
    if mask.bit_count() > WIDE:
        yield from np.flatnonzero(to_flags(mask, mask.bit_length())).tolist()
        return
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def runs(mask: int) -> Iterator[tuple[int, int]]:
    """Yield the start and stop of each run of neighbouring members."""
    ends = members(mask ^ mask << 1)
    return zip(ends, ends, strict=True)


def span(start: int, stop: int) -> int:
    return (1 << stop) - (1 << start)


def first(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def union(masks: Iterable[int]) -> int:
    total = 0
    for mask in masks:
        total |= mask
    return total


def of(members: Collection[int]) -> int:
    """It is quick for many members that are large but close together."""
    low, mask = min(members, default=0), 0
    for member in members:
        mask |= 1 << member - low
    return mask << low


def to_flags(mask: int, width: int) -> NDArray[np.bool_]:
    packed = np.frombuffer(mask.to_bytes((width + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=width, bitorder="little").view(np.bool_)


def from_flags(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def partition(labelled: Iterable[tuple[int, T]]) -> list[tuple[int, list[T]]]:
    """Cut overlapping masks into disjoint ones, each with the labels of all masks that cover it, maybe repeated."""
    labels: dict[int, list[T]] = {}
    for mask, label in labelled:
        labels.setdefault(mask, []).append(label)
    if len(labels) > _FEW_MASKS and union(labels).bit_count() > WIDE:
        return _swept(labels)
    parts: list[tuple[int, list[T]]] = []
    covered = 0
    # Narrow masks go first: they seldom overlap, and a mask that overlaps nothing needs no scan.
    for mask in sorted(labels, key=int.bit_count):
        shared, new = mask & covered, labels[mask]
        for index in range(len(parts) if shared else 0):
            part, old = parts[index]
            if common := part & shared:
                parts[index] = (common, old + new)
                if common != part:
                    parts.append((part ^ common, old))
                shared ^= common
                if not shared:
                    break
        if fresh := mask & ~covered:
            parts.append((fresh, new))
            covered |= fresh
    return parts


def _swept(labels: dict[int, list[T]]) -> list[tuple[int, list[T]]]:
    """The same partition in one pass over the places where a mask starts or stops."""
    changes: dict[int, list[tuple[list[T], int]]] = defaultdict(list)
    for mask, own in labels.items():
        for start, stop in runs(mask):
            changes[start].append((own, 1))
            changes[stop].append((own, -1))
    covering: dict[T, int] = {}
    parts: dict[frozenset[T], int] = defaultdict(int)
    for start, stop in pairwise(sorted(changes)):
        for own, change in changes[start]:
            for label in own:
                covering[label] = covering.get(label, 0) + change
                if not covering[label]:
                    del covering[label]
        if covering:
            parts[frozenset(covering)] |= span(start, stop)
    return [(mask, list(own)) for own, mask in parts.items()]

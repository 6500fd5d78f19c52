"""Sets of small integers, held as the bits of an int and called masks."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def first(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def union(masks: Iterable[int]) -> int:
    total = 0
    for mask in masks:
        total |= mask
    return total


def to_flags(mask: int, width: int) -> NDArray[np.bool_]:
    packed = np.frombuffer(mask.to_bytes((width + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=width, bitorder="little").view(np.bool_)


def from_flags(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def partition(labelled: Iterable[tuple[int, T]]) -> list[tuple[int, list[T]]]:
    """Cut overlapping masks into disjoint ones, each with the labels of all masks that cover it."""
    labels: dict[int, list[T]] = {}
    for mask, label in labelled:
        labels.setdefault(mask, []).append(label)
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

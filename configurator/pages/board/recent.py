"""A cache that all boards of a process share, so that its memory does not grow with their number."""

from collections import deque
from collections.abc import Hashable
from threading import Lock
from typing import Generic, TypeVar

T = TypeVar("T")


class Recent(Generic[T]):
    """The oldest entries go when the sizes of all add up to more than `room`. Threads may share it."""

    def __init__(self, room: int) -> None:
        self._room, self._used, self._lock = room, 0, Lock()
        self._entries: dict[Hashable, T] = {}
        self._sizes: deque[tuple[Hashable, int]] = deque()
        self.get = self._entries.get

    def make_room_for(self, size: int) -> None:
        self._room = max(self._room, size)

    def put(self, key: Hashable, entry: T, size: int = 1) -> None:
        with self._lock:
            if key in self._entries:
                return
            self._entries[key] = entry
            self._sizes.append((key, size))
            self._used += size
            while self._used > self._room:
                oldest, freed = self._sizes.popleft()
                del self._entries[oldest]
                self._used -= freed

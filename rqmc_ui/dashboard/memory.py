"""What the server remembers for all its users, within a bound."""

import contextlib
import pickle
import threading
from collections.abc import Hashable
from typing import Generic, TypeVar

from cachetools import LRUCache

T = TypeVar("T")

_OVERHEAD = 4096  # Bytes. Even the smallest value comes with a key, and objects around it.


class Memory(Generic[T]):
    """Once it is full, it forgets what was used longest ago."""

    def __init__(self, megabytes: int) -> None:
        self._kept: LRUCache[Hashable, tuple[T, int]]
        self._kept = LRUCache(megabytes * 2**20, lambda entry: entry[1])
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> T | None:
        with self._lock:
            return self._kept.get(key, (None,))[0]

    def keep(self, key: Hashable, value: T) -> T:
        size = _OVERHEAD + len(pickle.dumps((key, value)))  # A key may hold an uploaded file.
        with self._lock, contextlib.suppress(ValueError):  # It may be too large to keep.
            self._kept[key] = value, size
        return value

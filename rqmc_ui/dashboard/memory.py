"""What the server remembers for all its users, within a bound."""

import contextlib
import io
import pickle
import threading
from collections.abc import Hashable
from typing import Generic, TypeVar

from cachetools import LRUCache

from rqmc_ui.kit.models import ModelFunction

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
        size = _OVERHEAD + _size((key, value))  # A key may hold an uploaded file.
        with self._lock, contextlib.suppress(ValueError):  # It may be too large to keep.
            self._kept[key] = value, size
        return value

    def forget_all(self) -> None:
        with self._lock:
            self._kept.clear()


class _Measuring(pickle.Pickler):
    """A user's model may not pickle, and is kept anyway."""

    def persistent_id(self, thing: object) -> str | None:
        return "model" if isinstance(thing, ModelFunction) else None


def _size(thing: object) -> int:
    _Measuring(written := io.BytesIO()).dump(thing)
    return written.tell()

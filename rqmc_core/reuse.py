"""Keeping work beneath the experiments, so that a related one computes only what is new.

Nothing is kept unless a caller offers a store, as the dashboard does. A user's function might
change between two calls from Python, and only the caller can know that it has not.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol, TypeVar

T = TypeVar("T")


class Store(Protocol):
    """It may forget anything at any time."""

    def get(self, key: Hashable) -> Any: ...

    def keep(self, key: Hashable, value: Any) -> Any: ...


_store: ContextVar[Store | None] = ContextVar("store", default=None)


@contextmanager
def keeping(store: Store) -> Iterator[None]:
    token = _store.set(store)
    try:
        yield
    finally:
        _store.reset(token)


def recalled(key: Hashable) -> Any:
    """What was kept under this key, or None."""
    store = _store.get()
    return None if store is None else store.get(key)


def keep(key: Hashable, value: T) -> T:
    if (store := _store.get()) is not None:
        store.keep(key, value)
    return value


def once(key: Hashable, make: Callable[[], T]) -> T:
    """What was kept under this key, or else what `make` returns. It must not be changed."""
    known = recalled(key)
    return keep(key, make()) if known is None else known

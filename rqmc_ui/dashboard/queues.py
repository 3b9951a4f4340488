"""Sharing one server: few experiments run at once, which bounds the memory that they take.

Work so long that its user was asked first has a lane of its own, so it can never fill the quick
one. It also gives way while anything is in the quick lane.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_PAUSE = 0.2  # Seconds. Between pauses, a page sees whether its controls have changed.


class Lane:
    """So many at once, and the rest in the order in which they came."""

    def __init__(self, places: int) -> None:
        self._places, self._changed = places, threading.Condition()
        self._queue: list[object] = []

    @contextmanager
    def place(self, waiting: Callable[[], object]) -> Iterator[None]:
        """`waiting` is called now and then until there is one. By raising it leaves the queue."""
        ticket = object()
        with self._changed:
            self._queue.append(ticket)
        try:
            while not self._soon(lambda: ticket in self._queue[: self._places]):
                waiting()
            yield
        finally:
            with self._changed:
                self._queue.remove(ticket)
                self._changed.notify_all()

    def give_way(self) -> None:
        """Pause if this lane is in use, but never for long."""
        self._soon(lambda: not self._queue)

    def _soon(self, condition: Callable[[], bool]) -> bool:
        with self._changed:
            return self._changed.wait_for(condition, _PAUSE)


QUICK, LONG = Lane(3), Lane(2)

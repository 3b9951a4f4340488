"""The one thread pool that all computations, from all browser tabs, share."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

Task = TypeVar("Task")
Result = TypeVar("Result")

CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

_NAME = "rqmc-worker"


def _start_pool() -> None:
    global _pool
    _pool = ThreadPoolExecutor(CORES, thread_name_prefix=_NAME)


# glibc gives freed memory back to the system unless it has seen larger blocks freed. Showing it
# one spares every task the page faults of its temporary arrays.
np.empty(2**23, dtype=np.uint8)

_pool: ThreadPoolExecutor
_start_pool()
if hasattr(os, "register_at_fork"):  # A forked child inherits the pool but not its threads.
    os.register_at_fork(after_in_child=_start_pool)


def in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int | None = None
) -> Iterator[Result]:
    """Yield `work(task)` for each task, computed on up to `threads` threads.

    Few tasks are queued at a time, so callers take turns, and one that stops iterating
    leaves almost nothing running.
    """
    threads = min(threads or CORES, CORES)
    # A worker that waited for other workers could wait for ever.
    if threads == 1 or threading.current_thread().name.startswith(_NAME):
        yield from map(work, tasks)
        return
    yield from submitted(_pool, work, tasks, 3 * CORES if threads == CORES else threads)


def submitted(
    executor: Executor, work: Callable[[Task], Result], tasks: Iterable[Task], window: int
) -> Iterator[Result]:
    """In order, with so many under way. Stopping early cancels those not yet begun."""
    pending: deque[Future[Result]] = deque()
    try:
        for task in tasks:
            pending.append(executor.submit(work, task))
            if len(pending) == window:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()

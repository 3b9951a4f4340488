"""Timing, and rows of results against their targets."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")

A_SECOND = 1.25  # What counts as "about a second".
_ROUNDS = 7
_ENOUGH_SECONDS = 10


def with_progress(steps: Iterable[T], label: str) -> Iterable[T]:
    """With a bar on standard error, which leaves the tables on standard output clean."""
    return tqdm(steps, label, leave=False)


def fastest(*contenders: Callable[[], object]) -> list[float]:
    """Each contender's best time in seconds. They take turns, so drift hits all alike."""
    best = [float("inf")] * len(contenders)
    deadline = time.perf_counter() + _ENOUGH_SECONDS
    for _ in range(_ROUNDS):
        if time.perf_counter() > deadline:
            break
        for k, contender in enumerate(contenders):
            began = time.perf_counter()
            contender()
            best[k] = min(best[k], time.perf_counter() - began)
    return best


@dataclass(frozen=True)
class Row:
    cells: Sequence[str]
    met: bool


def show(title: str, header: Sequence[str], rows: Sequence[Row]) -> bool:
    """Print a Markdown table, and say whether every target in it was met."""
    print(f"\n## {title}\n")
    lines = [[*row.cells, "yes" if row.met else "NO"] for row in rows]
    for line in ([*header, "Met"], ["---"] * (len(header) + 1), *lines):
        print("| " + " | ".join(line) + " |", flush=True)
    return all(row.met for row in rows)

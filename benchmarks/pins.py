"""What pins add to a redraw in the browser. A pinned case is not computed again."""

import statistics
from typing import Any
from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from benchmarks import feel, servers
from benchmarks.report import Row, show, with_progress
from rqmc_ui.kit.framework import pins
from rqmc_ui.topics import GROUPS, TOPICS
from tools.browsing import launched

_LIMIT = 1.5
_PINNED_SEED = 1000  # Pinned cases take seeds that the steps do not reach.
_SETTLED = {"coverage": {"cell": "64x5"}}  # The Pin button fixes the cell in the same way.
_COUNTS = 0, 1, pins.MOST_PINS
_ROUNDS = 2


def _query(address: str, count: int, round_: int) -> str:
    """Write the query of a default view with so many pins, and with seeds that are its own."""
    settled = _SETTLED.get(address, {})
    pinned = (pins.written(settled | {"seed": str(_PINNED_SEED + k)}) for k in range(count))
    seed = 100 * (count + 1) + 20 * round_
    return urlencode({**settled, "seed": seed, pins.PIN.name: " ".join(pinned)})


def _medians(browser: Any, url: str, address: str) -> list[float]:
    """Time a redraw for a new seed, with each number of pins. Return the median seconds."""
    turns: list[tuple[float, ...]] = []
    for round_ in range(_ROUNDS):
        urls = (f"{url}/{address}?{_query(address, count, round_)}" for count in _COUNTS)
        # The tabs take turns, and so share any slowness. The first step only warms them up.
        _, *steps = zip(*(feel.changes(browser, one) for one in urls), strict=True)
        turns += steps[: len(steps) // 2]  # The later steps go back to settings seen before.
    return list(map(statistics.median, zip(*turns, strict=True)))


def main() -> bool:
    rows = []
    with sync_playwright() as playwright, servers.ours(RQMC_PRECOMPILE="0") as server:
        browser = launched(playwright)
        for address in with_progress(GROUPS["Experiments"], "Pins"):
            plain, *pinned = _medians(browser, server.url, address)
            cells = (f"{1000 * seconds:.0f} ({seconds / plain:.2f}×)" for seconds in pinned)
            met = max(pinned) <= _LIMIT * plain
            rows.append(Row((TOPICS[address].title, f"{1000 * plain:.0f}", *cells), met))
    header = "Page", "No pins", f"One pin, ≤ {_LIMIT:g}×", f"Three pins, ≤ {_LIMIT:g}×"
    return show("Redrawing for a new setting, with pins, median milliseconds", header, rows)

"""What the dashboard's kept replicates save when a study grows, or is looked at differently."""

import itertools
import statistics
import time
from urllib.parse import parse_qsl

from benchmarks import pages
from benchmarks.report import Row, show, with_progress
from rqmc_ui.topics import TOPICS

_OPTION = "integrand=asian_option&s=20&path=pca&sampler=lattice-shift"
_SLOPES = f"convergence?{_OPTION}&m=64-8192&r=500"
_MAP = f"coverage?{_OPTION}&m=64-512&r=5+10&mode=fresh&trials=2000"
# A link, its change, and the share of the replicates' work that is new.
_CHANGES = {
    "Raising r from 500 to 1000": (_SLOPES, "r=1000", 1 / 2),
    "Widening m from 2¹³ to 2¹⁴": (_SLOPES, "m=64-16384", 1 / 2),
    "Adding a sampler": (_SLOPES, "sampler=lattice-shift+lattice-shift-baker", 1 / 3),
    "Changing the level": (_MAP, "level=90", 0),
    "Changing the method": (_MAP, "method=normal", 0),
}
_ROUNDS = 3
_OVERHEAD = 0.15  # Of the time afresh: for statistics, charts and noise.
_seeds = itertools.count(1)


def _seconds(address: str, *queries: dict[str, str]) -> float:
    """The server's time for the last of these, all at one new seed."""
    app, seed = pages.opened(TOPICS[address]), str(next(_seeds))
    for query in queries:
        app.query_params.update(query, seed=seed)
        began = time.perf_counter()
        pages.redraw(app, anew=False)
    return time.perf_counter() - began


def _afresh_and_after(link: str, change: str) -> tuple[float, float]:
    address, _, query = link.partition("?")
    first, changed = dict(parse_qsl(query)), dict(parse_qsl(f"{query}&{change}"))
    return _seconds(address, changed), _seconds(address, first, changed)


def main() -> bool:
    rows = []
    for name, (link, change, new) in with_progress(_CHANGES.items(), "Changes"):
        rounds = [_afresh_and_after(link, change) for _ in range(_ROUNDS)]
        afresh, after = map(statistics.median, zip(*rounds, strict=True))
        cells = f"{afresh:.2f}", f"{after:.2f}", f"{after / afresh:.2f}", f"{new:.2f}"
        rows.append(Row((name, *cells), after / afresh <= new + _OVERHEAD))
    header = "Change", "Afresh", "After the first view", "Ratio", "Share that is new"
    return show("Reusing replicates, in seconds", header, rows)

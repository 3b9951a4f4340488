from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.discrepancy import exact, search
from rqmc_core.progress import Progress, silent

EXACT_EFFORT = 2 * 10**9
"""About a second's work: N = 63,000 in two dimensions, 2200 in three, 170 in five."""


@dataclass(frozen=True)
class StarDiscrepancy:
    value: float
    exact: bool
    """If False, `value` is a lower bound: the worst that a search found."""
    corner: tuple[float, ...]
    """The worst box reaches from the origin to here."""
    closed: bool
    """True: with its boundary it holds too many points. False: without, it holds too few."""
    count: int
    """The points that it holds."""

    @property
    def volume(self) -> float:
        return float(np.prod(self.corner))


def star_discrepancy(
    points: ArrayLike,
    *,
    effort: float = EXACT_EFFORT,
    restarts: int = search.RESTARTS,
    progress: Progress = silent,
) -> StarDiscrepancy:
    """D* = sup |share of the points in a box at the origin − its volume|, for (N, s) points.

    Exact if `effort` covers trying all C(N + s, s) boxes that could be the worst; otherwise a
    lower bound from a search with so many `restarts`.

    >>> lattice = np.outer(np.arange(8), [1, 3]) % 8 / 8
    >>> star_discrepancy(lattice).value
    0.25
    """
    u = checks.unit_points(points)
    n, s = u.shape
    is_exact = s == 1 or exact.effort(n, s) <= effort
    corners: Iterable[Floats]
    if s == 1:
        line = np.sort(u, axis=0)
        corners = [line[np.argmax(np.abs(line[:, 0] - (np.arange(n) + 0.5) / n))]]
    elif is_exact:
        corners = exact.candidates(u, progress)
    else:
        corners = search.candidates(u, checks.whole("Restarts", restarts, 1), progress)

    columns = np.ascontiguousarray(u.T)

    def measure(corner: Floats, closed: bool) -> StarDiscrepancy:
        within = np.less_equal if closed else np.less
        count = int(within(columns, corner[:, None]).all(axis=0).sum())
        excess = count / n - float(corner.prod())
        value = excess if closed else -excess
        return StarDiscrepancy(value, is_exact, tuple(corner.tolist()), closed, count)

    boxes = (measure(corner, closed) for corner in corners for closed in (True, False))
    return max(boxes, key=lambda box: box.value)

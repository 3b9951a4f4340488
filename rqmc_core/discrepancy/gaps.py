"""The gap between a box's share of the points and its area, for a grid of boxes in the plane."""

from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Floats, Integers
from rqmc_core.describing import summary
from rqmc_core.discrepancy.star import StarDiscrepancy

_EVEN_STOPS, _POINT_STOPS = 100, 128


@dataclass(frozen=True, eq=False)
class BoxGaps:
    points: Floats
    worst: StarDiscrepancy
    across: Floats
    up: Floats
    """The corners' coordinates: even steps, those of points, and those of the worst box."""
    counts: Integers
    """By [up, across]. Points on the edge count if that widens the gap."""
    gaps: Floats
    """The share of the points less the area."""

    __repr__ = summary


def gaps_of(points: Floats, worst: StarDiscrepancy) -> BoxGaps:
    even = np.arange(_EVEN_STOPS + 1) / _EVEN_STOPS
    across, up = (
        np.unique(np.r_[even, points[:_POINT_STOPS, j], worst.corner[j]]) for j in range(2)
    )

    def held(within: np.ufunc) -> Integers:
        below, left = within(points[:, 1], up[:, None]), within(points[:, 0], across[:, None])
        return (below.astype(float) @ left.T.astype(float)).astype(np.int64)

    with_edge, without = held(np.less_equal), held(np.less)
    expected = len(points) * np.outer(up, across)
    counts = np.where(with_edge - expected > expected - without, with_edge, without)
    return BoxGaps(points, worst, across, up, counts, (counts - expected) / len(points))

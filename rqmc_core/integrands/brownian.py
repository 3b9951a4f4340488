"""Ways to make a Brownian path at s equally spaced dates from s normals, for unit steps."""

import math
from collections import deque

import numpy as np

from rqmc_core.arrays import Floats

PATHS = {"cholesky": "Cholesky", "pca": "PCA", "bridge": "Bridge"}


def matrix(path: str, s: int) -> Floats:
    """A with A·Aᵀ = (min(i, j)): the path is A times the normals."""
    if path == "pca":
        return _principal_components(s)
    rows = np.zeros((s + 1, s))
    for j, (date, left, right, from_left, from_right, deviation) in enumerate(steps(path, s)):
        rows[int(date)] = from_left * rows[int(left)] + from_right * rows[int(right)]
        rows[int(date), j] = deviation
    return rows[1:]


def steps(path: str, s: int) -> Floats:
    """For the two ways that take a date at a time."""
    return _forward_steps(s) if path == "cholesky" else _bridge_steps(s)


def _principal_components(s: int) -> Floats:
    """A with A·Aᵀ = (min(i, j)), columns by decreasing variance, from the known eigenvectors."""
    angles = (2 * np.arange(1, s + 1) - 1) * math.pi / (2 * s + 1)
    return np.sin(np.outer(np.arange(1, s + 1), angles)) / (
        math.sqrt(2 * s + 1) * np.sin(angles / 2)
    )


def _forward_steps(s: int) -> Floats:
    """Rows (date, left, right, weight of left, weight of right, deviation), for unit steps."""
    return np.array([(j + 1, j, 0, 1, 0, 1) for j in range(s)], dtype=float)


def _bridge_steps(s: int) -> Floats:
    """The same rows for the last date, then for the midpoint of each gap, widest gaps first."""
    steps: list[tuple[float, ...]] = [(s, 0, 0, 0, 0, math.sqrt(s))]
    gaps = deque([(0, s)])
    while gaps:
        left, right = gaps.popleft()
        if right - left > 1:
            date = (left + right) // 2
            share = (date - left) / (right - left)
            steps.append((date, left, right, 1 - share, share, math.sqrt(share * (right - date))))
            gaps += [(left, date), (date, right)]
    return np.array(steps)

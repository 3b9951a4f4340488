"""The slope of log σ_m against log m."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rqmc_core.stats.estimate import Z95


@dataclass(frozen=True)
class Slope:
    value: float
    margin: float
    """Half the width of its 95 % interval."""
    intercept: float

    def at(self, m: float) -> float:
        return math.exp(self.intercept + self.value * math.log(m))


def fit(m: ArrayLike, sigma: ArrayLike, relative_error: ArrayLike) -> Slope:
    """Least squares through two or more independent estimates.

    The margin is the larger of two: the one that simulation noise implies, and the one that the
    scatter about the line implies. The second grows when σ_m is no clean power of m.
    """
    x, y = np.log(np.asarray(m, dtype=float)), np.log(np.asarray(sigma, dtype=float))
    weights = (x - x.mean()) / (len(x) * x.var())
    slope = weights @ y
    intercept = y.mean() - slope * x.mean()
    margin = Z95 * np.linalg.norm(weights * np.asarray(relative_error, dtype=float))
    if freedom := len(x) - 2:
        scatter = np.linalg.norm(y - intercept - slope * x) / math.sqrt(freedom)
        margin = max(margin, special.stdtrit(freedom, 0.975) * scatter * np.linalg.norm(weights))
    return Slope(float(slope), float(margin), float(intercept))

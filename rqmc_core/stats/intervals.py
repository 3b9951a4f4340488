"""Confidence intervals for μ from r replicates."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError

BERRY_ESSEEN_CONSTANT = 0.4748
"""For independent, identically distributed terms (Shevtsova, 2011)."""


class Samples:
    """Many samples of r replicates, one per row. Methods share what they need of them."""

    def __init__(self, values: Floats) -> None:
        self.r = values.shape[1]
        # Measured from each row's first value, equal replicates have a variance of exactly 0.
        self._deviations = values - values[:, :1]
        offset = np.einsum("ij->i", self._deviations) / self.r
        self._deviations -= offset[:, None]
        self.mean = values[:, 0] + offset

    @cached_property
    def variance(self) -> Floats:
        return np.einsum("ij,ij->i", self._deviations, self._deviations) / (self.r - 1)

    @cached_property
    def standard_error(self) -> Floats:
        return np.sqrt(self.variance / self.r)

    @cached_property
    def third_moment(self) -> Floats:
        """β, the mean absolute cubed deviation."""
        d = self._deviations
        return np.einsum("ij,ij,ij->i", d, d, np.abs(d)) / self.r

    def around_mean(self, half_width: Floats) -> tuple[Floats, Floats]:
        return self.mean - half_width, self.mean + half_width


def _normal(samples: Samples, level: float) -> tuple[Floats, Floats]:
    return samples.around_mean(special.ndtri((1 + level) / 2) * samples.standard_error)


def _student(samples: Samples, level: float) -> tuple[Floats, Floats]:
    quantile = special.stdtrit(samples.r - 1, (1 + level) / 2)
    return samples.around_mean(quantile * samples.standard_error)


def _berry_esseen(samples: Samples, level: float) -> tuple[Floats, Floats]:
    variance = np.where(samples.variance > 0, samples.variance, math.inf)
    widening = BERRY_ESSEEN_CONSTANT * samples.third_moment / (variance * samples.r)
    low, high = _normal(samples, level)
    return low - widening, high + widening


@dataclass(frozen=True)
class Method:
    label: str
    limits: Callable[[Samples, float], tuple[Floats, Floats]]


METHODS = {
    "normal": Method("Normal", _normal),
    "student": Method("Student", _student),
    "berry_esseen": Method("Berry–Esseen", _berry_esseen),
}


def checked_method(method: str) -> str:
    return checks.one_of("The interval method", method, METHODS)


def checked_level(level: float) -> float:
    return checks.real("The confidence level", level, above=0, below=1)


def interval(x: ArrayLike, method: str = "student", level: float = 0.95) -> tuple[float, float]:
    """(low, high): a confidence interval for the mean of the replicates x.

    - "normal": mean ± z·σ/√r.
    - "student": the same with Student's quantile on r − 1 degrees of freedom.
    - "berry_esseen": the normal interval widened by C·β/(σ²r) on each side (Tuffin, 2004, §5).
      This is a heuristic with no guarantee.

    Equal replicates give an interval of zero width.

    >>> low, high = interval([0.98, 1.03, 1.01, 0.99], method="student")
    >>> print(f"{low:.3f} {high:.3f}")
    0.967 1.038
    """
    method, level = checked_method(method), checked_level(level)
    values = checks.finite_array("The array of replicates", x)
    if values.ndim > 1:
        raise InputError(
            f"The replicates have shape {values.shape}. Pass a flat list of r numbers."
        )
    if values.size < 2:
        raise InputError(
            f"An interval cannot be made from r = {values.size}: the variance is unknown. "
            "Use at least 2 replicates."
        )
    # A power of two rescales exactly, and keeps the cubes from overflowing or vanishing.
    exponent = math.frexp(np.abs(values).max())[1]
    low, high = METHODS[method].limits(Samples(np.ldexp(values, -exponent)[None]), level)
    return float(np.ldexp(low[0], exponent)), float(np.ldexp(high[0], exponent))

"""What every interval method is given: samples of replicates, and the terms to meet."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.progress import Progress, silent

Limits = tuple[Floats, Floats]
"""The low and the high end, for each sample."""

RESAMPLES = 1000


def covers(limits: Limits, target: Floats | float) -> np.ndarray:
    return (limits[0] <= target) & (target <= limits[1])


@dataclass(frozen=True)
class Terms:
    level: float
    bounds: tuple[float, float] = (-math.inf, math.inf)
    resamples: int = RESAMPLES
    seed: int = 0
    progress: Progress = silent

    @property
    def tail(self) -> float:
        """The share of intervals that may miss on each side."""
        return (1 - self.level) / 2


class Samples:
    """Many samples of r replicates, one per row. Methods share what they need of them.

    A sample whose standard deviation is within `tie` is taken to have none.
    """

    def __init__(self, values: Floats, tie: float = 0.0) -> None:
        self._values, self.r = values, values.shape[1]
        # Measured from each row's first value, equal replicates have a variance of exactly 0.
        self.deviations = values - values[:, :1]
        offset = np.einsum("ij->i", self.deviations) / self.r
        self.deviations -= offset[:, None]
        self.mean = values[:, 0] + offset
        if tie and (is_tied := self.variance <= tie * tie).any():
            self.deviations[is_tied] = self.variance[is_tied] = 0.0

    @cached_property
    def ordered(self) -> Floats:
        return np.sort(self._values, axis=1)

    @cached_property
    def median(self) -> Floats:
        return (self.ordered[:, (self.r - 1) // 2] + self.ordered[:, self.r // 2]) / 2

    @cached_property
    def variance(self) -> Floats:
        return np.einsum("ij,ij->i", self.deviations, self.deviations) / (self.r - 1)

    @cached_property
    def standard_error(self) -> Floats:
        return np.sqrt(self.variance / self.r)

    @cached_property
    def third_moment(self) -> Floats:
        """β, the mean absolute cubed deviation."""
        d = self.deviations
        return np.einsum("ij,ij,ij->i", d, d, np.abs(d)) / self.r

    @cached_property
    def third_ratio(self) -> Floats:
        """β/σ³. Infinite for equal replicates, which show nothing of their law."""
        cube = self.variance**1.5
        return np.divide(self.third_moment, cube, out=np.full(len(cube), math.inf), where=cube > 0)

    def around_mean(self, half_width: Floats | float) -> Limits:
        return self.mean - half_width, self.mean + half_width

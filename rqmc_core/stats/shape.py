"""The moments of a sample of replicates, each with its standard error."""

import math
from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.stats.estimate import Estimate

NORMAL_THIRD_RATIO = math.sqrt(8 / math.pi)
NORMAL_KURTOSIS = 3.0


@dataclass(frozen=True)
class Shape:
    sigma: Estimate
    third_root: Estimate
    """β^(1/3), where β = E|X − μ|³."""
    fourth_root: Estimate
    third_ratio: Estimate
    """β/σ³."""
    skewness: Estimate
    kurtosis: Estimate
    """3 for a normal law."""
    largest_share: float
    """The share of the fourth moment that comes from the single largest error."""

    @property
    def rests_on_outliers(self) -> bool:
        """Whether so few replicates carry the high moments that their errors are understated."""
        return self.largest_share > 0.25


def standardized(x: Floats) -> tuple[Floats, float]:
    """x with mean 0 and variance 1, and its standard deviation. x must not be constant."""
    deviations = x - x[0]
    deviations -= deviations.mean()
    largest = np.abs(deviations).max()
    sigma = float(largest * (deviations / largest).std())
    return deviations / sigma, sigma


def shape(x: Floats) -> Shape:
    """For a sample that is not constant."""
    z, scale = standardized(x)
    square, size = z * z, np.abs(z)
    cube = square * z

    def moment(order: int, power: Floats, slope: Floats) -> tuple[Estimate, Estimate]:
        """The moment's root, and its ratio to σ^order. `slope` is the derivative of `power`."""
        ratio = power.mean()
        influence = power - slope.mean() * z
        root = scale * abs(ratio) ** (1 / order)
        return (
            Estimate.from_influence(root, root / (order * (ratio or 1)) * influence),
            Estimate.from_influence(ratio, influence - order / 2 * ratio * square),
        )

    sigma = scale * math.sqrt(len(x) / (len(x) - 1))
    third_root, third_ratio = moment(3, square * size, 3 * z * size)
    fourth_root, kurtosis = moment(4, square * square, 4 * cube)
    return Shape(
        Estimate.from_influence(sigma, sigma / 2 * square),
        third_root,
        fourth_root,
        third_ratio,
        moment(3, cube, 3 * square)[1],
        kurtosis,
        float(square.max() ** 2 / (len(x) * kurtosis.value)),
    )

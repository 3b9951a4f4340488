"""The moments of a sample of replicates, each with its standard error."""

import math
from dataclasses import dataclass, field

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import pattern_of

NORMAL_THIRD_RATIO = math.sqrt(8 / math.pi)
NORMAL_KURTOSIS = 3.0
_SMALL_SAMPLE = 100
# The effective number of replicates (see `effective_count`) that each kind of figure needs.
_ENOUGH_FOR_SIGMA, _ENOUGH_FOR_HIGH_MOMENTS = 50, 15
# A sample under this size that looks tame has too often only missed the large errors.
_SMALL_FOR_HIGH_MOMENTS, _ENOUGH_IF_SMALL = 200, 25

_Figure = tuple[float, Floats]
"""A value, and each replicate's first-order effect on it."""


@dataclass(frozen=True)
class Shape:
    """The moments of a sample of replicates, each with its standard error.

    They show how far the law of one replicate X is from normal. Below, β = E|X − μ|³, and the
    sample's mean stands in for μ.

    Attributes
    ----------
    sigma : Estimate
        The standard deviation σ.
    third_root : Estimate
        The cube root of β.
    fourth_root : Estimate
        The fourth root of E(X − μ)⁴.
    third_ratio : Estimate
        β/σ³, the ratio in the Berry–Esseen bound. It is about 1.6 for a normal law.
    skewness : Estimate
        E(X − μ)³/σ³, which is 0 for a symmetric law.
    kurtosis : Estimate
        E(X − μ)⁴/σ⁴, which is 3 for a normal law.
    largest_share : float
        The share of the fourth moment that comes from the single largest error.
    count : int
        The number of replicates.
    fourth_carriers : float
        The effective number of replicates behind the fourth moment: (Σd⁴)²/Σd⁸, for the deviations
        d from the mean.
    reliable : bool
        False if a study has found reason to doubt even σ.
    patterns : dict of str to ndarray
        For each figure above, by name, how its noise divides among groups of replicates. Comparing
        two runs that share a seed needs this.
    carriers : float
        The effective number of replicates behind the variance: `count` over the kurtosis.
    rests_on_outliers : bool
        Whether the standard errors of the high moments are likely to be understated, because few
        replicates dominate them or `reliable` is False.

    Examples
    --------
    A shifted lattice has a uniform error on this integrand, with kurtosis 1.8.

    >>> import rqmc_core as rq
    >>> sampler = rq.Sampler(rq.Lattice())
    >>> shape = rq.studies.error_distribution(rq.formula("u1"), sampler, m=16, r=4000).shape
    >>> print(f"{shape.kurtosis.value:.1f}", shape.rests_on_outliers)
    1.8 False
    """

    sigma: Estimate
    third_root: Estimate
    fourth_root: Estimate
    third_ratio: Estimate
    skewness: Estimate
    kurtosis: Estimate
    largest_share: float
    count: int
    fourth_carriers: float
    reliable: bool = True
    patterns: dict[str, Floats] = field(default_factory=dict, repr=False, compare=False)

    @property
    def carriers(self) -> float:
        """The effective number of replicates behind the variance."""
        return self.count / self.kurtosis.value

    @property
    def rests_on_outliers(self) -> bool:
        """Whether so few replicates dominate the high moments that their errors are understated."""
        is_small = self.count < _SMALL_FOR_HIGH_MOMENTS
        enough = _ENOUGH_IF_SMALL if is_small else _ENOUGH_FOR_HIGH_MOMENTS
        return not self.reliable or self.fourth_carriers < enough


def effective_count(deviations: Floats) -> float:
    """The effective number of values behind a sum of squares: (Σd²)²/Σd⁴.

    It is the number of values if all have the same size, and near 1 if one dwarfs the rest.

    >>> effective_count(np.array([0.0, 0.0, 5.0, -5.0]))
    2.0
    >>> round(effective_count(np.array([1.0, 1.0, 99.0])))
    1
    """
    if not deviations.any():
        return 0.0
    squares = (deviations / np.abs(deviations).max()) ** 2
    return float(squares.sum() ** 2 / (squares**2).sum())


def widened(sigma: Estimate, count: int, carried_by: float) -> Estimate:
    """Enlarge the delta method's standard error of σ, where few replicates lie behind it.

    That method takes the kurtosis from the sample, which understates it just when it understates σ.
    `count` is the size of the sample, and `carried_by` its `effective_count`. The constants are set
    by `benchmarks.calibration`.
    """
    error = sigma.error
    if count < _SMALL_SAMPLE:
        error = max(error, sigma.value / math.sqrt(2 * (count - 1)))  # As for a normal law.
    return Estimate(sigma.value, error * (1 + 4 * max(1 / carried_by - 1 / _ENOUGH_FOR_SIGMA, 0)))


def widened_fourth(moment: Estimate, square: Floats) -> Estimate:
    """Enlarge the standard error of a high moment, such as the kurtosis, as `widened` does for σ.

    `square` holds the squares of the standardized sample.
    """
    return Estimate(moment.value, moment.error * (1 + effective_count(square) ** -0.5))


def standardized(x: Floats) -> tuple[Floats, float]:
    """Return x scaled to mean 0 and variance 1, and its standard deviation. x must vary."""
    deviations = x - x[0]
    deviations -= deviations.mean()
    largest = np.abs(deviations).max()
    sigma = float(largest * (deviations / largest).std())
    return deviations / sigma, sigma


def shape(x: Floats) -> Shape:
    """Estimate the moments of the sample x, which must not be constant."""
    z, scale = standardized(x)
    square, size = z * z, np.abs(z)
    cube = square * z
    patterns: dict[str, Floats] = {}

    def estimate(name: str, value: float, influence: Floats) -> Estimate:
        patterns[name] = pattern_of(influence)
        return Estimate.from_influence(value, influence)

    def moment(order: int, power: Floats, slope: Floats) -> tuple[_Figure, _Figure]:
        """The moment's root, and its ratio to σ^order. `slope` is the derivative of `power`."""
        ratio = power.mean()
        influence = power - slope.mean() * z
        root = scale * abs(ratio) ** (1 / order)
        return (
            (root, root / (order * (ratio or 1)) * influence),
            (ratio, influence - order / 2 * ratio * square),
        )

    sigma = scale * math.sqrt(len(x) / (len(x) - 1))
    third_root, third_ratio = moment(3, square * size, 3 * z * size)
    fourth_root, fourth_ratio = moment(4, square * square, 4 * cube)
    kurtosis = estimate("kurtosis", *fourth_ratio)
    return Shape(
        widened(estimate("sigma", sigma, sigma / 2 * square), len(x), effective_count(z)),
        estimate("third_root", *third_root),
        estimate("fourth_root", *fourth_root),
        estimate("third_ratio", *third_ratio),
        estimate("skewness", *moment(3, cube, 3 * square)[1]),
        widened_fourth(kurtosis, square),
        float(square.max() ** 2 / (len(x) * kurtosis.value)),
        len(x),
        effective_count(square),
        patterns=patterns,
    )


def shape_above(level: float, x: Floats) -> Shape | None:
    """Estimate the moments of x, or return None if its σ is no more than the rounding `level`."""
    if x.min() == x.max():
        return None
    moments = shape(x)
    return moments if moments.sigma.value > level else None

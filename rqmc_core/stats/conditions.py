"""The two ratios that must vanish for a normal limit: Nakayama and Tuffin (2021), (14) and (16)."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from rqmc_core.arrays import Floats
from rqmc_core.stats.estimate import MISSED_AT_95, Z95, Estimate
from rqmc_core.stats.pairing import pattern_of
from rqmc_core.stats.shape import standardized, widened_fourth

_JACKKNIFE_GROUPS = 10


class Conditions(NamedTuple):
    """The Lindeberg and Lyapounov ratios for a mean of r replicates.

    The mean has a normal limit if, as m and r grow, the first tends to 0 for every t > 0, or the
    second for some b > 0. See (14) and (16) of Nakayama and Tuffin (2021). Below, Z is the
    standardized error of one replicate, and t and b are the arguments of `limit_conditions`.

    Attributes
    ----------
    lindeberg : Estimate
        E[Z²; |Z| > t√r], the share of the variance that comes from errors beyond t√r standard
        deviations.
    lyapounov : Estimate
        E|Z|^(2+b) / r^(b/2). For b = 2 it is the kurtosis divided by r.

    Examples
    --------
    A shifted lattice has a uniform error on this integrand, so |Z| ≤ √3 and the kurtosis is 1.8.

    >>> import rqmc_core as rq
    >>> sampler = rq.Sampler(rq.Lattice())
    >>> found = rq.studies.limit_conditions(rq.formula("u1"), sampler, m=[16], r=10, pool=4000)
    >>> ratios = found[sampler][16]
    >>> print(ratios.lindeberg.value, f"{ratios.lyapounov.value:.2f}")
    0.0 0.18
    """

    lindeberg: Estimate
    lyapounov: Estimate


def conditions(x: Floats, r: int, t: float, b: float) -> Conditions:
    """Estimate both ratios for a mean of r draws from the law of the sample x.

    x must not be constant. The standard errors come from leaving out a tenth of x at a time (the
    jackknife).
    """

    def ratios(part: Floats) -> tuple[float, float]:
        if part.min() == part.max():
            return 0.0, 0.0
        square = standardized(part)[0] ** 2
        return (square * (square > t * t * r)).mean(), (square ** (1 + b / 2)).mean() / r ** (b / 2)

    groups = np.array_split(np.arange(len(x)), min(_JACKKNIFE_GROUPS, len(x)))
    errors = np.std([ratios(np.delete(x, group)) for group in groups], axis=0)
    errors *= math.sqrt(len(groups) - 1) * special.stdtrit(len(groups) - 1, 0.975) / Z95
    # Values just past the cut-off may be too rare to appear in x, so Lindeberg's margin has a
    # floor. The floor is at most 1, since the ratio is a share of the variance.
    errors[0] = max(errors[0], min(MISSED_AT_95 * t * t * r / len(x), 1) / Z95)
    lindeberg, lyapounov = (
        Estimate(float(v), float(e)) for v, e in zip(ratios(x), errors, strict=True)
    )
    return Conditions(lindeberg, widened_fourth(lyapounov, standardized(x)[0] ** 2))


def pattern_of_lyapounov(x: Floats, b: float) -> Floats:
    """Find the pattern of the noise in Lyapounov's ratio for the sample x: see `pairing`."""
    z, order = standardized(x)[0], 2 + b
    lower = np.abs(z) ** (order - 1)
    power, slope = lower * np.abs(z), order * (np.sign(z) * lower).mean()
    # The last two terms are for estimating the mean and σ from the same sample.
    return pattern_of(power - slope * z - order / 2 * power.mean() * z * z)

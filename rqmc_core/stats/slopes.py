"""The slope of log σ_m against log m."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from rqmc_core.arrays import Floats
from rqmc_core.stats.estimate import Z95


@dataclass(frozen=True)
class Slope:
    """A straight line fitted on logarithmic axes, such as log σ_m against log m.

    Attributes
    ----------
    value : float
        The slope. For σ_m it estimates minus the rate of convergence, and is −0.5 for Monte Carlo.
    margin : float
        Half the width of the slope's 95 % interval. It allows for simulation noise, or for the
        scatter about the line if that implies more.
    intercept : float
        The natural logarithm of the fitted value at m = 1.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> sampler = rq.Sampler(rq.Lattice())
    >>> found = rq.convergence(rq.formula("u1"), sampler, m=[16, 64, 256], r=400)
    >>> print(f"{found.slope(sampler).value:.1f}")
    -1.0
    """

    value: float
    margin: float
    intercept: float

    def at(self, m: float) -> float:
        """Evaluate the fitted line at a given size.

        Parameters
        ----------
        m : float
            The size, which must be positive.

        Returns
        -------
        float
            The fitted value, exp(intercept)·m^value, on the original scale.
        """
        return math.exp(self.intercept + self.value * math.log(m))


def weights_of(m: ArrayLike) -> Floats:
    """Give the weights that turn the logarithms of figures at these sizes into their slope."""
    x = np.log(np.asarray(m, dtype=float))
    return (x - x.mean()) / (len(x) * x.var())


def fit(m: ArrayLike, sigma: ArrayLike, relative_error: ArrayLike) -> Slope:
    """Fit log sigma against log m by least squares, through two or more independent estimates.

    `relative_error` is the standard error of each sigma, divided by that sigma. The margin is the
    larger of two: the one that simulation noise implies, and the one that the scatter about the
    line implies. The second grows when σ_m is no clean power of m.
    """
    x, y = np.log(np.asarray(m, dtype=float)), np.log(np.asarray(sigma, dtype=float))
    weights = weights_of(m)
    slope = weights @ y
    intercept = y.mean() - slope * x.mean()
    margin = Z95 * np.linalg.norm(weights * np.asarray(relative_error, dtype=float))
    if freedom := len(x) - 2:
        scatter = np.linalg.norm(y - intercept - slope * x) / math.sqrt(freedom)
        margin = max(margin, special.stdtrit(freedom, 0.975) * scatter * np.linalg.norm(weights))
    return Slope(float(slope), float(margin), float(intercept))

"""How far replicates lie from the truth, which for a biased sampler is more than their spread."""

import math
from typing import NamedTuple

from rqmc_core.arrays import Floats
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import pattern_of
from rqmc_core.stats.shape import effective_count, widened


class Accuracy(NamedTuple):
    """The bias, the standard deviation and the root mean squared error of one replicate.

    It is a named tuple. The standard errors of `bias` and `rmse` include that of μ, where μ is
    itself estimated.

    Attributes
    ----------
    bias : Estimate
        The mean of the replicates, less μ.
    sigma : Estimate
        The standard deviation σ_m of a replicate.
    rmse : Estimate
        The root mean squared distance of a replicate from μ, which is √(bias² + σ_m²).

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.sine_product(2), rq.Sampler(rq.Sobol())
    >>> found, mu = rq.studies.mixed_accuracy(f, sampler, m=64, r=200, seed=0)
    >>> print(f"{found.rmse.value / found.sigma.value:.1f}")  # The sampler is unbiased.
    1.0
    """

    bias: Estimate
    sigma: Estimate
    rmse: Estimate


def accuracy(x: Floats, truth: Estimate) -> Accuracy:
    """Estimate the bias, σ and RMSE of the replicates x, given an estimate `truth` of μ.

    The standard errors of the bias and the RMSE include that of `truth`.
    """
    errors = x - truth.value
    deviations = x - x[0]
    deviations -= deviations.mean()
    bias, sigma = Estimate.from_influence(errors.mean(), deviations), root_mean_square(deviations)
    rmse, excess = root_mean_square(errors), 0.0
    if sigma.value:
        unwidened, sigma = sigma, widened(sigma, len(x), effective_count(deviations))
        excess = (sigma.error - unwidened.error) * (sigma.value / rmse.value)
    error_from_truth = truth.error * (bias.value / (rmse.value or 1))
    return Accuracy(
        Estimate(bias.value, math.hypot(bias.error, truth.error)),
        sigma,
        Estimate(rmse.value, math.hypot(rmse.error + excess, error_from_truth)),
    )


def of_a_mean(sigma: Estimate, bias: Estimate, count: int) -> Estimate:
    """Estimate the RMSE of the mean of `count` replicates, from the σ and the bias of one."""
    rmse = math.hypot(sigma.value / math.sqrt(count), bias.value)
    shares = sigma.value / (rmse or 1) / count, bias.value / (rmse or 1)
    return Estimate(rmse, math.hypot(shares[0] * sigma.error, shares[1] * bias.error))


def pattern_of_rmse(errors: Floats) -> Floats:
    """Find the pattern of the noise in the root mean square of `errors`: see `pairing`."""
    return pattern_of((errors / (abs(errors).max() or 1.0)) ** 2)


def root_mean_square(errors: Floats) -> Estimate:
    """Estimate the root mean square of `errors`, with a standard error by the delta method."""
    scale = float(abs(errors).max()) or 1.0
    squares = (errors / scale) ** 2
    root = math.sqrt(squares.mean())
    return Estimate.from_influence(scale * root, scale * (squares - squares[0]) / (2 * root or 1))

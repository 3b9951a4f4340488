"""How far replicates lie from the truth, which for a biased sampler is more than their spread."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from rqmc_core.arrays import Floats
from rqmc_core.stats.estimate import Z95, Estimate
from rqmc_core.stats.shape import carriers, widened


class Accuracy(NamedTuple):
    bias: Estimate
    sigma: Estimate
    rmse: Estimate


def accuracy(x: Floats, truth: Estimate) -> Accuracy:
    """The errors include that of the truth."""
    errors = x - truth.value
    deviations = x - x[0]
    deviations -= deviations.mean()
    bias, sigma = Estimate.from_influence(errors.mean(), deviations), root_mean_square(deviations)
    rmse, excess = root_mean_square(errors), 0.0
    if sigma.value:
        plain, sigma = sigma, widened(sigma, len(x), carriers(deviations))
        excess = (sigma.error - plain.error) * sigma.value / rmse.value
    of_truth = truth.error * bias.value / (rmse.value or 1)
    return Accuracy(
        Estimate(bias.value, math.hypot(bias.error, truth.error)),
        sigma,
        Estimate(rmse.value, math.hypot(rmse.error + excess, of_truth)),
    )


def root_mean_square(errors: Floats) -> Estimate:
    scale = float(abs(errors).max()) or 1.0
    squares = (errors / scale) ** 2
    root = math.sqrt(squares.mean())
    return Estimate.from_influence(scale * root, scale * (squares - squares[0]) / (2 * root or 1))


def median(x: Floats) -> Estimate:
    """Its margin reaches the farther of the two order statistics that enclose the true median
    95 times in 100."""
    ordered, below = np.sort(x), special.bdtr(np.arange(len(x) // 2), len(x), 0.5)
    outside, middle = max(int((below <= 0.025).sum()) - 1, 0), float(np.median(ordered))
    if not math.isfinite(middle):
        return Estimate(middle, 0.0)
    return Estimate(middle, max(middle - ordered[outside], ordered[-1 - outside] - middle) / Z95)

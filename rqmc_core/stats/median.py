"""The median of the replicates: its interval, and its error as an estimate of μ."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import pattern_of
from rqmc_core.stats.samples import IntervalOptions, Limits, Samples
from rqmc_core.stats.shape import effective_count

_SLACK = 1e-12  # Rounding must not reject a level, such as 0.75, that is met exactly.


@cache
def rank(r: int, level: float) -> int:
    """The largest l for which [X₍ₗ₎, X₍ᵣ₊₁₋ₗ₎] covers the median at this level, or 0 if none does.

    >>> rank(5, 0.95), rank(9, 0.95), rank(101, 0.95)
    (0, 2, 41)
    """
    misses = 2 * special.bdtr(np.arange(r // 2), r, 0.5)
    return int((misses <= (1 - level) * (1 + _SLACK)).sum())


def attainable_level(r: int, level: float) -> float:
    """The exact coverage of the median's interval for a continuous law: `level` or more."""
    return 1 - 2 * float(special.bdtr(rank(r, level) - 1, r, 0.5))


def fewest_replicates(level: float) -> int:
    return next(r for r in range(2, 64) if rank(r, level))


def check_count(r: int, level: float) -> None:
    """Refuse an r that is too small for the median's interval to reach the level."""
    if not rank(r, level):
        raise InputError(
            f"With r = {r}, the median's interval reaches at most {100 - 200 / 2**r:.6g} %, not "
            f"{100 * level:.6g} %. Use r = {fewest_replicates(level)} or more, or a lower level."
        )


def limits(samples: Samples, options: IntervalOptions) -> Limits:
    """The interval for the median: the l-th smallest and l-th largest replicate, l from `rank`."""
    check_count(samples.r, options.level)
    outer = rank(samples.r, options.level)
    return samples.ordered[:, outer - 1], samples.ordered[:, -outer]


def of_sample(x: Floats) -> Estimate:
    """Estimate the median from x, with a margin that reaches the far end of its 95 % interval."""
    ordered, outer = np.sort(x), max(rank(len(x), 0.95), 1)
    middle = float(np.median(ordered))
    if not math.isfinite(middle):
        return Estimate(middle, 0.0)
    return Estimate.from_margin(middle, max(middle - ordered[outer - 1], ordered[-outer] - middle))


class MedianError(NamedTuple):
    """The bias and the RMSE of the median of k replicates, as an estimate of μ."""

    bias: Estimate
    rmse: Estimate
    carriers: float
    """How many replicates, in effect, decide the error of the RMSE."""
    pattern: Floats
    """The pattern of the RMSE's noise: see `pairing`."""


def error_of_median(x: Floats, k: int, truth: Estimate) -> MedianError:
    """Estimate the bias and RMSE of the median of k replicates, for odd k.

    They are averaged over every way to pick k replicates from x. The standard errors come from the
    delta method, and include that of `truth`, the estimate of μ.
    """
    order, half = np.argsort(x), k // 2
    errors = x[order] - truth.value
    below = np.arange(half, len(x) - half)
    # An error is the median if half of the others lie on either side of it.
    logs = _log_choose(below, half) + _log_choose(len(x) - 1 - below, half)
    weights, errors = special.softmax(logs), errors[below]
    scale = float(np.abs(errors).max()) or 1.0

    def averaged(values: Floats) -> tuple[Estimate, Floats]:
        # One more replicate below a gap moves weight across it.
        pulls = len(x) * np.diff(values) * (weights[1:] + weights[:-1]) / 2
        influence = np.pad(np.r_[0, pulls.cumsum()], half, mode="edge")
        influence -= influence.mean()
        return Estimate.from_influence(weights @ values, influence), influence

    (bias, _), (square, by_rank) = averaged(errors / scale), averaged((errors / scale) ** 2)
    by_replicate = np.empty(len(x))
    by_replicate[order] = by_rank
    root = math.sqrt(square.value)
    error_from_truth = truth.error * bias.value / (root or 1)
    return MedianError(
        Estimate(scale * bias.value, math.hypot(scale * bias.error, truth.error)),
        Estimate(
            scale * root, math.hypot(scale * square.error / (2 * root or 1), error_from_truth)
        ),
        effective_count(by_rank),
        pattern_of(by_replicate),
    )


def _log_choose(n: np.ndarray, k: int) -> Floats:
    """The logarithm of C(n, k), without the term −log k!, which is the same for every n."""
    return special.gammaln(n + 1) - special.gammaln(n - k + 1)

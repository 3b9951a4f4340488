"""The median of k replicates against their mean, at the same cost."""

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.diagnostics.doubt import Doubt, Doubts
from rqmc_core.diagnostics.spread import Spread
from rqmc_core.stats import accuracy
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.median import error_of_median

_FEWEST_GROUPS = 9
_FEWEST_EFFECTIVE_REPLICATES = 25


def checked_count(k: int, r: int) -> int:
    """Check that k is odd, and that r replicates can measure the error of a median of k."""
    k = checks.whole("The number of replicates in a median", k, 3, 1001)
    if k % 2 == 0:
        raise InputError(f"A median of {k} has no middle replicate. Use {k - 1} or {k + 1}.")
    if r < _FEWEST_GROUPS * k:
        raise InputError(
            f"r = {r:,} replicates are too few to measure the error of a median of {k}. "
            f"Use r = {_FEWEST_GROUPS * k:,} or more."
        )
    return k


def mean_and_median_columns(
    x: Floats, k: int, spread: Spread, bias: Estimate, truth: Estimate, rounding_level: float
) -> tuple[dict[str, float], Floats, Doubts]:
    """Measure the RMSE of the mean and of the median of k replicates, from the replicates x.

    Return the `mean_…` and `median_…` columns of `Convergence.tables`, the pattern of the noise
    in the median's RMSE, and any doubt about the median's figures.
    """
    sigma = (spread.true_sigma if spread.doubts else None) or (
        spread.shape.sigma if spread.shape else Estimate(0.0, 0.0)
    )
    rmse, error = accuracy.of_a_mean(sigma, bias, k)
    median, doubts = error_of_median(x, k, truth), []
    resolved = median.rmse.value > rounding_level
    if resolved and median.rmse.value < 3 * truth.margin:
        doubts.append(
            Doubt(
                "uncertain_mean",
                "an estimate stands in for it, and the median comes about as "
                "close. Give the exact mean, or use a smaller m.",
            )
        )
    elif resolved and median.carriers < _FEWEST_EFFECTIVE_REPLICATES:
        doubts.append(
            Doubt(
                "erratic_median",
                f"it rests on about {median.carriers:.0f} of "
                f"{len(x):,} replicates. Use more replicates, or a median of more.",
            )
        )
    # A median is unmoved by what a sample has missed, but an estimate of μ is not.
    is_sound = not doubts and not (truth.error and spread.doubts and not spread.true_sigma)
    columns = {
        "mean_rmse": rmse,
        "mean_rmse_error": error,
        "mean_reliable": not spread.doubts or spread.true_sigma is not None,
        "median_rmse": median.rmse.value,
        "median_rmse_error": median.rmse.error,
        "median_bias": median.bias.value,
        "median_bias_error": median.bias.error,
        "median_reliable": is_sound,
    }
    return columns, median.pattern, tuple(doubts)

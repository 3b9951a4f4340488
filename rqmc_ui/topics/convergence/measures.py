"""The figures by which the cases of the Convergence page are compared."""

from typing import Any

import pandas as pd

from rqmc_core import Sampler
from rqmc_core.experiments.convergence import Convergence
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_core.stats import slopes as fitting
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import Noisy, pattern_of_sum
from rqmc_ui.kit.framework.measures import IN_DOUBT, NO_SPREAD, Measure, by_size

_BY_THE_CLOCK = "by the clock, which varies from run to run"


def slopes(result: Convergence, fit: tuple[int, int]) -> list[Measure]:
    """Measure each sampler's RMSE if it is biased, its σₘ, and its slope."""
    sigmas = {one: _spreads(result, one, "sigma") for one in result.tables}
    found = []
    # Where there is bias, σₘ alone would flatter, so the RMSE leads. An unbiased sampler offers
    # its RMSE too, since it may be compared with a biased one.
    for one in result.compared:
        rmse = by_size(sigmas[one] if one.unbiased else _spreads(result, one, "rmse"))
        found.append(Measure("RMSE", rmse, "ratio", one.label, is_implied=one.unbiased))
    found += [Measure("σₘ", by_size(x), "ratio", one.label) for one, x in sigmas.items()]
    for one in result.compared:
        slope = _slope(result, one, fit, sigmas[one])
        found.append(Measure("slope", {"": slope}, "slope", one.label))
    return found


def gains(result: Convergence, timed: bool) -> list[Measure]:
    """Measure each sampler's variance reduction, and before that its efficiency if `timed`."""
    reductions, efficiencies = [], []
    for sampler in result.compared:
        found, table = _reductions(result, sampler), result.tables[sampler]
        reductions.append(Measure("variance reduction", by_size(found), "ratio", sampler.label))
        speeds = result.tables[MONTE_CARLO].seconds / table.seconds
        per_second = {
            m: Noisy(one.value * speed, 0.0) if isinstance(one, Noisy) else one
            for (m, one), speed in zip(found.items(), speeds, strict=True)
        }
        efficiencies.append(
            Measure("efficiency", by_size(per_second), "ratio", sampler.label, caveat=_BY_THE_CLOCK)
        )
    return efficiencies * timed + reductions


def medians(result: Convergence) -> list[Measure]:
    """Measure the RMSE of the median, and of the mean, of a few replicates."""

    def figure(sampler: Sampler, row: Any, name: str) -> Noisy | str:
        value, error = getattr(row, f"{name}_rmse"), getattr(row, f"{name}_rmse_error")
        if value <= result.rounding_level:
            return NO_SPREAD
        if not getattr(row, f"{name}_reliable"):
            return IN_DOUBT
        # The mean's RMSE is in proportion to the sample's σₘ, unless that is biased or in doubt.
        follows_sigma = "sigma" if row.reliable and sampler.unbiased else ""
        column = "median_rmse" if name == "median" else follows_sigma
        return Noisy(value, error, result.patterns.get((sampler, row.m, column)))

    return [
        Measure(
            f"RMSE of the {name}",
            by_size({row.m: figure(one, row, name) for row in result.tables[one].itertuples()}),
            "ratio",
            one.label,
        )
        for name in ("median", "mean")
        for one in result.compared
    ]


def _spreads(result: Convergence, sampler: Sampler, column: str) -> dict[int, Noisy | str]:
    """Return the column "sigma" or "rmse" by m. The true σₘ replaces one that is in doubt."""

    def figure(row: Any) -> Noisy | str:
        if not row.reliable:
            is_known = pd.notna(row.true_sigma) and sampler.unbiased
            return Noisy(row.true_sigma, row.true_sigma_error) if is_known else IN_DOUBT
        if getattr(row, column) <= result.rounding_level:
            return NO_SPREAD
        pattern = result.patterns.get((sampler, row.m, column))
        return Noisy(getattr(row, column), getattr(row, f"{column}_error"), pattern)

    return {row.m: figure(row) for row in result.tables[sampler].itertuples()}


def _slope(
    result: Convergence, sampler: Sampler, fit: tuple[int, int], sigmas: dict[int, Noisy | str]
) -> Noisy | str:
    """Return the fitted slope, or that of the true σₘ if the replicates hide some of theirs."""
    is_sound = result.tables[sampler].reliable.all()
    if not is_sound and (slope := result.true_slope(sampler, *fit)):
        return Noisy(*Estimate.from_margin(slope.value, slope.margin))
    if not (slope := result.slope(sampler, *fit)):
        return "not fitted" if is_sound else IN_DOUBT
    sizes = result.fitted_rows(sampler, *fit).m
    logs = [one.log for m in sizes if isinstance(one := sigmas[m], Noisy)]
    pattern = pattern_of_sum(fitting.weights_of(sizes).tolist(), logs)
    return Noisy(*Estimate.from_margin(slope.value, slope.margin), pattern)


def _reductions(result: Convergence, sampler: Sampler) -> dict[int, Noisy | str]:
    """Return Monte Carlo's mean squared error over the sampler's, by m."""

    def reduction(ours: Noisy | str, plain: Noisy | str) -> Noisy | str:
        if isinstance(ours, str) or isinstance(plain, str):
            return ours if isinstance(ours, str) else plain
        if sampler.is_monte_carlo:
            return Noisy(1.0, 0.0)
        ratio = Estimate(plain.value, plain.error).over(Estimate(ours.value, ours.error))
        pattern = pattern_of_sum((1, -1), (plain.log, ours.log))
        return Noisy(ratio.value**2, 2 * ratio.value * ratio.error, pattern)

    plain = _spreads(result, MONTE_CARLO, "rmse")
    return {m: reduction(one, plain[m]) for m, one in _spreads(result, sampler, "rmse").items()}

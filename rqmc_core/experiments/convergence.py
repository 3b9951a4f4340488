"""How fast the standard deviation σ_m of a replicate falls as m grows."""

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from rqmc_core import checks, integrands, seeds
from rqmc_core.arrays import Floats
from rqmc_core.describing import summary
from rqmc_core.diagnostics.doubt import Doubt, Doubts, one_per_kind
from rqmc_core.diagnostics.study import Study
from rqmc_core.experiments import medians
from rqmc_core.experiments.shared.sweep import sweep, with_monte_carlo
from rqmc_core.integrands import integrand
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.notation import plain, with_margin
from rqmc_core.progress import Progress, frozen_progress, silent
from rqmc_core.sampling.hammersley import Hammersley
from rqmc_core.sampling.sampler import MONTE_CARLO, Sampler
from rqmc_core.sampling.sizes import checked_sizes
from rqmc_core.sampling.sqrt import Sqrt
from rqmc_core.seeds import Seed
from rqmc_core.stats import slopes
from rqmc_core.stats.accuracy import accuracy, pattern_of_rmse
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.shape import shape_above
from rqmc_core.stats.slopes import Slope

PRINTED_SLOPES = {
    (integrands.below_diagonal(), Sampler(Hammersley())): -0.5,
    (integrands.below_diagonal(), Sampler(Sqrt())): -0.89,
    (integrands.sine_product(2), Sampler(Hammersley())): -1.86,
}
"""The slopes of log σ_m that Tuffin (2004, §4) prints, by integrand and sampler."""


@dataclass(frozen=True, eq=False)
class Convergence:
    """The standard deviation σ_m of a replicate at each m, as `convergence` returns it.

    Attributes
    ----------
    f : Integrand
        The integrand that was studied.
    tables : dict of Sampler to DataFrame
        A table for each sampler, Monte Carlo last, with a row per m. A column whose name ends in
        `_error` is a standard error.

        - `m`, `mean`: the number of points, and the mean of the replicates.
        - `sigma`, `sigma_error`: σ_m.
        - `bias`, `bias_error`, `rmse`, `rmse_error`: measured against μ. For an unbiased sampler
          the bias is 0 and the RMSE is σ_m.
        - `resolved`: False where σ_m is zero or at rounding level.
        - `seconds`: the working time per replicate.
        - `reduction`, `reduction_error`: Monte Carlo's mean squared error over this sampler's. NaN
          unless both are resolved.
        - `efficiency`: the reduction, times Monte Carlo's time over this sampler's.
        - `reliable`: False where `doubts` gives a reason not to trust the row.
        - `true_sigma`, `true_sigma_error`, `true_reduction`: for the linear scramble, σ_m from
          theory or from the nested scramble, and the reduction that follows. Otherwise NaN.

        With `median_of` = k there are also these, and each figure has its `_error`:

        - `mean_rmse`: the RMSE of the mean of k replicates. It uses `true_sigma` where the sample's
          own σ_m is in doubt.
        - `median_rmse`, `median_bias`: the RMSE and bias of their median.
        - `mean_reliable`, `median_reliable`: whether each estimator's figures can be trusted.
    rounding_level : float
        The size below which an error or a spread may be mere floating-point rounding.
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.
    median_of : int or None
        The number of replicates in a median, if medians were measured.
    patterns : dict of (Sampler, int, str) to ndarray
        How the noise of a figure divides among groups of replicates, by sampler, m and column.
        Comparing two runs that share a seed needs this.
    compared : list of Sampler
        The samplers other than Monte Carlo, or Monte Carlo if it is alone.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> lattice = rq.Sampler(rq.Lattice())
    >>> result = rq.convergence(rq.integrands.bernoulli(1), lattice, m=[16, 64, 256])
    >>> result.tables[lattice].sigma.round(3).tolist()
    [0.018, 0.004, 0.001]
    """

    f: Integrand
    tables: dict[Sampler, pd.DataFrame]
    rounding_level: float
    doubts: Doubts = ()
    median_of: int | None = None
    patterns: dict[tuple[Sampler, int, str], Floats] = field(default_factory=dict, repr=False)

    @property
    def compared(self) -> list[Sampler]:
        """The samplers other than Monte Carlo, or Monte Carlo if it is alone."""
        return list(self.tables)[:-1] or list(self.tables)

    def fitted_rows(self, sampler: Sampler, low: float = 1, high: float = math.inf) -> pd.DataFrame:
        """Select the rows that `slope` fits: those that are resolved and reliable.

        Parameters
        ----------
        sampler : Sampler
            One of the keys of `tables`.
        low, high : float, optional
            Only the sizes with low ≤ m ≤ high are fitted. By default all are.

        Returns
        -------
        DataFrame
            Those rows of the sampler's table.
        """
        table = self.tables[sampler]
        return table[table.resolved & table.reliable & table.m.between(low, high)]

    def slope(self, sampler: Sampler, low: float = 1, high: float = math.inf) -> Slope | None:
        """Fit the slope of log σ_m against log m, to the rows that are resolved and reliable.

        Parameters
        ----------
        sampler : Sampler
            One of the keys of `tables`.
        low, high : float, optional
            Only the sizes with low ≤ m ≤ high are fitted. By default all are.

        Returns
        -------
        Slope or None
            The slope, which estimates −α*. None if there are fewer than two such rows.
        """
        return _fitted_slope(self.fitted_rows(sampler, low, high), "sigma")

    def apparent_slope(
        self, sampler: Sampler, low: float = 1, high: float = math.inf
    ) -> Slope | None:
        """Fit the slope of log σ_m to every resolved row, even those that are not reliable.

        This is the slope that a user would find who ignored the doubts.

        Parameters
        ----------
        sampler : Sampler
            One of the keys of `tables`.
        low, high : float, optional
            Only the sizes with low ≤ m ≤ high are fitted. By default all are.

        Returns
        -------
        Slope or None
            The slope against log m. None if fewer than two rows are resolved.
        """
        table = self.tables[sampler]
        return _fitted_slope(table[table.resolved & table.m.between(low, high)], "sigma")

    def true_slope(self, sampler: Sampler, low: float = 1, high: float = math.inf) -> Slope | None:
        """Fit the slope of log `true_sigma` against log m, for the linear scramble.

        Parameters
        ----------
        sampler : Sampler
            One of the keys of `tables`.
        low, high : float, optional
            Only the sizes with low ≤ m ≤ high are fitted. By default all are.

        Returns
        -------
        Slope or None
            None unless `true_sigma` is known at two sizes or more, and at half of those in range.
        """
        table = self.tables[sampler]
        rows = table[table.m.between(low, high)]
        known = rows.dropna(subset="true_sigma")
        return _fitted_slope(known, "true_sigma") if 2 * len(known) >= len(rows) else None

    def rmse_slope(
        self, sampler: Sampler, estimator: str, low: float = 1, high: float = math.inf
    ) -> Slope | None:
        """Fit the slope of the log RMSE of the mean, or the median, of `median_of` replicates.

        Parameters
        ----------
        sampler : Sampler
            One of the keys of `tables`.
        estimator : {"mean", "median"}
            Which of the two to fit.
        low, high : float, optional
            Only the sizes with low ≤ m ≤ high are fitted. By default all are.

        Returns
        -------
        Slope or None
            The slope against log m. None if fewer than two rows are reliable and above rounding.

        Raises
        ------
        InputError
            If `convergence` was called without `median_of`.
        """
        estimator = checks.one_of("The estimator", estimator, ("mean", "median"))
        if self.median_of is None:
            raise checks.InputError("No median was measured. Call convergence with median_of=11.")
        table, column = self.tables[sampler], f"{estimator}_rmse"
        sound = table[f"{estimator}_reliable"] & (table[column] > self.rounding_level)
        return _fitted_slope(table[sound & table.m.between(low, high)], column)

    def __repr__(self) -> str:
        slopes = {one.label: self.true_slope(one) or self.slope(one) for one in self.tables}
        texts = {
            label: f"slope {plain(with_margin(slope.value, slope.margin))}" if slope else "no slope"
            for label, slope in slopes.items()
        }
        return summary(self, f=self.f, **texts)


def _fitted_slope(rows: pd.DataFrame, column: str) -> Slope | None:
    if len(rows) < 2:
        return None
    return slopes.fit(rows.m, rows[column], rows[f"{column}_error"] / rows[column])


def convergence(
    f: Integrand,
    samplers: Sampler | Iterable[Sampler],
    m: Iterable[int],
    r: int = 1000,
    seed: Seed = 0,
    *,
    median_of: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> Convergence:
    """Measure how fast the standard deviation σ_m of a replicate falls as m grows.

    For each sampler, and for plain Monte Carlo, σ_m is estimated from r replicates at each m. The
    sizes are drawn independently, so that a slope fitted to them has a valid margin.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    samplers : Sampler or iterable of Sampler
        The samplers to compare. Plain Monte Carlo is always added, and comes last.
    m : iterable of int
        The numbers of points per replicate to try, each from 1 to 2³⁰.
    r : int, default 1000
        The number of replicates at each m, from 2 to 2²⁵.
    seed : int, Generator, SeedSequence, RandomState or None, default 0
        The seed of all the random draws. None takes a new one from the system.
    median_of : int, optional
        If given, also measure the RMSE of the mean and of the median of this many replicates. It is
        an odd number from 3 to 1001, and r must be at least nine times as large.
    executor : concurrent.futures.Executor, optional
        Computes the replicates, for example in other processes. The default is the executor of an
        enclosing `rq.studies.using` block, or else local threads.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    Convergence
        Its `tables` give σ_m and the gain over Monte Carlo at each m, and `slope` fits the rate.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> lattice = rq.Sampler(rq.Lattice())
    >>> result = rq.convergence(rq.integrands.bernoulli(2), lattice, m=[16, 64, 256, 1024])
    >>> print(f"{result.slope(lattice).value:.1f}")
    -2.0
    """
    seed = seeds.as_integer(seed)
    f, chosen = integrand.checked(f), with_monte_carlo(samplers)
    sizes, r = checked_sizes(m), checks.replications(r, low=2)
    study = Study(f, r * sizes[-1], seed)
    level = study.rounding_level
    truth = None if all(sampler.unbiased for sampler in chosen) else study.mean()
    if median_of is not None:
        median_of = medians.checked_count(median_of, r)
        # A median may come far closer to μ than a mean, so a stand-in takes larger nets.
        target = study.mean(
            min(max(16 << sizes[-1].bit_length(), 2**15), 2**22), frozen_progress(progress, 0.0)
        )
    median_columns: dict[Sampler, list[dict[str, float]]] = {sampler: [] for sampler in chosen}
    rows: dict[Sampler, list[dict[str, float]]] = {sampler: [] for sampler in chosen}
    for sampler in chosen:
        sampler.points(1, f.s)  # So that no time below includes compiling the construction.
    doubts: list[Doubt] = []
    patterns: dict[tuple[Sampler, int, str], Floats] = {}
    for sampler, size, run, spread in sweep(study, chosen, sizes, r, progress, executor):
        doubts += spread.doubts
        true_sigma = spread.true_sigma or Estimate(math.nan, math.nan)
        moments = spread.shape or shape_above(0.0, run.values)
        sigma = moments.sigma if moments else Estimate(0.0, 0.0)
        bias, rmse = Estimate(0.0, 0.0), sigma
        if moments:
            pattern = moments.patterns["sigma"]
            patterns[sampler, size, "sigma"] = patterns[sampler, size, "rmse"] = pattern
        if truth and not sampler.unbiased:
            bias, _, rmse = accuracy(run.values, truth)
            patterns[sampler, size, "rmse"] = pattern_of_rmse(run.values - truth.value)
        if median_of:
            columns, pattern, found = medians.mean_and_median_columns(
                run.values, median_of, spread, bias, target, level
            )
            median_columns[sampler].append(columns)
            patterns[sampler, size, "median_rmse"] = pattern
            doubts += found
        rows[sampler].append(
            {
                "m": size,
                "mean": run.values.mean(),
                "sigma": sigma.value,
                "sigma_error": sigma.error,
                "bias": bias.value,
                "bias_error": bias.error,
                "rmse": rmse.value,
                "rmse_error": rmse.error,
                "resolved": sigma.value > level,
                "seconds": run.seconds / r,
                "reliable": not spread.doubts,
                "true_sigma": true_sigma.value,
                "true_sigma_error": true_sigma.error,
            }
        )
    tables = {sampler: pd.DataFrame(table) for sampler, table in rows.items()}
    reference = tables[MONTE_CARLO]
    tables = {sampler: _with_reductions(table, reference) for sampler, table in tables.items()}
    if median_of:
        tables = {
            one: table.join(pd.DataFrame(median_columns[one])) for one, table in tables.items()
        }
    return Convergence(f, tables, level, one_per_kind(doubts), median_of, patterns)


def _with_reductions(table: pd.DataFrame, reference: pd.DataFrame) -> pd.DataFrame:
    """Add the columns that compare a sampler's table with Monte Carlo's, the `reference`."""
    ours, theirs = table.rmse.where(table.resolved), reference.rmse.where(reference.resolved)
    reduction = (theirs / ours) ** 2
    spread = 2 * np.hypot(table.rmse_error / ours, reference.rmse_error / theirs)
    # Scripts may pick columns by their place, so these go last.
    added = ["reliable", "true_sigma", "true_sigma_error"]
    return table.drop(columns=added).assign(
        reduction=reduction,
        reduction_error=reduction * spread * (table is not reference),
        efficiency=reduction * reference.seconds / table.seconds,
        **table[added],
        true_reduction=(theirs / table.true_sigma) ** 2,
    )

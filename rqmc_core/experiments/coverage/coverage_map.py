"""How often a confidence interval really covers μ, over a grid of m and r."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
import pandas as pd

from rqmc_core import checks, seeds
from rqmc_core.describing import summary
from rqmc_core.diagnostics.doubt import Doubt, Doubts, one_per_kind
from rqmc_core.executors import using
from rqmc_core.experiments.shared import cells
from rqmc_core.experiments.shared.cells import Cell, Intervals, Outcomes, with_verdicts
from rqmc_core.experiments.shared.trials import POOL, Design, Trials
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, silent, split
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.sampling.sizes import checked_sizes
from rqmc_core.seeds import Seed
from rqmc_core.stats import median
from rqmc_core.stats.intervals import METHODS, checked_method, checked_options
from rqmc_core.stats.samples import RESAMPLES, IntervalOptions
from rqmc_core.threads import in_order


def coverage(
    f: Integrand,
    sampler: Sampler,
    m: int | Iterable[int],
    r: int | Iterable[int],
    methods: str | Iterable[str] = ("normal", "student"),
    trials: int = 10_000,
    seed: Seed = 0,
    *,
    level: float = 0.95,
    mode: str = "fresh",
    pool: int = POOL,
    bounds: tuple[float, float] | None = None,
    resamples: int = RESAMPLES,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """Measure how often confidence intervals really cover the integral μ.

    Each trial makes an interval from r replicates of m points. The coverage is the share of the
    trials whose interval holds μ, and is measured for every combination of m, r and method.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    sampler : Sampler
        The point set and its randomization.
    m : int or iterable of int
        The numbers of points per replicate to try, each from 1 to 2³⁰.
    r : int or iterable of int
        The numbers of replicates per interval to try, each at least 2. `trials` times the largest
        must not exceed 2²⁵.
    methods : str or iterable of str, default ("normal", "student")
        The interval methods, as named in `interval`.
    trials : int, default 10000
        The number of intervals made for each m, r and method.
    seed : int, Generator, SeedSequence, RandomState or None, default 0
        The seed of all the random draws. None takes a new one from the system.
    level : float, default 0.95
        The nominal confidence level, strictly between 0 and 1.
    mode : {"fresh", "pooled"}, default "fresh"
        Whether each trial draws new replicates, or resamples them from one pool for each m, which
        is quicker.
    pool : int, default 8192
        The number of replicates in a pool, from 256 to 2²⁵.
    bounds : (float, float), optional
        The least and greatest values of `f`, which the methods "hoeffding", "empirical_bernstein"
        and "betting" need. The default is `f.bounds`.
    resamples : int, default 1000
        The number of resamples behind each bootstrap interval.
    executor : concurrent.futures.Executor, optional
        Computes the replicates, for example in other processes. The default is the executor of an
        enclosing `rq.studies.using` block, or else local threads.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    DataFrame
        A row for each m, r and method. Its `attrs["doubts"]` is a tuple of `Doubt`, which is empty
        if all is well.

        - `m`, `r`, `method`: the case.
        - `coverage`, `error`: the share of intervals that cover the target, and its standard error,
          which counts the uncertainty of the pool and of the target.
        - `too_low`, `too_high`: the shares of intervals wholly below and wholly above the target.
        - `width`, `infinite`: the mean width, and the share of intervals that are infinitely wide.
        - `target`, `target_error`: μ, with a standard error. If μ is unknown, or in pooled mode, it
          is the mean of the replicates. Where that mean is too uncertain, it is μ after all, or an
          estimate from far larger nets.
        - `resolved`: False where the replicates are equal, or differ by rounding alone.
        - `reliable`: False where a doubt gives a reason not to trust the row.
        - `attainable`: the level that the row's interval has at that r. This column is there only
          if "median" is among the methods.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> table = rq.coverage(rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice()), m=64, r=2)
    >>> table[["method", "coverage"]].round(1)
        method  coverage
    0   normal       0.7
    1  student       0.9
    """
    seed = seeds.as_integer(seed)
    with using(executor):
        study = coverage_study(
            f,
            sampler,
            m,
            r,
            methods,
            trials,
            seed,
            level=level,
            mode=mode,
            pool=pool,
            bounds=bounds,
            resamples=resamples,
            progress=progress,
        )
    study.table.attrs["doubts"] = study.doubts
    return study.table


@dataclass(frozen=True, eq=False)
class CoverageStudy:
    """A table of coverages and some of the intervals behind it, from `coverage_study`.

    Attributes
    ----------
    design : Design
        How the trials were drawn.
    level : float
        The nominal confidence level of the intervals.
    table : DataFrame
        A row for each m, r and method, with the columns of `rq.coverage`.
    intervals : dict of (int, int, str) to Intervals
        The intervals of the first 100 trials, by (m, r, method).
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.
    outcomes : dict of (int, int, str) to tuple
        Each case's coverage and mean width, with how their noise divides among groups of trials.
        Comparing two runs that share a seed needs this.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> study = rq.studies.coverage_study(f, sampler, 16, [2, 30], "normal", 1000, seed=0)
    >>> study.cells("normal").verdict.tolist()
    [-1, 0]
    """

    design: Design
    level: float
    table: pd.DataFrame
    intervals: dict[tuple[int, int, str], Intervals] = field(repr=False)
    doubts: Doubts = ()
    outcomes: dict[tuple[int, int, str], Outcomes] = field(default_factory=dict, repr=False)

    def cells(self, method: str) -> pd.DataFrame:
        """Select one method's rows, and judge whether each coverage differs from the level.

        The threshold allows for the number of cells: a map whose every cell is truly nominal gets a
        false mark at most one time in twenty.

        Parameters
        ----------
        method : str
            One of the methods that were studied.

        Returns
        -------
        DataFrame
            The method's rows of `table`, with two more columns.

            - `margin`: the 95 % margin of the coverage.
            - `verdict`: −1 or +1 where the coverage is below or above nominal by more than noise.
              It is 0 where it is not, and where the row is not resolved or not reliable.
        """
        return self._cells_by_method[method].copy(deep=False)

    @cached_property
    def _cells_by_method(self) -> dict[str, pd.DataFrame]:
        methods = self.table.groupby("method", sort=False)
        return {
            method: with_verdicts(rows, self.level, self.design.trials) for method, rows in methods
        }

    __repr__ = summary


def coverage_study(
    f: Integrand,
    sampler: Sampler,
    m: int | Iterable[int],
    r: int | Iterable[int],
    methods: str | Iterable[str],
    trials: int,
    seed: int,
    *,
    level: float = 0.95,
    mode: str = "fresh",
    pool: int = POOL,
    bounds: tuple[float, float] | None = None,
    resamples: int = RESAMPLES,
    progress: Progress = silent,
) -> CoverageStudy:
    """Measure coverage as `rq.coverage` does, and keep the first 100 intervals of each case.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    sampler : Sampler
        The point set and its randomization.
    m : int or iterable of int
        The numbers of points per replicate to try, each from 1 to 2³⁰.
    r : int or iterable of int
        The numbers of replicates per interval to try, each at least 2. `trials` times the largest
        must not exceed 2²⁵.
    methods : str or iterable of str
        The interval methods, as named in `rq.interval`.
    trials : int
        The number of intervals made for each m, r and method.
    seed : int
        The seed of all the random draws, from 0 to 2⁶⁴ − 1.
    level : float, default 0.95
        The nominal confidence level, strictly between 0 and 1.
    mode : {"fresh", "pooled"}, default "fresh"
        Whether each trial draws new replicates, or resamples them from one pool for each m, which
        is quicker.
    pool : int, default 8192
        The number of replicates in a pool, from 256 to 2²⁵.
    bounds : (float, float), optional
        The least and greatest values of `f`, which the methods "hoeffding", "empirical_bernstein"
        and "betting" need. The default is `f.bounds`.
    resamples : int, default 1000
        The number of resamples behind each bootstrap interval.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    CoverageStudy
        The `table` of `rq.coverage`, the first `intervals` of each case, and any `doubts`.

    Notes
    -----
    Inside a `rq.studies.using` block, the replicates are computed by its executor.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> study = rq.studies.coverage_study(f, sampler, 16, [2, 30], "normal", 1000, seed=0)
    >>> study.table.coverage.round(2).tolist()
    [0.63, 0.94]
    """
    sizes, design = checked_sizes(m), Design(f, sampler, trials, seed, mode, pool)
    counts = sorted(checks.several("The list of r", r, partial(checks.replications, low=2)))
    methods = checks.several("The list of methods", methods, checked_method)
    options = checked_options(
        methods, level, f.bounds if bounds is None else bounds, resamples, seed
    )
    if "median" in methods:
        median.check_count(counts[0], options.level)
    rows, intervals, outcomes = [], {}, {}
    drawing = [design.replicates_needed(counts[-1]) * size * f.s for size in sizes]
    measuring = cells.effort(methods, design.trials, sum(counts))
    stages = split(progress, [cost for first in drawing for cost in (first, measuring)])
    unseen = design.unseen(sizes[-1] * design.replicates_needed(counts[-1]), progress)
    doubts: list[Doubt] = []
    for size in sizes:
        drawn = design.draw(size, counts[-1], next(stages))
        for row, shown, target_doubts, outcome in _cells_at_one_size(
            drawn, counts, methods, options, next(stages)
        ):
            found = unseen(size * design.replicates_needed(row["r"])) or target_doubts
            doubts += found
            rows.append(row | {"resolved": drawn.resolved, "reliable": not found})
            intervals[size, row["r"], row["method"]] = shown
            outcomes[size, row["r"], row["method"]] = outcome
    table = pd.DataFrame(rows)
    if "median" in methods:
        levels = [median.attainable_level(count, options.level) for count in table.r]
        table["attainable"] = np.where(table.method == "median", levels, options.level)
    return CoverageStudy(design, options.level, table, intervals, one_per_kind(doubts), outcomes)


def _cells_at_one_size(
    drawn: Trials,
    counts: Sequence[int],
    methods: Sequence[str],
    options: IntervalOptions,
    progress: Progress,
) -> Iterator[Cell]:
    """Measure the cells of every r and method at one m.

    If all the methods are quick, each r takes a thread. A slow method uses all the threads itself,
    and reports its progress as it goes.
    """
    reports = list(split(progress, counts))
    if any(METHODS[method].effort for method in methods):
        for r, report in zip(counts, reports, strict=True):
            yield from cells.measure(drawn, r, methods, options, report)
        return
    measured = in_order(lambda r: cells.measure(drawn, r, methods, options), counts)
    for found, report in zip(measured, reports, strict=True):
        report(1.0)
        yield from found

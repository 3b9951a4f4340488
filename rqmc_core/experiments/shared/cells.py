"""The coverage and width of confidence intervals in one cell: one m, one r and one method."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rqmc_core.arrays import Floats
from rqmc_core.diagnostics import stand_in
from rqmc_core.diagnostics.doubt import Doubts
from rqmc_core.experiments.shared.trials import Design, Trials, by_subpool, subpool_error
from rqmc_core.progress import Progress, silent, split
from rqmc_core.seeds import subseed
from rqmc_core.stats.estimate import Z95, Estimate, binomial_error, simultaneous_z
from rqmc_core.stats.intervals import METHODS, check_within
from rqmc_core.stats.pairing import Noisy, pattern_of
from rqmc_core.stats.samples import IntervalOptions, Limits, Samples, covers
from rqmc_core.stats.shape import effective_count
from rqmc_core.stats.ties import widened_by_tie

KEPT_INTERVALS = 100
_MOMENTS_EFFORT = 20  # The work per replicate of finding a sample's moments: see `effort`.
_FEWEST_BEHIND_A_WIDTH = 10  # If fewer trials carry the variance of the widths, it has no margin.


@dataclass(frozen=True, eq=False)
class Intervals:
    """The confidence intervals of individual trials, at one m, r and method.

    Attributes
    ----------
    estimate : ndarray
        Each trial's estimate: the mean of its replicates, or for the method "median" their median.
    low, high : ndarray
        The ends of each trial's interval.
    target : Estimate
        The value that the intervals should cover: μ, or what stands in for it.
    tie : float
        An interval that misses the target by no more than this counts as covering it. It is 0
        unless some replicates are equal but for rounding.
    missed : ndarray of bool
        Whether each interval misses the target.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> study = rq.studies.coverage_study(f, sampler, 16, 5, "student", trials=500, seed=0)
    >>> intervals = study.intervals[16, 5, "student"]
    >>> len(intervals.low), int(intervals.missed.sum())
    (100, 6)
    """

    estimate: Floats
    low: Floats
    high: Floats
    target: Estimate
    tie: float = 0.0

    @property
    def missed(self) -> np.ndarray:
        return ~covers(widened_by_tie((self.low, self.high), self.tie), self.target.value)


class Outcomes(NamedTuple):
    """A cell's coverage and mean width, in the form that comparing two runs needs."""

    coverage: Noisy
    width: Noisy | None
    """None if some intervals are infinite, or a few very wide ones decide the mean."""


class Cell(NamedTuple):
    """What was measured at one m, r and method."""

    row: dict[str, Any]
    """The cell's row in the table of `coverage`."""
    intervals: Intervals
    doubts: Doubts
    """Doubts about the target that its intervals are counted against."""
    outcomes: Outcomes


def effort(methods: Sequence[str], trials: int, r: int) -> int:
    """Estimate the work of making the intervals, in order to share out a progress bar.

    The unit is the engine's: the work of generating and using one coordinate of one point.
    """
    return trials * r * (_MOMENTS_EFFORT + sum(METHODS[method].effort for method in methods))


def measure(
    drawn: Trials,
    r: int,
    methods: Sequence[str],
    options: IntervalOptions,
    progress: Progress = silent,
    pool_error: bool = True,
    kept: int = KEPT_INTERVALS,
) -> list[Cell]:
    """Measure the coverage of each method at this r, all on the same samples.

    Each cell keeps the intervals of its first `kept` trials. In pooled mode the standard error also
    counts the luck of the pool, unless `pool_error` is False.
    """
    design, (samples, target) = drawn.design, drawn.samples(r)
    subpools = drawn.subpool_samples(r) if design.mode == "pooled" and pool_error else None
    if any(METHODS[method].guaranteed for method in methods):
        check_within(options.bounds, drawn.values)
    options, cells = replace(options, seed=subseed(design.seed, drawn.m, r)), []
    costs = [1 + METHODS[method].effort for method in methods]
    for method, report in zip(methods, split(progress, costs), strict=True):
        first, second = split(report, [1, bool(subpools)])
        low, high = _limits(method, samples, replace(options, progress=first), design)
        counted = widened_by_tie((low, high), drawn.tie)
        hits, widths = covers(counted, target.value), high - low
        covered, independent = hits.mean(), (hits, widths)
        error = binomial_error(covered, design.trials)
        if subpools:
            parts = _limits(method, subpools[0], replace(options, progress=second), design)
            subpool_hits = covers(widened_by_tie(parts, drawn.tie), subpools[1])
            error = max(error, subpool_error(subpool_hits))
            independent = by_subpool(subpool_hits), by_subpool(parts[1] - parts[0])
        error, doubts = with_error_of_target(error, counted, target, drawn)
        row = {
            "m": drawn.m,
            "r": r,
            "method": method,
            "coverage": covered,
            "error": error,
            "too_low": (counted[1] < target.value).mean(),
            "too_high": (counted[0] > target.value).mean(),
            "width": widths.mean(),
            "infinite": np.isinf(widths).mean(),
            "target": target.value,
            "target_error": target.error,
        }
        estimates = samples.median if method == "median" else samples.mean
        shown = np.array([estimates[:kept], low[:kept], high[:kept]])
        intervals = Intervals(shown[0], shown[1], shown[2], target, drawn.tie)
        coverage = Noisy(covered, error, pattern_of(independent[0]), design.trials)
        outcomes = Outcomes(coverage, _mean_width(widths, independent[1]))
        cells.append(Cell(row, intervals, doubts, outcomes))
    return cells


def _mean_width(widths: Floats, independent: Floats) -> Noisy | None:
    """Estimate the mean of the trials' widths, or return None if it can have no margin.

    Its noise is judged from `independent`: the widths themselves, or their mean in each subpool.
    """
    if len(widths) < 2 or not (np.isfinite(widths).all() and np.isfinite(independent).all()):
        return None
    if effective_count(widths - widths.mean()) < _FEWEST_BEHIND_A_WIDTH:
        return None
    return Noisy(*Estimate.from_influence(widths.mean(), independent), pattern_of(independent))


def _limits(method: str, samples: Samples, options: IntervalOptions, design: Design) -> Limits:
    limits = METHODS[method].limits(samples, options)
    # The median's ends may reach rounding level long before σ_m does.
    return widened_by_tie(limits, design.rounding_level) if method == "median" else limits


def with_error_of_target(
    error: float, limits: Limits, target: Estimate, drawn: Trials
) -> tuple[float, Doubts]:
    """Add the target's uncertainty to a coverage's standard error. Return that, and any doubts."""
    design = drawn.design
    if design.aims_at_pool:
        # For wide intervals the pool's mean is the truth. Narrow ones hit or miss it by luck.
        moved = stand_in.sensitivity_of_narrow(limits, target)
        if drawn.tie:
            moved = max(
                moved, stand_in.sensitivity_to_ties(limits, target, design.f.mean, drawn.tie)
            )
        total = max(error, moved / Z95)
    else:
        moved = stand_in.coverage_sensitivity(limits, target)
        total = math.hypot(error, moved / Z95)
    doubts = stand_in.doubts_about(moved, error, design.aims_at_pool)
    if drawn.resolved and not doubts:
        doubts = stand_in.doubts_from_rounding(limits, target.value, design.rounding_level, error)
    return total, doubts


def with_verdicts(rows: pd.DataFrame, level: float, trials: int) -> pd.DataFrame:
    """Add the `margin` and `verdict` of `CoverageStudy.cells` to one method's rows."""
    error, gap = rows.error.to_numpy(), rows.coverage.to_numpy() - level
    if "attainable" in rows:  # The median's interval may rightly cover more than `level`.
        gap -= gap.clip(0, rows.attainable.to_numpy() - level)
    binomial = math.sqrt(level * (1 - level) / trials)
    noise = simultaneous_z(len(rows)) * np.maximum(error, binomial)
    is_trusted = (rows.resolved & rows.reliable).to_numpy()
    verdict = np.sign(gap).astype(int) * ((np.abs(gap) > noise) & is_trusted)
    return rows.assign(margin=Z95 * error, verdict=verdict)

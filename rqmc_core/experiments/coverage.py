"""How often does the confidence interval really cover μ?"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.experiments.sweep import checked_sizes, rounding_level
from rqmc_core.experiments.trials import POOL, SUBPOOLS, Design, Trials
from rqmc_core.integrands import integrand
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, silent, split
from rqmc_core.sampling import sampler as samplers
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.stats.estimate import Z95, Estimate
from rqmc_core.stats.intervals import METHODS, checked_level, checked_method
from rqmc_core.threads import in_order

SHOWN = 100


def coverage(
    f: Integrand,
    sampler: Sampler,
    m: int | Iterable[int],
    r: int | Iterable[int],
    methods: str | Iterable[str] = ("normal", "student"),
    trials: int = 10_000,
    seed: int = 0,
    *,
    level: float = 0.95,
    mode: str = "fresh",
    pool: int = POOL,
    progress: Progress = silent,
) -> pd.DataFrame:
    """The share of `trials` intervals that cover μ, for each m, r and method.

    `mode="fresh"` uses new replicates in each trial. `mode="pooled"` resamples `pool`
    replicates per m, and is the quick one. The columns:

    m, r, method
    coverage, error        the share, and its standard error, which includes the pool's
    too_low, too_high      the shares of intervals wholly below and wholly above the target
    width                  the mean width
    target, target_error   μ; or the mean of the replicates, where μ is unknown or in pooled mode
    resolved               False where the replicates are equal, or differ by rounding alone

    >>> import rqmc_core as rq
    >>> table = coverage(rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice()), m=64, r=2)
    >>> table[["method", "coverage"]].round(1)
        method  coverage
    0   normal       0.7
    1  student       0.9
    """
    return coverage_study(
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
        progress=progress,
    ).table


@dataclass(frozen=True, eq=False)
class Intervals:
    """The first few trials of one cell."""

    estimate: Floats
    low: Floats
    high: Floats
    target: Estimate

    @property
    def missed(self) -> np.ndarray:
        return (self.high < self.target.value) | (self.low > self.target.value)


@dataclass(frozen=True, eq=False)
class CoverageStudy:
    design: Design
    level: float
    table: pd.DataFrame
    intervals: dict[tuple[int, int, str], Intervals]
    """By (m, r, method)."""

    def cells(self, method: str) -> pd.DataFrame:
        """One method's rows, with a 95 % `margin` and a `verdict`: −1 or +1 where coverage is
        below or above nominal by more than noise, and 0 where it is not.

        The threshold allows for the number of cells: a map whose every cell is truly nominal
        gets a false mark at most one time in twenty.
        """
        rows = self.table[self.table.method == method]
        binomial = math.sqrt(self.level * (1 - self.level) / self.design.trials)
        noise = -special.ndtri(0.025 / len(rows)) * np.maximum(rows.error, binomial)
        gap = rows.coverage - self.level
        verdict = np.sign(gap).astype(int) * ((gap.abs() > noise) & rows.resolved)
        return rows.assign(margin=Z95 * rows.error, verdict=verdict)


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
    progress: Progress = silent,
) -> CoverageStudy:
    """`coverage`, keeping each cell's first intervals."""
    sizes, level = checked_sizes(m), checked_level(level)
    counts = sorted(checks.several("The list of r", r, partial(checks.replications, low=2)))
    methods = checks.several("The list of methods", methods, checked_method)
    design = Design(
        integrand.checked(f),
        samplers.checked(sampler),
        checks.whole("The number of trials", trials, 1),
        checks.seed(seed),
        mode,
        checks.whole("The pool size", pool, 16 * SUBPOOLS, checks.MAX_REPLICATES),
    )
    rounding, rows, intervals = rounding_level(f), [], {}
    # In the engine's unit, the coordinate, a replicate in an interval costs about twenty.
    costs = [design.replicates_needed(counts[-1]) * size * f.s for size in sizes]
    interval_cost = 20 * design.trials * sum(counts)
    stages = split(progress, [cost for drawing in costs for cost in (drawing, interval_cost)])
    for size in sizes:
        drawn, report = design.draw(size, counts[-1], next(stages)), next(stages)
        resolved = (drawn.values - drawn.values[0]).std() > rounding
        cells = in_order(partial(_cell, drawn, methods, level), counts)
        for done, cell in enumerate(cells, start=1):
            report(sum(counts[:done]) / sum(counts))
            for row, shown in cell:
                rows.append(row | {"resolved": bool(resolved)})
                intervals[size, row["r"], row["method"]] = shown
    return CoverageStudy(design, level, pd.DataFrame(rows), intervals)


def _cell(
    drawn: Trials, methods: Sequence[str], level: float, r: int
) -> list[tuple[dict[str, Any], Intervals]]:
    design, (samples, target) = drawn.design, drawn.samples(r)
    pooled = design.mode == "pooled" and design.sampler.unbiased
    subpools = drawn.subpool_samples(r) if pooled else None
    results = []
    for method in methods:
        low, high = METHODS[method].limits(samples, level)
        covered = ((low <= target.value) & (target.value <= high)).mean()
        error = math.sqrt(covered * (1 - covered) / design.trials)
        if subpools:
            # Disjoint parts of the pool disagree through both their replicates and their trials.
            below, above = METHODS[method].limits(subpools[0], level)
            hits = ((below <= subpools[1]) & (subpools[1] <= above)).reshape(SUBPOOLS, -1)
            between = hits.mean(axis=1).std(ddof=1) / math.sqrt(SUBPOOLS)
            error = max(error, between, _luck(low, high, target))
        row = {
            "m": drawn.m,
            "r": r,
            "method": method,
            "coverage": covered,
            "error": error,
            "too_low": (high < target.value).mean(),
            "too_high": (low > target.value).mean(),
            "width": (high - low).mean(),
            "target": target.value,
            "target_error": target.error,
        }
        first = np.array([samples.mean[:SHOWN], low[:SHOWN], high[:SHOWN]])
        results.append((row, Intervals(first[0], first[1], first[2], target)))
    return results


def _luck(low: Floats, high: Floats, target: Estimate) -> float:
    """How far coverage moves with the pool's mean, through intervals as narrow as its error.

    Where rare outliers decide that mean, most intervals are that narrow.
    """
    narrow = high - low < 4 * target.margin
    means = target.value + target.margin * np.array([[-1], [0], [1]])
    return float(np.ptp(((low <= means) & (means <= high) & narrow).mean(axis=1))) / 2

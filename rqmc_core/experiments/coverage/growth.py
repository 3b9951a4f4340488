"""The stopping rule of Tuffin (2004, §5): grow m and r until β/(σ³√r) is small.

This is the second of that section's proposals. β is the third absolute central moment of a
replicate, and the ratio is the one in the Berry–Esseen bound.
"""

import math
from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from rqmc_core import checks, seeds
from rqmc_core.arrays import Floats
from rqmc_core.describing import summary
from rqmc_core.diagnostics.doubt import Doubts, one_per_kind
from rqmc_core.diagnostics.study import Study
from rqmc_core.diagnostics.survey import FIRST_SIZE
from rqmc_core.engine import replicates
from rqmc_core.experiments.shared.cells import with_error_of_target
from rqmc_core.experiments.shared.trials import POOL, Design, by_subpool, subpool_error
from rqmc_core.integrands import integrand
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.notation import plain, with_margin
from rqmc_core.progress import Progress, silent, split
from rqmc_core.sampling import sampler as samplers
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.sampling.sizes import checked_sizes, natural_sizes
from rqmc_core.seeds import Seed, subseed
from rqmc_core.stats.estimate import binomial_error
from rqmc_core.stats.intervals import METHODS, checked_level
from rqmc_core.stats.pairing import pattern_of
from rqmc_core.stats.samples import IntervalOptions, Samples, covers
from rqmc_core.stats.ties import widened_by_tie

FIRST_R = 4
THRESHOLDS = (0.6, 0.45, 0.3, 0.2, 0.15, 0.1)
_FIRST_M = 16
_MOST_STAGES = 9
_LEAST_TO_SURVEY = 2**10


@dataclass(frozen=True, eq=False)
class Growth:
    """The interval at which `grow_until_normal` stopped, and the stages that led to it.

    Attributes
    ----------
    reached : bool
        Whether the ratio fell below the threshold. False if the budget ran out first.
    interval : (float, float)
        The normal confidence interval of the last stage.
    stages : DataFrame
        A row per stage: `m`, `r`, the `estimate`, its interval's `low` and `high`, and the
        estimated `ratio` β/(σ³√r).
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> found = rq.grow_until_normal(f, sampler, threshold=0.01, budget=2000)
    >>> found.reached, found.stages.m.tolist(), found.stages.r.tolist()
    (False, [16, 32, 64], [4, 8, 16])
    """

    reached: bool
    interval: tuple[float, float]
    stages: pd.DataFrame
    doubts: Doubts = ()

    def __repr__(self) -> str:
        low, high = self.interval
        interval = plain(with_margin((low + high) / 2, (high - low) / 2))
        return summary(self, interval=interval, reached=self.reached)


def grow_until_normal(
    f: Integrand,
    sampler: Sampler,
    threshold: float = 0.2,
    budget: int = 2**24,
    seed: Seed = 0,
    *,
    level: float = 0.95,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> Growth:
    """Grow m and r until the mean of the replicates is close to normal, and give its interval.

    This is the stopping rule of Tuffin (2004, §5). It estimates the ratio β/(σ³√r) in the
    Berry–Esseen bound, where β is the third absolute central moment of a replicate. The first stage
    has r = 4, and the least m from 16 up that suits the point set. Each later one draws new
    replicates, with r doubled and m at the next such size.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    sampler : Sampler
        The point set and its randomization.
    threshold : float, default 0.2
        The rule stops once the ratio is below this. It must be positive.
    budget : int, default 2**24
        The most evaluations of `f` in all the stages together. It must pay for the first stage.
        What is left pays for a survey of `f`, which may find doubts. Up to 256 further evaluations
        find the level of rounding, and a spread below that counts as none.
    seed : int, Generator, SeedSequence, RandomState or None, default 0
        The seed of all the random draws. None takes a new one from the system.
    level : float, default 0.95
        The nominal confidence level, strictly between 0 and 1.
    executor : concurrent.futures.Executor, optional
        Computes the replicates, for example in other processes. The default is the executor of an
        enclosing `rq.studies.using` block, or else local threads.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    Growth
        The last stage's `interval`, whether the threshold was `reached`, the `stages`, and any
        `doubts`.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> found = rq.grow_until_normal(rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice()), 0.2)
    >>> found.reached, int(found.stages.r.iloc[-1])
    (True, 64)
    """
    seed = seeds.as_integer(seed)
    f, sampler, options = (
        integrand.checked(f),
        samplers.checked(sampler),
        IntervalOptions(checked_level(level)),
    )
    threshold = checks.real("The threshold", threshold, above=0)
    sizes = natural_sizes(sampler.point_set, f.s, checks.MAX_POINTS)
    sizes = [m for m in sizes if m >= _FIRST_M] or sizes[-1:]
    budget = checks.whole("The budget", budget, FIRST_R * sizes[0])
    rows: list[tuple[float, ...]] = []
    spent, r, study = 0, FIRST_R, Study(f)
    while spent + r * (m := sizes[min(len(rows), len(sizes) - 1)]) <= budget:
        _, report, _ = split(progress, [spent, m * r, budget - spent - m * r])
        x = replicates(f, sampler, m, r, subseed(seed, m, r), executor=executor, progress=report)
        sample = Samples(x[None], study.rounding_level)
        (low,), (high,) = METHODS["normal"].limits(sample, options)
        ratio = _stopping_ratio(sample)[0]
        rows.append((m, r, sample.mean[0], low, high, ratio))
        spent, r = spent + m * r, 2 * r
        if ratio < threshold:
            break
    doubts = study.bias(sampler)
    if budget - spent >= _LEAST_TO_SURVEY:
        study = Study.within(f, min((budget - spent) // 2, max(spent, FIRST_SIZE)), seed)
        doubts = study.doubts_about_interval(sampler, int(rows[-1][0]), x, silent)
    table = pd.DataFrame(rows, columns=["m", "r", "estimate", "low", "high", "ratio"])
    return Growth(bool(ratio < threshold), (float(low), float(high)), table, doubts)


@dataclass(frozen=True, eq=False)
class GrowthStudy:
    """The coverage of the stopping rule at several thresholds, as `growth_study` returns it.

    Attributes
    ----------
    design : Design
        How the trials were drawn.
    level : float
        The nominal confidence level of the intervals.
    stages : DataFrame
        A row per stage: `m`, `r`, and the 10 %, 50 % and 90 % quantiles of β/(σ³√r) over the
        trials, as `low`, `ratio` and `high`.
    table : DataFrame
        A row per threshold.

        - `threshold`: the ratio below which a trial stops.
        - `coverage`, `error`: the coverage of the intervals at the stop, and its standard error.
        - `width`: their mean width.
        - `m`, `r`: the sizes at the median stopping stage.
        - `unfinished`: the share of trials that never met the threshold. They take the interval of
          the last stage.
    resolved : bool
        False if at every stage the replicates are equal, or differ by rounding alone.
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.
    patterns : dict of float to ndarray
        For each threshold, how the noise of its coverage divides among groups of trials. Comparing
        two runs that share a seed needs this.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> study = rq.studies.growth_study(f, sampler, [16, 32, 64], trials=200, seed=0)
    >>> study.stages.r.tolist(), study.stages.ratio.round(1).tolist()
    ([4, 8, 16], [0.4, 0.4, 0.3])
    """

    design: Design
    level: float
    stages: pd.DataFrame
    table: pd.DataFrame
    resolved: bool
    doubts: Doubts = ()
    patterns: dict[float, Floats] = field(default_factory=dict, repr=False)

    __repr__ = summary


def stages(m: Iterable[int]) -> list[tuple[int, int]]:
    """List the (m, r) of each stage: the smallest nine sizes, with r doubling from 4."""
    return [(size, FIRST_R * 2**k) for k, size in enumerate(checked_sizes(m)[:_MOST_STAGES])]


def growth_study(
    f: Integrand,
    sampler: Sampler,
    m: Iterable[int],
    trials: int,
    seed: int,
    *,
    level: float = 0.95,
    mode: str = "fresh",
    pool: int = POOL,
    progress: Progress = silent,
) -> GrowthStudy:
    """Measure the coverage of the stopping rule of `rq.grow_until_normal`, at six thresholds.

    The thresholds are 0.6, 0.45, 0.3, 0.2, 0.15 and 0.1.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    sampler : Sampler
        The point set and its randomization.
    m : iterable of int
        The number of points at each stage. Only the nine smallest are used, and r is 4, 8, 16 and
        so on.
    trials : int
        The number of times that the rule is run.
    seed : int
        The seed of all the random draws, from 0 to 2⁶⁴ − 1.
    level : float, default 0.95
        The nominal confidence level, strictly between 0 and 1.
    mode : {"fresh", "pooled"}, default "fresh"
        Whether each trial draws new replicates, or resamples them from one pool for each m, which
        is quicker.
    pool : int, default 8192
        The number of replicates in a pool, from 256 to 2²⁵.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    GrowthStudy
        Its `table` has the coverage, width and stopping stage for each threshold.

    Notes
    -----
    Inside a `rq.studies.using` block, the replicates are computed by its executor.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> study = rq.studies.growth_study(f, sampler, [16, 32, 64, 128], trials=500, seed=0)
    >>> study.table[["threshold", "coverage", "r"]].head(3).round(2)
       threshold  coverage   r
    0       0.60      0.84   4
    1       0.45      0.87   4
    2       0.30      0.96  16
    """
    design, options = (
        Design(f, sampler, trials, seed, mode, pool),
        IntervalOptions(checked_level(level)),
    )
    steps = stages(m)
    costs = [design.replicates_needed(r) * size * f.s + 40 * trials * r for size, r in steps]

    def outcome(samples: Samples, target: Floats | float, tie: float) -> Floats:
        low, high = limits = METHODS["normal"].limits(samples, options)
        return np.array(
            [_stopping_ratio(samples), covers(widened_by_tie(limits, tie), target), high - low]
        )

    outcomes, subpool_outcomes, resolved, target_errors = [], [], False, []
    points = [size * design.replicates_needed(r) for size, r in steps]
    doubts = list(design.unseen(points[-1], progress)(points[0]))
    for (size, r), report in zip(steps, split(progress, costs), strict=True):
        drawn = design.draw(size, r, report)
        samples, target = drawn.samples(r)
        outcomes.append(outcome(samples, target.value, drawn.tie))
        limits = widened_by_tie(METHODS["normal"].limits(samples, options), drawn.tie)
        noise = binomial_error(outcomes[-1][1].mean(), design.trials)
        error, found = with_error_of_target(noise, limits, target, drawn)
        target_errors.append(math.sqrt(max(error**2 - noise**2, 0)))
        doubts += found
        subpool_outcomes += (
            [outcome(*drawn.subpool_samples(r), drawn.tie)] if mode == "pooled" else []
        )
        resolved |= drawn.resolved

    patterns = {}

    def row(threshold: float) -> dict[str, float]:
        stop, (ratio, covered, width) = _outcomes_at_stop(outcomes, threshold)
        noise = binomial_error(covered.mean(), len(covered))
        error = math.hypot(noise, np.take(target_errors, stop).mean())
        patterns[threshold] = pattern_of(covered)
        if subpool_outcomes:
            _, (_, hits, _) = _outcomes_at_stop(subpool_outcomes, threshold)
            error = max(error, subpool_error(hits))
            patterns[threshold] = pattern_of(by_subpool(hits))
        size, r = steps[int(np.median(stop))]
        measured = {"coverage": covered.mean(), "error": error, "width": width.mean()}
        stopping = {"m": size, "r": r, "unfinished": (ratio >= threshold).mean()}
        return {"threshold": threshold} | measured | stopping

    ratios = np.quantile(
        [found[0] for found in outcomes], [0.1, 0.5, 0.9], axis=1, method="nearest"
    )
    spans = dict(zip(("low", "ratio", "high"), ratios, strict=True))
    return GrowthStudy(
        design,
        options.level,
        pd.DataFrame(steps, columns=["m", "r"]).assign(**spans),
        pd.DataFrame(map(row, THRESHOLDS)),
        resolved,
        one_per_kind(doubts),
        patterns,
    )


def _stopping_ratio(samples: Samples) -> Floats:
    return samples.third_ratio / math.sqrt(samples.r)


def _outcomes_at_stop(outcomes: list[Floats], threshold: float) -> tuple[np.ndarray, Floats]:
    """Find each trial's stopping stage, and its (ratio, covered, width) at that stage."""
    stacked = np.array(outcomes)
    stops = stacked[:, 0] < threshold
    stops[-1] = True
    stage = stops.argmax(axis=0)
    return stage, stacked[stage, :, np.arange(len(stage))].T

"""Repeated trials of an RQMC experiment at one m: samples of r replicates, and their target."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.diagnostics import stand_in
from rqmc_core.diagnostics.doubt import Doubts
from rqmc_core.diagnostics.study import Study
from rqmc_core.engine import replicates
from rqmc_core.integrands import integrand
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, frozen_progress
from rqmc_core.sampling import sampler as samplers
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.seeds import subseed
from rqmc_core.stats import scale, ties
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.samples import Samples

MODES = ("fresh", "pooled")
POOL = 8192
SUBPOOLS = 16
_MOST_RESAMPLED = 2**21


@dataclass(frozen=True)
class Design:
    """How the trials of a coverage experiment are drawn, and what their intervals should cover.

    A trial is one sample of r replicates, from which one interval is made. In "fresh" mode each
    trial has new replicates. In "pooled" mode the trials resample one pool, so the target of their
    intervals is the pool's own mean. Where the replicates' own mean is too uncertain for that, or
    too uncertain to stand in for an unknown μ, `draw` finds a better target.

    Attributes
    ----------
    f : Integrand
        The integrand that was studied.
    sampler : Sampler
        The sampler that the figures are about.
    trials : int
        The number of trials at each m and r.
    seed : int
        The seed from which that of each m is derived.
    mode : {"fresh", "pooled"}
        Whether trials draw new replicates, or resample a pool.
    pool : int
        The number of replicates in the pool of each m.
    recentred : bool
        If False, pooled trials aim at `truth`, where there is one, instead of the pool's mean. For
        r far below the pool's size that is sound, and a rare outlier in the pool cannot move the
        target.
    truth : Estimate or None
        The integral μ, or an independent estimate of it. If it is not given, it is `f.mean`, or for
        a biased sampler an estimate from scrambled nets. None if the replicates' mean must stand
        in.
    aims_at_pool : bool
        Whether the target is the mean of the pool.
    aims_at_own_mean : bool
        Whether the target is the mean of the replicates themselves, in either mode.
    rounding_level : float
        The size below which an error or a spread may be mere floating-point rounding.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> design = rq.studies.draws(f, sampler, 16, 5, trials=50, mode="pooled").replays[0].design
    >>> design.trials, design.pool, design.aims_at_pool
    (50, 8192, True)
    """

    f: Integrand
    sampler: Sampler
    trials: int
    seed: int
    mode: str = "fresh"
    pool: int = POOL
    recentred: bool = True
    truth: Estimate | None = None

    def __post_init__(self) -> None:
        integrand.checked(self.f)
        samplers.checked(self.sampler)
        checks.one_of("The coverage mode", self.mode, MODES)
        pool = checks.whole("The pool size", self.pool, 16 * SUBPOOLS, checks.MAX_REPLICATES)
        object.__setattr__(self, "pool", pool)
        object.__setattr__(self, "trials", checks.whole("The number of trials", self.trials, 1))
        object.__setattr__(self, "seed", checks.seed(self.seed))
        if self.truth is None and (self.f.mean is not None or not self.sampler.unbiased):
            object.__setattr__(self, "truth", self.study.mean())

    def replicates_needed(self, r: int) -> int:
        # How many replicates to draw at each m, for trials of r replicates each.
        needed = self.trials * r
        if needed > checks.MAX_REPLICATES:
            raise InputError(
                f"{self.trials:,} trials of r = {r:,} make {needed:,} replicates, and the limit is "
                f"{checks.MAX_REPLICATES:,}. Use fewer trials or a smaller r."
            )
        return needed if self.mode == "fresh" else self.pool

    @cached_property
    def study(self) -> Study:
        return Study(self.f, seed=self.seed)

    @property
    def rounding_level(self) -> float:
        return self.study.rounding_level

    def seed_at(self, m: int) -> int:
        return subseed(self.seed, m)

    def draw(self, m: int, largest_r: int, progress: Progress) -> "Trials":
        # Draw enough replicates at this m for trials of any r up to `largest_r`.
        count, seed = self.replicates_needed(largest_r), self.seed_at(m)
        values = replicates(self.f, self.sampler, m, count, seed, progress=progress)
        return Trials(self._with_better_target(m, values, progress), m, values)

    @property
    def aims_at_pool(self) -> bool:
        prefers_pool_mean = self.recentred or self.truth is None
        return self.mode == "pooled" and self.sampler.unbiased and prefers_pool_mean

    @property
    def aims_at_own_mean(self) -> bool:
        return self.aims_at_pool or self.truth is None

    def unseen(self, evaluations: int, progress: Progress) -> Callable[[int], Doubts]:
        # Return a function from a number of points to the doubts about what a pool, or a stand-in
        # for μ, may miss with that many. It rests on a survey of f that is sized for `evaluations`.
        # Fresh trials against the exact μ need no survey: they measure coverage truly, however hard
        # f is.
        if self.mode == "fresh" and self.f.mean is not None:
            return lambda _: ()
        return Study(self.f, evaluations).survey(frozen_progress(progress, 0.0)).doubts_about

    def _with_better_target(self, m: int, values: Floats, progress: Progress) -> "Design":
        """Return this design, with a better target if the replicates' own mean is too uncertain."""
        if not self.aims_at_own_mean:
            return self
        used = values[: self.trials * stand_in.PROBE_R] if self.mode == "fresh" else values
        truth = self.study.better_mean_than(used, self.truth, int(m) * len(values), progress)
        return self if truth is None else replace(self, truth=truth, recentred=False)


@dataclass(frozen=True, eq=False)
class Trials:
    """The replicates drawn at one m, from which trials of any r can be formed."""

    design: Design
    m: int
    values: Floats

    @cached_property
    def tie(self) -> float:
        """The distance within which replicates, or the ends of intervals, count as equal."""
        return ties.tolerance(self.values, self.design.rounding_level)

    @cached_property
    def resolved(self) -> bool:
        """False where the replicates are equal, or differ by rounding alone."""
        return bool(scale.std(self.values - self.values[0]) > self.design.rounding_level)

    def samples(self, r: int) -> tuple[Samples, Estimate]:
        """Form one sample of r per trial. Return them, and the target of their intervals."""
        design, used = self.design, self.values
        if design.mode == "fresh":
            used = used[: design.trials * r]
            return Samples(used.reshape(-1, r), self.tie), self._target(used)
        return Samples(used.take(self.members(r)), self.tie), self._target(used)

    def members(self, r: int) -> np.ndarray:
        """Give the indices into `values` of each trial's sample, a row of r per trial."""
        if self.design.mode == "fresh":
            return np.arange(self.design.trials * r).reshape(-1, r)
        return self._resampled_indices(len(self.values), self.design.trials, r)

    def subpool_samples(self, r: int) -> tuple[Samples, Floats]:
        """Resample within each of SUBPOOLS disjoint parts of the pool, for `subpool_error`.

        Return the samples, ordered by part, and the target of each.
        """
        size = len(self.values) // SUBPOOLS
        part = np.arange(SUBPOOLS).repeat(math.ceil(self.design.trials / SUBPOOLS))
        picks = self._resampled_indices(size, len(part), r) + size * part[:, None]
        return Samples(self.values.take(picks), self.tie), self._subpool_targets[part]

    @cached_property
    def _subpool_targets(self) -> Floats:
        parts = self.values[: len(self.values) // SUBPOOLS * SUBPOOLS].reshape(SUBPOOLS, -1)
        return np.array([self._target(values).value for values in parts])

    def _target(self, values: Floats) -> Estimate:
        design = self.design
        if design.aims_at_pool or design.truth is None:
            return stand_in.own_mean(values)
        return design.truth

    def _resampled_indices(self, among: int, trials: int, r: int) -> np.ndarray:
        random = np.random.default_rng(subseed(self.design.seed, self.m, r, among))
        return random.integers(among, size=(trials, r))


def affordable_trials(trials: int, r: int) -> int:
    """Reduce the number of trials, if at this r they would resample too many replicates."""
    return min(trials, max(_MOST_RESAMPLED // r, SUBPOOLS))


def subpool_error(hits: np.ndarray) -> float:
    """Estimate the standard error of a pooled coverage, from which subpool trials covered.

    Disjoint parts of the pool differ in both their replicates and their trials, so the spread of
    their coverages counts both sources of noise.
    """
    return float(by_subpool(hits).std(ddof=1)) / math.sqrt(SUBPOOLS)


def by_subpool(outcomes: np.ndarray) -> Floats:
    """Average the outcomes of the subpool trials within each part of the pool."""
    return outcomes.reshape(SUBPOOLS, -1).mean(axis=1)

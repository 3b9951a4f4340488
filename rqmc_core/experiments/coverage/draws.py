"""The trials of one cell of the coverage map, kept whole so that they can be replayed."""

from dataclasses import dataclass, field, replace

import numpy as np

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.describing import summary
from rqmc_core.diagnostics.doubt import Doubts, one_per_kind
from rqmc_core.experiments.shared import cells, pictures
from rqmc_core.experiments.shared.cells import Intervals, Outcomes
from rqmc_core.experiments.shared.trials import POOL, Design
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, silent, split
from rqmc_core.sampling.sampler import MONTE_CARLO, Sampler
from rqmc_core.stats import median
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.intervals import checked_method, checked_options
from rqmc_core.stats.samples import RESAMPLES, IntervalOptions

MOST_REPLICATES = 100_000
"""The most replicates in all the trials together. Any further trials are left out."""
_PICTURED = 100


@dataclass(frozen=True, eq=False)
class Replay:
    """One sampler's trials in a `Draws`: their replicates, their intervals and some points.

    Attributes
    ----------
    design : Design
        How the trials were drawn, and with which sampler.
    replicates : ndarray of shape (trials, r)
        The replicates of each trial.
    intervals : Intervals
        The interval of each trial.
    coverage : Estimate
        The share of those intervals that cover their target.
    points : dict of int to ndarray
        The first two coordinates of the points behind the first 100 replicates, and behind the last
        replicate of each of the first 100 trials. The key is an index into `replicates.ravel()`.
        Above m = 1024 only a corner at the origin is kept, magnified to fill the unit square.
    resolved : bool
        False where the replicates are equal, or differ by rounding alone.
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.
    outcomes : tuple or None
        The coverage and the mean width, with how their noise divides among groups of trials.
        Comparing two runs that share a seed needs this.
    width : Estimate
        The mean width of the intervals.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> replay = rq.studies.draws(f, sampler, m=16, r=5, trials=50).replays[0]
    >>> replay.replicates.shape, replay.points[0].shape
    ((50, 5), (16, 2))
    """

    design: Design
    replicates: Floats
    intervals: Intervals
    coverage: Estimate
    points: dict[int, Floats] = field(repr=False)
    resolved: bool
    doubts: Doubts
    outcomes: Outcomes | None = field(default=None, repr=False)

    @property
    def width(self) -> Estimate:
        """The intervals' mean width."""
        widths = self.intervals.high - self.intervals.low
        if len(widths) < 2 or not np.isfinite(widths).all():
            return Estimate(float(widths.max()), 0.0)
        return Estimate.from_influence(widths.mean(), widths)


@dataclass(frozen=True, eq=False)
class Draws:
    """The trials at one m, r and method, kept whole for replay, as `draws` returns them.

    Attributes
    ----------
    f : Integrand
        The integrand that was studied.
    m, r : int
        The number of points in a replicate, and of replicates in a trial.
    method : str
        The interval method.
    level : float
        The nominal confidence level of the intervals.
    replays : tuple of Replay
        The sampler's trials, and then Monte Carlo's at the same budget. There is only one if the
        sampler is itself Monte Carlo.
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> found = rq.studies.draws(f, sampler, m=16, r=5, trials=50)
    >>> [replay.design.sampler.label for replay in found.replays]
    ['Lattice, shift', 'Monte Carlo']
    """

    f: Integrand
    m: int
    r: int
    method: str
    level: float
    replays: tuple[Replay, ...]
    doubts: Doubts

    __repr__ = summary


def draws(
    f: Integrand,
    sampler: Sampler,
    m: int,
    r: int,
    method: str = "student",
    trials: int = 2000,
    seed: int = 0,
    *,
    level: float = 0.95,
    mode: str = "fresh",
    pool: int = POOL,
    progress: Progress = silent,
) -> Draws:
    """Run the coverage trials at one m and r, and keep every replicate and interval.

    They are the very ones that `rq.coverage` counts when it is given the same arguments. The same
    trials are also run with Monte Carlo, for comparison.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    sampler : Sampler
        The point set and its randomization.
    m : int
        The number of points in each replicate, from 1 to 2³⁰.
    r : int
        The number of replicates in each trial, from 2 to 100,000.
    method : str, default "student"
        The interval method, as named in `rq.interval`.
    trials : int, default 2000
        The number of trials. It is reduced if they would hold more than 100,000 replicates.
    seed : int, default 0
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
    Draws
        Its `replays` hold the replicates, intervals and coverage of the sampler and of Monte Carlo.

    Notes
    -----
    Inside a `rq.studies.using` block, the replicates are computed by its executor.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, sampler = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> ours, monte_carlo = rq.studies.draws(f, sampler, m=16, r=5, trials=500).replays
    >>> round(monte_carlo.width.value / ours.width.value)
    4
    """
    m, r = checks.points(m), checks.whole("The number of replicates r", r, 2, MOST_REPLICATES)
    design = Design(f, sampler, trials, seed, mode, pool)
    design = replace(design, trials=min(design.trials, MOST_REPLICATES // r))
    options = checked_options([checked_method(method)], level, f.bounds, RESAMPLES, seed)
    if method == "median":
        median.check_count(r, options.level)
    first, second = split(progress, [1, not sampler.is_monte_carlo])
    replays = [_replay(design, m, r, method, options, first)]
    if not sampler.is_monte_carlo:
        # Monte Carlo's own mean would be a poorer stand-in for μ, and a different one.
        truth = replays[0].intervals.target if mode == "fresh" else design.truth
        plain = replace(design, sampler=MONTE_CARLO, truth=truth)
        replays.append(_replay(plain, m, r, method, options, second))
    doubts = one_per_kind(doubt for replay in reversed(replays) for doubt in replay.doubts)
    return Draws(f, m, r, method, options.level, tuple(replays), doubts)


def _replay(
    design: Design, m: int, r: int, method: str, options: IntervalOptions, progress: Progress
) -> Replay:
    f, count = design.f, design.replicates_needed(r)
    costs = count * m * f.s, cells.effort([method], design.trials, r), 2 * _PICTURED * m * f.s
    drawing, measuring, picturing = split(progress, costs)
    unseen = design.unseen(m * count, drawing)(m * count)
    drawn = design.draw(m, r, drawing)
    (cell,) = cells.measure(drawn, r, [method], options, measuring, kept=design.trials)
    members = drawn.members(r)
    places = sorted({*range(members.size)[:_PICTURED], *range(r - 1, members.size, r)[:_PICTURED]})
    source = design.sampler.source(m, f.s, design.seed_at(m))
    points = pictures.corners(source, members.ravel()[places].tolist(), picturing)
    return Replay(
        drawn.design,
        drawn.values[members],
        cell.intervals,
        Estimate(float(cell.row["coverage"]), cell.row["error"]),
        dict(zip(places, points, strict=True)),
        drawn.resolved,
        unseen or cell.doubts,
        cell.outcomes,
    )

"""How the moment ratios, which govern the normal approximation, change as m grows."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import pandas as pd

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.describing import summary
from rqmc_core.diagnostics.doubt import Doubts, one_per_kind
from rqmc_core.diagnostics.spread import Spread
from rqmc_core.diagnostics.study import Study
from rqmc_core.engine import replicates
from rqmc_core.experiments.shared.sweep import sweep, with_monte_carlo
from rqmc_core.integrands import integrand
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, silent
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.sampling.sizes import checked_sizes
from rqmc_core.seeds import Branch, subseed
from rqmc_core.stats import distances
from rqmc_core.stats.conditions import Conditions, conditions, pattern_of_lyapounov
from rqmc_core.stats.intervals import BERRY_ESSEEN_CONSTANT
from rqmc_core.stats.shape import Shape

T = TypeVar("T")


class BySize(dict[Sampler, dict[int, T]]):
    """A dict of results by sampler and then by m, from `moments` or `limit_conditions`.

    `result[sampler][m]` is a `Shape` or a `Conditions`. Monte Carlo is the last sampler. A size
    whose spread is zero or mere rounding is left out.

    Parameters
    ----------
    samplers : iterable of Sampler, optional
        The keys. Each starts with an empty dict.

    Attributes
    ----------
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.
    rough : set of (Sampler, int)
        The samplers and sizes at which so few replicates carry the high moments that their margins
        do not hold.
    patterns : dict of (Sampler, int) to ndarray
        From `limit_conditions`: how the noise of Lyapounov's ratio divides among groups of
        replicates. Comparing two runs that share a seed needs this.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> lattice = rq.Sampler(rq.Lattice())
    >>> found = rq.studies.moments(rq.integrands.bernoulli(1), lattice, [16, 64], r=500)
    >>> list(found[lattice]), found.rough
    ([16, 64], set())
    """

    def __init__(self, samplers: Iterable[Sampler] = ()) -> None:
        super().__init__({sampler: {} for sampler in samplers})
        self.doubts: Doubts = ()
        self.rough: set[tuple[Sampler, int]] = set()
        self.patterns: dict[tuple[Sampler, int], Floats] = {}

    def note(self, sampler: Sampler, m: int, spread: Spread) -> None:
        # Record the doubts about one sampler's replicates at one m, and whether they are rough.
        self.doubts = one_per_kind([*self.doubts, *spread.doubts])
        if spread.shape and spread.shape.rests_on_outliers:
            self.rough.add((sampler, m))


Moments = BySize[Shape]

MEANS_OF = (1, 2, 4, 8, 16, 32, 64)
"""The numbers of replicates r whose mean `berry_esseen` compares with the normal law."""


def moments(
    f: Integrand,
    samplers: Sampler | Iterable[Sampler],
    m: Iterable[int],
    r: int,
    seed: int = 0,
    *,
    progress: Progress = silent,
) -> Moments:
    """Estimate the spread, skewness and kurtosis of one replicate, for each sampler and m.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    samplers : Sampler or iterable of Sampler
        The samplers to compare. Plain Monte Carlo is always added, and comes last.
    m : iterable of int
        The numbers of points per replicate to try, each from 1 to 2³⁰.
    r : int
        The number of replicates at each m, from 2 to 2²⁵.
    seed : int, default 0
        The seed of all the random draws, from 0 to 2⁶⁴ − 1.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    BySize
        A `Shape` for each sampler and m, as `result[sampler][m]`.

    Notes
    -----
    Inside a `rq.studies.using` block, the replicates are computed by its executor.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> lattice = rq.Sampler(rq.Lattice())
    >>> found = rq.studies.moments(rq.integrands.bernoulli(1), lattice, [16, 256], r=2000)
    >>> [round(shape.kurtosis.value, 1) for shape in found[lattice].values()]  # Uniform: 1.8.
    [1.8, 1.8]
    """
    f, chosen = integrand.checked(f), with_monte_carlo(samplers)
    sizes, r = checked_sizes(m), checks.replications(r, low=2)
    result: Moments = BySize(chosen)
    study = Study(f, r * sizes[-1], seed)
    for sampler, size, _, spread in sweep(study, chosen, sizes, r, progress):
        result.note(sampler, size, spread)
        if spread.shape:
            result[sampler][size] = spread.shape
    return result


def limit_conditions(
    f: Integrand,
    samplers: Sampler | Iterable[Sampler],
    m: Iterable[int],
    r: int,
    pool: int,
    seed: int = 0,
    *,
    t: float = 1.0,
    b: float = 2.0,
    progress: Progress = silent,
) -> BySize[Conditions]:
    """Estimate the Lindeberg and Lyapounov ratios for a mean of r replicates, at each m.

    The mean has a normal limit if either ratio tends to 0: see equations (14) and (16) of Nakayama
    and Tuffin (2021).

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    samplers : Sampler or iterable of Sampler
        The samplers to compare. Plain Monte Carlo is always added, and comes last.
    m : iterable of int
        The numbers of points per replicate to try, each from 1 to 2³⁰.
    r : int
        The number of replicates in the mean, at least 1.
    pool : int
        The number of replicates from which the ratios are estimated, at least 2. They are those
        that `moments` draws with the same seed and `r=pool`.
    seed : int, default 0
        The seed of all the random draws, from 0 to 2⁶⁴ − 1.
    t : float, default 1.0
        The cut-off in the Lindeberg ratio E[Z²; |Z| > t√r], where Z is the standardized error of
        one replicate. It must be positive.
    b : float, default 2.0
        The order in the Lyapounov ratio E|Z|^(2+b) / r^(b/2). It must be positive.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    BySize
        A `Conditions` for each sampler and m, as `result[sampler][m]`. Sizes whose spread is mere
        rounding are left out.

    Notes
    -----
    Inside a `rq.studies.using` block, the replicates are computed by its executor.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, lattice = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> found = rq.studies.limit_conditions(f, lattice, [64], r=10, pool=2000)[lattice][64]
    >>> found.lindeberg.value, round(found.lyapounov.value, 2)
    (0.0, 0.18)
    """
    f, chosen, r = integrand.checked(f), with_monte_carlo(samplers), checks.replications(r)
    t, b = checks.real("t", t, above=0), checks.real("b", b, above=0)
    sizes, pool = checked_sizes(m), checks.replications(pool, low=2)
    result: BySize[Conditions] = BySize(chosen)
    study = Study(f, pool * sizes[-1], seed)
    for sampler, size, run, spread in sweep(study, chosen, sizes, pool, progress):
        result.note(sampler, size, spread)
        if spread.shape:
            result[sampler][size] = conditions(run.values, r, t, b)
            result.patterns[sampler, size] = pattern_of_lyapounov(run.values, b)
    return result


@dataclass(frozen=True, eq=False)
class BerryEsseen:
    """The Berry–Esseen bound beside the true distance from normal, from `berry_esseen`.

    Attributes
    ----------
    shape : Shape
        The moments of one replicate. Its `third_ratio` is β/σ³, where β = E|X − μ|³.
    table : DataFrame
        A row for each r = 1, 2, 4, …, 64.

        - `r`: the number of replicates in a mean.
        - `bound`: the bound C·β/(σ³√r) on that mean's Kolmogorov distance from normal.
        - `distance`: the distance as measured.
        - `bound_margin`, `distance_margin`: their 95 % margins.
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, lattice = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> found = rq.studies.berry_esseen(f, lattice, m=16, pool=500)
    >>> round(found.shape.third_ratio.value, 1)
    1.3
    """

    shape: Shape
    table: pd.DataFrame
    doubts: Doubts = ()

    __repr__ = summary


def berry_esseen(
    f: Integrand, sampler: Sampler, m: int, pool: int, seed: int = 0, *, progress: Progress = silent
) -> BerryEsseen | None:
    """Compare the Berry–Esseen bound with how far a mean of r replicates really is from normal.

    Parameters
    ----------
    f : Integrand
        The function to integrate over the unit cube.
    sampler : Sampler
        The point set and its randomization.
    m : int
        The number of points in each replicate, from 1 to 2³⁰.
    pool : int
        The number of replicates that stand in for the law of one, at least 2. They are those that
        `moments` draws at this m with the same seed and `r=pool`.
    seed : int, default 0
        The seed of all the random draws, from 0 to 2⁶⁴ − 1.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    BerryEsseen or None
        Its `table` has the `bound` and the measured `distance` for r = 1, 2, 4, …, 64. None if the
        spread of the replicates is zero or mere rounding.

    Notes
    -----
    Inside a `rq.studies.using` block, the replicates are computed by its executor.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> f, lattice = rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice())
    >>> table = rq.studies.berry_esseen(f, lattice, m=16, pool=500).table
    >>> table[["r", "bound", "distance"]].head(2).round(2)
       r  bound  distance
    0  1   0.61      0.09
    1  2   0.43      0.02
    """
    own_seed = subseed(
        seed, checks.points(m), Branch.MONTE_CARLO if sampler.is_monte_carlo else Branch.RQMC
    )
    x = replicates(f, sampler, m, checks.replications(pool, low=2), own_seed, progress=progress)
    found, _, doubts = Study(f, m * pool, seed).spread(sampler, m, x, progress)
    if found is None:
        return None
    factor = BERRY_ESSEEN_CONSTANT / np.sqrt(MEANS_OF)
    distance, margin = distances.of_means(x, MEANS_OF, seed)
    columns = {
        "r": MEANS_OF,
        "bound": factor * found.third_ratio.value,
        "bound_margin": factor * found.third_ratio.margin,
        "distance": distance,
        "distance_margin": margin,
    }
    return BerryEsseen(found, pd.DataFrame(columns), doubts)

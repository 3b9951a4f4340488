"""The shares of the variance of f that come from its coordinates.

See L'Ecuyer, Munger and Tuffin (2010), §5.1 and §5.4. The method is pick-freeze: if two random
points share some coordinates, the covariance of f at the two is the variance that those coordinates
explain.
"""

from dataclasses import dataclass, field

import numpy as np

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.describing import summary
from rqmc_core.diagnostics.doubt import Doubts
from rqmc_core.diagnostics.study import Study
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, silent
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.sampling.sobol import Sobol
from rqmc_core.seeds import Branch, subseed
from rqmc_core.stats import scale
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import pattern_of
from rqmc_core.threads import in_order

EFFECTIVE_SHARE = 0.99
"""The share of the variance that defines the effective dimensions."""
_REPLICATES = 32
_COORDINATES = 2**22  # The work for each replicate, unless that leaves it too few points.


@dataclass(frozen=True)
class Anova:
    """The shares of the variance of f that its coordinates explain, as `anova` returns them.

    Attributes
    ----------
    variance : Estimate
        The variance of f/unit.
    unexplained : list of Estimate
        The variance, not the share, that the first 1, 2, …, s coordinates leave unexplained.
    alone : list of Estimate
        The share of each coordinate by itself: its first-order Sobol' index.
    leading : list of Estimate
        The share of the first 1, 2, …, s coordinates together.
    first_order : Estimate
        The sum of `alone`. At 0.99 or more, f has superposition dimension 1.
    doubts : tuple of Doubt
        Reasons not to trust the result. Empty if all is well.
    unit : float
        The scale of the variances, which are those of f/unit. It is 1 unless the variance of f
        itself would not fit in a float.
    patterns : dict of str to ndarray
        How the noise divides among the nets, for "first_order" and for the "first" coordinate's
        share. Comparing two runs that share a seed needs this.
    truncation_dimension : (int, int)
        How many leading coordinates explain 99 % of the variance: the least and the greatest number
        that the margins allow.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> shares = rq.studies.anova(rq.formula("u1 + u2 + 0.01*u3"), seed=0)
    >>> shares.truncation_dimension, round(shares.first_order.value, 2)
    ((2, 2), 1.0)
    """

    variance: Estimate
    unexplained: list[Estimate]
    alone: list[Estimate]
    leading: list[Estimate]
    first_order: Estimate
    doubts: Doubts = ()
    unit: float = 1.0
    patterns: dict[str, Floats] = field(default_factory=dict, repr=False, compare=False)

    @property
    def truncation_dimension(self) -> tuple[int, int]:
        """The fewest and most leading coordinates that may be needed for 99 % of the variance."""
        low, high = (
            next(
                d
                for d, x in enumerate(self.leading, 1)
                if x.value + sign * x.margin >= EFFECTIVE_SHARE
            )
            for sign in (1, -1)
        )
        return low, high

    __repr__ = summary


def anova(f: Integrand, seed: int, *, progress: Progress = silent) -> Anova | None:
    """Estimate the share of the variance of f that each coordinate explains.

    The shares come from pairs of points that have some coordinates in common (pick-freeze), on 32
    scrambled Sobol' nets.

    Parameters
    ----------
    f : Integrand
        The function to analyse, with s at most 5000.
    seed : int
        The seed of all the random draws, from 0 to 2⁶⁴ − 1.
    progress : callable, optional
        Called with the fraction of the work done. It cancels the run by raising an exception.

    Returns
    -------
    Anova or None
        The shares of the coordinates `alone`, and of the `leading` ones together. None if `f` does
        not vary beyond rounding.

    Notes
    -----
    The work is always done in this process: `rq.studies.using` has no effect on it.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> shares = rq.studies.anova(rq.formula("2*u1 + u2"), seed=0)
    >>> [round(share.value, 2) for share in shares.alone]
    [0.8, 0.2]
    """
    checks.whole("For the ANOVA shares, the dimension s", f.s, 1, checks.MAX_DIMENSION // 2)
    m = 1 << min(max((_COORDINATES // (2 * f.s**2)).bit_length() - 1, 7), 13)
    study, sampler = Study(f, m * _REPLICATES), Sampler(Sobol(), "nested")
    first = f(sampler.points(1024, f.s))
    offset, unit = first.mean(), scale.unit_of(first, usual=1e130)

    def centred(values: Floats) -> Floats:
        return (values - offset) / unit

    def replicate(k: int) -> Floats:
        a, b = np.split(
            np.asfortranarray(
                sampler.points(m, 2 * f.s, subseed(seed, Branch.ANOVA_POINTS), replicate=k)
            ),
            2,
            axis=1,
        )
        at_a, at_b, leading_from_a = centred(f(a)), centred(f(b)), b.copy(order="F")
        alone, unexplained = np.empty(f.s), np.empty(f.s)
        for j in range(f.s):
            kept, b[:, j] = b[:, j].copy(), a[:, j]
            alone[j] = (at_a * (centred(f.evaluate(b)) - at_b)).mean()
            b[:, j], leading_from_a[:, j] = kept, a[:, j]
            unexplained[j] = ((at_a - centred(f.evaluate(leading_from_a))) ** 2).mean() / 2
        return np.r_[((at_a - at_b) ** 2).mean() / 2, alone, unexplained]

    # Slow tasks run in the calling thread, where they can be stopped and do not block the pool.
    is_slow = f.points_per_step < m * f.s // 8 and not f.seconds_per_point
    rows = []
    for row in in_order(replicate, range(_REPLICATES), 1 if is_slow else study.threads):
        rows.append(row)
        progress(len(rows) / _REPLICATES)
    variance, alone, unexplained = np.split(np.array(rows).T, [1, 1 + f.s])
    if variance.mean() <= (study.rounding_level / unit) ** 2:
        return None

    def influence(part: Floats) -> Floats:
        return (part - part.mean() / variance.mean() * variance[0]) / variance.mean()

    def share(part: Floats) -> Estimate:
        return Estimate.from_influence(part.mean() / variance.mean(), influence(part))

    totals = [Estimate.from_influence(part.mean(), part) for part in (*variance, *unexplained)]
    return Anova(
        totals[0],
        totals[1:],
        list(map(share, alone)),
        list(map(share, variance - unexplained)),
        share(alone.sum(axis=0)),
        study.doubts(progress),
        unit,
        {
            "first_order": pattern_of(influence(alone.sum(axis=0))),
            "first": pattern_of(influence(alone[0])),
        },
    )

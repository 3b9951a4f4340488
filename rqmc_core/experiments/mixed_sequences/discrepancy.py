"""The discrepancy of mixed points: Roşca's Theorem 8 against experiment, and points under H."""

import math
from dataclasses import dataclass

import numpy as np

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.describing import summary
from rqmc_core.discrepancy.measure import HDiscrepancy, h_discrepancy
from rqmc_core.distributions import Distribution
from rqmc_core.experiments.mixed_sequences.estimates import mixing
from rqmc_core.progress import Progress, silent, split
from rqmc_core.sampling.sampler import MONTE_CARLO, Sampler
from rqmc_core.threads import in_order

_EFFORT_PER_DRAW = 2 * 10**7
_RESTARTS_PER_DRAW = 2
_PIXELS = 96
_TAIL = 0.002


@dataclass(frozen=True, eq=False)
class Theorem8:
    n: int
    s: int
    fixed: HDiscrepancy
    """Of the first d coordinates, over all boxes."""
    fixed_star: HDiscrepancy
    drawn: Floats
    """The discrepancy of each draw of the mixed points, over all boxes."""
    drawn_star: Floats
    exact: bool
    """If False the draws' values are lower bounds, so the shares are upper bounds."""

    def share(self, epsilon: float, star: bool = False) -> float:
        """Of the draws whose discrepancy is within ε of the fixed part's."""
        values, fixed = (self.drawn_star, self.fixed_star) if star else (self.drawn, self.fixed)
        return float((values <= fixed.value + epsilon).mean())

    def claim(self, epsilon: float) -> float:
        """The probability that Theorem 8 promises."""
        return max(1 - (self.fixed.value + 1) / (4 * self.n * epsilon**2), 0.0)

    def valid_bound(self, epsilon: float) -> float:
        """For the star version: Hoeffding's inequality on a grid of mesh 1/⌈2s/ε⌉."""
        log = math.log(2) + self.s * math.log(math.ceil(2 * self.s / epsilon))
        return -math.expm1(min(log - epsilon**2 * self.n / 2, 0.0)) + 0.0

    __repr__ = summary


def theorem_8(
    sampler: Sampler,
    n: int,
    s: int,
    d: int,
    draws: int = 200,
    seed: int = 0,
    *,
    progress: Progress = silent,
) -> Theorem8:
    """The first d coordinates stay as they are in the first draw. By inversion, H plays no part."""
    mixed, draws = mixing(sampler, d), checks.whole("The number of draws", draws, 1, 10_000)
    fixed = mixed.points(n, s, seed)[:, :d]
    first, second, drawing = split(progress, [1, 1, 8])
    whole = h_discrepancy(fixed, progress=first), h_discrepancy(fixed, star=True, progress=second)

    def measure(k: int) -> list[HDiscrepancy]:
        u = np.hstack([fixed, mixed.points(n, s, seed, replicate=k)[:, d:]])
        return [
            h_discrepancy(u, star=star, effort=_EFFORT_PER_DRAW, restarts=_RESTARTS_PER_DRAW)
            for star in (False, True)
        ]

    found = []
    for pair in in_order(measure, range(draws)):
        found.append(pair)
        drawing(len(found) / draws)
    values = np.array([[one.value for one in pair] for pair in found]).T
    return Theorem8(n, s, *whole, values[0], values[1], all(one.exact for one in found[0]))


@dataclass(frozen=True, eq=False)
class UnderH:
    h: Distribution
    edges: Floats
    """Of equal cells that span nearly all of H's mass."""
    density: Floats
    """H's mean density in each cell."""
    drawn: dict[Sampler, tuple[Floats, HDiscrepancy, HDiscrepancy]]
    """The points in the plane, their H-discrepancy, and its star version."""

    __repr__ = summary


def points_under(
    h: Distribution, sampler: Sampler, n: int, seed: int = 0, *, progress: Progress = silent
) -> UnderH:
    """Monte Carlo, the mixture with d = 1, and the pure points."""
    chosen, drawn = (MONTE_CARLO, mixing(sampler, 1), sampler), {}
    for one, report in zip(chosen, split(progress, [1] * len(chosen)), strict=True):
        x = h.ppf(one.points(n, 2, seed))
        drawn[one] = x, h_discrepancy(x, h, progress=report), h_discrepancy(x, h, star=True)
    low, high = np.where(np.isfinite(h.support), h.support, h.ppf([_TAIL, 1 - _TAIL]))
    edges = np.linspace(low, high, _PIXELS + 1)
    return UnderH(h, edges, np.diff(h.cdf(edges)) / np.diff(edges), drawn)

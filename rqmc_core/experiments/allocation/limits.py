"""The corollaries of Nakayama and Tuffin (2021) for one integrand and sampler."""

import math
from dataclasses import dataclass, field

import pandas as pd

from rqmc_core.describing import summary
from rqmc_core.diagnostics.doubt import Doubts
from rqmc_core.diagnostics.rate import Rate
from rqmc_core.experiments.allocation.pools import Pools
from rqmc_core.integrands import integrand
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, silent
from rqmc_core.sampling import sampler as samplers
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.sampling.sizes import natural_sizes
from rqmc_core.stats.estimate import Estimate
from rqmc_core.theory.allocation import COROLLARIES, LAMBDA, allocation_limit, applies

LARGEST_M = 4096
_ABOVE_HALF = math.nextafter(0.5, 1)


def corollaries(
    f: Integrand,
    sampler: Sampler,
    alpha: float | None = None,
    seed: int = 0,
    *,
    b: float = 2.0,
    lam: float = LAMBDA,
    progress: Progress = silent,
) -> "Rules | None":
    """At the given α*, or else at its estimate, if there is a spread to estimate it from."""
    f, sampler = integrand.checked(f), samplers.checked(sampler)
    if alpha is not None:
        return Rules(f, sampler, Estimate(alpha, 0), b, lam)
    sizes = natural_sizes(sampler.point_set, f.s, LARGEST_M)
    rate = Pools.draw(f, sampler, sizes, 2**15, seed, progress).rate
    if rate is None:
        return None
    return Rules.at(rate, f, sampler, b, lam)


@dataclass(frozen=True, eq=False)
class Rules:
    """What the corollaries allow at a rate α* that may be uncertain.

    Every limit on c falls as α* grows, so an estimate that has not `settled` ensures nothing. The
    limits are then those of the `ceiling` on α*, or without one, there are none.
    """

    f: Integrand
    sampler: Sampler
    alpha: Estimate
    b: float = 2.0
    lam: float = LAMBDA
    settled: bool = True
    ceiling: float | None = None
    doubts: Doubts = ()
    table: pd.DataFrame = field(init=False)
    """A row per corollary: `applies` (True, False or None), and c and v at α*, with c_low,
    c_high, v_low and v_high over its margin. NaN where α* rules it out, or is not known."""

    @classmethod
    def at(
        cls, rate: Rate, f: Integrand, sampler: Sampler, b: float = 2.0, lam: float = LAMBDA
    ) -> "Rules":
        return cls(f, sampler, rate.alpha, b, lam, rate.settled, rate.ceiling, rate.doubts)

    def __post_init__(self) -> None:
        rows = {k: self._row(k) for k in COROLLARIES}
        object.__setattr__(self, "table", pd.DataFrame.from_dict(rows, orient="index"))

    @property
    def alpha_taken(self) -> float:
        """The rate at which `table` is worked out."""
        return self.ceiling if self.ceiling and not self.settled else self.alpha.value

    @property
    def beats_monte_carlo(self) -> bool:
        """Whether α* > 1/2 beyond its margin, as every corollary assumes."""
        return self.alpha.value - self.alpha.margin > 0.5

    @property
    def contradicts_variation(self) -> bool:
        """Finite variation makes α* ≥ 1 in the limit, yet the rate is below it."""
        below = self.alpha.value + self.alpha.margin < 1
        return below and bool(applies(2, self.f, self.sampler, self.b))

    def _row(self, k: int) -> dict[str, object]:
        holds = applies(k, self.f, self.sampler, self.b)
        lowest = 1.0 if COROLLARIES[k].needs_variation else _ABOVE_HALF
        value, margin = self.alpha_taken, self.alpha.margin if self.settled else 0.0
        row: dict[str, object] = {"applies": holds}
        # Where theory puts α* at 1 or more, an estimate below that gives way.
        possible = value >= lowest or (lowest == 1 and holds and margin > 0)
        alphas = [max(a, lowest) for a in (value, value - margin, value + margin)]
        limits = [allocation_limit(k, a, self.b, lam=self.lam) for a in alphas]
        for name, values in zip("cv", zip(*limits, strict=True), strict=True):
            spans = {name: values[0], f"{name}_low": min(values), f"{name}_high": max(values)}
            # The rate v grows with α*, so a ceiling gives no safe figure for it.
            known = self.settled or (name == "c" and self.ceiling is not None)
            row |= spans if possible and known else dict.fromkeys(spans, math.nan)
        return row

    __repr__ = summary

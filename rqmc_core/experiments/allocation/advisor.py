"""Which (m, r) and method give the narrowest interval that can be trusted, for a budget?

Every choice is screened on pools. The narrowest that pass are then tried on fresh replicates,
since the best of many noisy measurements is likely to be a lucky one.
"""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pandas as pd

from rqmc_core import checks, seeds
from rqmc_core.checks import InputError
from rqmc_core.describing import summary, with_margin
from rqmc_core.diagnostics.doubt import Doubts, one_per_cause
from rqmc_core.diagnostics.rate import Rate
from rqmc_core.executors import using
from rqmc_core.experiments.allocation.limits import Rules
from rqmc_core.experiments.allocation.paths import MAX_BUDGET, Path
from rqmc_core.experiments.allocation.pools import Pools
from rqmc_core.experiments.coverage import cells
from rqmc_core.experiments.coverage.trials import Design
from rqmc_core.integrands import integrand
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, held, silent, split
from rqmc_core.sampling import sampler as samplers
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.sampling.sizes import natural_sizes
from rqmc_core.seeds import Seed, subseed
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.intervals import METHODS, checked_terms, usable
from rqmc_core.stats.samples import RESAMPLES, Terms
from rqmc_core.threads import in_order

RULES_OF_THUMB = (10, 30)
_SURE = 1.645  # Standard errors in a one-sided 95 % bound.
_CAUTION = (2.0, 2.5, 3.0, 3.5, 4.0)  # Standard errors of the screen, for each attempt.
_PRICE_OF_CAUTION = 1.5  # In width.
_ERRORS_IN_TOLERANCE = 4.1  # So that nominal coverage is confirmed 99 times in 100.
_MOST_TRIALS = 10**6
_MOST_REPLICATES = 2**23
_LARGEST_SLOW = 128  # Past this r, the bootstraps differ little from Student's interval.


@dataclass(frozen=True)
class Choice:
    m: int
    r: int
    method: str
    coverage: Estimate
    width: float


@dataclass(frozen=True, eq=False)
class Advice:
    best: Choice | None
    """As measured on fresh replicates. None if nothing qualifies."""
    rejected: list[Choice]
    """Narrower on the screen, but not confirmed on fresh replicates."""
    level: float
    floor: float
    """The least coverage that qualifies."""
    table: pd.DataFrame
    """The screen: the columns of `coverage`, and whether each choice `passes`."""
    landmarks: dict[str, tuple[int, int]]
    """The (m, r) of the rules of thumb, and of each corollary that α* allows."""
    alpha: Estimate | None
    doubts: Doubts = ()

    @property
    def at_landmarks(self) -> pd.DataFrame:
        """The screen's rows for Student's interval, named by the landmarks that fall on them."""
        rows = self.table[self.table.method == "student"].set_index(["m", "r"], drop=False)
        names: dict[tuple[int, int], str] = {}
        for name, place in self.landmarks.items():
            again = ", " + name.removeprefix("Corollary ")
            shared = "Corollary" in names.get(place, "")
            names[place] = (
                names[place] + (again if shared else f"; {name}") if place in names else name
            )
        return rows.loc[list(names)].set_axis(list(names.values()))

    @property
    def frontier(self) -> pd.DataFrame:
        """The choices that no other beats in both width and coverage, narrowest first."""
        rows = self.table[self.table.resolved & np.isfinite(self.table.width)].sort_values("width")
        return rows[rows.coverage > rows.coverage.cummax().shift(fill_value=-1)]

    def __repr__(self) -> str:
        if (best := self.best) is None:
            return summary(self, best=f"none is shown to cover {self.floor:g} or more")
        covers = with_margin(best.coverage.value, best.coverage.margin)
        return summary(self, best=f"m = {best.m:,}, r = {best.r:,}, {best.method}; covers {covers}")


def advise(
    f: Integrand,
    sampler: Sampler,
    budget: int,
    level: float = 0.95,
    tolerance: float = 0.02,
    seed: Seed = 0,
    *,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> Advice:
    """The narrowest interval for n = `budget` whose coverage is at least `level − tolerance`.

    The winner shows that with 95 % confidence on fresh replicates. At the default level and
    tolerance that takes 2000 trials, and half the tolerance takes four times as many.

    >>> import rqmc_core as rq
    >>> best = advise(rq.integrands.sum_ueu(4), rq.Sampler(rq.Sobol(), "nested"), 1024).best
    >>> best.m, best.r, best.method
    (256, 4, 'student')
    """
    seed = seeds.fixed(seed)
    f, sampler = integrand.checked(f), samplers.checked(sampler)
    budget, methods = checks.whole("The budget n", budget, 64, MAX_BUDGET), usable(f.bounds)
    terms = checked_terms(methods, level, f.bounds, RESAMPLES, seed)
    floor = terms.level - checks.real("The tolerance", tolerance, above=0, below=terms.level)
    trials = _trials(terms.level, tolerance)
    sizes = natural_sizes(sampler.point_set, f.s, budget // 2)
    screening = 2**19 / (budget * f.s)
    drawing, measuring, confirming = split(progress, [1, screening, 2])
    with using(executor):
        pools = Pools.draw(f, sampler, sizes, trials * budget // 8, subseed(seed, 0), drawing)
    landmarks = _landmarks(f, sampler, pools.rate, budget, sizes)
    splits = sorted({*((m, budget // m) for m in sizes), *landmarks.values()})
    table, of_screen = _screen(pools, splits, methods, terms, trials, measuring)
    table["passes"] = table.resolved & (table.coverage - _SURE * table.error >= floor)
    alpha = pools.rate.alpha if pools.rate else None

    shortlist = table[table.passes & np.isfinite(table.width)].sort_values("width", kind="stable")
    rejected: list[Choice] = []
    for attempt, caution in enumerate(_CAUTION[: len(shortlist)], start=1):
        safe = shortlist.coverage - caution * shortlist.error >= floor
        safe &= shortlist.width <= _PRICE_OF_CAUTION * shortlist.width.min()
        row = shortlist.loc[safe.idxmax()]  # The narrowest safe one, or else the narrowest.
        shortlist = shortlist.drop(row.name)
        design = Design(f, sampler, min(trials, _MOST_REPLICATES // row.r), subseed(seed, attempt))
        with using(executor):
            drawn = design.draw(row.m, row.r, confirming)
        ((found, _, of_target),) = cells.measure(
            drawn, row.r, [row.method], terms, held(confirming, 1.0)
        )
        points = row.m * len(drawn.values)
        doubts = design.unseen(points, held(confirming, 1.0))(points) or of_target
        coverage = Estimate(float(found["coverage"]), found["error"])
        choice = Choice(int(row.m), int(row.r), row.method, coverage, float(found["width"]))
        confirmed = coverage.value - _SURE * coverage.error >= floor and np.isfinite(choice.width)
        if confirmed and not doubts:
            # The winner stands on its fresh trials, but the screen may have missed a better one.
            return Advice(choice, rejected, terms.level, floor, table, landmarks, alpha, of_screen)
        rejected.append(choice)
        of_screen = one_per_cause([*of_screen, *doubts])
    return Advice(None, rejected, terms.level, floor, table, landmarks, alpha, of_screen)


def _trials(level: float, tolerance: float) -> int:
    needed = level * (1 - level) * (_ERRORS_IN_TOLERANCE / tolerance) ** 2
    if needed > _MOST_TRIALS:
        raise InputError(
            f"A tolerance of {tolerance:g} needs {needed:,.0f} trials to confirm, and the limit is "
            f"{_MOST_TRIALS:,}. Use a larger tolerance."
        )
    return 100 * max(math.ceil(needed / 100), 10)


def _landmarks(
    f: Integrand, sampler: Sampler, rate: Rate | None, budget: int, sizes: Sequence[int]
) -> dict[str, tuple[int, int]]:
    landmarks = {f"r = {r}": Path(1.0, r).split(budget, sizes) for r in RULES_OF_THUMB}
    if rate and (rules := Rules.at(rate, f, sampler)).beats_monte_carlo:
        for k, c in rules.table.c.dropna().items():
            m = max(m for m in sizes if m < budget**c)
            landmarks[f"Corollary {k}"] = m, budget // m
    return landmarks


def _screen(
    pools: Pools,
    splits: Sequence[tuple[int, int]],
    methods: Sequence[str],
    terms: Terms,
    trials: int,
    progress: Progress,
) -> tuple[pd.DataFrame, Doubts]:
    def measure(m: int, r: int, slow: bool, report: Progress = silent) -> list[cells.Cell]:
        chosen = [key for key in methods if bool(METHODS[key].effort) == slow]
        if slow and r > _LARGEST_SLOW:
            return []
        count = trials if slow else 4 * trials
        return cells.measure(pools.trials(m, r, count), r, chosen, terms, report)

    found, reports = [], split(progress, [1] * 2 * len(splits))
    for quick in in_order(lambda pair: measure(*pair, slow=False), splits):
        found += quick
        next(reports)(1.0)
    for m, r in splits:
        found += measure(m, r, True, next(reports))
    doubts = [(*pools.spreads[cell.row["m"]].doubts, *cell.doubts) for cell in found]
    table = pd.DataFrame([cell.row for cell in found])
    table = table.assign(resolved=table.m.isin(pools.shapes), reliable=[not d for d in doubts])
    table = table.sort_values(["m", "r"], kind="stable").reset_index(drop=True)
    return table, one_per_cause(chain(*doubts))

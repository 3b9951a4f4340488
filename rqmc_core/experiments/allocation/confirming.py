"""The advisor's second step: trying the narrowest screened choices on fresh replicates."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from rqmc_core.diagnostics.doubt import Doubts
from rqmc_core.experiments.allocation.advice import Choice
from rqmc_core.experiments.allocation.screening import Z_ONE_SIDED, Entry, Screen
from rqmc_core.experiments.shared import cells
from rqmc_core.experiments.shared.trials import Design, Trials
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, frozen_progress, split
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.seeds import Branch, subseed
from rqmc_core.stats.estimate import Estimate

# Each attempt prefers a choice whose screened coverage clears the floor by so many standard errors,
# provided that it is at most _MOST_WIDTH_RATIO times as wide as the narrowest one left.
_CAUTION_BY_ATTEMPT = (2.0, 2.5, 3.0, 3.5, 4.0)
_MOST_WIDTH_RATIO = 1.5
_MOST_REPLICATES = 2**23
# Critical values of the test in two stages, which share the 5 % risk as 0.5 % and 4.5 %.
_Z_EARLY, _Z_LATE = 2.576, 1.695


def confirmed(
    screen: Screen, f: Integrand, seed: int, progress: Progress
) -> tuple[Choice | None, list[Choice], Doubts]:
    """Test up to five of the choices that passed the screening, until one keeps its coverage.

    Return that choice or None, the choices that were rejected, and the doubts about those.
    """
    table, floor = screen.table, screen.floor
    shortlist = table[table.passes & np.isfinite(table.width)].sort_values("width", kind="stable")
    rejected: list[Choice] = []
    doubted: Doubts = ()
    fresh: dict[tuple[Sampler, int], _TwoStageTrials] = {}
    for attempt, caution in enumerate(_CAUTION_BY_ATTEMPT[: len(shortlist)], start=1):
        safe = shortlist.coverage - caution * shortlist.error >= floor
        safe &= shortlist.width <= _MOST_WIDTH_RATIO * shortlist.width.min()
        place = safe.idxmax()  # The narrowest safe one, or else the narrowest.
        shortlist, entry = shortlist.drop(place), screen.entries[place]
        trials = min(screen.trials, _MOST_REPLICATES // entry.row["r"])
        design = Design(f, entry.sampler, trials, subseed(seed, attempt))
        if screen.is_choosing:
            # Methods at one sampler and m share their trials. Each test keeps its own 5 % risk.
            m, r = entry.row["m"], entry.row["r"]
            parts = fresh.setdefault((entry.sampler, m), _TwoStageTrials(design, m, r, progress))
            choice, doubts, holds = _test_in_two_stages(screen, entry, parts)
        else:
            choice, doubts, holds = _test_in_one_stage(screen, entry, design, progress)
        if holds and math.isfinite(choice.width) and not doubts:
            return choice, rejected, doubted
        rejected.append(choice)
        doubted += doubts
    return None, rejected, doubted


def _test_in_one_stage(
    screen: Screen, entry: Entry, design: Design, progress: Progress
) -> tuple[Choice, Doubts, bool]:
    """Test a choice on all its trials at once. Return it, its doubts, and whether it holds."""
    drawn = design.draw(entry.row["m"], entry.row["r"], progress)
    choice, doubts = _measure_choice(screen, entry, drawn, progress)
    return (
        choice,
        doubts,
        choice.coverage.value - Z_ONE_SIDED * choice.coverage.error >= screen.floor,
    )


class _TwoStageTrials:
    """Fresh trials, drawn on demand: first a quarter of them, and the rest only if needed."""

    def __init__(self, design: Design, m: int, r: int, progress: Progress) -> None:
        self._design, self._m, self._r = design, m, r
        self.early, self.late = split(progress, [1, 3])

    @cached_property
    def first_quarter(self) -> Trials:
        few = replace(self._design, trials=self._design.trials // 4)
        return few.draw(self._m, self._r, self.early)

    @cached_property
    def whole(self) -> Trials:
        design, first = self._design, self.first_quarter
        left = replace(
            design,
            trials=design.trials - first.design.trials,
            seed=subseed(design.seed, Branch.LATER_TRIALS),
        )
        rest = left.draw(self._m, self._r, self.late)
        values = np.r_[first.values, rest.values]
        return Trials(replace(rest.design, trials=design.trials), self._m, values)


def _test_in_two_stages(
    screen: Screen, entry: Entry, parts: _TwoStageTrials
) -> tuple[Choice, Doubts, bool]:
    """Test a choice on a quarter of its trials, and on all of them if that is not decisive."""
    floor, first = screen.floor, parts.first_quarter
    choice, doubts = _measure_choice(screen, entry, first, parts.early)
    value, error = choice.coverage
    error = max(error, math.sqrt(floor * (1 - floor) / first.design.trials))
    if value < floor or (value - _Z_EARLY * error >= floor and not doubts):
        return choice, doubts, value >= floor
    choice, doubts = _measure_choice(screen, entry, parts.whole, parts.late)
    return choice, doubts, choice.coverage.value - _Z_LATE * choice.coverage.error >= floor


def _measure_choice(
    screen: Screen, entry: Entry, drawn: Trials, progress: Progress
) -> tuple[Choice, Doubts]:
    r, method, waiting = entry.row["r"], entry.row["method"], frozen_progress(progress, 1.0)
    ((found, _, target_doubts, _),) = cells.measure(drawn, r, [method], screen.options, waiting)
    points = drawn.m * len(drawn.values)
    coverage = Estimate(float(found["coverage"]), found["error"])
    choice = Choice(int(drawn.m), int(r), method, coverage, float(found["width"]), entry.sampler)
    return choice, drawn.design.unseen(points, waiting)(points) or target_doubts

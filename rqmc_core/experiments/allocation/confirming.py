"""Trying the narrowest choices of a screen on fresh replicates."""

import math
from dataclasses import replace

import numpy as np

from rqmc_core.diagnostics.doubt import Doubts
from rqmc_core.experiments.allocation.advice import Choice
from rqmc_core.experiments.allocation.screening import SURE, Entry, Screen
from rqmc_core.experiments.coverage import cells
from rqmc_core.experiments.coverage.trials import Design, Trials
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.progress import Progress, held, split
from rqmc_core.seeds import subseed
from rqmc_core.stats.estimate import Estimate

_CAUTION = (2.0, 2.5, 3.0, 3.5, 4.0)  # Standard errors of the screen, for each attempt.
_PRICE_OF_CAUTION = 1.5  # In width.
_MOST_REPLICATES = 2**23
# In standard errors. Two looks at the same trials share the 5 % risk, as 0.5 % and 4.5 %.
_SURE_EARLY, _SURE_LATE = 2.576, 1.695


def confirmed(
    screen: Screen, f: Integrand, seed: int, progress: Progress
) -> tuple[Choice | None, list[Choice], Doubts]:
    """The first to hold, those that did not, and the doubts about those."""
    table, floor = screen.table, screen.floor
    shortlist = table[table.passes & np.isfinite(table.width)].sort_values("width", kind="stable")
    rejected: list[Choice] = []
    doubted: Doubts = ()
    for attempt, caution in enumerate(_CAUTION[: len(shortlist)], start=1):
        safe = shortlist.coverage - caution * shortlist.error >= floor
        safe &= shortlist.width <= _PRICE_OF_CAUTION * shortlist.width.min()
        place = safe.idxmax()  # The narrowest safe one, or else the narrowest.
        shortlist, entry = shortlist.drop(place), screen.entries[place]
        trials = min(screen.trials, _MOST_REPLICATES // entry.row["r"])
        design = Design(f, entry.sampler, trials, subseed(seed, attempt))
        trial = _in_two_looks if screen.is_choosing else _in_one_look
        choice, doubts, holds = trial(screen, entry, design, progress)
        if holds and math.isfinite(choice.width) and not doubts:
            return choice, rejected, doubted
        rejected.append(choice)
        doubted += doubts
    return None, rejected, doubted


def _in_one_look(
    screen: Screen, entry: Entry, design: Design, progress: Progress
) -> tuple[Choice, Doubts, bool]:
    drawn = design.draw(entry.row["m"], entry.row["r"], progress)
    choice, doubts = _measured(screen, entry, drawn, progress)
    return choice, doubts, choice.coverage.value - SURE * choice.coverage.error >= screen.floor


def _in_two_looks(
    screen: Screen, entry: Entry, design: Design, progress: Progress
) -> tuple[Choice, Doubts, bool]:
    """A clear case is settled by the first quarter of the trials."""
    (m, r), floor, few = (entry.row["m"], entry.row["r"]), screen.floor, design.trials // 4
    early, late = split(progress, [1, 3])
    first = replace(design, trials=few).draw(m, r, early)
    choice, doubts = _measured(screen, entry, first, early)
    value, error = choice.coverage
    error = max(error, math.sqrt(floor * (1 - floor) / few))
    if value < floor or (value - _SURE_EARLY * error >= floor and not doubts):
        return choice, doubts, value >= floor
    rest = replace(design, trials=design.trials - few, seed=subseed(design.seed, 0)).draw(
        m, r, late
    )
    whole = Trials(replace(rest.design, trials=design.trials), m, np.r_[first.values, rest.values])
    choice, doubts = _measured(screen, entry, whole, late)
    return choice, doubts, choice.coverage.value - _SURE_LATE * choice.coverage.error >= floor


def _measured(
    screen: Screen, entry: Entry, drawn: Trials, progress: Progress
) -> tuple[Choice, Doubts]:
    r, method, waiting = entry.row["r"], entry.row["method"], held(progress, 1.0)
    ((found, _, of_target),) = cells.measure(drawn, r, [method], screen.terms, waiting)
    points = drawn.m * len(drawn.values)
    coverage = Estimate(float(found["coverage"]), found["error"])
    choice = Choice(int(drawn.m), int(r), method, coverage, float(found["width"]), entry.sampler)
    return choice, drawn.design.unseen(points, waiting)(points) or of_target

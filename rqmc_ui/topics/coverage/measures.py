"""The figures by which the cases of the Coverage page are compared."""

import math
from typing import Any

import pandas as pd

from rqmc_core.experiments.coverage.coverage_map import CoverageStudy
from rqmc_core.experiments.coverage.draws import Draws
from rqmc_core.experiments.coverage.growth import GrowthStudy
from rqmc_core.experiments.shared.cells import Outcomes
from rqmc_core.stats.intervals import METHODS
from rqmc_core.stats.pairing import Noisy
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.measures import IN_DOUBT, ROUGH, Measure

_NO_COVERAGE = "not counted, for want of any spread,"
_Figures = tuple[Noisy | str, Noisy | str]
"""A coverage and a mean width, or the reasons why there are none."""


def of_map(study: CoverageStudy, by_width: bool) -> list[Measure]:
    """Measure the coverage of every cell, or its mean width if `by_width`."""
    cells = {
        f"m = {words.size(row.m)}, r = {row.r}": _of_row(study, row)[by_width]
        for row in study.table.itertuples()
    }
    if by_width:
        return [Measure("mean width", cells, "ratio", places="cells")]
    return [Measure("coverage", cells, "share", places="cells")]


def of_methods(study: CoverageStudy) -> list[Measure]:
    """Measure the coverage and the mean width of every method, at one m and r."""
    return _both(
        {METHODS[row.method].label: _of_row(study, row) for row in study.table.itertuples()}
    )


def of_draws(found: Draws) -> list[Measure]:
    """Measure the coverage and the mean width of the chosen sampler's intervals."""
    ours = found.replays[0]
    assert ours.outcomes is not None
    return _both({"": _figures(ours.outcomes, ours.resolved, not ours.doubts)})


def of_growth(study: GrowthStudy) -> list[Measure]:
    """Measure the coverage of the stopping rule at each threshold."""

    def figure(row: Any) -> Noisy | str:
        if not study.resolved or study.doubts:
            return IN_DOUBT if study.resolved else _NO_COVERAGE
        return Noisy(row.coverage, row.error, study.patterns[row.threshold], study.design.trials)

    figures = {f"threshold {row.threshold:g}": figure(row) for row in study.table.itertuples()}
    return [Measure("coverage", figures, "share", places="thresholds")]


def of_published(table: pd.DataFrame) -> list[Measure]:
    """Measure each method's coverage, averaged over the cases of the published study."""
    found = []
    for method, rows in table.groupby("method", sort=False):
        # The values of r share a pool, so their errors are added. The pools are independent.
        errors = rows.groupby(["integrand", "sampler"]).error.mean()
        mean = Noisy(rows.coverage.mean(), math.hypot(*errors) / len(errors))
        found.append(Measure("mean coverage", {"": mean}, "share", METHODS[method].label))
    return found


def _both(by_series: dict[str, _Figures]) -> list[Measure]:
    return [
        *(Measure("coverage", {"": x}, "share", name) for name, (x, _) in by_series.items()),
        *(Measure("mean width", {"": x}, "ratio", name) for name, (_, x) in by_series.items()),
    ]


def _of_row(study: CoverageStudy, row: Any) -> _Figures:
    return _figures(study.outcomes[row.m, row.r, row.method], row.resolved, row.reliable)


def _figures(outcomes: Outcomes, is_resolved: bool, is_reliable: bool) -> _Figures:
    if not (is_resolved and is_reliable):
        reason = IN_DOUBT if is_resolved else _NO_COVERAGE
        return reason, reason
    return outcomes.coverage, outcomes.width if outcomes.width and outcomes.width.value else ROUGH

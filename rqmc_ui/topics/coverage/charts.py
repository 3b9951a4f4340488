"""Maps over (m, r), and the intervals of one cell."""

import re
from collections.abc import Sequence

import numpy as np

from rqmc_core.experiments.coverage.coverage_map import CoverageStudy
from rqmc_core.stats.intervals import METHODS
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import cell_map, style, trials
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.topics.coverage.verdicts import budget_of


def coverage_map(
    study: CoverageStudy, method: str, chosen: tuple[int, int], paths: Sequence[float]
) -> Figure:
    description, cells = "Coverage over m and r", study.cells(method)
    figure = cell_map.of_coverage(description, cells, study.level, chosen, paths)
    return _titled(figure, "Coverage", study, method)


def width_map(
    study: CoverageStudy, method: str, chosen: tuple[int, int], paths: Sequence[float]
) -> Figure:
    """Chart the mean width over (m, r), coloured on a logarithmic scale."""
    cells = study.cells(method)
    z = np.log10(cells.width.where(cells.resolved & (cells.width > 0)))
    finite = z[np.isfinite(z)]
    ends = [finite.min(), finite.max()] if len(finite) else []
    z = z.clip(upper=max(ends, default=0)).fillna(min(ends, default=0))
    figure = cell_map.cell_map(
        "Mean width of the interval over m and r",
        cells,
        z.to_numpy(),
        list(map(_short, cells.width)),
        chosen,
        paths,
        budget_of(cells),
        colorscale=style.colour_scale(["#F4F9F3", "#A9DBC0", "#4DB5A0"]),
        colorbar={"tickvals": ends, "ticktext": [words.number(10**end, 2) for end in ends]},
    )
    return _titled(figure, "Mean width", study, method)


def intervals(study: CoverageStudy, method: str, cell: tuple[int, int]) -> Figure:
    """Chart the intervals of the first trials in one cell."""
    (m, r), table = cell, study.table
    shown, has_spread = study.intervals[m, r, method], table.resolved[table.m == m].any()
    figure = trials.intervals(shown, has_spread, study.design.f.mean)
    figure.saved_title = f"{len(shown.low)} trials at m = {m:,}, r = {r:,}"
    return figure


def _short(width: float) -> str:
    """Write a width to two digits, in few enough characters for a narrow cell.

    >>> _short(0.0123), _short(0.000123), _short(1234.0)
    ('0.012', '1.2e-4', '1.2e3')
    """
    text = f"{width:.1e}" if 0 < width < 1e-3 else f"{width:.2g}"
    return re.sub(r"e\+?(-?)0?", r"e\1", text).replace("inf", "∞")


def _titled(figure: Figure, what: str, study: CoverageStudy, method: str) -> Figure:
    """Give a map the title and the note that it needs when it is saved."""
    figure.saved_title = (
        f"{what} of the {words.level(study.level)} {METHODS[method].label} interval"
    )
    figure.saved_note += f" {trials.note(study.design)}"
    return figure

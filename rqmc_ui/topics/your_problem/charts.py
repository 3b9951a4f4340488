"""The trace of an integration, and the checks of a user's run."""

import numpy as np
from scipy import special

from rqmc_core import Sampler
from rqmc_core.experiments.own_run import RunCheck
from rqmc_core.integration import Integration
from rqmc_core.stats import distances
from rqmc_core.stats.estimate import Z95
from rqmc_core.stats.intervals import METHODS
from rqmc_core.stats.shape import standardized
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure

_HEIGHT = 300
_MOST_POINTS = 400


def trace(result: Integration, sampler: Sampler, mean: float | None) -> Figure:
    """Chart the half-width and the estimate at each stage of an integration."""
    # With the survey counted in, the first stages would all fall on one place.
    stages = result.trace.assign(spent=result.trace.spent - result.surveyed)
    x = style.size_axis(stages.spent, "evaluations since the survey", most_ticks=8)
    figure = style.two_panels(
        "The half-width and the estimate at each stage",
        (x, style.log_axis("half-width", [*stages.half_width, *stages.target])),
        (x, style.axis("estimate")),
    )
    sizes = {
        "customdata": stages[["m", "r"]],
        "meta": {"columns": ["m", "r"]},
        "hovertemplate": "%{y:.6g} with m = %{customdata[0]:,}, r = %{customdata[1]:,}",
    }
    figure.add_trace(style.series(sampler, stages.spent, stages.half_width, **sizes))
    span = [stages.spent.iloc[0] / 2, 2 * stages.spent.iloc[-1]]
    figure.add_trace(style.guide(span, [stages.target.iloc[-1]] * 2, "tolerance"))
    fresh, ring = stages[stages.confirming], {"symbol": "circle-open", "size": 18, "line_width": 3}
    figure.add_scatter(
        x=fresh.spent,
        y=fresh.half_width,
        name="fresh confirmation",
        mode="markers",
        marker=ring | {"color": style.HIGHLIGHT},
    )
    bars = {"array": stages.half_width, "width": 0, "thickness": 1.5}
    estimates = style.series(sampler, stages.spent, stages.estimate, error_y=bars, **sizes)
    symbols = style.hollow_unless(style.marker(sampler), [not result.doubts] * len(stages))
    figure.add_trace(estimates.update(style.RIGHT, mode="markers", marker_symbol=symbols))
    if mean is not None:
        truth = style.guide(span, [mean] * 2, "μ", dash="dot")
        figure.add_trace(truth.update(style.RIGHT, showlegend=True))
    return figure


def check(result: RunCheck) -> list[Figure]:
    """Chart a run's intervals, and its P-P plot and σₘ against m where those can be drawn."""
    figures = [_intervals(result)]
    figures += [_probabilities(result)] if result.shape else []
    return figures + ([_spreads(result)] if result.rate else [])


def _intervals(result: RunCheck) -> Figure:
    ends = result.intervals - result.values.mean()
    finite = np.abs(ends.to_numpy()[np.isfinite(ends.to_numpy())])
    reach = 1.15 * min(finite.max(), 8 * ends.high.student) or 1.15 * finite.max() or 1.0
    figure = style.canvas(
        "Each method's interval, about the estimate",
        style.axis("interval − estimate", range=[-reach, reach], zeroline=True, nticks=4),
        style.axis("", autorange="reversed"),
        height=_HEIGHT,
        showlegend=False,
        margin={"l": 10, "r": 25, "t": 30, "b": 10},
    )
    for method, row in ends.clip(-2 * reach, 2 * reach).iterrows():
        name, look = METHODS[method].label, style.method_look(method)
        line = {"color": look["color"], "width": 6}
        short = name.removeprefix("Empirical ")
        # A very long interval is cut short for drawing, so its true ends go with it.
        whole = {"customdata": ends.loc[method].to_frame(), "meta": {"columns": ["x_uncut"]}}
        figure.add_scatter(x=row, y=[short] * 2, name=name, mode="lines", line=line, **whole)
    return figure


def _probabilities(result: RunCheck) -> Figure:
    r, noise = len(result.values), distances.dkw_bound(len(result.values))
    figure = style.canvas(
        "A normal probability plot of the replicates",
        style.axis("normal probability", range=[0, 1], nticks=3),
        style.axis("share below", range=[-0.02, 1.02]),
        height=_HEIGHT,
        showlegend=False,
    )
    band = style.guide([0, 1, 1, 0], [-noise, 1 - noise, 1 + noise, noise], width=0)
    figure.add_trace(band.update(fill="toself", fillcolor=style.translucent(style.GREY, 0.2)))
    figure.add_trace(style.guide([0, 1], [0, 1]))
    ranks = np.unique(np.linspace(0, r - 1, _MOST_POINTS).round().astype(int))
    normal = special.ndtr(np.sort(standardized(result.values)[0])[ranks])
    dots = style.measured("replicates", style.BLUE, "circle", normal, (ranks + 0.5) / r)
    return figure.add_trace(dots.update(mode="markers", marker_size=8 if r < 50 else 4))


def _spreads(result: RunCheck) -> Figure:
    table = result.spreads
    figure = style.canvas(
        "The standard deviation against m, with the fitted slope",
        style.size_axis(table.m, most_ticks=5),
        style.log_axis(style.SIGMA, table.sigma),
        height=_HEIGHT,
        showlegend=False,
    )
    if result.rate:
        figure.add_trace(style.guide(table.m, table.m.map(result.rate.at), "fit", dash=None))
    dots = style.measured("σ", style.BLUE, "circle", table.m, table.sigma, Z95 * table.sigma_error)
    return figure.add_trace(dots.update(mode="markers"))

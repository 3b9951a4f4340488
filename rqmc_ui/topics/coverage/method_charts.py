"""Interval methods side by side, Tuffin's growth rule, and the published study."""

from typing import Any

import numpy as np
import pandas as pd

from rqmc_core.experiments.coverage import published as design
from rqmc_core.experiments.coverage.coverage_map import CoverageStudy
from rqmc_core.experiments.coverage.growth import GrowthStudy
from rqmc_core.stats.estimate import Z95
from rqmc_core.stats.intervals import METHODS
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import data, style, trials
from rqmc_ui.kit.charts.cell_map import MARKS_NOTE
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.words.coverage_words import MARKS, NO_SPREAD
from rqmc_ui.topics.coverage.method_verdicts import compared

# An interval may be this many times as wide as the spread of its replicates. So where they differ
# only by rounding, a width of up to this many rounding levels is shown as zero.
_WIDTH_OVER_SPREAD = 100


def side_by_side(study: CoverageStudy) -> Figure:
    """Chart each method's misses on either side of the true value, and its mean width."""
    table, due = compared(study), 50 * (1 - study.level)
    names = [f"{METHODS[row.method].label}  {_coverage_label(row)}" for row in table.itertuples()]
    table.loc[~table.resolved, ["too_low", "too_high"]] = 0.0  # Rounding decides them.
    is_rounding = ~table.resolved & (
        table.width <= _WIDTH_OVER_SPREAD * study.design.rounding_level
    )
    table.loc[is_rounding, "width"] = 0.0
    reach = 1.1 * max(2 * due, 100 * table.too_low.max(), 100 * table.too_high.max())
    ticks = np.array([-1, -0.5, 0, 0.5, 1]) * float(f"{reach / 1.1:.1g}")
    rows = style.axis("", range=[len(names) - 0.5, -0.5], type="category")
    finite = table.width[np.isfinite(table.width) & (table.width > 0)]
    widest = 3 * finite.max() if len(finite) else 1.0
    figure = style.two_panels(
        "For each method: its coverage, its misses on each side, and its mean width",
        (
            style.axis(
                "misses, %",
                range=[-reach, reach],
                tickvals=ticks,
                ticktext=[f"{abs(tick):g}" for tick in ticks],
            ),
            rows,
        ),
        (style.log_axis("mean width", [*finite, widest]), rows | {"showticklabels": False}),
        barmode="overlay",
    )
    figure.saved_note = (
        f"Beside each name is the coverage of its {words.level(study.level)} interval. "
        f"{MARKS_NOTE} {trials.note(study.design)}"
    )
    for column, sign, colour in (("too_low", -1, style.ALARM), ("too_high", 1, style.BLUE)):
        figure.add_bar(
            x=sign * 100 * table[column],
            y=names,
            customdata=table[column],
            orientation="h",
            name=column.replace("_", " "),
            marker_color=colour,
            hovertemplate="%{customdata:.1%}",
        )
        figure.add_vline(sign * due, line={"color": style.GREY, "dash": "dash", "width": 2})
    figure.add_trace(style.legend_entry(f"{due:g} % is due on each side"))
    looks = pd.DataFrame(map(style.method_look, table.method))
    # An infinite width has no place on the axis, so it gets words at the edge and no marker.
    for k in np.flatnonzero(np.isinf(table.width)):
        edge = {"xref": "x2 domain", "x": 1, "xanchor": "right", "yref": "y2", "y": int(k)}
        figure.add_annotation(text="infinite →", showarrow=False, font_size=14, **edge)
    return figure.add_scatter(
        x=table.width,
        y=names,
        text=[f" {words.number(width, 2)}" for width in table.width],
        mode="markers+text",
        textposition="middle right",
        marker={"color": looks.color, "symbol": looks.symbol, "size": 12},
        hoverinfo="skip",
        name="mean width",
        **style.RIGHT,
    )


def _coverage_label(row: Any) -> str:
    if not row.resolved:
        return NO_SPREAD
    mark = MARKS[row.verdict] if row.reliable else "?"
    return f"<b>{words.percent(row.coverage)}</b> {mark}".rstrip()


def growth(study: GrowthStudy) -> Figure:
    """Chart the estimate of β/(σ³√r) at each stage, and the coverage at each stopping threshold."""
    stages, table, sampler = study.stages, study.table, study.design.sampler
    labels = [f"{row.r}<br>{words.size(row.m)}" for row in stages.astype(object).itertuples()]
    thresholds = {"type": "log", "tickvals": table.threshold, "autorange": "reversed"}
    figure = style.two_panels(
        "The estimated ratio at each stage, and the coverage for each threshold",
        (
            style.axis("stage: r above m", type="log", tickvals=stages.r, ticktext=labels),
            style.log_axis("estimate of β/(σ³√r)", [*stages.low, *stages.high]),
        ),
        (style.axis("threshold", **thresholds), style.axis("coverage, %")),
    )
    ratios = stages.replace(np.inf, np.nan)
    spread = {"array": ratios.high - ratios.ratio, "arrayminus": ratios.ratio - ratios.low}
    name = "median, and the middle 80 % of trials"
    arms = data.true_arms(stages.ratio - stages.low, stages.high - stages.ratio)
    figure.add_trace(
        style.series(sampler, ratios.r, ratios.ratio, error_y=spread, name=name, **arms)
    )
    margin = 100 * Z95 * table.error
    coverage = style.series(sampler, table.threshold, 100 * table.coverage, margin)
    nominal = style.guide(table.threshold, [100 * study.level] * len(table), "nominal")
    if study.resolved:
        symbols = style.hollow_unless(style.marker(sampler), [not study.doubts] * len(table))
        figure.add_trace(coverage.update(style.RIGHT, marker_symbol=symbols))
    return figure.add_trace(nominal.update(style.RIGHT, showlegend=True))


def published(table: pd.DataFrame) -> Figure:
    """Chart the published study's coverages: a dot per case, in a column per r and method."""
    counts = list(design.COUNTS)
    x = style.axis("randomizations r", tickvals=list(range(len(counts))), ticktext=counts)
    figure = style.canvas(
        "The coverage of every case, by method and r", x, style.axis("coverage, %")
    )
    for k, (method, rows) in enumerate(table.groupby("method", sort=False)):
        scatter = np.linspace(-0.09, 0.09, len(rows))
        figure.add_scatter(
            x=rows.r.map(counts.index) + 0.27 * (k - 1) + scatter,
            y=100 * rows.coverage,
            name=METHODS[method].label,
            text=rows.integrand + "<br>" + rows.sampler,
            mode="markers",
            marker=style.method_look(method) | {"size": 7, "opacity": 0.75},
            hovertemplate="%{text}<br>%{y:.1f} %",
        )
    for level, name, dash in (
        (0.95, "nominal", "solid"),
        (design.FAILING_COVERAGE, "failure", "dash"),
    ):
        label = f"{name}: {words.level(level)}"
        figure.add_trace(
            style.guide([-0.5, len(counts) - 0.5], [100 * level] * 2, label, dash=dash)
        )
    return figure

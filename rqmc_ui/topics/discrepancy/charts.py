"""The charts of the Discrepancy page."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from rqmc_core import Sampler
from rqmc_core.arrays import Floats
from rqmc_core.discrepancy.star import StarDiscrepancy
from rqmc_core.experiments.discrepancy import KoksmaHlawka, ShiftEffect
from rqmc_core.experiments.discrepancy_bound import Bound
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Trace


def bound(bound: Bound, curve: pd.DataFrame, measured: dict[Sampler, pd.DataFrame]) -> Figure:
    """Chart Niederreiter's bound, Tuffin's printed values and the measured D* against N."""
    largest, printed = float(curve.n.max()), bound.printed()
    printed = printed[printed.n <= largest]
    tables = measured.values()
    values = np.concatenate([[1, 100], curve.bound, printed.printed, *(t.value for t in tables)])
    sizes = np.concatenate([curve.n, *(table.m for table in tables)])
    figure = style.canvas(
        "Niederreiter's bound and the true star discrepancy against the number of points",
        style.log_axis("points N", sizes),
        style.log_axis("star discrepancy D*", values),
    )
    figure.add_trace(style.guide([1, sizes.max()], [1, 1], width=1.5))
    figure.add_annotation(
        text="D* = 1", xref="paper", x=0.95, y=0, yanchor="top", showarrow=False, font_size=14
    )
    line = style.guide(curve.n, curve.bound, "Niederreiter's bound", color=style.ACCENT, dash=None)
    figure.add_trace(line.update(line_width=3, hoverinfo="x+y", yhoverformat=".4g"))
    if bound.useful_from <= largest:
        is_early = bound.useful_from < math.sqrt(largest)
        figure.add_annotation(
            x=math.log10(bound.useful_from),
            y=0,
            text=f"below 1 from<br>N = {words.number(bound.useful_from, 4)}",
            ax=25 if is_early else -25,
            ay=-26 if is_early else 28,
            xanchor="left" if is_early else "right",
            arrowhead=2,
            arrowcolor=style.GREY,
            font_size=14,
        )
    if len(printed):
        figure.add_scatter(
            x=printed.n,
            y=printed.printed,
            name="printed by Tuffin",
            mode="markers",
            marker={"symbol": "circle-open", "size": 13, "color": style.ACCENT, "line_width": 2},
        )
    figure.saved_note = _on_lower_bounds(tables)
    for sampler, table in measured.items():
        figure.add_trace(_measured(sampler, table, table.value).update(marker_size=7))
    return figure


def _on_lower_bounds(tables: Iterable[pd.DataFrame]) -> str:
    is_exact = all(table.exact.all() for table in tables)
    return "" if is_exact else "A hollow marker on a sampler's line rests on a lower bound on D*."


def _measured(sampler: Sampler, table: pd.DataFrame, values: pd.Series) -> Trace:
    """Trace values that rest on D*. A marker is hollow where D* is only a lower bound."""
    return style.series(
        sampler,
        table.m,
        values,
        marker_symbol=style.hollow_unless(style.marker(sampler), table.exact),
        text=np.where(table.exact, "", "at least "),
        hovertemplate="%{text}%{y:.3g} at N = %{x:,}",
    )


def worst_box(sampler: Sampler, points: Floats, found: StarDiscrepancy) -> Figure:
    """Picture the points with the box that decides their star discrepancy."""
    relation = "=" if found.exact else "≥"
    figure = style.unit_square(
        f"<b>{sampler.label}</b><br>D* {relation} {words.number(found.value)}",
        f"The worst box for {sampler.label}",
        style.HEIGHT - 30,
    )
    figure.saved_note = (
        "The shaded box has the widest gap between its share of points and its area."
    )
    x, y = found.corner
    figure.add_shape(
        type="rect",
        x0=0,
        y0=0,
        x1=x,
        y1=y,
        layer="below",
        fillcolor=style.translucent(style.ACCENT, 0.22),
        line={"color": style.ACCENT, "width": 2, "dash": "solid" if found.closed else "dot"},
    )
    return figure.add_trace(style.dots(points, style.colour(sampler)))


def shift_effect(effects: dict[Sampler, ShiftEffect]) -> Figure:
    """Chart each sampler's D* before and after random shifts, with the bound on the latter."""
    values = [
        x for effect in effects.values() for x in (effect.before, effect.bound, *effect.after)
    ]
    places = np.arange(len(effects))
    labels = [sampler.label for sampler in effects]
    figure = style.canvas(
        "The star discrepancy before and after random shifts, and its bound",
        style.axis("", tickvals=places, ticktext=labels, range=[-0.5, len(places) - 0.5]),
        style.log_axis("star discrepancy D*", [1, *values]),
    )
    ends = np.column_stack([places - 0.35, places + 0.35, places * math.nan]).ravel()
    before, bound = np.repeat([(e.before, e.bound) for e in effects.values()], 3, axis=0).T
    figure.add_trace(
        style.guide(ends, bound, "bound 4<sup>s</sup>·D*", color=style.ACCENT, dash=None, width=3)
    )
    figure.add_trace(style.guide([-0.5, len(places)], [1, 1], "D* = 1", width=1.5))
    figure.add_trace(style.guide(ends, before, "before the shift", dash=None, width=3))
    for place, (sampler, effect) in enumerate(effects.items()):
        x = place + np.linspace(-0.3, 0.3, len(effect.after))
        trace = style.series(
            sampler, x, effect.after, mode="markers", showlegend=False, marker_size=6
        )
        figure.add_trace(trace.update(hovertemplate="%{y:.3g} after a shift"))
    return figure


def koksma_hlawka(result: KoksmaHlawka) -> Figure:
    """Chart the Koksma–Hlawka bound and the real error. Errors too small to measure are gaps."""
    every = pd.concat(result.tables.values())
    floor = max(result.rounding_level, result.centre.margin)
    figure = style.canvas(
        "The Koksma–Hlawka bound and the real error against the number of points",
        style.size_axis(every.m, "points N"),
        style.log_axis("absolute error", [*every.bound, *every.error[every.error > floor]]),
    )
    for sampler, table in result.tables.items():
        figure.add_trace(style.series(sampler, table.m, table.error.where(table.error > floor)))
        if np.isfinite(table.bound).all():
            trace = _measured(sampler, table, table.bound)
            figure.add_trace(trace.update(line_dash="dash", marker_size=6, showlegend=False))
    if np.isfinite(every.bound).all():
        figure.add_trace(style.legend_entry("bound V(f)·D*"))
        figure.saved_note = _on_lower_bounds(result.tables.values())
    return figure

"""The charts of the Pitfalls page, which set the wrong way beside the right way."""

from typing import Any

import numpy as np
import pandas as pd

from rqmc_core.experiments.pitfalls.false_bars import FalseBars
from rqmc_core.experiments.pitfalls.points import PICTURED, MisusedPoints
from rqmc_core.stats.estimate import Z95
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import data, style
from rqmc_ui.kit.charts.figure import Figure, Trace
from rqmc_ui.topics.pitfalls.mistakes import MISTAKES
from rqmc_ui.topics.pitfalls.wording import Sizes

_HEIGHT = 300
_LOOKS = {"wrong": ("✗", style.ALARM, "x"), "right": ("✓", style.BLUE, "circle")}
_BOXES_PER_SIDE = int(PICTURED**0.5)
_EVALUATIONS = "evaluations n = 8m"


def _curve(mistake: str, way: str, rows: pd.DataFrame, x: str, y: str, **options: Any) -> Trace:
    """Trace column `y` of one way's table against column `x`, with 95 % error bars."""
    mark, colour, symbol = _LOOKS[way]
    name, symbols = (
        f"{mark} {MISTAKES[mistake].name(way)}",
        style.hollow_unless(symbol, rows.reliable),
    )
    margin = Z95 * rows[f"{y}_error"].where(np.isfinite(rows[f"{y}_error"]), rows[y])
    trace = style.measured(name, colour, symbol, rows[x], rows[y], margin, **options)
    true_margin = Z95 * rows[f"{y}_error"]  # One that is not finite is drawn as a long bar.
    return trace.update(data.true_arms(true_margin, true_margin), marker_symbol=symbols)


def errors_and_points(found: MisusedPoints) -> list[Figure]:
    """Chart the RMSE of both ways against the number of points, and picture each way's points."""
    every = pd.concat(found.tables.values())
    figure = style.canvas(
        "The error of the wrong way and the right way, against the number of points",
        style.size_axis(every.m, most_ticks=8),
        style.log_axis("RMSE", every.rmse[every.resolved]),
        height=_HEIGHT,
    )
    for way, table in found.tables.items():
        rows = table.assign(rmse=table.rmse.where(table.resolved & np.isfinite(table.rmse)))
        figure.add_trace(_curve(found.mistake, way, rows, "points", "rmse"))
    return [figure, *(_points_chart(found, way) for way in found.pictures)]


def _points_chart(found: MisusedPoints, way: str) -> Figure:
    """Picture one way's points in the unit square.

    Sobol's points should fill each box of the grid once, so the boxes left empty are shaded.
    """
    points, (mark, colour, _) = found.pictures[way], _LOOKS[way]
    title = f"<b>{mark} {MISTAKES[found.mistake].name(way)}</b><br>{len(points)} points"
    figure = style.unit_square(title, f"The points of the {way} way", _HEIGHT)
    if found.mistake != "halton" and found.f.s > 1:
        counts = np.histogramdd(points, _BOXES_PER_SIDE, [(0, 1)] * 2)[0]
        empty, side = np.argwhere(counts == 0) / _BOXES_PER_SIDE, 1 / _BOXES_PER_SIDE
        outlines = [f"M{x},{y}H{x + side}V{y + side}H{x}Z" for x, y in empty]
        if outlines:
            fill = style.translucent(style.ACCENT, 0.35)
            figure.add_shape(type="path", path="".join(outlines), fillcolor=fill, line_width=0)
        figure.update_layout(title_text=f"{title}; empty boxes: {len(empty)}")
    return figure.add_trace(style.dots(points, colour, largest=6))


def sizes_and_misses(found: FalseBars, rounding: float) -> list[Figure]:
    """Chart the error that runs claim, where it is above `rounding`, and how often they miss."""
    return [_claims_chart(found, rounding), _misses_chart(found)]


def _claims_chart(found: FalseBars, rounding: float) -> Figure:
    every = pd.concat(found.tables.values())
    shown = [*every.claimed[every.claimed > rounding], *every.rmse[every.rmse > rounding]]
    figure = style.canvas(
        "The error that a typical run claims, against the number of evaluations",
        style.size_axis(every.n, _EVALUATIONS, most_ticks=8),
        style.log_axis("error claimed", shown),
        height=_HEIGHT,
    )
    for way, table in found.tables.items():
        is_drawn = (table.claimed > rounding) & np.isfinite(table.claimed)
        rows = table.assign(claimed=table.claimed.where(is_drawn))  # NaN breaks the line.
        figure.add_trace(_curve(found.mistake, way, rows, "n", "claimed"))
    wrong = found.tables["wrong"]
    if (is_known := (wrong.rmse > rounding) & wrong.reliable).any():
        truth = style.guide(wrong.n, wrong.rmse.where(is_known), "true error of ✗")
        # A value between two gaps has no line to show it.
        figure.add_trace(truth if is_known.all() else truth.update(mode="lines+markers"))
    return figure


def on_gaps(found: MisusedPoints | FalseBars) -> list[str]:
    """Write a sentence for the caption on each kind of gap in the lines of the left chart."""
    sentences = []
    for way, table in found.tables.items():
        if isinstance(found, FalseBars):
            sizes, is_zero = Sizes("n", table.n), table.claimed <= found.rounding_level
            reasons = {
                "a typical run claims an error of zero, rounding aside": is_zero,
                "a typical run gives no finite error bar": ~np.isfinite(table.claimed),
            }
        else:
            sizes, is_finite = Sizes("m", table.m), np.isfinite(table.rmse)
            reasons = {
                "the error is too small to measure": is_finite & ~table.resolved,
                "the error is infinite or undefined": ~is_finite,
            }
        sentences += [
            f"The left chart has no point for {_LOOKS[way][0]} "
            f"{sizes.at(table[sizes.symbol][is_gap])}, where {reason}."
            for reason, is_gap in reasons.items()
            if is_gap.any()
        ]
    return sentences


def _misses_chart(found: FalseBars) -> Figure:
    every = pd.concat(found.tables.values())
    top = min(max(0.12, 1.1 * (every.missed + Z95 * every.missed_error).max()), 1.04)
    figure = style.canvas(
        "The share of runs whose error bar misses μ, against the number of evaluations",
        style.size_axis(every.n, _EVALUATIONS, most_ticks=8),
        style.axis("runs that miss μ", range=[-0.04 * top, top], tickformat=".0%"),
        height=_HEIGHT,
    )
    ends = [every.n.min() / 2, 2 * every.n.max()]
    figure.add_trace(style.guide(ends, [0.05, 0.05], f"{words.level(0.05)} is due", dash="dot"))
    for way, table in found.tables.items():
        hover = "%{y:.1%} at %{x:,}"
        figure.add_trace(
            _curve(found.mistake, way, table, "n", "missed", showlegend=False, hovertemplate=hover)
        )
    return figure

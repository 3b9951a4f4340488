"""Maps over (m, r), whose cells sit at whole-number positions, and the intervals of one cell."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rqmc_core.arrays import Floats
from rqmc_core.experiments.coverage import CoverageStudy
from rqmc_ui import words
from rqmc_ui.charts import style

_INK, _NEUTRAL = "#1D2733", "#F1F1EE"
_MARKS = {-1: "▼", 0: "", 1: "▲"}
_ROOM_FOR_NUMBERS = 11  # Columns.
_HEIGHT = 350


def coverage_map(
    study: CoverageStudy, method: str, chosen: tuple[int, int], paths: Sequence[float]
) -> go.Figure:
    cells, nominal = study.cells(method), 100 * study.level
    # Colour deepens at the same pace on both sides of the nominal level.
    reach = min(4 * (100 - nominal), nominal)
    top = min(100 - nominal, reach)
    marks = cells.verdict.map(_MARKS)
    numbers = (100 * cells.coverage).map("{:.1f}".format) + "<br>"
    return _map(
        "Coverage over m and r",
        cells.assign(
            z=100 * cells.coverage,
            text=numbers + marks.replace("", " ") if _has_room(cells) else marks,
        ),
        chosen,
        paths,
        zmin=nominal - reach,
        zmax=nominal + top,
        colorscale=[(0, "#E8762C"), (reach / (reach + top), _NEUTRAL), (1, "#A3CBEA")],
        colorbar={
            "tickvals": [nominal - reach, nominal, nominal + top],
            "ticktext": [f"≤ {nominal - reach:g}", f"{nominal:g} %", f"{nominal + top:g}"],
        },
    )


def width_map(
    study: CoverageStudy, method: str, chosen: tuple[int, int], paths: Sequence[float]
) -> go.Figure:
    cells = study.cells(method)
    z = np.log10(cells.width.where(cells.resolved & (cells.width > 0)))
    numbers = cells.width.map("{:.2g}<br>".format).str.replace("e-0", "e-").str.replace("inf", "∞")
    marks = cells.verdict.map(_MARKS)
    finite = z[np.isfinite(z)]
    ends = [finite.min(), finite.max()] if len(finite) else []
    z = z.clip(upper=max(ends, default=0)).fillna(min(ends, default=0))
    return _map(
        "Mean width of the interval over m and r",
        cells.assign(z=z, text=numbers + marks.replace("", " ") if _has_room(cells) else marks),
        chosen,
        paths,
        colorscale=["#F4F9F3", "#A9DBC0", "#4DB5A0"],
        colorbar={"tickvals": ends, "ticktext": [words.number(10**end, 2) for end in ends]},
    )


def _has_room(cells: pd.DataFrame) -> bool:
    return cells.m.nunique() <= _ROOM_FOR_NUMBERS


def _map(
    description: str,
    cells: pd.DataFrame,
    chosen: tuple[int, int],
    paths: Sequence[float],
    **colours: Any,
) -> go.Figure:
    sizes, counts = sorted(set(cells.m)), sorted(set(cells.r))
    labels = [
        f"2<sup>{m.bit_length() - 1}</sup>" if m.bit_count() == 1 else f"{m:,}" for m in sizes
    ]
    figure = style.canvas(
        description,
        _cell_axis("points m", labels),
        _cell_axis("randomizations r", list(map(str, counts))),
        height=_HEIGHT,
        showlegend=bool(paths),
        hoverdistance=60,
        margin=style.fixed_margins(left=72, right=76, top=34, bottom=62),
    )
    z = cells.pivot(index="r", columns="m", values="z")
    colours["colorbar"] |= {"thickness": 10, "outlinewidth": 0, "tickfont_size": 13, "xpad": 4}
    figure.add_heatmap(z=z, xgap=2, ygap=2, hoverinfo="skip", **colours)
    if len(sizes) > 1 and len(counts) > 1:
        _lines(figure, sizes, counts, paths)
    # A heat map cannot be clicked on, so its labels are points that can.
    figure.add_scatter(
        x=cells.m.map(sizes.index),
        y=cells.r.map(counts.index),
        text=cells.text,
        name="cells",
        meta={"columns": ["m", "r", "coverage", "margin", "width"], "alone": True},
        showlegend=False,
        mode="markers+text",
        marker={"size": 30, "symbol": "square", "color": "rgba(0, 0, 0, 0)"},
        textfont={"color": _INK, "size": 14 if len(sizes) < 9 and len(counts) < 8 else 11},
        unselected={"textfont_color": _INK},
        customdata=cells[["m", "r", "coverage", "margin", "width"]].astype(object).values.tolist(),
        hovertemplate="m = %{customdata[0]:,}, r = %{customdata[1]}<br>"
        "coverage %{customdata[2]:.1%} ± %{customdata[3]:.1%}<br>"
        "mean width %{customdata[4]:.3g}<extra></extra>",
    )
    x, y = sizes.index(chosen[0]), counts.index(chosen[1])
    box = {"x0": x - 0.47, "x1": x + 0.47, "y0": y - 0.47, "y1": y + 0.47}
    return figure.add_shape(type="rect", line={"color": _INK, "width": 2.5}, **box)


def _cell_axis(title: str, labels: list[str]) -> dict[str, Any]:
    return style.axis(
        title,
        tickvals=list(range(len(labels))),
        ticktext=labels,
        tickangle=0,
        range=[-0.5, len(labels) - 0.5],
        showgrid=False,
        fixedrange=True,
    )


def _lines(figure: go.Figure, sizes: list[int], counts: list[int], paths: Sequence[float]) -> None:
    """Paths m = n^c if there are any, or else lines on which m·r is constant."""
    rows = np.array([-0.5, *range(len(counts)), len(counts) - 0.5])
    logs = np.log2(counts)
    logs = np.array([1.5 * logs[0] - logs[1] / 2, *logs, 1.5 * logs[-1] - logs[-2] / 2])

    def columns(log_sizes: Floats) -> Floats:
        return (log_sizes - math.log2(sizes[0])) / math.log2(sizes[1] / sizes[0])

    for k, c in enumerate(paths):
        line = {"color": style.translucent(style.nth_colour(k), 0.55), "dash": None, "width": 3}
        figure.add_trace(style.guide(columns(logs * c / (1 - c)), rows, f"c = {c:.3g}", **line))
    first, last = math.log2(sizes[0] * counts[0]), math.log2(sizes[-1] * counts[-1])
    for k in () if paths else range(2 * math.floor(first / 2) + 2, math.floor(last), 2):
        x, ink = columns(k - logs), style.translucent(_INK, 0.3)
        figure.add_trace(style.guide(x, rows, color=ink, width=1.2, dash="dot"))
        if 0 <= x[-1] < len(sizes) and (len(sizes) < 10 or k % 4 == 0):
            label = f"n = 2<sup>{k}</sup>"
            figure.add_annotation(
                x=x[-1], y=rows[-1], text=label, yanchor="bottom", showarrow=False
            )


def intervals(study: CoverageStudy, method: str, cell: tuple[int, int]) -> go.Figure:
    shown, sampler = study.intervals[*cell, method], study.design.sampler
    figure = style.canvas(
        "Intervals from repeated trials against the true value, with the misses marked",
        style.axis("trial", range=[0, len(shown.low) + 1]),
        style.axis("interval − true value"),
        height=_HEIGHT,
    )
    trial, truth = np.arange(1, len(shown.low) + 1), shown.target.value
    # An infinite limit runs off the chart.
    ends = np.abs(np.r_[shown.low, shown.high, shown.estimate] - truth)
    reach = 1.05 * ends[np.isfinite(ends)].max()
    if np.isinf(ends).any():
        figure.update_yaxes(range=[-reach, reach])
    covering = style.translucent(style.GREY, 0.75)
    for missed, verb, colour in ((False, "cover", covering), (True, "miss", style.ALARM)):
        part = shown.missed == missed
        figure.add_scatter(
            x=trial[part],
            y=shown.estimate[part] - truth,
            name=f"{part.sum()} {verb}",
            mode="markers",
            marker={"color": colour, "size": 7 if missed else 3, "symbol": "x" if missed else 0},
            error_y={
                "array": np.minimum(shown.high - shown.estimate, 2 * reach)[part],
                "arrayminus": np.minimum(shown.estimate - shown.low, 2 * reach)[part],
                "width": 0,
                "thickness": 2 if missed else 1.2,
            },
            hovertemplate="trial %{x}: estimate off by %{y:.2g}<extra></extra>",
        )
    truth_line = {"color": style.colour(sampler), "dash": None, "width": 1.5}
    return figure.add_trace(style.guide([0, len(trial) + 1], [0, 0], "true value", **truth_line))

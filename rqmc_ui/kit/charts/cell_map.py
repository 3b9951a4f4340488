"""Heat maps with a column for each m and a row for each r.

A cell's coordinates on the chart are the numbers of its column and row, not its m and r.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from rqmc_core.arrays import Floats
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.words.coverage_words import MARKS, NO_SPREAD

_INK, _NEUTRAL, _BLANK = "#1D2733", "#F1F1EE", "#D3D6DA"
_ROOM_FOR_NUMBERS = 11  # The most columns at which a cell is wide enough to show its number.
_SHOWN = ["m", "r", "coverage", "margin", "width"]
_PLACE = "m = %{customdata[0]:,}, r = %{customdata[1]}<br>"
_HOVER = {
    True: _PLACE + "coverage %{customdata[2]:.1%} ± %{customdata[3]:.1%}<br>"
    "mean width %{customdata[4]:.3g}<extra></extra>",
    False: _PLACE + NO_SPREAD + "<extra></extra>",
}
"""The tooltip of a cell, by whether its replicates have a spread."""
HEIGHT = 350
MARKS_NOTE = (
    "▼ and ▲ mark a coverage below or above nominal by more than simulation noise, and ? marks one "
    "that is in doubt."
)


def of_coverage(
    description: str,
    cells: pd.DataFrame,
    level: float,
    chosen: tuple[int, int],
    paths: Sequence[float] | None,
) -> Figure:
    """Draw a map coloured by coverage: orange below the nominal `level`, and blue above it.

    The other arguments are those of `cell_map`.
    """
    nominal = 100 * level
    # Colour deepens at the same pace on both sides of the nominal level.
    reach = min(4 * (100 - nominal), nominal)
    top = min(100 - nominal, reach)
    z = 100 * cells.coverage.to_numpy()
    return cell_map(
        description,
        cells,
        z,
        [f"{value:.1f}" for value in z],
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


def cell_map(
    description: str,
    cells: pd.DataFrame,
    z: Floats,
    numbers: list[str],
    chosen: tuple[int, int],
    paths: Sequence[float] | None,
    budget: int | None = None,
    **colours: Any,
) -> Figure:
    """Draw a heat map over m and r, whose cells can be clicked.

    A cell whose replicates have no spread is grey, and says so.

    Parameters
    ----------
    description : str
        What a screen reader says of the chart.
    cells : pandas.DataFrame
        A row per cell, sorted by m and then by r, with the columns of `CoverageStudy.cells`.
    z : ndarray
        The value that colours each cell.
    numbers : list of str
        The text in each cell.
    chosen : (int, int)
        The m and r of the cell to outline.
    paths : sequence of float or None
        The exponents c of the paths m = nᶜ to draw. If it is empty, lines of constant m·r are
        drawn instead. If it is None, no lines are drawn at all.
    budget : int, optional
        A value of m·r to mark with a solid line.
    **colours
        Options of Plotly's heat map. They must include `colorbar`.
    """
    sizes, counts = sorted(set(cells.m)), sorted(set(cells.r))
    has_room, resolved = len(sizes) <= _ROOM_FOR_NUMBERS, cells.resolved.to_numpy(bool)
    texts = [
        _cell_text(cell, number, has_room)
        for cell, number in zip(cells.itertuples(), numbers, strict=True)
    ]
    z, shown = np.where(resolved, z, math.nan), cells[_SHOWN].copy()
    shown.loc[~resolved, ["coverage", "margin"]] = math.nan
    labels = [
        f"2<sup>{m.bit_length() - 1}</sup>" if m.bit_count() == 1 else f"{m:,}" for m in sizes
    ]
    figure = style.canvas(
        description,
        _cell_axis("points m", labels),
        _cell_axis("randomizations r", list(map(str, counts))),
        height=HEIGHT,
        showlegend=bool(paths),
        hoverdistance=60,
        margin=style.fixed_margins(left=72, right=76, top=56 if paths else 34, bottom=62),
    )
    figure.saved_note = MARKS_NOTE
    colours["colorbar"] |= {"thickness": 10, "outlinewidth": 0, "tickfont_size": 13, "xpad": 4}
    figure.add_heatmap(z=z.reshape(len(sizes), -1).T, xgap=2, ygap=2, hoverinfo="skip", **colours)
    if paths is not None and len(sizes) > 1 and len(counts) > 1:
        _add_guide_lines(figure, sizes, counts, paths, budget)
    for k in np.flatnonzero(~resolved).tolist():
        box = _box(*divmod(k, len(counts)), 0.49)
        figure.add_shape(type="rect", fillcolor=_BLANK, line_width=0, layer="below", **box)
    # A heat map cannot be clicked on, so its labels are points that can. They are marked as
    # `fitted`, which has the browser shrink them to the width of a cell.
    figure.add_scatter(
        x=np.arange(len(cells)) // len(counts),
        y=np.arange(len(cells)) % len(counts),
        text=texts,
        name="cells",
        meta={"columns": _SHOWN, "alone": True, "fitted": True},
        showlegend=False,
        mode="markers+text",
        marker={"size": 30, "symbol": "square", "color": "rgba(0, 0, 0, 0)"},
        textfont={"color": _INK, "size": 14 if len(sizes) < 9 and len(counts) < 8 else 11},
        customdata=list(zip(*(shown[name].tolist() for name in _SHOWN), strict=True)),
        hovertemplate=[_HOVER[has_spread] for has_spread in resolved.tolist()],
    )
    box = _box(sizes.index(chosen[0]), counts.index(chosen[1]), 0.47)
    return figure.add_shape(type="rect", line={"color": style.HIGHLIGHT, "width": 3}, **box)


def _cell_text(cell: Any, number: str, has_room: bool) -> str:
    """Write a cell's label: its number if there is room, and its mark of ▼, ▲ or ?."""
    if not cell.resolved:
        return NO_SPREAD.replace(" ", "<br>") if has_room else "–"
    mark = MARKS[cell.verdict] if cell.reliable else "?"
    return f"{number}<br>{mark or ' '}" if has_room else mark


def _box(x: int, y: int, reach: float) -> dict[str, float]:
    """The corners of a square centred on (x, y), whose side is twice `reach`."""
    return {"x0": x - reach, "x1": x + reach, "y0": y - reach, "y1": y + reach}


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


def _add_guide_lines(
    figure: Figure, sizes: list[int], counts: list[int], paths: Sequence[float], budget: int | None
) -> None:
    """Draw the paths m = nᶜ if there are any, or else lines on which m·r is constant."""
    rows = np.array([-0.5, *range(len(counts)), len(counts) - 0.5])
    logs = np.log2(counts)
    logs = np.array([1.5 * logs[0] - logs[1] / 2, *logs, 1.5 * logs[-1] - logs[-2] / 2])

    def columns(log_sizes: Floats) -> Floats:
        return (log_sizes - math.log2(sizes[0])) / math.log2(sizes[1] / sizes[0])

    if budget:
        figure.saved_note += f" The solid grey line is the budget n = {budget:,}."
        places, ink = columns(math.log2(budget) - logs), style.translucent(_INK, 0.45)
        figure.add_trace(style.guide(places, rows, color=ink, dash=None, width=2.5))
    for k, c in enumerate(paths):
        line = {"color": style.translucent(style.nth_colour(k), 0.55), "dash": None, "width": 3}
        figure.add_trace(style.guide(columns(logs * c / (1 - c)), rows, f"c = {c:.3g}", **line))
    first, last = math.log2(sizes[0] * counts[0]), math.log2(sizes[-1] * counts[-1])
    budgets = () if paths else range(2 * math.floor(first / 2) + 2, math.floor(last), 2)
    if not budgets:
        return
    figure.saved_note += " Dotted lines join equal budgets n = m·r."
    # One trace, broken between the lines, is quicker to draw.
    x = np.array([[*columns(k - logs), math.nan] for k in budgets])
    y, ink = np.tile([*rows, math.nan], len(x)), style.translucent(_INK, 0.3)
    figure.add_trace(style.guide(x.ravel(), y, color=ink, width=1.2, dash="dot"))
    label = {"y": rows[-1], "yanchor": "bottom", "showarrow": False}
    for k, top in zip(budgets, x[:, -2], strict=True):
        if 0 <= top < len(sizes) and (len(sizes) < 10 or k % 4 == 0):
            figure.add_annotation(x=top, text=f"n = 2<sup>{k}</sup>", **label)

"""What a figure plots, as one long table: a row per point.

A trace whose x and y are only places on the canvas names its true numbers in `meta["columns"]`,
one for each column of its `customdata`.

An error bar may be drawn shorter than it is, to keep it on the chart. The columns `y_below` and
`y_above` hold its true arms, and `y_margin` holds the upper arm as it is drawn.
"""

import html
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

_ARMS = ["y_below", "y_above"]


def true_arms(below: ArrayLike, above: ArrayLike) -> dict[str, Any]:
    """Return the properties by which a trace gives the arms that its error bars stand for."""
    return {"customdata": np.column_stack([below, above]), "meta": {"columns": _ARMS}}


def as_csv(rows: pd.DataFrame) -> str:
    """Write a table as CSV, with a byte-order mark, without which Excel garbles σ and ±."""
    return "\ufeff" + rows.to_csv(index=False)


def table(figures: Sequence[go.Figure]) -> pd.DataFrame:
    """Gather the points that the figures plot, with the `chart` and `series` of each.

    If any trace of a figure has `meta["alone"]`, the figure's other traces are left out.
    """
    parts = []
    for figure in figures:
        alone = [trace for trace in figure.data if (trace.meta or {}).get("alone")]
        for trace in alone or figure.data:
            if len(rows := _rows(figure, trace)):
                labels = {"chart": figure.layout.meta, "series": trace.name or trace.type}
                parts.append(pd.DataFrame(labels, rows.index).join(rows))
    joined = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=["chart"])
    joined = joined[sorted(joined, key=_ARMS.__contains__)]  # Programs may count the other columns.
    return joined.map(lambda cell: _plain_cell(cell) if isinstance(cell, str) else cell)


def _rows(figure: go.Figure, trace: Any) -> pd.DataFrame:
    """Tabulate the points of one trace. A line with no name is an ornament, and is left out."""
    meta, rows = trace.meta or {}, pd.DataFrame()
    if "columns" in meta and len(trace.customdata):
        rows = pd.DataFrame(list(trace.customdata), columns=meta["columns"])
    is_ornament = getattr(trace, "mode", "") == "lines" and not trace.name
    if meta.get("alone") or meta.get("panel") or is_ornament:
        return rows
    if trace.type in ("heatmap", "surface"):
        z = np.asarray(trace.z)
        x, y = np.meshgrid(_grid(trace, "x", z.shape[1]), _grid(trace, "y", z.shape[0]))
        return pd.DataFrame({"x": x.ravel(), "y": y.ravel(), "z": z.ravel()})
    if trace.x is None or trace.y is None:
        return rows
    points: dict[str, Any] = {}
    for axis in "xy":
        name = (getattr(trace, f"{axis}axis", None) or axis).replace(axis, f"{axis}axis")
        points |= {f"{axis}_name": figure.layout[name].title.text or "", axis: list(trace[axis])}
    bars = getattr(trace, "error_y", None)
    if bars and bars.array is not None:
        points["y_margin"] = list(bars.array)
        is_symmetric = bars.arrayminus is None or meta.get("symmetric")
        arms = bars.array if is_symmetric else bars.arrayminus, bars.array
        points |= {
            name: list(arm) for name, arm in zip(_ARMS, arms, strict=True) if name not in rows
        }
    if trace.text is not None and not isinstance(trace.text, str):
        points["label"] = list(trace.text)
    return pd.DataFrame(points).join(rows).dropna(subset=["x", "y"])


def _grid(trace: Any, axis: str, count: int) -> np.ndarray:
    """Return the centres of a heat map's or a surface's `count` cells along one axis."""
    if trace[axis] is None:
        return (getattr(trace, f"{axis}0", 0) or 0) + (
            getattr(trace, f"d{axis}", 1) or 1
        ) * np.arange(count)
    given = np.asarray(trace[axis])
    return given if len(given) == count else (given[1:] + given[:-1]) / 2


def _plain_cell(cell: str) -> str:
    """Strip a cell's markup, and make sure that a spreadsheet will not run it.

    >>> _plain_cell("σ<sub>m</sub> <b>now</b>"), _plain_cell("=1+1")
    ('σm now', "'=1+1")
    """
    return inert(
        html.unescape(re.sub(r"</?(b|i|sub|sup)>", "", cell.replace("<br>", "; "))).strip()
    )


def inert(text: str) -> str:
    """Put a quote before text that a spreadsheet would otherwise run as a formula."""
    return "'" + text if text.startswith(("=", "+", "-", "@")) else text

"""Giving the figures of several cases the same axes and the same colour scale."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Properties, title_of

_ROOM = 0.06  # The share of an axis that is left free at each end, if it has no range of its own.


def common_axis(figures: Sequence[Figure], name: str) -> Properties | None:
    """Make an axis that spans the axis `name` of all the figures.

    Return None if those axes mean different things, as when their ticks name different samplers.
    """
    axes = [figure.layout.get(name, {}) for figure in figures]
    first = axes[0]
    if any(
        (title_of(one), one.get("type")) != (title_of(first), first.get("type")) for one in axes
    ):
        return None
    if first.get("type") == "category":
        return None
    if first.get("type") == "log" and all("range" in axis for axis in axes):
        return first | _log_ticks(axes)
    if len({tuple(axis.get("ticktext", ())) for axis in axes}) > 1:
        return None
    if first.get("type") == "log" and "tickvals" in first and "ticktext" not in first:
        return first | {"tickvals": sorted({float(x) for axis in axes for x in axis["tickvals"]})}
    if first.get("type") == "log" or "autorange" in first or not first.get("visible", True):
        return first
    ranges = [
        axis.get("range", _extent(figure, name)) for figure, axis in zip(figures, axes, strict=True)
    ]
    if not all(map(len, ranges)):  # Plotly then finds a range by itself.
        return {key: value for key, value in first.items() if key != "range"}
    ends = [float(end) for one in ranges for end in one]
    # The axis with the widest range has ticks that suit the whole.
    widest, own = max(zip(axes, ranges, strict=True), key=lambda pair: np.ptp(pair[1]))
    return widest | {"range": sorted([min(ends), max(ends)], reverse=bool(own[0] > own[1]))}


def _log_ticks(axes: Sequence[Properties]) -> Properties:
    """Return the range and the ticks of a logarithmic axis that spans all of these."""
    low = min(axis["range"][0] for axis in axes)
    high = max(axis["range"][1] for axis in axes)
    if all(str(text).startswith("2<sup>") for axis in axes for text in axis.get("ticktext", "?")):
        made = style.size_axis([10**low * math.sqrt(2), 10**high / math.sqrt(2)])
    else:
        made = style.log_axis("", [10**low, 10**high])
    return {"range": [low, high], "tickvals": made["tickvals"], "ticktext": made["ticktext"]}


def _extent(figure: Figure, name: str) -> list[float]:
    """Return a range that holds all that is plotted along an axis. It is empty if nothing is."""
    if any(trace.properties["type"] == "heatmap" for trace in figure.traces):
        return []  # Its cells may have no coordinates.
    values = np.concatenate([[], *_plotted(figure, name[0], name.replace("axis", ""))])
    values = values[np.isfinite(values)]
    if not len(values):
        return []
    room = _ROOM * (np.ptp(values) or abs(values[0]) or 1)
    return [values.min() - room, values.max() + room]


def _plotted(figure: Figure, letter: str, reference: str) -> Iterator[np.ndarray]:
    """Yield the coordinates along one axis, such as "y2", of its traces and their error bars."""
    for trace in (one.properties for one in figure.traces):
        if trace.get(f"{letter}axis", letter) != reference or letter not in trace:
            continue
        values, bars = np.asarray(trace[letter]), trace.get(f"error_{letter}", {})
        if values.dtype.kind not in "fiu":
            continue
        yield values.ravel()
        if "array" in bars:
            yield values + np.asarray(bars["array"], float)
            yield values - np.asarray(bars.get("arrayminus", bars["array"]), float)
        if trace["type"] == "bar" and (letter == "x") == (trace.get("orientation") == "h"):
            yield np.zeros(1)


def put_on_one_scale(figures: Sequence[Figure]) -> None:
    """Change the figures so that they have the same axes and colour scale, wherever they can."""
    for name in figures[0].axis_names:
        if axis := common_axis(figures, name):
            for figure in figures:
                figure.layout[name] = axis
    coloured = [one.properties for figure in figures for one in figure.traces]
    for kind, prefix in (("heatmap", "z"), ("surface", "c")):
        traces = [trace for trace in coloured if trace["type"] == kind]
        is_alike = len({str(trace.get("colorscale")) for trace in traces}) == 1
        if len(traces) > 1 and is_alike and not any(map(_has_fixed_colours, traces)):
            ends = _share_colours(traces, prefix)
            for figure in figures if kind == "surface" and ends else ():
                figure.update_layout(scene_zaxis_range=ends)


def _has_fixed_colours(trace: Properties) -> bool:
    """Whether a map's colours stand for set values, as white does for the nominal coverage."""
    return "zmin" in trace and "ticktext" in trace.get("colorbar", {})


def _share_colours(traces: Sequence[Properties], prefix: str) -> list[float]:
    """Give heat maps or surfaces one range of colours, and return that range."""
    low, high = f"{prefix}min", f"{prefix}max"
    spans = []
    for trace in traces:
        z = np.asarray(trace["z"], float)
        if len(z := z[np.isfinite(z)]):
            spans += [float(trace.get(low, z.min())), float(trace.get(high, z.max()))]
    if not spans:
        return []
    ends = [min(spans), max(spans)]
    bars = [trace.get("colorbar", {}) for trace in traces]
    ticks = sorted(
        {
            tick
            for bar in bars
            for tick in zip(bar.get("tickvals", ()), bar.get("ticktext", ()), strict=False)
        }
    )
    for trace, bar in zip(traces, bars, strict=True):
        trace |= {low: ends[0], high: ends[1]}
        if len(ticks) > len(bar.get("ticktext", ticks)):
            (bottom, first), (top, last) = ticks[0], ticks[-1]
            trace["colorbar"] = bar | {"tickvals": [bottom, top], "ticktext": [first, last]}
    return ends

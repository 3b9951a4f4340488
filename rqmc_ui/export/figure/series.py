"""Drawing the traces that are series of points: lines, markers, bars and their error bars."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_ui.export.figure import colours, text
from rqmc_ui.export.figure.box import Box
from rqmc_ui.export.figure.page import Page
from rqmc_ui.export.figure.scales import Frame
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Properties

_STEPS: dict[str, list[tuple[float, float]]] = {
    "linear": [],
    "hv": [(1, 0)],
    "vh": [(0, 1)],
    "hvh": [(0.5, 0), (0.5, 1)],
}
"""The corners of a line between two points, as shares of the way across and of the way up."""
_SIDES = {"left": -1, "center": 0, "right": 1, "top": -1, "middle": 0, "bottom": 1}
_BAR_SIDES, _BAR_ENDS = (-0.5, 0.5, 0.5, -0.5), (0, 0, 1, 1)  # The four corners of a bar.


def modes(trace: Properties) -> list[str]:
    """List which of "lines", "markers" and "text" a scatter trace shows."""
    return trace.get("mode", "lines+markers").split("+")


def error_bars(trace: Properties) -> list[Floats]:
    """Return the lower and the upper ends of the error bars, or nothing if there are none.

    A symmetric bar that the screen cuts short is whole here, even if it then runs off a log axis.
    """
    bars = trace.get("error_y", {})
    if "array" not in bars:
        return []
    y, above = np.asarray(trace["y"], float), np.asarray(bars["array"], float)
    below = above if trace.get("meta", {}).get("symmetric") else bars.get("arrayminus", above)
    with np.errstate(invalid="ignore"):
        return [y - np.asarray(below, float), y + above]


def draw_scatter(page: Page, frame: Frame, trace: Properties, marker_scale: float) -> None:
    points = frame.finite_at(trace["x"], trace["y"])
    path = points[~np.isnan(points[:, 0])] if trace.get("connectgaps") else points
    path = _stepped(path, trace.get("line", {}).get("shape", "linear"))
    if "fill" in trace and len(outline := path[~np.isnan(path[:, 0])]):
        floor = frame.at([1, 1], [0, 0])[:, 1]
        closing = {"toself": path[:0], "tozeroy": np.column_stack([outline[[-1, 0], 0], floor])}
        page.fill([np.vstack([outline, closing[trace["fill"]]])], fill_colour(trace), frame.area)
    _draw_error_bars(page, frame, trace, points[:, 0])
    if "lines" in modes(trace):
        draw_line(page, trace, path, frame.area)
    if "markers" in modes(trace):
        draw_markers(page, trace, points, frame.area.holds(points), marker_scale)


def draw_line(page: Page, trace: Properties, path: Floats, within: Box | None = None) -> None:
    line = trace.get("line", {})
    colour = colours.rgba(line.get("color", _main_colour(trace)), trace.get("opacity", 1))
    page.line(path, colour, line.get("width", 2), line.get("dash", "solid"), within)


def draw_markers(
    page: Page, trace: Properties, points: Floats, is_shown: np.ndarray, scale: float = 1
) -> None:
    """Draw a trace's markers at those of its points that are shown. None is cut by an edge."""
    marker, count = trace.get("marker", {}), len(points)
    sizes = scale * np.broadcast_to(np.asarray(marker.get("size", 6), float), count)
    symbols = np.broadcast_to(marker.get("symbol", "circle"), count)
    inks = np.broadcast_to(marker_colours(trace), (count, 4))
    outline = max(np.max(marker.get("line", {}).get("width", 0)), 1.3)
    is_shown = is_shown & (inks[:, 3] > 0)
    for symbol in dict.fromkeys(symbols[is_shown].tolist()):
        part = is_shown & (symbols == symbol)
        page.markers(points[part], symbol, sizes[part], inks[part], outline)


def marker_colours(trace: Properties) -> Floats:
    """Return the colour of a trace's markers or bars: one for them all, or a row for each."""
    marker = trace.get("marker", {})
    given, opacity = marker.get("color", _main_colour(trace)), marker.get("opacity", 1)
    if "colorscale" in marker:
        inks = colours.on_scale(given, marker["colorscale"], marker["cmin"], marker["cmax"])
    else:
        inks = np.array([colours.rgba(one) for one in np.atleast_1d(given)]).reshape(-1, 4)
    return inks * [1, 1, 1, opacity * trace.get("opacity", 1)]


def fill_colour(trace: Properties) -> Floats:
    colour = trace.get("fillcolor")
    opacity = trace.get("opacity", 1) * (1 if colour else 0.5)
    return colours.rgba(colour or _main_colour(trace), opacity)


def labels(frame: Frame, trace: Properties) -> list[Label]:
    """Place the text that a scatter trace shows at its points."""
    if "text" not in modes(trace):
        return []
    points, font = frame.finite_at(trace["x"], trace["y"]), trace.get("textfont", {})
    down, across = (_SIDES[side] for side in trace.get("textposition", "middle center").split())
    radius = trace.get("marker", {}).get("size", 6) / 2 if "markers" in modes(trace) else 0
    size = text.FROM_SCREEN * font.get("size", 14)
    look = size, (1 - across) / 2, (1 - down) / 2, font.get("color", text.INK)
    every = zip(trace["text"], points, frame.area.holds(points), strict=True)
    return text.kept_apart(
        [
            Label(words, x + radius * across, y + radius * down, *look)
            for words, (x, y), is_shown in every
            if is_shown
        ]
    )


def is_horizontal(trace: Properties) -> bool:
    return trace.get("orientation") == "h"


def draw_bars(page: Page, frame: Frame, traces: Sequence[Properties], layout: Properties) -> None:
    """Draw all the bar traces of one plot. Unless they are overlaid, they share each place."""
    is_grouped = {"group": True, "overlay": False}[layout.get("barmode", "group")]
    places = [
        frame.y.positions(trace["y"]) if is_horizontal(trace) else frame.x.positions(trace["x"])
        for trace in traces
    ]
    gaps = np.diff(np.unique(np.concatenate([[], *places])))
    slot = (gaps.min() if len(gaps) else 1) * (1 - layout.get("bargap", 0.2))
    slot /= len(traces) if is_grouped and traces else 1
    for k, (trace, centres) in enumerate(zip(traces, places, strict=True)):
        centres = centres + is_grouped * slot * (k - (len(traces) - 1) / 2)
        along, out = (frame.y, frame.x) if is_horizontal(trace) else (frame.x, frame.y)
        sides = along.shares(centres[:, None] + np.outer(trace.get("width", slot), _BAR_SIDES))
        lengths = np.asarray(trace["x" if is_horizontal(trace) else "y"], float)
        ends = out.shares(out.positions(np.outer(np.nan_to_num(lengths), _BAR_ENDS)))
        corners = frame.at_shares(*((ends, sides) if is_horizontal(trace) else (sides, ends)))
        page.fill(corners, marker_colours(trace), frame.area)
        _draw_error_bars(page, frame, trace, corners[..., 0].mean(axis=1))


def _draw_error_bars(page: Page, frame: Frame, trace: Properties, x: Floats) -> None:
    if ends := error_bars(trace):
        bars = trace["error_y"]
        low, high = (frame.at([1], end)[:, 1] for end in ends)
        path = np.column_stack([x, low, x, high, x, np.full(len(x), np.nan)])
        colour = colours.rgba(bars.get("color", _main_colour(trace)), trace.get("opacity", 1))
        page.line(path, colour, bars.get("thickness", 2), within=frame.area)


def _main_colour(trace: Properties) -> str:
    """Return the colour that a part of the trace takes if it has none of its own."""
    given: list[Any] = [trace.get(part, {}).get("color") for part in ("line", "marker")]
    return next((colour for colour in given if isinstance(colour, str)), style.BLUE)


def _stepped(points: Floats, shape: str) -> Floats:
    """Add the corners that a line of this shape turns between its points."""
    starts, moves = points[:-1], np.diff(points, axis=0)
    parts = [starts, *(starts + moves * corner for corner in _STEPS[shape])]
    return np.vstack([np.stack(parts, axis=1).reshape(-1, 2), points[-1:]])

"""Drawing the curves or distributions of several cases in one figure.

What all the cases have in common is drawn once. The rest takes the colour of its case.
"""

import re
from collections import Counter
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Properties, Trace, merged
from rqmc_ui.kit.comparing import inks, scales

_LEGEND_ROW, _LETTER = 20, 5.8  # Pixels.
_LONGEST_ENTRY = 48  # Characters. A longer entry of a legend takes two lines.
_AFTER_LABEL = " · "


class Drawn(NamedTuple):
    """One case's figure. `place` counts the case among all that are compared, from 0."""

    figure: Figure
    label: str
    place: int


def is_possible(figures: Sequence[Figure]) -> bool:
    """Whether the figures are charts of curves or bars, on axes that mean the same."""
    names = scales.axis_names(figures[0])
    for figure in figures:
        is_picture = any("scaleanchor" in x or not x.get("visible", True) for x in figure.axes)
        kinds = {trace.properties["type"] for trace in figure.traces}
        if is_picture or figure.frames or kinds - {"scatter", "bar"}:
            return False
        if scales.axis_names(figure) != names:
            return False
    return all(scales.common_axis(figures, name) for name in names)


def overlaid(cases: Sequence[Drawn]) -> Figure:
    """Draw the cases' figures as one. `is_possible` must hold for them."""
    figures = [case.figure for case in cases]
    axes = {name: scales.common_axis(figures, name) for name in scales.axis_names(figures[0])}
    whole = Figure(figures[-1].layout | axes)
    common, own = _split([[trace.properties for trace in one.traces] for one in figures])
    colours = inks.case_colours(own, [case.place for case in cases])
    bars = [trace for traces in own for trace in traces if trace["type"] == "bar"]
    are_aligned = all(_same(bar["x"], bars[0]["x"]) and "width" not in bar for bar in bars)
    for case, colour, traces in zip(cases, colours, own, strict=True):
        drawn = traces if are_aligned else list(map(_outlined, traces))
        whole.add_traces(_named(inks.of_one_case(drawn, colour), case.label))
    whole.add_traces(x.update(legendgroup="all cases") for x in inks.avoiding(common, colours))
    shared, each = _split([one.layout.get("shapes", []) for one in figures])
    tinted = (merged(x, {"line_color": c}) for c, xs in zip(colours, each, strict=True) for x in xs)
    # Notes that point at one case's curve would be written over each other.
    notes, each = _split([one.layout.get("annotations", []) for one in figures])
    notes += {x["text"]: x for xs in each for x in xs if x.get("yref") == "paper"}.values()
    whole.update_layout(shapes=[*shared, *tinted] or None, annotations=notes or None)
    if len({str(one.layout.get("title")) for one in figures}) > 1:
        whole.layout.pop("title", None)
    mode = {"barmode": "group" if are_aligned else "overlay"} if bars else {}
    return _with_legend(whole.update_layout(**mode))


def _split(lists: Sequence[list[Properties]]) -> tuple[list[Properties], list[list[Properties]]]:
    """Return the entries that every list has, and each list's other entries."""
    common = [x for x in lists[0] if all(any(_same(x, y) for y in other) for other in lists[1:])]
    return common, [[x for x in one if not any(_same(x, y) for y in common)] for one in lists]


def _same(a: Any, b: Any) -> bool:
    """Whether two properties are equal. They may be arrays, in which NaN equals NaN."""
    if isinstance(a, dict) or isinstance(b, dict):
        is_alike = type(a) is type(b) and a.keys() == b.keys()
        return is_alike and all(_same(a[name], b[name]) for name in a)
    if isinstance(a, str) or isinstance(b, str):
        return type(a) is type(b) and a == b
    a, b = np.asarray(a), np.asarray(b)
    return a.shape == b.shape and bool(((a == b) | ((a != a) & (b != b))).all())


def _outlined(bar: Properties) -> Properties:
    """Redraw a histogram as a shaded outline, through which the others show. Leave other traces."""
    if bar["type"] != "bar" or "width" in bar:
        return bar
    x, y = np.asarray(bar["x"]), np.asarray(bar["y"])
    step = x[1] - x[0] if len(x) > 1 else 1.0
    kept = {name: bar[name] for name in ("name", "hovertemplate", "xaxis", "yaxis") if name in bar}
    return kept | {
        "type": "scatter",
        "x": np.r_[x[0] - step, x, x[-1] + step],
        "y": np.r_[0, y, 0],
        "mode": "lines",
        "line": {"color": inks.colour_of(bar), "shape": "hvh", "width": 2},
        "fill": "tozeroy",
    }


def _named(traces: list[Trace], label: str) -> list[Trace]:
    """Put a case's label before the names of its traces, and list each name in the legend."""
    label, every = escape(label, quote=False), [trace.properties for trace in traces]
    listed = {one.get("name") for one in every if one.get("showlegend", True)}
    for one in every:
        # The view may have left a series to the legend of a neighbouring figure.
        if (name := one.get("name")) and name not in listed:
            one["showlegend"] = True
            listed.add(name)
        if name and not name.startswith(label):
            one["name"] = f"{label}{_AFTER_LABEL}{name}"
        one["legendgroup"] = label
    return traces


def _with_legend(figure: Figure) -> Figure:
    """Group the legend by case, and make room for it: beside a single panel, or above two."""
    named = [one.properties for one in figure.traces if one.properties.get("name")]
    entries = [trace for trace in named if trace.get("showlegend", True)]
    height = figure.layout.get("height", style.HEIGHT)
    figure.update_layout(
        showlegend=True,
        legend={"traceorder": "grouped", "tracegroupgap": 6, "font_size": 13},
        margin_autoexpand=None,
    )
    if "xaxis2" in figure.layout:
        rows = max(Counter(trace["legendgroup"] for trace in entries).values(), default=1)
        more = _LEGEND_ROW * (rows - 1)
        return figure.update_layout(height=height + more, margin_t=48 + more)
    for trace in entries:
        if _length(trace["name"]) > _LONGEST_ENTRY:
            trace["name"] = trace["name"].replace(_AFTER_LABEL, "<br>", 1)
    lines = [line for trace in entries for line in trace["name"].split("<br>")]
    return figure.update_layout(
        legend={"orientation": "v", "x": 1.02, "y": 1, "yanchor": "top"},
        height=max(height, _LEGEND_ROW * len(lines) + 100),
        margin={"t": 16, "r": 70 + round(_LETTER * max(map(_length, lines), default=0))},
    )


def _length(text: str) -> int:
    return len(re.sub("<[^>]*>", "", text))

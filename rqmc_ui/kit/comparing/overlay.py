"""Drawing the curves or distributions of several cases in one figure.

What all the cases have in common is drawn once, as it was. The rest takes the colour of its case,
and markers and dashes then tell a case's series apart.
"""

from collections import Counter
from collections.abc import Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Properties, Trace, merged
from rqmc_ui.kit.comparing import scales

_DASHES = ("solid", "dot", "dashdot", "longdash")
_FAINT = 0.45  # The opacity of what was grey, such as Monte Carlo or a normal curve.
_LEGEND_ROW = 21  # Pixels.
_CASE_COLOURS = (style.BLUE, style.ALARM, style.GREEN, "#8F7AE5", "#CC79A7", "#56B4E9")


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
    colours, looks = _case_colours(cases, common, own), _series_looks(own)
    bars = [trace for traces in own for trace in traces if trace["type"] == "bar"]
    are_aligned = all(_same(bar["x"], bars[0]["x"]) and "width" not in bar for bar in bars)
    for case, colour, traces in zip(cases, colours, own, strict=True):
        for trace in traces:
            if trace["type"] == "bar" and not are_aligned and "width" not in trace:
                trace = _outline(trace)
            whole.add_trace(_as_of_case(trace, case.label, colour, looks))
    whole.add_traces(Trace(**trace | {"legendgroup": "all cases"}) for trace in common)
    for kind, key in (("annotations", "font_color"), ("shapes", "line_color")):
        shared, each = _split([one.layout.get(kind, []) for one in figures])
        tinted = (
            merged(x, {key: c}) for c, marks in zip(colours, each, strict=True) for x in marks
        )
        whole.layout[kind] = [*shared, *tinted]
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


def _colour_of(trace: Properties) -> str:
    found = trace.get("marker", {}).get("color", trace.get("line", {}).get("color"))
    return found if isinstance(found, str) else ""


def _case_colours(
    cases: Sequence[Drawn], common: list[Properties], own: Sequence[list[Properties]]
) -> list[str]:
    """Choose a colour for each case. Cases that differ by their samplers keep those colours."""
    main = []
    for traces in own:
        colours = [colour for colour in map(_colour_of, traces) if colour.startswith("#")]
        main.append(next((one for one in colours if one != style.GREY), style.GREY))
    if len(set(main)) == len(main):
        return main
    taken = set(map(_colour_of, common))
    palette = sorted(_CASE_COLOURS, key=taken.__contains__)
    return [palette[case.place] for case in cases]


class _Look(NamedTuple):
    """What stands for one series in every case, once its own colour is gone."""

    symbol: str | None
    """A new marker, if another series has the same one. Otherwise None."""
    dash: str


def _series_looks(own: Sequence[list[Properties]]) -> dict[str, _Look]:
    """Give a look to each colour that the cases' traces had."""
    looks: dict[str, _Look] = {}
    symbols: set[str] = set()
    for trace in (trace for traces in own for trace in traces):
        if (colour := _colour_of(trace)) in looks or colour == style.GREY:
            continue
        symbol = str(np.ravel(trace.get("marker", {}).get("symbol", "circle"))[0])
        symbol = symbol.removesuffix("-open")
        if is_taken := symbol in symbols:
            symbol = next(x for x in map(style.nth_marker, range(99)) if x not in symbols)
        symbols.add(symbol)
        looks[colour] = _Look(symbol if is_taken else None, _DASHES[len(looks) % len(_DASHES)])
    return looks


def _outline(bar: Properties) -> Properties:
    """Redraw a histogram as a shaded outline, through which the others show."""
    x, y = np.asarray(bar["x"]), np.asarray(bar["y"])
    step = x[1] - x[0] if len(x) > 1 else 1.0
    kept = {name: bar[name] for name in ("name", "hovertemplate", "xaxis", "yaxis") if name in bar}
    return kept | {
        "type": "scatter",
        "x": np.r_[x[0] - step, x, x[-1] + step],
        "y": np.r_[0, y, 0],
        "mode": "lines",
        "line": {"color": _colour_of(bar), "shape": "hvh", "width": 2},
        "fill": "tozeroy",
    }


def _as_of_case(trace: Properties, label: str, colour: str, looks: dict[str, _Look]) -> Trace:
    """Copy a trace, with the name and the colour of its case."""
    before, name, label = _colour_of(trace), trace.get("name", ""), escape(label, quote=False)
    is_faint = before not in looks and colour != style.GREY
    ink = style.translucent(colour, _FAINT) if is_faint else colour
    new = Trace(**trace).update(legendgroup=label)
    if name and not name.startswith(label):
        new.update(name=f"{label} · {name}")
    for part in ("line", "marker", "error_x", "error_y", "textfont"):
        if part in trace:
            new.update({part: {"color": ink}})
    if "color" in trace.get("marker", {}).get("line", {}):
        new.update(marker_line_color=ink)
    if "fill" in trace:
        new.update(fillcolor=style.translucent(colour, 0.16))
    if look := looks.get(before):
        if look.symbol and "markers" in trace.get("mode", ""):
            old = np.ravel(trace["marker"].get("symbol", "circle")).tolist()
            symbols = style.hollow_unless(look.symbol, ["-open" not in str(x) for x in old])
            new.update(marker_symbol=symbols if len(old) > 1 else symbols[0])
        elif trace.get("mode") == "lines" and trace.get("hoverinfo") == "skip" and name:
            new.update(line_dash=trace["line"].get("dash", look.dash))
    return new


def _with_legend(figure: Figure) -> Figure:
    """Set the legend in a column for each case, and make the figure taller to hold it."""
    named = (one.properties for one in figure.traces if one.properties.get("name"))
    entries = Counter(trace["legendgroup"] for trace in named if trace.get("showlegend", True))
    more = _LEGEND_ROW * (max(entries.values(), default=1) - 1)
    return figure.update_layout(
        showlegend=True,
        legend={"traceorder": "grouped", "tracegroupgap": 0, "font_size": 13},
        height=figure.layout.get("height", style.HEIGHT) + more,
        margin={"t": max(figure.layout["margin"]["t"], 48) + more, "autoexpand": None},
    )

"""Drawing the curves or distributions of several cases in one figure.

What all the cases have in common is drawn once. The rest takes the colour of its case.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rqmc_ui.kit.charts.figure import Figure, Properties, merged
from rqmc_ui.kit.comparing import inks, legends, scales


class Drawn(NamedTuple):
    """One case's figure. `place` counts the case among all that are compared, from 0."""

    figure: Figure
    label: str
    place: int


def is_possible(figures: Sequence[Figure]) -> bool:
    """Whether the figures are charts of curves or bars, on axes that mean the same."""
    names = figures[0].axis_names
    for figure in figures:
        is_picture = any("scaleanchor" in x or not x.get("visible", True) for x in figure.axes)
        kinds = {trace.properties["type"] for trace in figure.traces}
        if is_picture or figure.frames or kinds - {"scatter", "bar"}:
            return False
        if figure.axis_names != names:
            return False
    return all(scales.common_axis(figures, name) for name in names)


def overlaid(cases: Sequence[Drawn]) -> Figure:
    """Draw the cases' figures as one. `is_possible` must hold for them."""
    figures = [case.figure for case in cases]
    axes = {name: scales.common_axis(figures, name) for name in figures[0].axis_names}
    whole = Figure(figures[-1].layout | axes)
    common, own = _split([[trace.properties for trace in one.traces] for one in figures])
    colours = inks.case_colours(own, [case.place for case in cases])
    bars = [trace for traces in own for trace in traces if trace["type"] == "bar"]
    are_aligned = all(_same(bar["x"], bars[0]["x"]) and "width" not in bar for bar in bars)
    drawn = own if are_aligned else [list(map(_outlined, traces)) for traces in own]
    coloured = list(map(inks.of_one_case, drawn, colours))
    whole.add_traces(legends.named(coloured, [case.label for case in cases], colours))
    whole.add_traces(x.update(legendgroup=legends.SHARED) for x in inks.avoiding(common, colours))
    whole.update_layout(
        shapes=_shapes(figures, colours) or None, annotations=_notes(figures) or None
    )
    if len({str(one.layout.get("title")) for one in figures}) > 1:
        whole.layout.pop("title", None)
    mode = {"barmode": "group" if are_aligned else "overlay"} if bars else {}
    return legends.with_room(whole.update_layout(**mode))


def _shapes(figures: Sequence[Figure], colours: Sequence[str]) -> list[Properties]:
    """Gather the figures' shapes. Those of one case take its colour."""
    shapes, own = _split([one.layout.get("shapes", []) for one in figures])
    for colour, of_case in zip(colours, own, strict=True):
        shapes += [merged(shape, {"line_color": colour}) for shape in of_case]
    return shapes


def _notes(figures: Sequence[Figure]) -> list[Properties]:
    """Gather the figures' annotations, but for those at one case's curve, which would collide."""
    common, own = _split([one.layout.get("annotations", []) for one in figures])
    in_corners = (note for notes in own for note in notes if note.get("yref") == "paper")
    return [*common, *{note["text"]: note for note in in_corners}.values()]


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

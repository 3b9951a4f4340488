"""Figures in the form that `kit/browser/plot.js` draws."""

import html
import re
from collections.abc import Sequence
from typing import Any, Literal, TypedDict

from rqmc_ui.kit.charts.figure import Figure, title_of
from rqmc_ui.kit.framework.blocks import Chart

_USUAL_HEIGHT = 450


class Drawing(TypedDict):
    """A figure, ready for the browser."""

    json: str
    description: str
    """What the figure shows, for a screen reader."""
    axes: str
    """The titles of its axes, which are searched for symbols to explain."""
    height: int
    narrowing: Literal["shrink", "stack", "scroll"]
    """How the figure adapts to a narrow window."""


def drawing(figure: Figure) -> Drawing:
    layout = figure.layout
    return Drawing(
        json=figure.to_json(),
        description=". ".join(filter(None, [_heading(layout), layout["meta"]])),
        axes=" ".join(map(title_of, figure.axes)),
        height=layout.get("height", _USUAL_HEIGHT),
        narrowing=narrowing(layout),
    )


def _heading(layout: dict[str, Any]) -> str:
    """Return a figure's heading as plain text. Among several cases, it says which this is."""
    return html.unescape(re.sub("<[^>]*>", "", title_of(layout).replace("<br>", ", ")))


def narrowing(layout: dict[str, Any]) -> Literal["shrink", "stack", "scroll"]:
    """Choose how a figure adapts to a narrow window.

    Two panels with y axes of their own are stacked. A figure with other panels, long tick labels or
    a hidden x axis needs its width, and scrolls sideways. Any other shrinks.
    """
    if title_of(layout.get("yaxis2", {})) and "xaxis3" not in layout:
        return "stack"
    axis = layout.get("xaxis", {})
    is_worded = any(len(str(text)) > 16 for text in axis.get("ticktext", ()))
    is_hidden = not axis.get("visible", True)
    return "scroll" if "xaxis2" in layout or is_hidden or is_worded else "shrink"


def row(chart: Chart, drawings: Sequence[Drawing], clickable: bool = False) -> dict[str, Any]:
    """Return the data from which `plot.js` draws a chart's figures side by side."""
    columns = " ".join(f"minmax(0, {width}fr)" for width in chart.widths[: len(drawings)])
    return {"drawings": drawings, "columns": columns, "clickable": clickable}

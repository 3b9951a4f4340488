"""A figure as `plot.js` takes it."""

from collections.abc import Sequence
from typing import Any, Literal, TypedDict

import plotly.graph_objects as go

from rqmc_ui.kit.answer import Chart

_USUAL_HEIGHT = 450


class Drawing(TypedDict):
    """A figure, ready for the browser."""

    json: str
    description: str
    axes: str
    """Their titles."""
    height: int
    narrowing: Literal["shrink", "stack", "scroll"]
    """What it does in a narrow window."""


def drawing(figure: go.Figure) -> Drawing:
    axes = (*figure.select_xaxes(), *figure.select_yaxes())
    return Drawing(
        json=figure.to_json(),
        description=figure.layout.meta,
        axes=" ".join(axis.title.text or "" for axis in axes),
        height=figure.layout.height or _USUAL_HEIGHT,
        narrowing=_narrowing(figure),
    )


def _narrowing(figure: go.Figure) -> Literal["shrink", "stack", "scroll"]:
    """Two panels with axes of their own can part. Other panels, and words, need their width."""
    if (
        "yaxis2" in figure.layout
        and figure.layout.yaxis2.title.text
        and "xaxis3" not in figure.layout
    ):
        return "stack"
    axis = figure.layout.xaxis
    is_worded = any(len(str(text)) > 16 for text in axis.ticktext or ())
    return "scroll" if "xaxis2" in figure.layout or axis.visible is False or is_worded else "shrink"


def row(chart: Chart, drawings: Sequence[Drawing], clickable: bool = False) -> dict[str, Any]:
    columns = " ".join(f"minmax(0, {width}fr)" for width in chart.widths[: len(drawings)])
    return {"drawings": drawings, "columns": columns, "label": chart.label, "clickable": clickable}

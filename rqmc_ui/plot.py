"""Putting figures on the page.

`st.plotly_chart` tears a chart down whenever it changes, and then draws the new one twice. This
component draws it once, or not at all if it was seen lately, and does not flicker.
"""

from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from typing import Literal, TypedDict

import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component

FOLDER = str(files("plotly") / "package_data")
"""Where Plotly keeps its script."""

_SCRIPT = (files("rqmc_ui") / "plot.js").read_text("utf-8")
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


def fetching(url: str) -> str:
    """JavaScript that fetches Plotly, unless that has begun, and tries until it has it."""
    return f"""window.plotlyLoaded ??= new Promise((loaded) => {{
      function attempt(count) {{
        function ended() {{
          document.documentElement.classList.toggle("without-plotly", !window.Plotly);
          if (window.Plotly) loaded();
          else setTimeout(attempt, Math.min(500 * 2 ** count, 8000), count + 1);
        }}
        const src = "{url}" + (count ? "?attempt=" + count : "");
        const script = {{src, fetchPriority: "high", onload: ended, onerror: ended}};
        document.head.append(Object.assign(document.createElement("script"), script));
      }}
      attempt(0);
    }});"""


@cache
def _loader() -> str:
    """For `streamlit run`, which lacks `cli.shell`. A folder declared as a component is served."""
    return fetching(f"component/{declare_component('plotly', FOLDER).name}/plotly.min.js")


def show(
    drawings: Sequence[Drawing],
    widths: Sequence[int],
    key: str,
    label: str,
    on_click: Callable[[list], None] | None,
) -> None:
    """In rows, whose columns have these relative `widths`."""

    def clicked() -> None:
        if on_click and (point := st.session_state[key].get("clicked")):
            on_click(point)

    data = {
        "drawings": drawings,
        "columns": " ".join(f"minmax(0, {width}fr)" for width in widths),
        "label": label,
        "clickable": on_click is not None,
    }
    component = st.components.v2.component("plot", js=_loader() + _SCRIPT, isolate_styles=False)
    component(key=key, data=data, on_clicked_change=clicked)

"""A Plotly figure as plain dictionaries, built by the same calls as Plotly's own.

Plotly checks every property as it is set, which is slow. Here nothing is checked until
`Figure.checked`, and the tests see to it that every view passes that unchanged.
"""

from collections.abc import Iterable, Mapping
from functools import partialmethod
from typing import Any, Self

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

Properties = dict[str, Any]

_AXES = ("xaxis", "yaxis")
# Any other underscore is Plotly's shorthand for nesting: line_color is the color within line.
_NAMES_WITH_UNDERSCORES = ("error_x", "error_y")


class Trace:
    """One series of a figure, as a dictionary of Plotly's properties."""

    def __init__(self, kind: str = "scatter", /, **properties: Any) -> None:
        self.properties = merged({"type": kind}, properties)

    def update(self, group: Mapping[str, Any] | None = None, /, **properties: Any) -> Self:
        self.properties = merged(self.properties, group or {}, properties)
        return self

    @property
    def y(self) -> Any:
        return self.properties["y"]


class Figure:
    """An unchecked stand-in for Plotly's `Figure`, with those of its methods that we use.

    Attributes
    ----------
    saved_title, saved_note : str
        What a saved figure must say, which a page says in its controls and captions. The title is
        markup, and stands above the chart. The note is plain text, and goes into the caption.
    """

    def __init__(self, layout: Mapping[str, Any]) -> None:
        self.layout = merged(layout)
        self.traces: list[Trace] = []
        self.frames: list[Properties] = []
        self.saved_title = self.saved_note = ""

    @property
    def axis_names(self) -> list[str]:
        """The names in the layout of its x axes and then its y axes, such as "xaxis2"."""
        return sorted(name for name in self.layout if name.startswith(_AXES))

    @property
    def axes(self) -> list[Properties]:
        """The layout's x axes and then its y axes, as dictionaries that may be changed in place."""
        return [self.layout[name] for name in self.axis_names]

    def update_layout(self, **properties: Any) -> Self:
        self.layout = merged(self.layout, properties)
        return self

    def add_trace(self, trace: Trace) -> Self:
        return self.add_traces([trace])

    def add_traces(self, traces: Iterable[Trace]) -> Self:
        self.traces += traces
        return self

    def _add_new(self, kind: str, /, **properties: Any) -> Self:
        return self.add_trace(Trace(kind, **properties))

    add_scatter = partialmethod(_add_new, "scatter")
    add_bar = partialmethod(_add_new, "bar")
    add_heatmap = partialmethod(_add_new, "heatmap")
    add_surface = partialmethod(_add_new, "surface")

    def add_annotation(self, **properties: Any) -> Self:
        self.layout.setdefault("annotations", []).append(merged(properties))
        return self

    def add_shape(self, **properties: Any) -> Self:
        self.layout.setdefault("shapes", []).append(merged(properties))
        return self

    def add_vline(self, x: float, line: Properties) -> Self:
        across = {"xref": "x", "x0": x, "x1": x, "yref": "y domain", "y0": 0, "y1": 1}
        return self.add_shape(type="line", line=line, **across)

    def to_json(self) -> str:
        """Return the figure as the JSON that plotly.js draws."""
        data = [_with_typed_arrays(trace.properties) for trace in self.traces]
        frames = {"frames": self.frames} if self.frames else {}
        return to_json_plotly({"data": data, "layout": _with_typed_arrays(self.layout), **frames})

    def checked(self) -> go.Figure:
        """Convert to Plotly's own `Figure`, which checks every property. It has no template."""
        data = [trace.properties for trace in self.traces]
        return go.Figure(data, self.layout | {"template": "none"}, self.frames)


def title_of(part: Mapping[str, Any]) -> str:
    """Return the title of an axis or of a whole layout, or "" if it has none."""
    return part.get("title", {}).get("text", "")


def merged(*groups: Mapping[str, Any]) -> Properties:
    """Merge groups of properties into one nested dictionary.

    Later groups amend earlier ones at any depth. A value of None removes the property.

    >>> merged({"line": {"width": 2, "dash": "dot"}}, {"line_color": "red", "line_dash": None})
    {'line': {'width': 2, 'color': 'red'}}
    """
    whole: Properties = {}
    for group in groups:
        for name, value in group.items():
            if "_" in name and name not in _NAMES_WITH_UNDERSCORES:
                name, inner = name.split("_", 1)
                value = {inner: value}
            if value is None:
                whole.pop(name, None)
            elif isinstance(value, dict):
                whole[name] = merged(whole.get(name, {}), value)
            elif isinstance(value, pd.Series | pd.Index | pd.DataFrame):
                whole[name] = value.to_numpy()
            else:
                whole[name] = value
    return whole


def _with_typed_arrays(value: Any, name: str = "") -> Any:
    """Encode a property's arrays as bytes, which are quicker to send and to read than decimals.

    An axis's `range` is left alone, as Plotly itself leaves it.
    """
    if isinstance(value, dict):
        return {key: _with_typed_arrays(inner, key) for key, inner in value.items()}
    is_data = isinstance(value, np.ndarray) and name != "range"
    return _typed_array(value) if is_data else value


def _typed_array(array: np.ndarray) -> Any:
    """Encode an array as plotly.js's typed array, with a private function of Plotly's.

    If that fails, the array is returned as it is, and goes into the JSON as decimals.
    """
    try:
        from _plotly_utils.utils import to_typed_array_spec

        return to_typed_array_spec(array)
    except Exception:
        return array

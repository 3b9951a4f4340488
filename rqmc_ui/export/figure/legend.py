"""A figure's legend, set above it in as few rows as its width allows."""

import math
from collections.abc import Iterator

import numpy as np

from rqmc_ui.export.figure import series, text
from rqmc_ui.export.figure.box import Box
from rqmc_ui.export.figure.page import Page
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts.figure import Figure, Properties, merged

_SIZE = 13
_SAMPLE, _INDENT, _GAP = 24, 30, 16  # A sample's length, the text's indent, the gap after it.
_LEADING = 2
_LARGEST_MARKER = 12


def entries(figure: Figure) -> list[Properties]:
    """List the traces that the figure's legend names, in its order."""
    if not figure.layout.get("showlegend", True):
        return []
    traces = (trace.properties for trace in figure.traces)
    named = [t for t in traces if t.get("name") and t.get("showlegend", True) and len(t["x"])]
    if "grouped" in figure.layout.get("legend", {}).get("traceorder", ""):
        groups = [trace.get("legendgroup") for trace in named]
        named.sort(key=lambda trace: groups.index(trace.get("legendgroup")))
    return named


class Legend:
    """The legend of some traces, laid out for a width. Its entries read down each column."""

    def __init__(self, traces: list[Properties], width: float) -> None:
        self._entries = [
            (trace, text.wrapped(name, _SIZE, width - _INDENT)) for trace, name in _named(traces)
        ]
        self._places: list[Box] = []
        for rows in range(1, len(self._entries) + 1):
            self._places = self._in_rows(rows)
            if max(place.right for place in self._places) <= width:
                break
        self.width = max((place.right for place in self._places), default=0)
        self.height = max((place.bottom for place in self._places), default=0)

    def draw(self, page: Page, left: float, top: float) -> None:
        for (trace, name), place in zip(self._entries, self._places, strict=True):
            x, y = left + place.left, top + place.top
            page.write([Label(name, x + _INDENT * bool(trace), y, _SIZE, 0, 0)])
            if trace:
                middle = y + _SIZE * text.LINE_HEIGHT / 2
                _draw_sample(page, trace, Box(x, middle - 5, x + _SAMPLE, middle + 5))

    def _in_rows(self, rows: int) -> list[Box]:
        places: list[Box] = []
        for column in range(math.ceil(len(self._entries) / rows)):
            left, top = max((place.right + _GAP for place in places), default=0), 0.0
            for _, name in self._entries[column * rows : (column + 1) * rows]:
                width, height = text.extent(name, _SIZE)
                places.append(Box(left, top, left + _INDENT + width, top + height))
                top += height + _LEADING
        return places


def _named(traces: list[Properties]) -> Iterator[tuple[Properties, str]]:
    """Yield each trace with its name. The title of a group comes first, with an empty trace."""
    titles = {""}
    for trace in traces:
        if (title := trace.get("legendgrouptitle", {}).get("text", "")) not in titles:
            titles.add(title)
            yield {}, title
        yield trace, trace["name"]


def _draw_sample(page: Page, trace: Properties, box: Box) -> None:
    """Draw a short piece of a trace in a box."""
    if trace["type"] == "bar":
        page.fill([box.corners], series.marker_colours(trace)[0])
        return
    if "fill" in trace:
        page.fill([box.corners], series.fill_colour(trace))
    x, y = box.centre
    if "lines" in series.modes(trace):
        thin = merged(trace, {"line_width": min(trace.get("line", {}).get("width", 2), 2.5)})
        series.draw_line(page, thin, np.array([(box.left, y), (box.right, y)]))
    if "markers" in series.modes(trace):
        marker = trace.get("marker", {})
        # A series is shown as hollow only if all of its markers are.
        symbol = min(np.atleast_1d(marker.get("symbol", "circle")).tolist(), key=len)
        size = min(np.max(marker.get("size", 6)), _LARGEST_MARKER)
        first = {"color": np.atleast_1d(marker["color"])[0]} if "color" in marker else {}
        sample = merged(trace, {"marker": {"symbol": symbol, "size": size, **first}})
        series.draw_markers(page, sample, np.array([(x, y)]), np.array([True]))

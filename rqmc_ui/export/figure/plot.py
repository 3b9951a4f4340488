"""One pair of axes with all that is drawn on them. A figure with two panels has two plots."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rqmc_ui.export.figure import colours, heat_maps, overlays, series, text, ticks
from rqmc_ui.export.figure.box import Box
from rqmc_ui.export.figure.page import Page
from rqmc_ui.export.figure.scales import Frame, Scale
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Properties

_TITLE_SIZE, _TITLE_GAP = 14, 7
_TICK_LENGTH = 4
_SCREEN_WIDTH, _SCREEN_MARGINS = 870, 80  # Of a chart in the dashboard, on a laptop.


class Plot:
    """The part of a figure that lies on one pair of axes.

    Parameters
    ----------
    figure : Figure
        The whole figure.
    number : str
        What follows x and y in the names of the axes: "" for the first pair, and then "2".
    is_beside_another : bool
        Whether it stands to the right of the figure's first plot, and so may share its tick labels.
    """

    def __init__(self, figure: Figure, number: str, is_beside_another: bool) -> None:
        def is_here(item: Properties, name: str) -> bool:
            return item.get(name, "x").replace("paper", "x").split()[0] == f"x{number}"

        self._layout = layout = figure.layout
        self._traces: dict[str, list[Properties]] = {"heatmap": [], "bar": [], "scatter": []}
        for trace in figure.traces:
            if is_here(trace.properties, "xaxis"):
                self._traces[trace.properties["type"]].append(trace.properties)
        self._shapes = [one for one in layout.get("shapes", ()) if is_here(one, "xref")]
        self._notes = [one for one in layout.get("annotations", ()) if is_here(one, "xref")]
        self._x, self._y = (self._scale(axis, layout[f"{axis}axis{number}"]) for axis in "xy")
        self._names_rows = self._y.axis.get("showticklabels", True) or not is_beside_another

    @property
    def aspect(self) -> float | None:
        """The height over the width, if both axes must have the same scale."""
        x, y = self._x, self._y
        return abs((y.end - y.start) / (x.end - x.start)) if y.axis.get("scaleanchor") else None

    @property
    def is_plain_square(self) -> bool:
        """Whether this is a square picture with no colour bar, which reads well at a small size."""
        has_bar = any(trace.get("showscale", True) for trace in self._traces["heatmap"])
        return bool(self.aspect) and not has_bar and self._x.axis.get("showgrid") is False

    def labels(self, area: Box) -> list[Label]:
        """Place all the text, for axes that span this area."""
        frame = Frame(self._x, self._y, area)
        below = [tick.label for tick in ticks.across(frame)]
        beside = [tick.label for tick in ticks.up(frame) if self._names_rows]
        taken = area.margins_for(label.box for label in [*below, *beside])
        left = area.left - area.margins_for(label.box for label in beside).left - _TITLE_GAP
        bottom, (x, y) = area.bottom + taken.bottom + _TITLE_GAP / 2, area.centre
        titles = [
            Label(_title(self._x, area.width + 30), x, bottom, _TITLE_SIZE, down=0),
            Label(_title(self._y, area.height + 30), left, y, _TITLE_SIZE, 1, upright=True),
        ]
        return [
            *below,
            *beside,
            *(title for title in titles if title.markup),
            *(one for trace in self._traces["heatmap"] for one in heat_maps.labels(frame, trace)),
            *(one for trace in self._traces["scatter"] for one in series.labels(frame, trace)),
            *overlays.labels(frame, self._notes),
        ]

    def draw(self, page: Page, area: Box) -> None:
        """Draw everything in Plotly's order, from the grid at the back to the text in front."""
        frame = Frame(self._x, self._y, area)
        _draw_axes(page, frame)
        for shape in self._shapes:
            if shape.get("layer") == "below":
                overlays.draw_shape(page, frame, shape)
        for trace in self._traces["heatmap"]:
            heat_maps.draw(page, frame, trace)
        series.draw_bars(page, frame, self._traces["bar"], self._layout)
        for trace in self._traces["scatter"]:
            series.draw_scatter(page, frame, trace, self._marker_scale(area))
        for shape in self._shapes:
            if shape.get("layer") != "below":
                overlays.draw_shape(page, frame, shape)
        overlays.draw_arrows(page, frame, self._notes)
        page.write(self.labels(area))

    def _marker_scale(self, area: Box) -> float:
        """Shrink the dots of a point set with its picture, or they would run together."""
        on_screen = self._layout.get("height", style.HEIGHT) - _SCREEN_MARGINS
        shrunk = max(area.height / on_screen, area.width / _SCREEN_WIDTH)
        return min(max(shrunk, 0.45), 1) if self.aspect else 1

    def _scale(self, name: str, axis: Properties) -> Scale:
        is_vertical = name == "y"
        has_bars = any(series.is_horizontal(bar) != is_vertical for bar in self._traces["bar"])
        return Scale(axis, self._values(name), from_zero=has_bars)

    def _values(self, axis: str) -> Iterator[Any]:
        """Yield the arrays of values that the axis "x" or "y" has to show."""
        yield from (heat_maps.edges(trace, axis) for trace in self._traces["heatmap"])
        for trace in (*self._traces["bar"], *self._traces["scatter"]):
            yield trace[axis]
            yield from series.error_bars(trace) if axis == "y" else ()
        for trace in self._traces["bar"]:
            places = np.asarray(trace[axis])
            if series.is_horizontal(trace) == (axis == "y") and places.dtype.kind in "iuf":
                half = np.ptp(places) / (2 * len(places) - 2) if len(places) > 1 else 0.5
                yield np.r_[places - half, places + half]
        for shape in self._shapes:
            if f"{axis}0" in shape and overlays.is_on_axis(shape, axis):
                yield [shape[f"{axis}0"], shape[f"{axis}1"]]


def _title(scale: Scale, room: float) -> str:
    return text.wrapped(scale.axis.get("title", {}).get("text", ""), _TITLE_SIZE, room)


def _draw_axes(page: Page, frame: Frame) -> None:
    """Draw the grid, the x axis with its ticks, and the lines at 0, where the axes have them."""
    grid, ink = colours.rgba(colours.GRID), colours.rgba(colours.AXIS)
    if frame.y.axis.get("showgrid", True) and not frame.y.categories:
        for tick in ticks.up(frame):
            page.line(frame.at_shares([0, 1], tick.share), grid, 1)
    if frame.x.axis.get("showgrid", True) and frame.x.axis.get("visible", True):
        page.line(frame.at_shares([0, 1], 0), ink, 1)
        for tick in ticks.across(frame):
            x, y = frame.at_shares(tick.share, 0)
            page.line([(x, y), (x, y + _TICK_LENGTH)], ink, 1)
    if frame.x.axis.get("zeroline"):
        page.line(frame.at_shares(frame.x.shares(0), [0, 1]), ink, 1, within=frame.area)
    if frame.y.axis.get("zeroline"):
        page.line(frame.at_shares([0, 1], frame.y.shares(0)), ink, 1, within=frame.area)

"""A row of panels. A panel is one figure of a chart: its title, its legend and its plots."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rqmc_ui.export.figure import text
from rqmc_ui.export.figure.box import Box, Margins
from rqmc_ui.export.figure.legend import Legend
from rqmc_ui.export.figure.page import Page
from rqmc_ui.export.figure.plot import Plot
from rqmc_ui.export.figure.relief import Relief
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts.figure import Properties

_TITLE_SIZE = 14
_GAP_ACROSS, _GAP_DOWN = 22, 6
_OVERHANG = Margins(4, 4, 4, 4)  # Room for a marker that stands on the edge of a plot.
_ROUNDS = 4


class Panel(NamedTuple):
    """A title in markup, the traces of a legend, plots side by side, and a relative width.

    If the weights of a row add up to less than 1, the rest of its width is left empty.
    """

    title: str
    legend: list[Properties]
    plots: Sequence[Plot | Relief]
    weight: float


class Row:
    """Panels side by side between `left` and `right`, with their plots level."""

    def __init__(self, panels: Sequence[Panel], left: float, right: float) -> None:
        weights = np.array([panel.weight for panel in panels])
        widths = (right - left - _GAP_ACROSS * (len(panels) - 1)) * weights / max(weights.sum(), 1)
        left += max(1 - weights.sum(), 0) * (right - left) / 2
        lefts = left + np.cumsum(widths + _GAP_ACROSS) - widths - _GAP_ACROSS
        self._panels, self._spans = panels, list(zip(lefts, lefts + widths, strict=True))
        pairs = list(zip(panels, widths, strict=True))
        self._titles = [text.wrapped(panel.title, _TITLE_SIZE, width) for panel, width in pairs]
        self._legends = [Legend(panel.legend, width) for panel, width in pairs]
        self.heading_height = max(
            _with_gap(text.extent(title, _TITLE_SIZE)[1]) + _with_gap(legend.height)
            for title, legend in zip(self._titles, self._legends, strict=True)
        )

    def draw(self, page: Page, top: float, plot_height: float) -> float:
        """Draw the row from `top` down, and return where it ends.

        `plot_height` is the room for the plots with their labels. Square plots may need less.
        """
        start, bottom = top + self.heading_height, top
        boxes = [Box(left, start, right, start + plot_height) for left, right in self._spans]
        cells = [_cells(panel, box) for panel, box in zip(self._panels, boxes, strict=True)]
        every = [cell for panel in cells for cell in panel]
        margins = [_margins(plot, box, _OVERHANG) for plot, box in every]
        level = _OVERHANG._replace(
            top=max(one.top for one in margins), bottom=max(one.bottom for one in margins)
        )
        for panel, box, title, legend in zip(
            cells, boxes, self._titles, self._legends, strict=True
        ):
            areas = []
            for plot, cell in panel:
                areas.append(area := _area(plot, cell, _margins(plot, cell, level)))
                plot.draw(page, area)
                bottom = max(bottom, area.bottom, *(one.box.bottom for one in plot.labels(area)))
            middle = (areas[0].left + areas[-1].right) / 2
            half = text.extent(title, _TITLE_SIZE)[0] / 2
            middle = min(max(middle, box.left + half), box.right - half)
            legend_top = start - _with_gap(legend.height)
            page.write([Label(title, middle, legend_top - _GAP_DOWN, _TITLE_SIZE, down=1)])
            legend.draw(page, min(areas[0].left, box.right - legend.width), legend_top)
        return bottom


def _with_gap(height: float) -> float:
    return height and height + _GAP_DOWN


def _cells(panel: Panel, box: Box) -> list[tuple[Plot | Relief, Box]]:
    """Share a panel's box among its plots, so that they are equally wide without their labels."""
    count = len(panel.plots)
    equal = box._replace(right=box.left + box.width / count)
    margins = (
        [_margins(plot, equal, _OVERHANG) for plot in panel.plots] if count > 1 else [_OVERHANG]
    )
    labels = np.array([one.left + one.right for one in margins])
    widths = labels + (box.width - labels.sum() - _GAP_ACROSS * (count - 1)) / count
    rights = box.left + np.cumsum(widths + _GAP_ACROSS) - _GAP_ACROSS
    return [
        (plot, box._replace(left=right - width, right=right))
        for plot, width, right in zip(panel.plots, widths, rights, strict=True)
    ]


def _margins(plot: Plot | Relief, box: Box, least: Margins) -> Margins:
    """Find the margins within a box that a plot's labels need.

    The labels depend on the size of the plot, which depends on the margins. So the margins are
    widened in a few rounds, until they suffice.
    """
    margins = least
    for _ in range(_ROUNDS):
        area = _area(plot, box, margins)
        needed = area.margins_for(label.box for label in plot.labels(area))
        if all(need <= margin + 0.5 for need, margin in zip(needed, margins, strict=True)):
            break
        margins = Margins(*map(max, needed, margins))
    return margins


def _area(plot: Plot | Relief, box: Box, margins: Margins) -> Box:
    return box.less(margins).shaped(plot.aspect) if plot.aspect else box.less(margins)

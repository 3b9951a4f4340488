"""The whole figure: an Answer's charts in rows, and the caption under them."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rqmc_ui.export.caption import Paragraph
from rqmc_ui.export.figure import legend, text
from rqmc_ui.export.figure.page import Page, own_settings
from rqmc_ui.export.figure.panels import Panel, Row
from rqmc_ui.export.figure.plot import Plot
from rqmc_ui.export.figure.relief import Relief
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts.figure import Figure, title_of
from rqmc_ui.kit.framework.blocks import Chart


class _Paper(NamedTuple):
    """A size of figure. Its width in pixels sets how large the type and the lines are on it."""

    inches: float
    pixels: float
    margin: float
    dots_per_inch: int


_PAPERS = {"slide": _Paper(40 / 3, 880, 18, 192), "column": _Paper(3.4, 420, 3, 600)}
_SLIDE_SHAPE = 9 / 16
_ZOOMS = 1, 1.15, 1.3, 1.5  # A crowded slide is drawn smaller by one of these factors.
_PLOTS_SHARE = 0.55  # A slide is crowded if its plots get less of its height than this.
_MOST_IN_A_ROW = 4
_LEAST_PLOT_HEIGHT = 190
_COLUMN_PLOT_HEIGHTS = {1: 270, 2: 270, 3: 230, 4: 190}  # By the number of rows.
_GAP = 12
_CAPTION_SIZE, _CAPTION_INK = 11, "#434C57"


def content(
    charts: Sequence[Chart],
    title: str,
    caption: Sequence[Paragraph],
    kind: str,
    size: str,
    has_caption: bool,
) -> bytes:
    """Return the figure as a "pdf", "svg" or "png" file.

    The title and the caption go into its properties, even if the caption is not drawn.
    """
    with own_settings():
        page = drawn(charts, caption if has_caption else [], size)
        return page.content(kind, _PAPERS[size].dots_per_inch, title, list(map(str, caption)))


def drawn(charts: Sequence[Chart], caption: Sequence[Paragraph], size: str) -> Page:
    """Draw the charts and the caption at the size "slide" or "column"."""
    return (_slide if size == "slide" else _column)(charts, caption, _PAPERS[size])


class _Sheet:
    """Rows of panels and a caption, laid out for a page that is `width` pixels wide."""

    def __init__(
        self, rows: list[list[Panel]], caption: Sequence[Paragraph], paper: _Paper, width: float
    ) -> None:
        self._paper, self._width = paper, width
        inner = width - 2 * paper.margin
        self._legend = legend.Legend([], inner)
        panels = [panel for row in rows for panel in row]
        if len(panels) > 1 and len({_look_of_legend(panel) for panel in panels}) == 1:
            self._legend = legend.Legend(panels[0].legend, inner)
            rows = [[panel._replace(legend=[]) for panel in row] for row in rows]
        self._rows = [Row(row, paper.margin, width - paper.margin) for row in rows]
        self._caption = text.wrapped("<br>".join(map(_markup, caption)), _CAPTION_SIZE, inner)
        self._start = self._legend.height and self._legend.height + _GAP

    def plot_height_within(self, height: float) -> float:
        """Return the height that the plots of each row may have, on a page of this height."""
        taken = self._start + text.extent(self._caption, _CAPTION_SIZE)[1] + 2 * self._paper.margin
        taken += sum(row.heading_height + _GAP for row in self._rows)
        return (height - taken) / len(self._rows)

    def draw(self, plot_height: float, least_height: float = 0) -> Page:
        page, margin = Page(self._width, self._paper.inches), self._paper.margin
        self._legend.draw(page, (self._width - self._legend.width) / 2, 0)
        top = self._start
        for row in self._rows:
            top = row.draw(page, top, plot_height) + _GAP
        caption = Label(self._caption, margin, top, _CAPTION_SIZE, 0, 0, _CAPTION_INK)
        page.write([caption])
        spare = max(margin, (least_height - caption.box.bottom) / 2)
        page.cut(-spare, caption.box.bottom + spare)
        return page


def _slide(charts: Sequence[Chart], caption: Sequence[Paragraph], paper: _Paper) -> Page:
    """Fill a 16:9 page. Only if that cannot hold it all in small type is the page made taller."""
    rows = _slide_rows([list(_panels(chart, is_narrow=False)) for chart in charts])
    is_crowded = max(sum(len(panel.plots) for panel in row) for row in rows) == _MOST_IN_A_ROW
    for zoom in _ZOOMS[is_crowded:]:
        sheet = _Sheet(rows, caption, paper, width := zoom * paper.pixels)
        plot_height = sheet.plot_height_within(height := _SLIDE_SHAPE * width)
        if plot_height >= max(_LEAST_PLOT_HEIGHT, _PLOTS_SHARE * height / len(rows)):
            break
    return sheet.draw(max(plot_height, _LEAST_PLOT_HEIGHT), height)


def _slide_rows(groups: list[list[Panel]]) -> list[list[Panel]]:
    """Share the panels evenly among as few rows as possible, and keep each chart's together."""

    def plots(panels: list[Panel]) -> int:
        return sum(len(panel.plots) for panel in panels)

    total = sum(map(plots, groups))
    even_share = math.ceil(total / math.ceil(total / _MOST_IN_A_ROW))
    rows: list[list[Panel]] = []
    for group in groups:
        for part in [group] if plots(group) <= _MOST_IN_A_ROW else [[one] for one in group]:
            if not rows or plots(rows[-1] + part) > even_share:
                rows.append([])
            rows[-1] += part
    return rows


def _column(charts: Sequence[Chart], caption: Sequence[Paragraph], paper: _Paper) -> Page:
    """Stack the plots on a page that is as tall as they need.

    Square pictures stand in pairs. So do all the plots, in smaller type, if one column of them
    would be taller than a printed page.
    """
    panels = [panel for chart in charts for panel in _panels(chart, is_narrow=True)]
    rows, width = _in_pairs(panels, _is_square), paper.pixels
    if len(rows) > _MOST_IN_A_ROW:
        rows, width = _in_pairs(panels, lambda panel: True), _ZOOMS[-1] * width
    plot_height = _COLUMN_PLOT_HEIGHTS[min(len(rows), 4)]
    return _Sheet(rows, caption, paper, width).draw(plot_height)


def _in_pairs(panels: list[Panel], may_pair: Callable[[Panel], bool]) -> list[list[Panel]]:
    """Put the panels in rows of one, or of two where neighbours both may pair."""
    rows: list[list[Panel]] = []
    for panel in panels:
        if rows and len(rows[-1]) == 1 and may_pair(rows[-1][0]) and may_pair(panel):
            rows[-1].append(panel)
        else:
            rows.append([panel])
    if any(len(row) == 2 for row in rows):  # One that is left over is no larger than the others.
        for row in rows:
            if len(row) == 1 and may_pair(row[0]):
                row[0] = row[0]._replace(weight=0.47)
    return rows


def _is_square(panel: Panel) -> bool:
    (plot,) = panel.plots
    return isinstance(plot, Plot) and plot.is_plain_square


def _panels(chart: Chart, is_narrow: bool) -> Iterator[Panel]:
    """Yield a panel for each of a chart's figures, or if the page is narrow for each plot."""
    widths = [chart.widths[k % len(chart.widths)] for k in range(len(chart.figures))]
    for figure, width in zip(chart.figures, widths, strict=True):
        lines = title_of(figure.layout), figure.saved_title
        title, plots = "<br>".join(filter(None, lines)), _plots(figure, is_narrow)
        if is_narrow:
            yield Panel(title, legend.entries(figure), plots[:1], 1)
            yield from (Panel("", [], [plot], 1) for plot in plots[1:])
        else:
            yield Panel(title, legend.entries(figure), plots, len(plots) * width / min(widths))


def _plots(figure: Figure, is_narrow: bool) -> Sequence[Plot | Relief]:
    if "scene" in figure.layout:
        return [Relief(figure)]
    names = sorted(name for name in figure.layout if name.startswith("xaxis"))
    numbers = (name.removeprefix("xaxis") for name in names)
    return [Plot(figure, number, bool(number) and not is_narrow) for number in numbers]


def _look_of_legend(panel: Panel) -> str:
    """Describe a panel's legend, so that panels with the same one can share it."""
    return repr(
        [[t.get(part) for part in ("name", "mode", "line", "marker")] for t in panel.legend]
    )


def _markup(paragraph: Paragraph) -> str:
    return f"<b>{text.escaped(paragraph.heading)}:</b> {text.escaped(paragraph.text)}"

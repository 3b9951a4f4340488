"""Laying out the charts of several cases: overlaid if they are curves, or else side by side."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from html import escape

from rqmc_ui.kit.charts import drawing, style
from rqmc_ui.kit.charts.figure import Figure, Trace, title_of
from rqmc_ui.kit.comparing import overlay, scales
from rqmc_ui.kit.comparing.overlay import Drawn
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.blocks import Block, Chart

_HEADING = 22  # Pixels.


def charts(cases: Sequence[Answer], has_common_axes: bool) -> list[Block]:
    """Make a block for each of the view's figures, which shows it for all the cases."""
    alike: dict[tuple, list[Drawn]] = defaultdict(list)
    sources: dict[tuple, Chart] = {}
    for place, case in enumerate(cases):
        # A case may lack a figure, as when it has no spread, so they are matched by their x axes.
        seen: Counter[str] = Counter()
        for chart in case.each(Chart):
            for figure in chart.figures:
                seen[across := title_of(figure.layout.get("xaxis", {}))] += 1
                alike[across, seen[across]].append(Drawn(figure, case.label, place))
                sources[across, seen[across]] = chart
    return [_chart(drawn, sources[key], has_common_axes) for key, drawn in alike.items()]


def _chart(drawn: list[Drawn], source: Chart, has_common_axes: bool) -> Chart:
    figures = [one.figure for one in drawn]
    if has_common_axes and drawn[1:] and source.may_overlay and overlay.is_possible(figures):
        return Chart(overlay.overlaid, drawn, on_click=source.on_click)
    widths = (1,) * _most_in_a_row(figures, is_alone=len(source.figures) == 1)
    return Chart(_side_by_side, drawn, has_common_axes, widths=widths, on_click=source.on_click)


def _most_in_a_row(figures: Sequence[Figure], is_alone: bool) -> int:
    """How many of these figures are still legible side by side. The rest go in further rows.

    A figure `is_alone` if the view gives it a row of its own.
    """
    if drawing.narrowing(figures[0].layout) != "shrink":
        return 1 if is_alone else 2
    if any("scaleanchor" in axis for axis in figures[0].axes):
        return len(figures)
    is_map = any(trace.properties["type"] == "heatmap" for trace in figures[0].traces)
    return 2 if is_map or len(figures) == 4 else 3


def _side_by_side(drawn: Sequence[Drawn], has_common_axes: bool) -> list[Figure]:
    # What the page leaves to its controls must be said here, if the cases differ in it.
    says_more = len({one.figure.saved_title for one in drawn}) > 1
    figures = [_headed(one.figure, one.label, says_more) for one in drawn]
    if has_common_axes:
        scales.put_on_one_scale(figures)
    return figures


def _headed(original: Figure, label: str, with_saved_title: bool) -> Figure:
    """Copy a figure, with its case's label above any heading that it has."""
    figure = Figure(original.layout).add_traces(Trace(**x.properties) for x in original.traces)
    figure.frames, layout = original.frames, figure.layout
    added = [f"<b>{escape(label, quote=False)}</b>"]
    if with_saved_title:
        added.append(original.saved_title)
    else:
        figure.saved_title = original.saved_title
    own, room = title_of(layout), _HEADING * len(added)
    title = style.heading("<br>".join(filter(None, [*added, own])))
    return figure.update_layout(
        title=title | {"pad": {"t": 18 if own or with_saved_title else 6}},
        height=layout.get("height", style.HEIGHT) + room,
        margin_t=layout.get("margin", {}).get("t", 0) + room,
    )

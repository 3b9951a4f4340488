"""The legend of an overlaid figure, which must name both the case and the series of each curve."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from html import escape

from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Properties, Trace
from rqmc_ui.kit.comparing import inks

SHARED = "all cases"
"""The legend group of what belongs to no single case."""

_ROW, _LETTER = 20, 5.8  # Pixels.
_LONGEST_ENTRY = 48  # Characters. A longer entry takes two lines.
_MOST_ENTRIES = 8  # With more, cases and series are listed apart if they can be.
_AFTER_LABEL = " · "


def named(
    cases: Sequence[list[Trace]], labels: Sequence[str], colours: Sequence[str]
) -> list[Trace]:
    """Put each case's label before the names of its traces, and return all the traces.

    If the cases have many series, and the same ones, the legend gets an entry for each case and one
    for each series, instead of one for every pair.
    """
    labels = [escape(label, quote=False) for label in labels]
    entries = list(map(_entries, cases))
    names = {tuple(one["name"] for one in listed) for listed in entries}
    keys = []
    if len(names) == 1 and sum(map(len, entries)) > _MOST_ENTRIES:
        keys = [*map(_key_to_case, labels, colours), *map(_key_to_series, entries[0])]
    for traces, label in zip(cases, labels, strict=True):
        for trace in traces:
            name = trace.properties.get("name")
            if name and not name.startswith(label):
                trace.update(name=f"{label}{_AFTER_LABEL}{name}")
            trace.update({"showlegend": False} if keys else {}, legendgroup=label)
    return [*(trace for traces in cases for trace in traces), *keys]


def _entries(traces: Sequence[Trace]) -> list[Properties]:
    """List the traces of one case that stand in the legend, and see that each name has one.

    The view may have left a series to the legend of a neighbouring figure.
    """
    every = [trace.properties for trace in traces if trace.properties.get("name")]
    listed = {one["name"] for one in every if one.get("showlegend", True)}
    for one in every:
        if one["name"] not in listed:
            one["showlegend"] = True
            listed.add(one["name"])
    return [one for one in every if one.get("showlegend", True)]


def _key_to_case(label: str, colour: str) -> Trace:
    return style.legend_entry(label, "solid").update(
        line={"color": colour, "width": 6}, legendgroup=label
    )


def _key_to_series(trace: Properties) -> Trace:
    """Make an entry that shows a series' marker and dash, in no case's colour."""
    looks: Properties = {
        key: trace[key] for key in ("name", "mode", "line", "marker") if key in trace
    }
    key = inks.in_grey(looks).update(x=[math.nan], y=[math.nan], legendgroup=SHARED)
    if symbols := inks.symbols(trace):
        key.update(marker_symbol=symbols[0].removesuffix("-open") if symbols[1:] else symbols[0])
    return key


def with_room(figure: Figure) -> Figure:
    """Group the legend by case, and make room for it: beside a single panel, or above two."""
    every = (trace.properties for trace in figure.traces)
    entries = [one for one in every if one.get("name") and one.get("showlegend", True)]
    height = figure.layout.get("height", style.HEIGHT)
    figure.update_layout(
        showlegend=True,
        legend={"traceorder": "grouped", "tracegroupgap": 6, "font_size": 13},
        margin_autoexpand=None,
    )
    if "xaxis2" in figure.layout:
        own = Counter(one["legendgroup"] for one in entries if one["legendgroup"] != SHARED)
        rows = max(own.values(), default=1)
        if rows == 1:  # Groups would stand as columns, and leave most of each row empty.
            figure.update_layout(legend_traceorder="normal")
            rows = math.ceil(len(entries) / 4)
        more = _ROW * max(rows - 1, 0)
        return figure.update_layout(height=height + more, margin_t=48 + more)
    for one in entries:
        if _length(one["name"]) > _LONGEST_ENTRY:
            one["name"] = one["name"].replace(_AFTER_LABEL, "<br>", 1)
    lines = [line for one in entries for line in one["name"].split("<br>")]
    return figure.update_layout(
        legend={"orientation": "v", "x": 1.02, "y": 1, "yanchor": "top"},
        height=max(height, _ROW * len(lines) + 100),
        margin={"t": 16, "r": 70 + round(_LETTER * max(map(_length, lines), default=0))},
    )


def _length(text: str) -> int:
    return len(re.sub("<[^>]*>", "", text))

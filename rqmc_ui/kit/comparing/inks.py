"""Colours for overlaid cases. Colour tells the case, so markers and dashes tell its series."""

from collections.abc import Iterator, Sequence

import numpy as np

from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Properties, Trace

_PALETTE = (style.BLUE, style.ALARM, style.GREEN, "#8F7AE5", "#CC79A7", style.ACCENT, "#56B4E9")
_DASHES = ("solid", "dot", "dashdot", "dash", "longdash", "longdashdot")
_FAINT = 0.45  # The opacity of what was grey, such as Monte Carlo or a normal curve.
_SHADE = 0.16  # The opacity of an area.


def colour_of(trace: Properties) -> str:
    found = trace.get("marker", {}).get("color", trace.get("line", {}).get("color"))
    return found if isinstance(found, str) else ""


def case_colours(traces: Sequence[list[Properties]], places: Sequence[int]) -> list[str]:
    """Choose a colour for each case, from its own traces and its place among the cases.

    Cases that differ by their samplers keep the colours that those have on every page.
    """
    main = []
    for own in traces:
        colours = [colour for colour in map(colour_of, own) if colour.startswith("#")]
        main.append(next((one for one in colours if one != style.GREY), style.GREY))
    return main if len(set(main)) == len(main) else [_PALETTE[place] for place in places]


def avoiding(traces: Sequence[Properties], taken: Sequence[str]) -> Iterator[Trace]:
    """Copy the traces that all cases share. Any with a case's colour gets a spare one."""
    used = {*taken, *map(colour_of, traces)}
    spare = (colour for colour in reversed(_PALETTE) if colour not in used)
    instead = {colour: next(spare, style.GREY) for colour in taken if colour != style.GREY}
    for trace in traces:
        colour = instead.get(colour_of(trace))
        yield _in_colour(trace, colour, colour) if colour else Trace(**trace)


def of_one_case(traces: Sequence[Properties], colour: str) -> list[Trace]:
    """Copy a case's traces in its colour. Series that only colour told apart get new looks."""
    seen: list[tuple[str, str, bool]] = []
    changes: dict[str, Properties] = {}
    copies = []
    for trace in traces:
        is_faint = colour_of(trace) == style.GREY != colour
        copy = _in_colour(trace, style.translucent(colour, _FAINT) if is_faint else colour, colour)
        if trace.get("name") and trace["type"] == "scatter":
            series: str = trace.get("legendgroup") or trace["name"]
            if series not in changes:
                changes[series] = _new_look(trace, is_faint, seen)
            _restyle(copy, **changes[series])
        copies.append(copy)
    return copies


def in_grey(trace: Properties) -> Trace:
    """Copy a trace of some case in grey. One that was faint stays faint."""
    is_faint = colour_of(trace).startswith("rgba")
    return _in_colour(trace, style.translucent(style.GREY, _FAINT if is_faint else 1), style.GREY)


def _in_colour(trace: Properties, ink: str, area: str) -> Trace:
    copy = Trace(**trace)
    for part in ("line", "marker", "error_x", "error_y", "textfont"):
        if part in trace:
            copy.update({part: {"color": ink}})
    if "color" in trace.get("marker", {}).get("line", {}):
        copy.update(marker_line_color=ink)
    return copy.update(fillcolor=style.translucent(area, _SHADE)) if "fill" in trace else copy


def symbols(trace: Properties) -> list[str]:
    """List a trace's marker symbols: one for all its points, or one each. A bare line has none."""
    has_markers = "markers" in trace.get("mode", "markers")
    return list(map(str, np.ravel(trace.get("marker", {}).get("symbol", "circle")))) * has_markers


def _new_look(trace: Properties, is_faint: bool, seen: list[tuple[str, str, bool]]) -> Properties:
    """Find a symbol or a dash for a series whose look has been `seen`, and note its look there."""
    symbol = next(iter(symbols(trace)), "").removesuffix("-open")
    dash, change = trace.get("line", {}).get("dash", "solid"), {}
    if (symbol, dash, is_faint) in seen and symbol:
        free = (x for x in map(style.nth_marker, range(12)) if (x, dash, is_faint) not in seen)
        symbol = change["symbol"] = next(free, symbol)
    elif (symbol, dash, is_faint) in seen:
        dash = change["dash"] = next((x for x in _DASHES if ("", x, is_faint) not in seen), dash)
    seen.append((symbol, dash, is_faint))
    return change


def _restyle(trace: Trace, symbol: str = "", dash: str = "") -> None:
    """Give a trace a new symbol or dash. Its hollow markers stay hollow."""
    if symbol and (old := symbols(trace.properties)):
        new = style.hollow_unless(symbol, [not one.endswith("-open") for one in old])
        trace.update(marker_symbol=new if old[1:] else new[0])
    if dash:
        trace.update(line_dash=dash)

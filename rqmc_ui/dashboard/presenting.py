"""Larger type and lines, for a projector."""

from copy import deepcopy

from rqmc_ui.kit.charts.figure import Figure, Properties

STYLE = """
[data-testid="stMain"] h1 { font-size: 2rem; }
.stMarkdown .verdict p, .st-key-question p, .st-key-setting p { font-size: 1.35rem; }
.st-key-explanation p, .stMain button p, table.numbers { font-size: 1.1rem; }
.stMain :is(.hands-on, .find .popup) { font-size: 1.1rem; }
[data-testid="stMain"] [data-testid="stCaptionContainer"] { font-size: 1.05rem; opacity: 1; }
"""
_FONT_SCALE, _LINE_SCALE, _MARKER_SCALE = 1.3, 1.7, 1.3
_DEFAULT_FONT_SIZE, _DEFAULT_LINE_WIDTH = 14, 2


def enlarged(figure: Figure) -> Figure:
    """Return a copy of the figure with larger text and markers, and thicker lines."""
    figure = deepcopy(figure)
    layout = figure.layout
    for part in (layout, layout["legend"], *layout.get("annotations", ())):
        _enlarge_font(part, "font")
    for axis in figure.axes:
        _enlarge_font(axis, "tickfont")
        _enlarge_font(axis.setdefault("title", {}), "font")
    for trace in figure.traces:
        if trace.properties["type"] == "scatter":
            _thicken(trace.properties)
    return figure


def _enlarge_font(part: Properties, name: str) -> None:
    font = part.setdefault(name, {})
    font["size"] = round(_FONT_SCALE * font.get("size", _DEFAULT_FONT_SIZE))


def _thicken(trace: Properties) -> None:
    line = trace.setdefault("line", {})
    line["width"] = _LINE_SCALE * line.get("width", _DEFAULT_LINE_WIDTH)
    if "size" in trace.get("textfont", {}):
        trace["textfont"]["size"] += 2
    if isinstance(trace.get("marker", {}).get("size"), int | float):
        trace["marker"]["size"] *= _MARKER_SCALE
    if "thickness" in trace.get("error_y", {}):
        trace["error_y"]["thickness"] *= _LINE_SCALE

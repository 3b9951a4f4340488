"""Larger type and lines, for a projector."""

import plotly.graph_objects as go

STYLE = """
[data-testid="stMain"] h1 { font-size: 2rem; }
.stMarkdown .verdict p, .st-key-question p, .st-key-setting p { font-size: 1.35rem; }
.st-key-explanation p, .stMain :is(button p, .picture-button), table.numbers { font-size: 1.1rem; }
.stMain .hands-on { font-size: 1.1rem; }
[data-testid="stMain"] [data-testid="stCaptionContainer"] { font-size: 1.05rem; opacity: 1; }
"""
_TYPE, _LINES, _MARKERS = 1.3, 1.7, 1.3
_USUAL_TYPE = 14


def enlarged(figure: go.Figure) -> go.Figure:
    figure = go.Figure(figure)
    layout = figure.layout
    axes = [*figure.select_xaxes(), *figure.select_yaxes()]
    fonts = [layout.font, layout.legend.font, *(note.font for note in layout.annotations)]
    for font in (*fonts, *(axis.tickfont for axis in axes), *(axis.title.font for axis in axes)):
        font.size = round(_TYPE * (font.size or _USUAL_TYPE))
    for trace in figure.select_traces({"type": "scatter"}):
        trace.line.width = _LINES * (2 if trace.line.width is None else trace.line.width)
        if trace.textfont.size:
            trace.textfont.size += 2
        if isinstance(trace.marker.size, int | float):
            trace.marker.size *= _MARKERS
        if trace.error_y.thickness:
            trace.error_y.thickness *= _LINES
    return figure

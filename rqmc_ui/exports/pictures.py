"""Figures as images, which the browser draws, and as a page that needs no server."""

from collections.abc import Sequence
from html import escape

import plotly.graph_objects as go

from rqmc_core.diagnostics.doubt import Doubt
from rqmc_ui.doubts import doubts_as_html


def buttons(name: str, has_charts: bool) -> str:
    """`page.js` answers them."""
    each = (
        f'<button class="picture-button" data-format="{kind}" data-name="{name}" '
        f'title="Each chart as it is seen, as {kind.upper()}.">{kind.upper()}</button>'
        for kind in ("svg", "png") * has_charts
    )
    return f"<small>Take it away:</small> {' '.join(each)}"


def standalone(title: str, figures: Sequence[go.Figure], doubts: Sequence[Doubt] = ()) -> str:
    charts = (
        go.Figure(figure)
        .update_layout(template="plotly_white")
        .to_html(full_html=False, include_plotlyjs=k == 0, auto_play=False)
        for k, figure in enumerate(figures)
    )
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{escape(title)}</title>'
        '<body style="font-family: sans-serif; max-width: 60rem; margin: 2rem auto">'
        "<style>.doubt { display: flex; gap: 1rem } .doubt svg { flex: none }</style>"
        f"<h1>{escape(title)}</h1>{doubts_as_html(doubts)}{''.join(charts)}</body></html>"
    )

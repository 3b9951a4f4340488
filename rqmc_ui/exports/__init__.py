"""Taking a page away. It notes its calls and figures as it draws, and `offer` does the rest."""

from collections.abc import Callable
from functools import partial
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from rqmc_core.diagnostics.doubt import Doubts
from rqmc_ui.exports.data import as_csv
from rqmc_ui.exports.pictures import buttons, standalone
from rqmc_ui.exports.script import Call, as_script
from rqmc_ui.sitemap import PAGES

Drawer = Callable[[], list[go.Figure]]


def begin() -> None:
    st.session_state.update(verdicts=[], shown_doubts=[], drawers=[], steps=[])


def figures(drawers: list[Drawer]) -> list[go.Figure]:
    return [figure for draw in drawers for figure in draw()]


def add_verdict(text: str, doubts: Doubts) -> None:
    if not st.session_state.draft:
        st.session_state.verdicts.append(" ".join([*doubts, text]))
        st.session_state.shown_doubts += doubts


def add_figures(draw: Drawer) -> None:
    if not st.session_state.draft:
        st.session_state.drawers.append(draw)


def add_call(experiment: Callable[..., Any], arguments: tuple, options: dict[str, Any]) -> None:
    if not st.session_state.draft:
        st.session_state.steps.append(Call(experiment, arguments, options))


def add_line(code: str) -> None:
    """For a number on the page that comes from a method of the result."""
    st.session_state.steps.append(code)


def offer() -> None:
    """A file is made only if its button is pressed."""
    page, drawers = PAGES[st.session_state.address], st.session_state.drawers
    name, doubts = f"rqmc_{page.address}", st.session_state.shown_doubts
    script = partial(as_script, page.question, st.session_state.steps)
    files: list[tuple[str, str, Callable[[], str], str]] = [
        ("Data", "csv", lambda: as_csv(figures(drawers)), "The numbers in the charts, as CSV."),
        (
            "HTML",
            "html",
            lambda: standalone(page.question, figures(drawers), doubts),
            "Live charts, offline.",
        ),
    ] * bool(drawers)
    files += [("Python", "py", script, "A script that computes the same numbers.")]
    if not st.session_state.steps:
        return
    st.html(buttons(name, bool(drawers)), width="content")
    for label, ending, content, help in files:
        st.download_button(label, content, f"{name}.{ending}", help=help, on_click="ignore")

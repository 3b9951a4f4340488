"""Putting the Find box on the page, and opening the hit that the user chooses."""

from importlib.resources import files

import streamlit as st

from rqmc_ui.dashboard import links, state
from rqmc_ui.dashboard.find import destination, index
from rqmc_ui.kit import browser
from rqmc_ui.kit.framework.ask import Ask

_SCRIPT = browser.module("dashboard/find/box.js")
_STYLE = (files(__package__) / "box.css").read_text("utf-8")


def show(ask: Ask) -> None:
    """Draw the box. If the user has just chosen a hit in it, go there."""
    component = st.components.v2.component("find", js=_SCRIPT, css=_STYLE, isolate_styles=False)
    # The data is the same at every run, so Streamlit sends it once and then only its hash.
    box = component(key="find", data=index.as_json(), on_chosen_change=state.on_change("find"))
    # The view has yet to run, so what it settled on is known only from the run before.
    settled, st.session_state.settled = st.session_state.get("settled", {}), ask.settled
    left = st.session_state.get("left", {})
    if box.chosen and (link := destination.of(box.chosen, ask.link, settled, left)):
        links.go_to(link.address, state.with_pins(link.address, link.query))
        st.rerun()  # The navigation bar does the going, and it has been drawn already.

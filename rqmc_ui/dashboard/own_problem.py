"""The way back to the user's own problem, after they have tried an example."""

from html import escape
from importlib.resources import files

import streamlit as st

from rqmc_ui.dashboard import links, state
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.topics import TOPICS

_SCRIPT = (files("rqmc_ui.dashboard") / "way_back.js").read_text("utf-8")


def offer(here: Link) -> None:
    """Draw “Back to your problem”, or if this link holds the user's problem, remember it.

    The element is always sent, hidden if need be, since `way_back.js` reads it and may fill it in.
    """
    own: Link | None = st.session_state.get("own_link")
    if here.has_own_problem and here.problem != st.session_state.get("lessons_problem"):
        st.session_state.own_link = st.session_state.setdefault("left", {})[here.address] = here
        attributes = f'hidden data-own="{escape(_href_of(here))}"'
    elif own is None:
        attributes = "hidden"
    elif own.address == here.address:
        attributes = f'href="{escape(_href_of(own))}"'
    else:
        query = links.opening(TOPICS[here.address], own)
        attributes = f'href="{escape(links.href(here.address, query))}"'
    link = links.listed("way-back", [f'<a class="page" {attributes}>← Back to your problem</a>'])
    st.html(f"{link}<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)


def _href_of(link: Link) -> str:
    """Return the link's URL, with pins and presentation mode as they are now, not as they were."""
    query = {name: text for name, text in link.query.items() if name != "present"}
    return links.href(link.address, state.with_pins(link.address, query))


def note_lesson_problem(link: Link) -> None:
    """Note that this link's problem is a lesson's, so `offer` does not take it for the user's."""
    st.session_state.lessons_problem = link.problem

"""Messages that may quote the user. They bypass Markdown, so that text stays text."""

import warnings
from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

import streamlit as st

from rqmc_core import Sampler, UnevenPointsWarning

warnings.filterwarnings("ignore", category=UnevenPointsWarning)  # `uneven_sizes` shows them.

Kind = Literal["note", "warning", "error"]


def reserve() -> None:
    """Make room here for the messages that controls post from the sidebar."""
    st.session_state.notices = st.container()


def post(kind: Kind, message: str) -> None:
    with st.session_state.notices:
        show(kind, message)


def uneven_sizes(samplers: Iterable[Sampler], sizes: Sequence[int], s: int) -> None:
    """For each point set, what is amiss at the largest size at which anything is."""
    for point_set in dict.fromkeys(sampler.point_set for sampler in samplers):
        if caveat := next(filter(None, (point_set.caveat(m, s) for m in reversed(sizes))), None):
            post("warning", caveat)


def show(kind: Kind, message: str) -> None:
    role = "status" if kind == "note" else "alert"
    st.html(f'<div class="notice {kind}" role="{role}">{escape(message)}</div>')

"""Controls over the page as a whole."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rqmc_core import checks
from rqmc_ui import settings
from rqmc_ui.controls import widgets


def preset() -> None:
    presets = settings.presets()
    key = settings.read("preset", lambda text: checks.one_of("It", text, presets), None)
    draw = partial(
        st.selectbox,
        "Example",
        list(presets),
        index=None,
        format_func=lambda key: presets[key].label,
        placeholder="Your own settings",
        help="Loads all the settings of an example, most of them from the papers.",
    )
    departed = settings.departs_from_preset(ignoring=("preset", "view", "cell"))
    widgets.show(
        draw,
        "preset",
        None if departed else key or settings.preset_key(),
        lambda chosen: dict.fromkeys(st.query_params) | {"preset": chosen},
    )


def view(**views: str) -> str:
    """A row of tabs. The page computes only the one that is returned."""
    tabs = partial(widgets.buttons, label_visibility="collapsed")
    return widgets.choice("view", "View", None, views, widget=tabs)


def folded() -> DeltaGenerator:
    return st.expander("More settings")

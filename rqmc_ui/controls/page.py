"""Controls over the page as a whole."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rqmc_core import checks
from rqmc_ui import settings
from rqmc_ui.controls import widgets


def preset() -> None:
    presets = settings.presets()
    key = settings.read("preset", lambda text: checks.one_of("It", text, presets), "")
    labels = {name: preset.label for name, preset in presets.items()}
    if settings.departs_from_preset(ignoring=("preset", "view", "cell")):
        key, labels = "own", {"own": "Your own settings"} | labels
    draw = partial(
        st.selectbox,
        "Example",
        list(labels),
        format_func=labels.__getitem__,
        help="Loads all the settings of an example, most of them from the papers.",
    )
    widgets.show(
        draw,
        "preset",
        key or settings.preset_key(),
        lambda chosen: dict.fromkeys(st.query_params) | {"preset": chosen},
    )


def view(**views: str) -> str:
    """A row of tabs. The page computes only the one that is returned."""
    tabs = partial(widgets.buttons, label_visibility="collapsed")
    return widgets.choice("view", "View", None, views, widget=tabs)


def folded() -> DeltaGenerator:
    return st.expander("More settings")

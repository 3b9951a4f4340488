"""Streamlit's widgets, tied to the URL.

Streamlit's own `bind="query-params"` writes display labels into links, so rewording a label
would break them, and it drops a bad value without a word.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from rqmc_ui.dashboard import state
from rqmc_ui.kit.link import Link
from rqmc_ui.kit.widget import Kind, Upload, Widget

_BUTTONS = partial(st.segmented_control, required=True)
_DRAWERS: dict[Kind, Callable[..., Any]] = {
    "menu": st.selectbox,
    "several": partial(st.multiselect, wrap=True),
    "buttons": _BUTTONS,
    "tabs": _BUTTONS,
    "radio": st.radio,
    "toggle": st.toggle,
    "number": st.number_input,
    "slider": st.slider,
    "ladder": st.select_slider,
    "span": st.select_slider,
    "text": st.text_input,
    "paste": st.text_area,
    "upload": st.file_uploader,
}


def draw(widget: Widget, link: Link) -> Any:
    key, details = f"{link.address}-{widget.key}", dict(widget.details)

    def changed() -> None:
        new = st.session_state[key]
        if new and widget.kind == "upload":
            new = Upload(new.name, new.getvalue())
        state.change(link, widget.changes(new))

    if options := list(widget.options):
        details |= {"options": options, "format_func": widget.options.__getitem__}
    if widget.kind == "span":  # A pair as the default value is what gives the slider two handles.
        details["value"] = options[0], options[-1]
    if widget.kind == "menu" and widget.value is None:
        details["index"] = None
    is_current = key in st.session_state and st.session_state[key] == widget.value
    if widget.kind != "upload" and not is_current:
        st.session_state[key] = widget.value
    return _DRAWERS[widget.kind](
        widget.label, key=key, help=widget.help, on_change=changed, **details
    )

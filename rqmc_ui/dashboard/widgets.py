"""Streamlit's widgets, tied to the URL.

Streamlit's own `bind="query-params"` writes display labels into links, so rewording a label
would break them, and it drops a bad value without a word.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from rqmc_ui.dashboard import queues, state
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.widget import Changes, Kind, Upload, Widget

_BUTTONS = partial(st.segmented_control, required=True)
_DRAWERS: dict[Kind, Callable[..., Any]] = {
    "menu": st.selectbox,
    "several": partial(st.multiselect, wrap=True, select_all=False),
    "buttons": _BUTTONS,
    "tabs": _BUTTONS,
    "switch": partial(st.pills, required=True, label_visibility="collapsed"),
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
    """Draw a `Widget` as the matching Streamlit control, and return what that returns."""
    key = f"{link.address}-{widget.key}"
    match widget.kind:
        case "tabs":
            # With or without a switch this is one element, so the charts below keep their places.
            with st.container(key="tabs", gap=None):
                chosen = _draw_input(widget, key)
                _draw_parts(widget, link)
            return chosen
        case "panel":  # Its controls cost the browser nothing until it is opened.
            opened = state.on_change(key)
            panel = st.expander(widget.label, key=key, on_change=opened, type="compact")
            if panel.open:
                with panel.container(border=True):
                    _draw_parts(widget, link)
            return panel.open
        case "button":
            clicked = state.on_change(key, widget.changes)
            return st.button(
                widget.label, key, widget.help, clicked, width="stretch", **widget.details
            )
    return _draw_input(widget, key)


def _draw_parts(widget: Widget, link: Link) -> None:
    for part in widget.parts:
        draw(part, link)


def _draw_input(widget: Widget, key: str) -> Any:
    """Draw a control that holds a value."""
    details = dict(widget.details)
    if widget.options:
        details |= {"options": list(widget.options), "format_func": widget.options.__getitem__}
    if widget.kind == "upload":
        changed = state.on_change(key, partial(_uploaded, widget))
    else:
        changed = state.bind(key, widget.value, widget.changes)
        details |= _default_argument(widget)
    return _DRAWERS[widget.kind](
        widget.label, key=key, help=widget.help, on_change=changed, **details
    )


def _uploaded(widget: Widget, file: Any) -> Changes:
    with queues.QUICK.place(lambda: None):  # A large file takes seconds to read.
        return widget.changes(file and Upload(file.name, file.getvalue()))


def button(label: str, key: str, changes: Changes, **looks: Any) -> None:
    """Draw a button that makes these changes to the settings. `looks` go to `st.button`."""
    st.button(label, key, on_click=state.on_change(key, lambda _: changes), **looks)


def _default_argument(widget: Widget) -> dict[str, Any]:
    """Return the keyword argument that makes the widget's value the control's default.

    The browser falls back on the default whenever it builds the control anew, as it does after a
    message has taken the place of an answer.
    """
    if widget.kind in ("menu", "radio"):
        return {"index": None if widget.value is None else list(widget.options).index(widget.value)}
    is_selection = widget.kind in ("several", "buttons", "tabs", "switch")
    return {"default" if is_selection else "value": widget.value}

"""What a browser tab holds: the settings in its URL, and the objects that a URL cannot carry."""

from typing import Any

import streamlit as st

from rqmc_ui.kit.link import Link
from rqmc_ui.kit.widget import Changes, Private


def query() -> dict[str, str]:
    return {name: " ".join(st.query_params.get_all(name)) for name in st.query_params}


def objects() -> dict[str, Any]:
    return st.session_state.setdefault("objects", {})


def presenting() -> dict[str, str]:
    """What keeps the presentation switch on, in any link."""
    return {"present": "1"} if st.query_params.get("present") == "1" else {}


def change(link: Link, changes: Changes) -> None:
    texts: dict[str, str | None] = {}
    for name, value in changes.items():
        objects().pop(name, None)
        if value is None or (isinstance(value, str) and not isinstance(value, Private)):
            texts[name] = value
        else:
            objects()[name] = value
    current = Link(link.address, link.examples, query())
    if texts.keys() & current.query.keys() or any(text is not None for text in texts.values()):
        st.query_params.from_dict(current.changed(texts))

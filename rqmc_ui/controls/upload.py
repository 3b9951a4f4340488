"""A user's own file: a point set, which joins the samplers, or a table of points to measure."""

from dataclasses import replace

import streamlit as st

from rqmc_core import InputError
from rqmc_core.arrays import Floats
from rqmc_core.files import point_sets, tables, text
from rqmc_ui import notices, settings
from rqmc_ui.controls.point_set import UPLOADED
from rqmc_ui.controls.sampler import MOST


def upload() -> Floats | None:
    """The table of points, if one has been uploaded."""
    state = st.session_state
    file = st.file_uploader(
        "Your own file",
        key="upload",
        on_change=_take,
        help="A lattice, dnet or soboljk file, a bare lattice vector, or a table of points. "
        "It stays with you on every page until this tab is closed or reloaded.",
    )
    if file and state.get("upload_problem"):
        notices.post("error", f"{file.name} could not be read. {state.upload_problem}")
    return state.get("uploaded_table")


def _take() -> None:
    state = st.session_state
    state.upload_problem = None
    if state.upload is None:
        return
    try:
        file = text.split(state.upload.getvalue())
        if point_sets.is_point_set(file):
            state.uploaded_point_set = replace(point_sets.parse(file), name="Your file")
            others = [code for code in settings.current("sampler").split() if UPLOADED not in code]
            settings.write({"sampler": " ".join([UPLOADED, *others][:MOST])})
            if settings.current("view") == "lattice":
                settings.write({"view": "randomized"})
        else:
            state.uploaded_table = tables.parse(file)
            settings.write({"view": "measures"})
    except InputError as error:
        state.upload_problem = str(error)

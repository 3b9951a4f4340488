"""A user's own file: a point set, which joins the samplers, or a table of points to measure."""

from dataclasses import replace

import streamlit as st

from rqmc_core import InputError
from rqmc_core.arrays import Floats
from rqmc_core.files import point_sets, points
from rqmc_ui import accounts, notices, settings
from rqmc_ui.controls.point_set import UPLOADED
from rqmc_ui.controls.sampler import MOST


def upload() -> Floats | None:
    """The table of points, if one has been uploaded."""
    state = st.session_state
    file = st.file_uploader(
        "Your own file",
        key="upload",
        on_change=_take,
        help="A file of LDData or LatNet Builder, a bare lattice vector, or a table of points. "
        "It stays with you on every page until this tab is closed or reloaded.",
    )
    if file and state.get("upload_problem"):
        notices.post("error", f"{file.name} could not be read. {state.upload_problem}")
    elif file and state.get("upload_account"):
        notices.post("note", state.upload_account)
    return state.get("uploaded_table")


def _take() -> None:
    state = st.session_state
    state.upload_problem = state.upload_account = None
    if state.upload is None:
        return
    try:
        data = state.upload.getvalue()
        if point_sets.is_point_set(data):
            found = point_sets.parse(data)
            state.uploaded_point_set = replace(found, name="Your file")
            state.upload_account = accounts.of_point_set(found)
            others = [code for code in settings.current("sampler").split() if UPLOADED not in code]
            settings.write({"sampler": " ".join([UPLOADED, *others][:MOST])})
            if settings.current("view") == "lattice":
                settings.write({"view": "randomized"})
        else:
            table = points.parse(data)
            state.uploaded_table, state.upload_account = table.points, accounts.of_points(table)
            settings.write({"view": "measures"})
    except InputError as error:
        state.upload_problem = str(error)

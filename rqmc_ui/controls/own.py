"""The settings of the page for a user's own problem."""

import streamlit as st

from rqmc_core import InputError, checks
from rqmc_core.files import replicates, text
from rqmc_core.files.replicates import ALL, Reading, SeveralColumnsError
from rqmc_core.typed import parse_numbers
from rqmc_ui import notices
from rqmc_ui.controls import widgets

_MARKS = {None: "Detect", ".": "Point", ",": "Comma"}


def tolerance() -> dict[str, float]:
    """As the keyword argument of `integrate`."""
    help = "A relative tolerance is a share of the estimate."
    labels = {"absolute": "Absolute", "relative": "Relative"}
    kind = widgets.choice("kind", "Kind of tolerance", help, labels, widget=widgets.buttons)
    typed = widgets.typed("tolerance", "Tolerance", "The largest half-width, such as 1e-5.", "1e-5")
    try:
        return {kind: widgets.parse_real(typed, 1e-300, 1e300)}
    except InputError:
        refusal = InputError(
            f"The tolerance cannot be {checks.shown(typed)}. Type one such as 1e-4."
        )
        notices.passed_over(refusal, "it is 0.001")
        return {kind: 1e-3}


def budget() -> int:
    help = "The most evaluations of f, over all stages."
    return widgets.ladder("budget", "Budget", help, [2**k for k in range(12, 33, 2)], 2**24)


def bounds() -> tuple[float, float] | None:
    help = "If you know the least and greatest value of f, three guaranteed intervals are added."
    if typed := widgets.typed("limits", "Bounds on f", help, ""):
        try:
            return checks.bounds(parse_numbers("The bounds", typed, "two numbers, such as 0, 1"))
        except InputError as error:
            notices.passed_over(error, "no bounds are used")
    return None


def run_data() -> bytes:
    """What was last pasted or uploaded. It stays in this tab, and out of the URL."""
    state = st.session_state

    def take(key: str) -> None:
        given = state[key]
        if isinstance(given, str):
            state.pasted_text, state.run_data = given, given.encode(errors="replace")
        else:
            state.run_data = given.getvalue() if given else state.get("pasted_text", "").encode()
        state.pop("run_column", None)

    state.pasted = state.get("pasted_text", "")
    help = (
        "A list as any program prints it, or a table, in which a column headed m gives the sizes. "
        "Files may also be JSON, .npy or .xlsx. "
        f"Up to {text.MAX_ROWS:,} replicates and {text.MAX_BYTES // 2**20} MB. A link omits them."
    )
    st.text_area("Paste your replicates", key="pasted", help=help, on_change=take, args=("pasted",))
    st.file_uploader(
        "Or upload them", key="run_file", help=help, on_change=take, args=("run_file",)
    )
    data = state.get("run_data", b"")
    return data if data.strip() else b""


def reading(data: bytes) -> Reading | None:
    """The replicates in `data`, asking which column if that is in doubt."""
    help = "Needed only where a comma could be read in two ways."
    decimal = st.selectbox("Decimal mark", _MARKS, format_func=_MARKS.__getitem__, help=help)
    try:
        try:
            return replicates.parse(data, None, decimal)
        except SeveralColumnsError as doubt:
            help = "The column that holds one estimate per randomization."
            names = [*doubt.names[:100], ALL]
            if column := st.selectbox("Column", names, None, key="run_column", help=help):
                return replicates.parse(data, column, decimal)
            raise
    except InputError as error:
        notices.post("error", str(error))
        return None

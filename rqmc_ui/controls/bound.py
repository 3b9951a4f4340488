"""Choosing the sequence that Niederreiter's bound speaks of."""

import streamlit as st

from rqmc_core.experiments.discrepancy import Bound
from rqmc_ui import words
from rqmc_ui.controls import widgets


def bound(s: int) -> Bound:
    left, right = st.columns(2, gap="xsmall")
    with left:
        base = widgets.whole("base", "Base b", "The base of the (t, s)-sequence.", 2, 1000, 5)
    with right:
        t = widgets.whole("t", "Quality t", "0 is best, and needs b ≥ s.", 0, 5000, 0)
    return Bound(s, base, t)


def reach() -> int:
    """The largest N on the chart."""
    help = "The bound is computed in exact integers, however large N is."
    steps = range(3, 41)
    return 10 ** widgets.ladder(
        "reach", "Draw the bound up to N", help, steps, 16, lambda k: words.power(10, k)
    )

"""Choosing an interval, how its coverage is measured, and which cell to look into."""

from functools import partial

import streamlit as st

from rqmc_core import InputError, checks
from rqmc_core.stats.intervals import METHODS
from rqmc_ui import settings, words
from rqmc_ui.controls import widgets


def method() -> str:
    labels = {key: method.label for key, method in METHODS.items()}
    help = "How r replicates become an interval. The formulas are at the foot of the page."
    return widgets.choice("method", "Interval", help, labels, "student")


def level() -> float:
    help = "The share of intervals that ought to cover μ."
    return widgets.real("level", "Nominal level, %", help, 50.0, 99.9, 95.0) / 100


def mode() -> str:
    help = "Pooled resamples one pool of replicates per m, and is quick. Fresh confirms it."
    labels = {"pooled": "Pooled", "fresh": "Fresh"}
    return widgets.choice("mode", "Trials drawn", help, labels, widget=widgets.buttons)


def cell(
    sizes: tuple[int, ...], counts: tuple[int, ...], default: tuple[int, int]
) -> tuple[int, int]:
    """An (m, r) of the map."""
    cells = {f"{m}x{r}": (m, r) for m in sizes for r in counts}

    def parse(text: str) -> str:
        if text not in cells:
            raise InputError(f"The map has no cell {checks.shown(text)}. Click on one.")
        return text

    draw = partial(
        st.selectbox,
        "Cell",
        list(cells),
        format_func=lambda key: f"Cell m = {words.size(cells[key][0])}, r = {cells[key][1]}",
        label_visibility="collapsed",
    )
    chosen = settings.read("cell", parse, "{}x{}".format(*default))
    return cells[widgets.show(draw, "cell", chosen, widgets.storing("cell"))]


def cell_click(data: list) -> None:
    settings.write({"cell": "{}x{}".format(*data)})

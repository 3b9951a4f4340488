"""Choosing an interval, how its coverage is measured, and which cell to look into."""

from functools import partial
from typing import Any

import streamlit as st

from rqmc_core import InputError, Integrand, checks
from rqmc_core.experiments import published
from rqmc_core.stats.intervals import METHODS, checked_method, usable
from rqmc_ui import notices, settings, words
from rqmc_ui.controls import widgets
from rqmc_ui.controls.sizes import COUNTS, POWERS, pool, seed, trials

_MOST_REPLICATES = 2**21


def method(f: Integrand) -> str:
    chosen, offered = settings.read("method", checked_method, "student"), usable(f.bounds)
    if chosen not in offered:
        notices.post(
            "note",
            f"The {METHODS[chosen].label} interval needs a bounded integrand, "
            "so Student's stands in.",
        )
        chosen = "student"
    help = (
        "How r replicates become an interval. A bounded integrand also allows guaranteed ones. "
        "The formulas are at the foot of the coverage page."
    )
    draw = partial(st.selectbox, "Interval", offered, format_func=_label, help=help)
    return widgets.show(draw, "method", chosen, widgets.storing("method"))


def _label(method: str) -> str:
    return METHODS[method].label


def level() -> float:
    help = "The share of intervals that ought to cover μ."
    return widgets.real("level", "Nominal level, %", help, 50.0, 99.9, 95.0) / 100


def mode() -> str:
    help = "Pooled resamples one pool of replicates per m, and is quick. Fresh confirms it."
    labels = {"pooled": "Pooled", "fresh": "Fresh"}
    return widgets.choice("mode", "Trials drawn", help, labels, widget=widgets.buttons)


def design(mode: str, r: int) -> tuple[int, int, dict[str, Any]]:
    """The trials, the seed, and the keyword arguments of a study of coverage."""
    options = {"level": level(), "mode": mode, "pool": pool()}
    count, most = trials(), _MOST_REPLICATES // r
    if count > most:
        notices.post(
            "note", f"With r = {r}, memory allows at most {most:,} trials, so it takes that many."
        )
    return min(count, most), seed(), options


def any_cell() -> tuple[int, int]:
    """One (m, r), which a click on the map also sets."""
    m, r = settings.read("cell", _parse_cell, (256, 10))
    for key, label, help, steps, value, cell in (
        ("cell-m", "Points m", "The points in one randomization.", POWERS, m, f"{{}}x{r}"),
        ("cell-r", "Randomizations r", "The replicates per interval.", COUNTS, r, f"{m}x{{}}"),
    ):
        options = sorted({*steps, value})
        draw = partial(st.select_slider, label, options, format_func=words.size, help=help)
        widgets.show(draw, key, value, partial(_store_cell, cell))
    return m, r


def _parse_cell(text: str) -> tuple[int, int]:
    m, times, r = text.partition("x")
    if not times:
        raise InputError(f"It cannot be {checks.shown(text)}. Give m and r, as in 256x5.")
    return widgets.parse_whole(m, 1, POWERS[-1]), widgets.parse_whole(r, 2, COUNTS[-1])


def _store_cell(pattern: str, value: int) -> widgets.Changes:
    return {"cell": pattern.format(value)}


def published_slice() -> tuple[int, int]:
    help = "The study has these values. `python -m benchmarks.study` runs them all."
    s = widgets.ladder("study_s", "Dimension s", help, published.DIMENSIONS, 4)
    return s, widgets.ladder("study_m", "Points m", help, published.SIZES, 64)


def cell(
    sizes: tuple[int, ...], counts: tuple[int, ...], default: tuple[int, int]
) -> tuple[int, int]:
    """An (m, r) of the map. One that is off the map gives way to `default`."""
    m, r = settings.read("cell", _parse_cell, default)
    return (m, r) if m in sizes and r in counts else default


def cell_menu(sizes: tuple[int, ...], counts: tuple[int, ...], chosen: tuple[int, int]) -> None:
    labels = {f"{m}x{r}": f"m = {words.size(m)}, r = {r}" for m in sizes for r in counts}
    help = "The cell whose intervals are drawn. A click on the map also chooses it."
    draw = partial(
        st.selectbox, "Cell", list(labels), format_func=labels.__getitem__, help=help, width=190
    )
    widgets.show(draw, "cell", "{}x{}".format(*chosen), widgets.storing("cell"))


def cell_click(data: list) -> None:
    settings.write({"cell": "{:.0f}x{:.0f}".format(*data)})

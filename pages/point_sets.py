from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from rqmc_core import Sampler
from rqmc_core.experiments import point_sets as experiments
from rqmc_core.files.point_sets import lattice_text
from rqmc_core.files.points import points_text
from rqmc_ui import controls, frame, remarks
from rqmc_ui.charts import playback
from rqmc_ui.charts import point_sets as charts
from rqmc_ui.controls.sampler import code
from rqmc_ui.running import run
from rqmc_ui.verdicts import point_sets as verdicts

MOST = 4096


def points(s: int = 2) -> tuple[tuple[Sampler, ...], int, int]:
    samplers, m = controls.samplers(randomized=False), controls.size(64, MOST)
    return samplers, m, controls.dimension(s, lowest=2)


def further(
    m: int, s: int | None, largest: int = MOST, name: str = "m"
) -> tuple[tuple[int, ...], int]:
    """Which two of s coordinates to show, if the view shows two, and the seed."""
    with controls.folded():
        controls.exact_size(m, largest, name)
        return controls.pair(s) if s else (), controls.seed()


def offer(samplers: tuple[Sampler, ...], m: int, s: int, seed: int) -> None:
    def as_csv(sampler: Sampler) -> str:
        return points_text(sampler.points(m, s, seed))

    with st.container(horizontal=True, gap="xsmall"):
        for one in samplers:
            frame.download(one.label, f"{code(one)}.csv", partial(as_csv, one))
    remarks.uneven_sizes(samplers, [m], s)


def in_the_plane(verdict: Callable[..., str], chart: Callable[..., Any]) -> None:
    with st.sidebar:
        samplers, m, s = points()
        coordinates, seed = further(m, s)
        controls.upload()
    shown = [run(experiments.projection, one, m, s, coordinates, seed) for one in samplers]
    frame.verdict(verdict(shown))
    frame.chart(chart, shown)
    st.caption(verdicts.SCALE)
    offer(samplers, m, s, seed)


def boxes() -> None:
    with st.sidebar:
        samplers, m, s = points()
        above = st.container()
        coordinates, seed = further(m, s)
        with above:
            shape, bases = controls.boxes(samplers, m, s, coordinates)
        controls.upload()
    shown = [run(experiments.projection, one, m, s, coordinates, seed) for one in samplers]
    shapes = experiments.shapes_like(shape, bases)
    frame.verdict(verdicts.boxes(shown, shapes))
    frame.chart(charts.boxes, shown, shape)
    frame.table(verdicts.box_table(shown, shapes))
    st.caption("Orange boxes hold more than their share, and blue ones less.")
    offer(samplers, m, s, seed)


def matrix() -> None:
    with st.sidebar:
        samplers, m, s = points(s=4)
        coordinates = controls.run_of_coordinates(s)
        _, seed = further(m, None)
        controls.upload()
    shown = [run(experiments.projection, one, m, s, coordinates, seed) for one in samplers]
    frame.verdict(verdicts.matrix(shown))
    frame.chart(lambda: list(map(charts.matrix, shown)), widths=(1, 1))
    st.caption(f"Grey is before randomization. Up to 1,024 points are drawn. {verdicts.SCALE}")
    offer(samplers, m, s, seed)


def build() -> None:
    with st.sidebar:
        lattice, rival = controls.weighted_lattice(), controls.rival_lattice()
        m, s = controls.size(256, name="size"), controls.dimension(2, lowest=2)
        coordinates, _ = further(m, s, 2**20, "size")
        controls.upload()
    pair = run(experiments.lattice_contest, lattice, rival, m, s, coordinates)
    frame.verdict(verdicts.lattices(pair))
    frame.chart(lambda: [charts.lattices(pair, coordinates), charts.merits(pair)], widths=(5, 3))
    st.caption(verdicts.lattice_caption(pair))
    frame.download("Lattice file", f"lattice_m{m}_s{s}.txt", partial(lattice_text, lattice, m, s))
    remarks.uneven_sizes([Sampler(lattice), Sampler(rival)], [m], s)


def measures() -> None:
    with st.sidebar:
        samplers, m, s = points()
        _, seed = further(m, None)
        table = controls.upload()
    uploaded = None if table is None else run(experiments.measure, table)
    measured = {one: run(experiments.measure_sampler, one, m, s, seed) for one in samplers}
    frame.verdict(verdicts.measures(measured, uploaded))
    frame.chart(charts.measures, measured, uploaded)
    frame.table(verdicts.measure_table(measured, uploaded))
    st.caption("One draw of each sampler. The four L² discrepancies are roots, not squares.")
    offer(samplers, m, s, seed)


frame.begin("point_sets")
frame.views(
    randomized=(
        "Before and after",
        partial(in_the_plane, verdicts.randomized, charts.before_and_after),
    ),
    boxes=("Elementary intervals", boxes),
    order=("In order", partial(in_the_plane, verdicts.in_order, playback.in_order)),
    matrix=("Projections", matrix),
    lattice=("Build a lattice", build),
    measures=("Measures", measures),
)

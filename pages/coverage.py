from functools import partial

import streamlit as st

from rqmc_core import Integrand
from rqmc_core.experiments import published
from rqmc_core.experiments.coverage import coverage_study
from rqmc_core.experiments.growth import growth_study, stages
from rqmc_core.stats.intervals import usable
from rqmc_ui import controls, frame, remarks
from rqmc_ui.charts import coverage as maps
from rqmc_ui.charts import methods as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import coverage as verdicts
from rqmc_ui.verdicts import methods as comparisons


def as_map(of_width: bool) -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler()
        method, sizes = controls.method(f), controls.sizes([sampler], f.s, (16, 1024))
        with controls.folded():
            mode = controls.mode()
            counts, paths = controls.replication_counts(), controls.allocation.map_paths()
            trials, seed, design = controls.design(mode, counts[-1])
    study = run(coverage_study, f, sampler, sizes, counts, (method,), trials, seed, **design)
    remarks.on_samplers([sampler], sizes, f, seed)
    frame.verdict((verdicts.width if of_width else verdicts.coverage)(study, method))
    cell = controls.cell(sizes, counts, default=verdicts.worst_cell(study, method))
    draw = maps.width_map if of_width else maps.coverage_map
    frame.chart(
        lambda: [draw(study, method, cell, paths), maps.intervals(study, method, cell)],
        widths=(4, 3),
        on_click=controls.cell_click,
    )
    with st.container(horizontal=True):
        controls.cell_menu(sizes, counts, cell)
        frame.key_numbers(verdicts.key_numbers(study, method, cell))
    st.caption(verdicts.caption(study, method, cell, bool(paths)))
    return f


def by_method() -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler()
        m, r = controls.any_cell()
        with controls.folded():
            trials, seed, design = controls.design(controls.mode(), r)
    study = run(coverage_study, f, sampler, m, r, usable(f.bounds), trials, seed, **design)
    remarks.on_samplers([sampler], [m], f, seed)
    frame.verdict(comparisons.side_by_side(study))
    frame.chart(charts.side_by_side, study)
    st.caption(comparisons.caption(study))
    return f


def growth() -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler()
        sizes = controls.sizes([sampler], f.s, (16, 1024))
        with controls.folded():
            trials, seed, design = controls.design(controls.mode(), stages(sizes)[-1][1])
    study = run(growth_study, f, sampler, sizes, trials, seed, **design)
    remarks.on_samplers([sampler], sizes, f, seed)
    frame.verdict(comparisons.growth(study))
    frame.chart(charts.growth, study)
    st.caption(comparisons.growth_caption(study))
    frame.table(comparisons.growth_table(study))
    return f


def rerun() -> None:
    with st.sidebar:
        (s, m), seed = controls.published_slice(), controls.seed()
    table = run(published.published_study, (s,), (m,), seed)
    frame.verdict(comparisons.published(table))
    frame.chart(charts.published, table)
    st.caption(comparisons.published_caption(s, m))


frame.begin("coverage")
frame.views(
    coverage=("Coverage", partial(as_map, False)),
    width=("Width", partial(as_map, True)),
    methods=("Methods compared", by_method),
    growth=("Growing m and r", growth),
    study=("A published study", rerun),
)

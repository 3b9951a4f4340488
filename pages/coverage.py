import streamlit as st

from rqmc_core.experiments.coverage import coverage_study
from rqmc_core.stats.intervals import METHODS
from rqmc_ui import controls, frame, notices
from rqmc_ui.charts import coverage as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import coverage as verdicts

frame.begin("coverage")
view = controls.view(coverage="Coverage", width="Width")
with st.sidebar:
    f, sampler, method = controls.integrand(), controls.sampler(), controls.method()
    sizes, mode = controls.sizes([sampler], f.s, (16, 1024)), controls.mode()
    with controls.folded():
        counts, level = controls.replication_counts(), controls.level()
        trials, pool, seed = controls.trials(), controls.pool(), controls.seed()

design = {"level": level, "mode": mode, "pool": pool}
study = run(coverage_study, f, sampler, sizes, counts, tuple(METHODS), trials, seed, **design)
notices.uneven_sizes([sampler], sizes, f.s)

frame.verdict((verdicts.coverage if view == "coverage" else verdicts.width)(study, method))
left, right = st.columns([4, 3])
with right:
    cell = controls.cell(sizes, counts, default=verdicts.worst_cell(study, method))
    frame.chart(charts.intervals(study.intervals[*cell, method], sampler), key="intervals")
with left:
    draw = charts.coverage_map if view == "coverage" else charts.width_map
    frame.chart(draw(study, method, cell), key="map", on_click=controls.cell_click)
st.caption(verdicts.caption(study, method, cell))
frame.key_numbers(verdicts.key_numbers(study, method, cell))
frame.end(f)

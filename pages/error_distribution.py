import streamlit as st

from rqmc_core.experiments.distribution import error_distribution
from rqmc_ui import controls, frame, notices
from rqmc_ui.charts import distribution as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import distribution as verdicts

frame.begin("error_distribution")
view = controls.view(histogram="Histogram", cdf="Empirical cdf", pp="P-P plot", qq="Q-Q plot")
with st.sidebar:
    f, sampler, m = controls.integrand(), controls.sampler(), controls.size(1024)
    rival = controls.rival(f, sampler)
    with controls.folded():
        controls.exact_size(m)
        r, seed = controls.replications(10_000), controls.seed()

cases = [(f, sampler), rival] if rival else [(f, sampler)]
results = [run(error_distribution, *case, m, r, seed) for case in cases]
notices.uneven_sizes([sampler], [m], f.s)

for k, column in enumerate(st.columns(len(results))):
    with column:
        frame.verdict(
            verdicts.verdict(results[k], beside=results[1 - k] if rival else None), str(k)
        )
for k, column in enumerate(st.columns(len(results))):
    with column:
        if results[k].shape:
            frame.chart(charts.VIEWS[view](results[k]), key=str(k))
        frame.key_numbers(verdicts.key_numbers(results[k]))
        st.caption(verdicts.caption(results[k]))
frame.end(f)

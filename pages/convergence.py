import streamlit as st

import rqmc_core as rq
from rqmc_ui import controls, exports, frame, remarks
from rqmc_ui.charts import convergence as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import convergence as verdicts

frame.begin("convergence")
view = controls.view(slopes="Slopes", reduction="Variance reduction", efficiency="Efficiency")
with st.sidebar:
    f, samplers = controls.integrand(), controls.samplers()
    sizes = controls.sizes(samplers, f.s, (16, 2**14))
    fit = controls.fit_range(sizes)
    with controls.folded():
        r, seed = controls.replications(1000), controls.seed()

result = run(rq.convergence, f, samplers, sizes, r, seed)
exports.add_line(f"for one in result.tables:\n    print(one.label, result.slope(one, *{fit}))")
remarks.on_samplers(samplers, sizes, f, seed)

if view == "slopes":
    frame.verdict(verdicts.slopes(result, fit))
    frame.chart(charts.slopes, result, fit)
else:
    frame.verdict(verdicts.gain(result, timed=view == "efficiency"))
    frame.chart(charts.gain, result, view == "efficiency")
frame.table(verdicts.summary(result, fit))
st.caption(verdicts.caption(result, r))
frame.end(f)

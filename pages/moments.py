import streamlit as st

from rqmc_core import studies
from rqmc_ui import controls, frame, remarks
from rqmc_ui.charts import moments as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import moments as verdicts

frame.begin("moments")
view = controls.view(
    ratios="Moment ratios",
    moments="Moments",
    bound="Berry–Esseen bound",
    conditions="Lindeberg and Lyapounov",
)
with st.sidebar:
    f, samplers = controls.integrand(), controls.samplers()
    sizes = controls.sizes(samplers, f.s, (4, 1024))
    if view == "conditions":
        fixed = controls.allocation.fixed_count()
    with controls.folded():
        if view == "conditions":
            t, b = controls.allocation.condition_orders()
        r, seed = controls.replications(10_000), controls.seed()

if view == "bound":
    runs = {
        sampler: run(studies.berry_esseen, f, sampler, sizes[-1], r, seed) for sampler in samplers
    }
    bounds = {sampler: result for sampler, result in runs.items() if result}
    frame.verdict(verdicts.berry_esseen(bounds, sizes[-1]))
    frame.chart(charts.berry_esseen, bounds)
    st.caption(
        f"{f.name}, s = {f.s}. Measured on the law of {r:,} replicates at the largest m. "
        "A distance within its 95 % error bar of zero is simulation noise."
    )
elif view == "conditions":
    ratios = run(studies.limit_conditions, f, samplers, sizes, fixed, r, seed, t=t, b=b)
    frame.verdict(verdicts.conditions(ratios, fixed))
    frame.chart(charts.conditions, ratios, sizes)
    st.caption(
        f"{f.name}, s = {f.s}. Measured on {r:,} replicates at each m, with 95 % error bars. "
        "Hollow markers rest on few of them. Errors too rare to be among them can only make the "
        "true ratios larger."
    )
else:
    result = run(studies.moments, f, samplers, sizes, r, seed)
    frame.verdict(verdicts.trends(result))
    frame.chart(charts.ratios if view == "ratios" else charts.roots, result, sizes)
    frame.table(verdicts.summary(result))
    st.caption(f"{f.name}, s = {f.s}; r = {r:,}. {verdicts.caption(result, sizes)}")
remarks.on_samplers(samplers, sizes, f, seed)
frame.end(f)

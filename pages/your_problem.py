import streamlit as st

import rqmc_core as rq
from rqmc_core.experiments.own_run import example_run
from rqmc_ui import accounts, controls, frame, notices, remarks
from rqmc_ui.charts import own as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import own as verdicts


def integrate() -> rq.Integrand:
    with st.sidebar:
        f, tolerance = controls.integrand(), controls.own.tolerance()
        with controls.folded():
            sampler = controls.sampler()
            budget, level, seed = controls.own.budget(), controls.level(), controls.seed()
    result = run(rq.integrate, f, sampler, budget=budget, seed=seed, level=level, **tolerance)
    remarks.on_bias([sampler], min(int(result.trace.m.iloc[-1]), 2**14), f, seed)
    frame.verdict(verdicts.integration(result, level))
    frame.chart(charts.trace, result, sampler, f.mean)
    st.caption(verdicts.trace_caption(result))
    frame.table(verdicts.trace_table(result))
    return f


def check() -> None:
    with st.sidebar:
        data = controls.own.run_data()
        reading = controls.own.reading(data) if data else None
        bounds, level = controls.own.bounds(), controls.level()
    if data and not reading:
        return
    if reading:
        notices.post("note", accounts.of_replicates(reading))
    result = run(
        rq.check_run, reading.replicates if reading else example_run(), level, bounds=bounds
    )
    frame.verdict(verdicts.check(result), title="" if reading else verdicts.EXAMPLE)
    frame.chart(charts.check, result)
    frame.key_numbers(verdicts.check_numbers(result))
    st.caption(verdicts.check_caption(result))
    frame.table(verdicts.interval_table(result))


frame.begin("your_problem")
frame.views(tolerance=("Integrate to a tolerance", integrate), check=("Check my run", check))

from functools import partial

import streamlit as st

from rqmc_core import Integrand, advise
from rqmc_core.experiments.limits import LARGEST_M, corollaries
from rqmc_core.experiments.paths import follow_paths
from rqmc_ui import controls, frame, remarks
from rqmc_ui.charts import advisor as advisor_charts
from rqmc_ui.charts import allocation as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import advisor as advice_verdicts
from rqmc_ui.verdicts import allocation as verdicts


def theory(against_b: bool) -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler()
        typed = controls.allocation.typed_rate()
        with controls.folded():
            b, lam = controls.allocation.moment_order(), controls.allocation.slack()
            seed = controls.seed()
    rules = run(corollaries, f, sampler, typed, seed, b=b, lam=lam)
    remarks.on_bias([sampler], LARGEST_M, f, seed)
    frame.verdict(verdicts.limits(rules))
    if against_b and rules and (rules.settled or rules.ceiling):
        frame.chart(charts.against_b, rules)
    else:
        frame.chart(charts.limits, rules, b, lam)
    if rules:
        st.caption(verdicts.limits_caption(rules))
        frame.table(verdicts.limits_table(rules))
    return f


def along_paths(ratios: bool) -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler()
        c, budget = (
            controls.allocation.exponents((0.25, 0.5, 0.75)),
            controls.allocation.budget(2**14),
        )
        with controls.folded():
            r, method, level = (
                controls.allocation.fixed_count(),
                controls.method(f),
                controls.level(),
            )
            (t, b), seed = controls.allocation.condition_orders(), controls.seed()
    result = run(follow_paths, f, sampler, c, r, budget, seed, method=method, level=level, t=t, b=b)
    remarks.on_bias([sampler], budget // r or 1, f, seed)
    frame.verdict((verdicts.conditions if ratios else verdicts.paths)(result))
    frame.chart(charts.conditions if ratios else charts.paths, result)
    st.caption(verdicts.paths_caption(result))
    frame.table(verdicts.paths_table(result))
    return f


def advisor() -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler()
        budget = controls.allocation.budget(2**12)
        with controls.folded():
            level, tolerance = controls.level(), controls.allocation.tolerance()
            seed = controls.seed()
    advice = run(advise, f, sampler, budget, level, tolerance, seed)
    remarks.on_bias([sampler], advice.best.m if advice.best else budget // 2, f, seed)
    frame.verdict(advice_verdicts.verdict(advice, budget))
    frame.chart(advisor_charts.frontier, advice)
    st.caption(advice_verdicts.caption(advice))
    frame.table(advice_verdicts.table(advice))
    return f


frame.begin("allocation")
frame.views(
    limits=("Limits on c", partial(theory, False)),
    moment=("Against b", partial(theory, True)),
    paths=("Along paths", partial(along_paths, False)),
    conditions=("Lindeberg and Lyapounov", partial(along_paths, True)),
    advisor=("Advisor", advisor),
)

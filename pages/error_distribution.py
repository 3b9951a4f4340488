import plotly.graph_objects as go
import streamlit as st

from rqmc_core import studies
from rqmc_core.diagnostics.doubt import one_per_cause
from rqmc_core.experiments.anova import Anova
from rqmc_core.experiments.distribution import ErrorDistribution
from rqmc_ui import controls, frame, remarks, words
from rqmc_ui.charts import anova as anova_charts
from rqmc_ui.charts import distribution as charts
from rqmc_ui.running import refining, run
from rqmc_ui.verdicts import distribution as verdicts

frame.begin("error_distribution")
view = controls.view(
    histogram="Histogram", cdf="Empirical cdf", pp="P-P plot", qq="Q-Q plot", anova="ANOVA shares"
)
with st.sidebar:
    f, sampler, m = controls.integrand(), controls.sampler(), controls.size(1024)
    cases = controls.comparison(f, sampler, m)
    with controls.folded():
        controls.exact_size(m)
        r, seed = controls.replications(10_000), controls.seed()


def with_shares(result: ErrorDistribution, shares: Anova | None) -> list[go.Figure]:
    figures = [charts.histogram(result)] if result.shape else []
    figures += [anova_charts.shares(shares)] if shares else []
    return [figure.update_layout(height=205) for figure in figures] if cases[1:] else figures


def show(result: ErrorDistribution, name: str) -> None:
    if view == "anova":
        shares = run(studies.anova, result.f, seed)
        frame.chart(with_shares, result, shares, widths=(1,) if cases[1:] else (1, 1), label=name)
        st.markdown(verdicts.anova(shares))
    elif result.shape:
        frame.chart(charts.VIEWS[view], result, label=name)
    frame.key_numbers(verdicts.key_numbers(result))
    st.caption(verdicts.caption(result))


def show_verdicts(results: list[ErrorDistribution]) -> None:
    doubts = one_per_cause(doubt for result in results for doubt in result.doubts)
    if doubts and cases[1:]:  # A column is too narrow for them.
        doubted = [case.name for case, result in zip(cases, results, strict=True) if result.doubts]
        frame.verdict("", words.listed(doubted), doubts)
        doubts = ()
    for k in frame.side_by_side(len(cases)):
        frame.verdict(verdicts.verdict(results[k]), cases[k].name, doubts)


def calls(count: int) -> list[tuple]:
    return [(case.f, case.sampler, case.m, count, seed) for case in cases]


coordinates = sum(case.m * case.f.s for case in cases)
for results in refining(studies.error_distribution, calls, r, coordinates):
    show_verdicts(results)
    for k in frame.side_by_side(len(cases)):
        show(results[k], cases[k].name)
remarks.on_samplers([sampler], [m], f, seed)
frame.end(f)

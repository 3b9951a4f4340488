import streamlit as st

from rqmc_core import Integrand
from rqmc_core.experiments import mixed, mixed_discrepancy
from rqmc_core.experiments.random_start import random_start
from rqmc_ui import controls, frame
from rqmc_ui.charts import mixed as charts
from rqmc_ui.charts import mixed_points as drawings
from rqmc_ui.running import run
from rqmc_ui.verdicts import mixed as verdicts

SIZES = (100, 200, 500, 1000, 1024, 1500, 2000, 4096, 10_000, 2**16)
FEW = (8, 16, 32, 64, 128, 256, 512)


def contest() -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler(to_be_mixed=True)
        d, protocol = controls.mixed_dimension(), controls.mixed.protocol()
        with controls.folded():
            f, seed = controls.mixed.weighted(f), controls.seed()
    result = run(mixed.rosca_contest, f, sampler, d, mixed.PAPERS_SIZES, seed)
    frame.verdict(verdicts.contest(result, protocol))
    frame.chart(charts.contest, result, protocol)
    frame.table(verdicts.contest_table(result))
    st.caption(verdicts.contest_caption(result, f))
    return f


def by_dimension() -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler(to_be_mixed=True)
        m = controls.mixed.points("m", SIZES, 1000)
        with controls.folded():
            f, r, seed = controls.mixed.weighted(f), controls.replications(1000), controls.seed()
    result = run(mixed.by_dimension, f, sampler, m, r, seed)
    frame.verdict(verdicts.by_dimension(result))
    frame.chart(charts.by_dimension, result)
    st.caption(
        f"{f.name}, s = {f.s}; {sampler.label}; N = {m:,}, with {r:,} runs at each d. "
        f"d = 0 is Monte Carlo, and d = s the pure points. {verdicts.stand_in(result.truth)}"
    )
    return f


def normal_limit() -> Integrand:
    with st.sidebar:
        f, sampler = controls.integrand(), controls.sampler(to_be_mixed=True)
        d, m = controls.mixed_dimension(), controls.mixed.points("m", SIZES, 1000)
        with controls.folded():
            f, r, seed = controls.mixed.weighted(f), controls.replications(10_000), controls.seed()
    result = run(mixed.normal_limit, f, sampler, d, m, r, seed)
    frame.verdict(verdicts.normal_limit(result))
    if result:
        frame.chart(charts.normal_limit, result)
        frame.key_numbers(verdicts.limit_numbers(result))
    return f


def theorem() -> None:
    with st.sidebar:
        sampler, s = controls.sampler(to_be_mixed=True), controls.dimension(8, lowest=2)
        d, n = controls.mixed_dimension("fixed"), controls.mixed.points("n", FEW, 128)
        epsilon = controls.mixed.epsilon()
        with controls.folded():
            draws, seed = controls.mixed.draws(), controls.seed()
    result = run(mixed_discrepancy.theorem_8, sampler, n, s, d, draws, seed)
    frame.verdict(verdicts.theorem(result, epsilon))
    frame.chart(drawings.theorem, result, epsilon)
    st.caption(verdicts.theorem_caption(result))


def under_h() -> None:
    with st.sidebar:
        h, sampler = controls.mixed.measure(), controls.sampler(to_be_mixed=True)
        n, seed = controls.mixed.points("n", FEW, 128), controls.seed()
    result = run(mixed_discrepancy.points_under, h, sampler, n, seed)
    frame.verdict(verdicts.under_h(result))
    frame.chart(lambda: [drawings.under_h(result, one) for one in result.drawn])
    st.caption(
        f"The shading is the density of {h} on both axes, and the box is the worst of all. "
        "The mixed points take only the horizontal coordinate from the point set."
    )


def start() -> Integrand:
    with st.sidebar:
        f, sequence = controls.integrand(), controls.mixed.sequence()
        law, spreads = controls.mixed.start_law()
        with controls.folded():
            sizes = controls.sizes([], f.s, (16, 1024), 2**16, name="sizes")
            r, level, seed = (
                controls.allocation.fixed_count("starts"),
                controls.level(),
                controls.seed(),
            )
    result = run(random_start, f, sequence, law, spreads, sizes, r, seed, level=level)
    frame.verdict(verdicts.random_start(result))
    frame.chart(charts.random_start, result)
    st.caption(verdicts.start_caption(result, r))
    return f


frame.begin("mixed_sequences")
frame.views(
    contest=("Roşca's experiment", contest),
    dimension=("Choosing d", by_dimension),
    limit=("Normal limit", normal_limit),
    theorem=("Theorem 8", theorem),
    points=("Points under H", under_h),
    start=("Random start", start),
)

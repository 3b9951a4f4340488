import streamlit as st

from rqmc_core import Integrand, Sampler
from rqmc_core.experiments import discrepancy as experiments
from rqmc_ui import controls, frame, remarks
from rqmc_ui.charts import discrepancy as charts
from rqmc_ui.running import run
from rqmc_ui.verdicts import discrepancy as verdicts


def over_sizes(s: int) -> tuple[tuple[Sampler, ...], tuple[int, ...]]:
    samplers = controls.samplers(randomized=False)
    sizes = controls.sizes(samplers, s, (4, 1024), 2**14, "Measure at N")
    return samplers, sizes


def at_one_size(s: int) -> tuple[tuple[Sampler, ...], int, int]:
    samplers = controls.samplers(randomized=False)
    n = controls.size(64, largest=4096, label="Points N", name="n")
    remarks.uneven_sizes(samplers, [n], s)
    with controls.folded():
        controls.exact_size(n, largest=4096, name="n")
        return samplers, n, controls.seed()


def against_the_bound() -> None:
    with st.sidebar:
        s = controls.dimension(5)
        bound, (samplers, sizes) = controls.bound(s), over_sizes(s)
        with controls.folded():
            largest, seed = controls.reach(), controls.seed()
    # Each is remembered on its own, and fixed points whatever the seed.
    measured = {
        p: run(experiments.discrepancies, (p,), s, sizes, seed * p.varies)[p] for p in samplers
    }
    curve = run(experiments.bound_curve, s, bound.base, bound.t, largest)
    remarks.uneven_sizes(samplers, sizes, s)
    frame.verdict(verdicts.bound(bound))
    frame.chart(charts.bound, bound, curve, measured)
    frame.key_numbers(verdicts.key_numbers(bound, measured))
    st.caption(verdicts.caption(bound, measured))
    if printed := verdicts.printed(bound):
        frame.table(printed[0])
        st.caption(printed[1])


def worst_box() -> None:
    with st.sidebar:
        samplers, n, seed = at_one_size(2)
    boxes = {sampler: run(experiments.worst_box, sampler, n, seed) for sampler in samplers}
    frame.verdict(verdicts.worst_boxes({s: found for s, (_, found) in boxes.items()}, n))
    columns = st.columns(min(len(boxes), 3))
    for k, (sampler, (points, found)) in enumerate(boxes.items()):
        with columns[k % 3]:
            frame.chart(charts.worst_box, sampler, points, found)
            st.caption(verdicts.box_caption(found, n), text_alignment="center")


def after_a_shift() -> None:
    with st.sidebar:
        s = controls.dimension(5)
        samplers, n, seed = at_one_size(s)
    effects = {sampler: run(experiments.shift_effect, sampler, n, s, seed) for sampler in samplers}
    frame.verdict(verdicts.shift_effect(effects))
    frame.chart(charts.shift_effect, effects)
    st.caption(verdicts.shift_caption(effects, n, s))


def against_the_error() -> Integrand:
    with st.sidebar:
        f = controls.integrand()
        samplers, sizes = over_sizes(f.s)
        with controls.folded():
            seed = controls.seed()
    result = run(experiments.koksma_hlawka, f, samplers, sizes, seed)
    remarks.on_samplers(samplers, sizes, f, seed)
    frame.verdict(verdicts.koksma_hlawka(result))
    frame.chart(charts.koksma_hlawka, result)
    st.caption(verdicts.error_caption(result))
    return f


frame.begin("discrepancy")
frame.views(
    bound=("Bound and reality", against_the_bound),
    box=("The worst box", worst_box),
    shift=("After a shift", after_a_shift),
    error=("Koksma–Hlawka", against_the_error),
)

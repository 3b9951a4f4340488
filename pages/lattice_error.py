import streamlit as st

from rqmc_core import Integrand, Sampler, integrands
from rqmc_core.experiments import decomposition, dual, expansion, geometry
from rqmc_core.experiments.dimensions import growing_dimension
from rqmc_core.experiments.network import network_estimators
from rqmc_ui import controls, frame
from rqmc_ui.charts import geometry as drawings
from rqmc_ui.charts import lattice_error as charts
from rqmc_ui.charts.network import network as network_drawing
from rqmc_ui.controls import needs
from rqmc_ui.running import refining, run
from rqmc_ui.verdicts import lattice_error as verdicts


def sampling(r: int) -> tuple[int, int]:
    with controls.folded():
        return controls.replications(r), controls.seed()


def shift() -> None:
    with st.sidebar:
        u, lattice, m = (
            controls.shift(),
            controls.lattice(),
            controls.any_size(8, geometry.MOST_SHIFTED),
        )
    found = run(geometry.shift_geometry, lattice, m, u)
    frame.verdict(verdicts.shifts(found))
    frame.chart(drawings.shifts, found)
    st.caption(verdicts.shift_caption(found))


def surface() -> Integrand:
    with st.sidebar:
        f, lattice = controls.integrand(needs.PLANE), controls.lattice()
        m = controls.any_size(8, geometry.MOST_SURFACE)
    found = run(geometry.error_surface, f, lattice, m)
    frame.verdict(verdicts.surface(found))
    frame.chart(lambda: [drawings.heat_map(found), drawings.relief(found)])
    st.caption(f"{f.name}. Drag the surface to turn it. {verdicts.stand_in(found.centre)}")
    return f


def by_order() -> Integrand:
    with st.sidebar:
        f, order, baker = controls.integrand(needs.LINE), controls.order(), controls.baker()
        m = controls.any_size(4, expansion.MOST_POINTS)
    result = run(expansion.expansion, f, m, order, baker)
    frame.verdict(verdicts.expansion(result))
    frame.chart(charts.expansion, result)
    st.caption(f"{f.name}, m = {m:,}. {verdicts.stand_in(result.centre)}")
    return f


def by_dimension() -> Integrand:
    with st.sidebar:
        f, family = controls.integrand(needs.FAMILY), controls.family()
        sampler, m = Sampler(controls.lattice(), baker=controls.baker()), controls.size(1024)
        r, seed = sampling(10_000)
    result = run(growing_dimension, family, sampler, m, r, seed)
    frame.verdict(verdicts.dimensions(result))
    frame.chart(charts.dimensions, result)
    st.caption(
        f"{f.name}; m = {m:,}, r = {r:,}. A distance below the noise line may be noise alone. "
        "vₛ² and wₛ³ are the sums of the coordinates' second and third absolute moments."
    )
    return f


def by_term() -> Integrand:
    with st.sidebar:
        f, lattice = controls.integrand(needs.SMOOTH), controls.lattice()
        sizes = controls.sizes([], f.s, (4, 4096), decomposition.MOST_POINTS)
        r, seed = sampling(300)
    result = run(decomposition.decomposition, f, lattice, sizes, r, seed)
    frame.verdict(verdicts.terms(result))
    frame.chart(charts.terms, result, sizes)
    st.caption(
        f"{f.name}, s = {f.s}; {r:,} shifts at each m. E₁ is linear within a small cube, E₂ is the "
        "mean over the cube, and E₃ the rest. The legend gives slopes. A zero term is left out."
    )
    return f


def squares() -> Integrand:
    with st.sidebar:
        f, lattice = controls.integrand(needs.SMOOTH_PLANE), controls.lattice()
        m = controls.any_size(8, decomposition.MOST_SQUARES)
        r, seed = sampling(10_000)
    result = run(decomposition.square_means, f, lattice, m, r, seed)
    frame.verdict(verdicts.squares(result))
    frame.chart(charts.squares, result)
    frame.key_numbers(verdicts.square_numbers(result))
    return f


def by_frequency() -> Integrand:
    with st.sidebar:
        f, lattice = controls.integrand(needs.SEPARABLE), controls.lattice()
        reach, m = controls.series_reach(), controls.any_size(8, 2**20)
        r, seed = sampling(10_000)
    for (result,) in refining(
        dual.dual_series, lambda n: [(f, lattice, m, reach, n, seed)], r, m * f.s
    ):
        frame.verdict(verdicts.dual(result))
        frame.chart(charts.dual, result)
        st.caption(verdicts.dual_caption(result))
    return f


def network() -> Integrand:
    with st.sidebar:
        x, sampler = controls.threshold(), Sampler(controls.lattice(), baker=controls.baker())
        m = controls.size(8192)
        r, seed = sampling(300)
    found = run(network_estimators, sampler, x, m, r, seed)
    frame.verdict(verdicts.network(found, x))
    frame.chart(network_drawing)
    frame.key_numbers(verdicts.network_numbers(found))
    st.caption(f"Each arc shows its number and mean length. m = {m:,}, r = {r:,}.")
    return integrands.activity_network("mean")


VIEWS = {
    "shift": ("Shifts", shift),
    "surface": ("Error surface", surface),
    "expansion": ("Expansion", by_order),
    "dimensions": ("Growing s", by_dimension),
    "terms": ("E₁ + E₂ + E₃", by_term),
    "squares": ("Law of E₂", squares),
    "dual": ("Dual lattice", by_frequency),
    "network": ("Network", network),
}

frame.begin("lattice_error")
view = controls.experiment(**{key: label for key, (label, _) in VIEWS.items()})
frame.end(VIEWS[view][1]())

"""The Lattice error page: what the error of a randomly shifted lattice is made of."""

from collections.abc import Sequence

import rqmc_core as rq
from rqmc_core import Sampler, studies
from rqmc_core.experiments.lattice_error import decomposition, expansion, geometry
from rqmc_core.experiments.lattice_error.dual import DualSeries
from rqmc_ui.kit import words
from rqmc_ui.kit.controls.integrand import CHOSEN_INTEGRAND, INTEGRAND
from rqmc_ui.kit.controls.sizes import SEED, replications, size, size_range
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Numbers, Verdict
from rqmc_ui.kit.framework.settings import Ladder
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.lattice_error import charts, drag, geometry_charts, network_chart, verdicts
from rqmc_ui.topics.lattice_error.examples import EXAMPLES
from rqmc_ui.topics.lattice_error.settings import (
    ACROSS,
    FAMILY,
    FOLDED,
    LATTICE,
    LINE,
    NETWORK,
    ORDER,
    PLANE,
    REACH,
    SEPARABLE,
    SMOOTH,
    SMOOTH_PLANE,
    UP,
    X,
    any_size,
    family,
)

TOPIC = Topic(
    "lattice_error",
    "Lattice error",
    "What is a shifted lattice's error made of?",
    EXAMPLES,
    entry_query="preset=drag",
    own="sampler=lattice-shift",
    tabs_load_examples=True,
)
SHIFT_M, SURFACE_M = any_size(8, geometry.MOST_SHIFTED), any_size(8, geometry.MOST_SURFACE)
EXPANSION_M, SQUARES_M = any_size(4, expansion.MOST_POINTS), any_size(8, decomposition.MOST_SQUARES)
DUAL_M, DIMENSIONS_M, NETWORK_M = any_size(8, 2**20), size(1024), size(8192)
SIZES = size_range((4, 4096), decomposition.MOST_POINTS)
FEW, MANY = replications(300), replications(10_000)


@TOPIC.view(
    "shift",
    "Shifts",
    "three shifts that give the same points",
    group="Moving the shift",
    keywords="Cranley–Patterson rotation, Cranley–Patterson shift, random shift modulo 1, "
    "randomly shifted lattice rule, unit cell",
)
def shift(ask: Ask) -> list[Block]:
    u, lattice, m = (ask(ACROSS), ask(UP)), ask(LATTICE), ask(SHIFT_M)
    found = ask.run(studies.shift_geometry, lattice, m, u)
    return [
        Verdict(verdicts.shifts(found)),
        Chart(geometry_charts.shifts, found),
        Caption(verdicts.shift_caption(found)),
    ]


@TOPIC.view(
    "drag",
    "Drag",
    "move the shift by hand, and see the error follow",
    PLANE,
    group="Moving the shift",
    keywords="move the random shift, hands-on",
)
def dragged(ask: Ask) -> list[Block]:
    found = ask.run(studies.shift_errors, ask(INTEGRAND), ask(LATTICE), ask(SURFACE_M))
    return [Verdict(drag.verdict(found)), drag.draggable(found), Caption(drag.caption(found))]


@TOPIC.view(
    "surface",
    "Error surface",
    "the error as a function of the shift",
    PLANE,
    group="Moving the shift",
    keywords="error function, heat map, 3-D plot",
)
def surface(ask: Ask) -> list[Block]:
    f = ask(INTEGRAND)
    found = ask.run(studies.error_surface, f, ask(LATTICE), ask(SURFACE_M))
    return [
        Verdict(verdicts.surface(found)),
        Chart(lambda: [geometry_charts.heat_map(found), geometry_charts.relief(found)]),
        Caption(f"{words.name(f)}. Drag the surface to turn it. {verdicts.stand_in(found.centre)}"),
    ]


@TOPIC.view(
    "expansion",
    "Expansion",
    "the error in one dimension, order by order",
    LINE,
    group="Taking the error apart",
    keywords="Euler–Maclaurin formula, Bernoulli polynomials, rectangle rule, trapezoidal rule, "
    "one dimension",
)
def by_order(ask: Ask) -> list[Block]:
    f, order, baker, m = ask(INTEGRAND), ask(ORDER), ask(FOLDED), ask(EXPANSION_M)
    result = ask.run(studies.expansion, f, m, order, baker)
    return [
        Verdict(verdicts.expansion(result)),
        Chart(charts.expansion, result),
        Caption(f"{words.name(f)}, m = {m:,}. {verdicts.stand_in(result.centre)}"),
    ]


@TOPIC.view(
    "dimensions",
    "Growing s",
    "whether more dimensions make the error normal",
    FAMILY,
    group="In many dimensions",
    keywords="central limit theorem in the dimension, high dimension, additive function",
)
def by_dimension(ask: Ask) -> list[Block]:
    chosen = ask(CHOSEN_INTEGRAND)
    sampler, m = Sampler(ask(LATTICE), baker=ask(FOLDED)), ask(DIMENSIONS_M)
    r, seed = _r_and_seed(ask, MANY)
    result = ask.run(studies.growing_dimension, family(chosen), sampler, m, r, seed)
    return [
        Verdict(verdicts.dimensions(result)),
        Chart(charts.dimensions, result),
        Caption(
            f"{words.name(chosen.f)}; m = {m:,}, r = {r:,}. "
            "A distance below the noise line may be noise alone. "
            "vₛ² and wₛ³ are the sums of the coordinates' second and third absolute moments."
        ),
    ]


@TOPIC.view(
    "terms",
    "E₁ + E₂ + E₃",
    "the size of the error's three parts as m grows",
    SMOOTH,
    group="Taking the error apart",
    keywords="error decomposition, three terms",
)
def by_term(ask: Ask) -> list[Block]:
    f, lattice = ask(INTEGRAND), ask(LATTICE)
    sizes, (r, seed) = ask(SIZES, [], f.s), _r_and_seed(ask, FEW)
    result = ask.run(studies.decomposition, f, lattice, sizes, r, seed)
    return [
        Verdict(verdicts.terms(result, sizes) + verdicts.smoothness_caveat(f)),
        Chart(charts.terms, result, sizes),
        Caption(
            f"{words.name(f)}, s = {f.s}; {r:,} shifts at each m. "
            "E₁ is linear within a small cube, E₂ is "
            "the mean over the cube, and E₃ the rest. The legend gives slopes. A term is left out "
            "where it is zero, or too small to tell from rounding and the error in μ."
        ),
    ]


@TOPIC.view(
    "squares",
    "Law of E₂",
    "the means over small squares, against the whole error",
    SMOOTH_PLANE,
    group="Taking the error apart",
    keywords="cell means, small cubes",
)
def squares(ask: Ask) -> list[Block]:
    f, lattice, m = ask(INTEGRAND), ask(LATTICE), ask(SQUARES_M)
    result = ask.run(studies.square_means, f, lattice, m, *_r_and_seed(ask, MANY))
    rounding = ask.rounding_level(f)
    return [
        Verdict(verdicts.squares(result, rounding) + verdicts.smoothness_caveat(f)),
        Chart(charts.squares, result),
        Numbers(verdicts.square_numbers(result, rounding)),
    ]


@TOPIC.view(
    "dual",
    "Dual lattice",
    "the error as a Fourier series",
    SEPARABLE,
    group="Taking the error apart",
    keywords="Fourier series, Fourier coefficients, aliasing, Poisson summation, frequencies",
)
def by_frequency(ask: Ask) -> Sequence[Block]:
    f, lattice, reach, m = ask(INTEGRAND), ask(LATTICE), ask(REACH), ask(DUAL_M)
    r, seed = _r_and_seed(ask, MANY)

    def blocks(results: list[DualSeries]) -> list[Block]:
        (result,) = results
        return [
            Verdict(verdicts.dual(result)),
            Chart(charts.dual, result),
            Caption(verdicts.dual_caption(result)),
        ]

    return ask.refining(
        studies.dual_series, lambda count: [(f, lattice, m, reach, count, seed)], r, m * f.s, blocks
    )


@TOPIC.view(
    "network",
    "Network",
    "the activity network and its estimators",
    NETWORK,
    group="In many dimensions",
    keywords="stochastic activity network, SAN, PERT, longest path, project duration",
)
def network(ask: Ask) -> list[Block]:
    x, sampler, m = ask(X), Sampler(ask(LATTICE), baker=ask(FOLDED)), ask(NETWORK_M)
    r, seed = _r_and_seed(ask, FEW)
    found = ask.run(studies.network_estimators, sampler, x, m, r, seed)
    ask.integrand = rq.integrands.activity_network("mean")
    ask.state(
        f"This view's own activity network, with the threshold x = {x:g}; s = {ask.integrand.s}"
    )
    return [
        Verdict(verdicts.network(found, x)),
        Chart(network_chart.network),
        Numbers(verdicts.network_numbers(found)),
        Caption(f"Each arc shows its number and mean length. m = {m:,}, r = {r:,}."),
    ]


def _r_and_seed(ask: Ask, replicates: Ladder) -> tuple[int, int]:
    with ask.folded():
        return ask(replicates), ask(SEED)

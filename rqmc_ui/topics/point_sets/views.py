"""The Point sets page: what the points look like, and how even they are."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import rqmc_core as rq
from rqmc_core import Sampler, studies
from rqmc_core.experiments.point_sets import Projection, shapes_like
from rqmc_core.files.point_sets import lattice_text
from rqmc_core.files.points import points_text
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.point_set import WEIGHTED_LATTICE
from rqmc_ui.kit.controls.sampler import SAMPLERS
from rqmc_ui.kit.controls.sampler_parts import code
from rqmc_ui.kit.controls.sizes import SEED, dimension, exact_size, size
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Download, Downloads, Table, Verdict
from rqmc_ui.kit.framework.settings import Ladder
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.point_sets import charts, playback, verdicts
from rqmc_ui.topics.point_sets.examples import EXAMPLES
from rqmc_ui.topics.point_sets.settings import BOXES, PAIR, RIVAL, RUN_OF_COORDINATES
from rqmc_ui.topics.point_sets.upload import upload, uploaded_points

TOPIC = Topic(
    "point_sets",
    "Point sets",
    "Why are these points so even?",
    EXAMPLES,
    own="",
    takes=("points",),
)
M, LATTICE_M = size(64, largest=4096), size(256, name="size")
S, MATRIX_S = dimension(2, lowest=2), dimension(4, lowest=2)


@TOPIC.view(
    "randomized",
    "Before and after",
    "the points before and after they are randomized",
    keywords="randomization, Sobol' points, Sobol' sequence, low-discrepancy points, scrambling, "
    "download points, upload a point set, direction numbers, polynomial lattice file, "
    "scatter plot",
)
def randomized(
    ask: Ask,
    say: Callable[..., str] = verdicts.randomized,
    draw: Callable[..., Any] = charts.before_and_after,
) -> list[Block]:
    """Show the points in two coordinates. `say` writes the verdict, and `draw` the chart."""
    samplers, m, s = ask(SAMPLERS, randomized=False), ask(M), ask(S)
    coordinates, seed = _last_controls(ask, M, m, s)
    shown = _projected(ask, samplers, m, s, coordinates, seed)
    return [
        Verdict(say(shown)),
        Chart(draw, shown),
        Caption(verdicts.SCALE),
        _downloads(ask, samplers, m, s, seed),
    ]


@TOPIC.view(
    "boxes",
    "Elementary intervals",
    "whether equal boxes hold equal shares",
    keywords="digital net, (t,m,s)-net, equidistribution, stratification, dyadic boxes",
)
def boxes(ask: Ask) -> list[Block]:
    samplers, m, s = ask(SAMPLERS, randomized=False), ask(M), ask(S)
    above = ask.place("here")
    coordinates, seed = _last_controls(ask, M, m, s)
    with above:
        shape, bases = ask(BOXES, samplers, m, s, coordinates)
    shown, shapes = _projected(ask, samplers, m, s, coordinates, seed), shapes_like(shape, bases)
    return [
        Verdict(verdicts.boxes(shown, shapes)),
        Chart(charts.boxes, shown, shape),
        Table(verdicts.box_table(shown, shapes)),
        Caption("Orange boxes hold more than their share, and blue ones less."),
        _downloads(ask, samplers, m, s, seed),
    ]


@TOPIC.view(
    "order",
    "In order",
    "the points as they arrive, one by one",
    keywords="low-discrepancy sequence, (t,s)-sequence, extensible, van der Corput, "
    "radical inverse, animation",
)
def in_order(ask: Ask) -> list[Block]:
    return randomized(ask, verdicts.in_order, playback.in_order)


@TOPIC.view(
    "matrix",
    "Projections",
    "each pair from a run of coordinates",
    keywords="two-dimensional projections, scatter plot matrix, pairs plot, correlated coordinates",
)
def matrix(ask: Ask) -> list[Block]:
    samplers, m, s = ask(SAMPLERS, randomized=False), ask(M), ask(MATRIX_S)
    coordinates, (_, seed) = ask(RUN_OF_COORDINATES, s), _last_controls(ask, M, m)
    shown = _projected(ask, samplers, m, s, coordinates, seed)
    return [
        Verdict(verdicts.matrix(shown)),
        Chart(lambda: list(map(charts.matrix, shown)), widths=(1, 1)),
        Caption(f"Grey is before randomization. Up to 1,024 points are drawn. {verdicts.SCALE}"),
        _downloads(ask, samplers, m, s, seed),
    ]


@TOPIC.view(
    "lattice",
    "Build a lattice",
    "a searched lattice beside a rival",
    keywords="rank-1 lattice rule, generating vector, component by component, CBC construction, "
    "Korobov lattice, good lattice points, figure of merit, P2 criterion, product weights, "
    "worst-case error",
)
def build(ask: Ask) -> list[Block]:
    lattice, rival, m, s = ask(WEIGHTED_LATTICE), rq.Korobov(ask(RIVAL)), ask(LATTICE_M), ask(S)
    coordinates, _ = _last_controls(ask, LATTICE_M, m, s)
    pair = ask.run(studies.lattice_contest, lattice, rival, m, s, coordinates)
    sampler_notices.uneven_sizes(ask, [Sampler(lattice), Sampler(rival)], [m], s)
    file = Download("Lattice file", f"lattice_m{m}_s{s}.txt", partial(lattice_text, lattice, m, s))
    return [
        Verdict(verdicts.lattices(pair)),
        Chart(lambda: [charts.lattices(pair, coordinates), charts.merits(pair)], widths=(5, 3)),
        Caption(verdicts.lattice_caption(pair)),
        Downloads([file]),
    ]


@TOPIC.view(
    "measures",
    "Measures",
    "five measures of evenness, also for your own file",
    keywords="t-value, quality parameter, L2 discrepancy, centred discrepancy, "
    "centered discrepancy, wrap-around discrepancy, Warnock's formula, uniformity",
)
def measures(ask: Ask) -> list[Block]:
    samplers, m, s = ask(SAMPLERS, randomized=False), ask(M), ask(S)
    (_, seed), table = _last_controls(ask, M, m), uploaded_points(ask)
    uploaded = None if table is None else ask.run(studies.measure, table)
    measured = {one: ask.run(studies.measure_sampler, one, m, s, seed) for one in samplers}
    return [
        Verdict(verdicts.measures(measured, uploaded)),
        Chart(charts.measures, measured, uploaded),
        Table(verdicts.measure_table(measured, uploaded)),
        Caption("One draw of each sampler. The four L² discrepancies are roots, not squares."),
        _downloads(ask, samplers, m, s, seed),
    ]


def _last_controls(ask: Ask, slider: Ladder, m: int, s: int = 0) -> tuple[tuple[int, ...], int]:
    """Show the controls that end every view: the exact m, the coordinates, the seed and the upload.

    Returns the two coordinates to show, which are asked for only if s is given, and the seed.
    """
    with ask.folded():
        ask.show(exact_size(slider, m))
        chosen = ask(PAIR, s) if s else (), ask(SEED)
    upload(ask)
    return chosen


def _projected(ask: Ask, samplers: Sequence[Sampler], *arguments: Any) -> list[Projection]:
    return [ask.run(studies.projection, one, *arguments) for one in samplers]


def _downloads(ask: Ask, samplers: Sequence[Sampler], m: int, s: int, seed: int) -> Downloads:
    """Offer each sampler's points as a CSV file, and warn if m does not suit a sampler."""

    def as_csv(sampler: Sampler) -> str:
        return points_text(sampler.points(m, s, seed))

    sampler_notices.uneven_sizes(ask, samplers, [m], s)
    return Downloads(
        [Download(one.label, f"{code(one)}.csv", partial(as_csv, one)) for one in samplers]
    )

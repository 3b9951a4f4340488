"""The Discrepancy page: whether the classical bounds can serve as an error bar."""

from functools import partial

from rqmc_core import Sampler, studies
from rqmc_core.experiments.discrepancy_bound import Bound
from rqmc_ui.kit import words
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.sampler import SAMPLERS
from rqmc_ui.kit.controls.sizes import SEED, dimension, exact_size, size, size_range
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import (
    Block,
    Caption,
    Chart,
    Columns,
    Measures,
    Numbers,
    Table,
    Verdict,
)
from rqmc_ui.kit.framework.settings import Ladder, Whole
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.discrepancy import box, charts, measures, verdicts
from rqmc_ui.topics.discrepancy.examples import EXAMPLES

TOPIC = Topic(
    "discrepancy",
    "Discrepancy",
    "Can the classical bound serve as an error bar?",
    EXAMPLES,
    entry_query="preset=drag",
    own="",
)
S, N = dimension(5), size(64, 4096, "Points N", "n")
SIZES = size_range((4, 1024), 2**14, "Measure at N")
BASE = Whole("base", "Base b", "The base of the (t, s)-sequence.", 5, 2, 1000)
QUALITY = Whole("t", "Quality t", "0 is best, and needs b ≥ s.", 0, 0, 5000)
REACH = Ladder(
    "reach",
    "Draw the bound up to N",
    "The bound is computed in exact integers, however large N is.",
    16,
    range(3, 41),
    step_label=partial(words.power, 10),
)


@TOPIC.view(
    "bound",
    "Bound and reality",
    "Niederreiter's bound beside measured discrepancies",
    keywords="star discrepancy, low discrepancy, Niederreiter's bound, curse of dimensionality, "
    "logarithmic factor",
)
def against_the_bound(ask: Ask) -> list[Block]:
    s = ask(S)
    with ask.place("halves"):
        bound = Bound(s, ask(BASE), ask(QUALITY))
    samplers = ask(SAMPLERS, randomized=False)
    sizes = ask(SIZES, samplers, s)
    with ask.folded():
        largest, seed = 10 ** ask(REACH), ask(SEED)
    # One run per sampler lets each result be remembered on its own. Points that are not random
    # always get seed 0, so that a new seed does not compute them again.
    measured = {
        one: ask.run(studies.discrepancies, (one,), s, sizes, seed if one.varies else 0)[one]
        for one in samplers
    }
    curve = ask.run(studies.bound_curve, s, bound.base, bound.t, largest)
    sampler_notices.uneven_sizes(ask, samplers, sizes, s)
    blocks: list[Block] = [
        Verdict(verdicts.bound(bound, measured)),
        Chart(charts.bound, bound, curve, measured),
        Numbers(verdicts.key_numbers(bound, measured)),
        Caption(verdicts.caption(bound, measured)),
        Measures(measures.of_curves, measured, curve),
    ]
    if printed := verdicts.printed(bound):
        blocks += [Table(printed[0]), Caption(printed[1])]
    return blocks


@TOPIC.view(
    "drag",
    "Drag a box",
    "try to beat the worst box by hand",
    keywords="local discrepancy, discrepancy function, anchored box, hands-on",
)
def dragged(ask: Ask) -> list[Block]:
    samplers, n, seed = _at_one_size(ask, 2)
    boxes = {sampler: ask.run(studies.box_gaps, sampler, n, seed) for sampler in samplers}
    each = [box.draggable(sampler, found) for sampler, found in boxes.items()]
    columns = Columns([each[k::3] for k in range(min(len(each), 3))])
    worst = Measures(measures.of_boxes, {sampler: one.worst for sampler, one in boxes.items()})
    return [Verdict(box.verdict(boxes)), columns, Caption(box.CAPTION), worst]


@TOPIC.view(
    "box",
    "The worst box",
    "the box that decides the star discrepancy",
    keywords="star discrepancy, anchored box, supremum",
)
def worst_box(ask: Ask) -> list[Block]:
    samplers, n, seed = _at_one_size(ask, 2)
    boxes = {sampler: ask.run(studies.worst_box, sampler, n, seed) for sampler in samplers}
    columns: list[list[Block]] = [[] for _ in samplers[:3]]
    for k, (sampler, (points, found)) in enumerate(boxes.items()):
        caption = Caption(verdicts.box_caption(found, n), "centred")
        columns[k % 3] += [Chart(charts.worst_box, sampler, points, found), caption]
    worst = {sampler: found for sampler, (_, found) in boxes.items()}
    verdict = Verdict(verdicts.worst_boxes(worst, n))
    return [verdict, Columns(columns), Measures(measures.of_boxes, worst)]


@TOPIC.view(
    "shift",
    "After a shift",
    "what a random shift does to the discrepancy",
    keywords="discrepancy of shifted points",
)
def after_a_shift(ask: Ask) -> list[Block]:
    s = ask(S)
    samplers, n, seed = _at_one_size(ask, s)
    effects = {one: ask.run(studies.shift_effect, one, n, s, seed) for one in samplers}
    return [
        Verdict(verdicts.shift_effect(effects)),
        Chart(charts.shift_effect, effects, may_overlay=False),
        Caption(verdicts.shift_caption(effects, n, s)),
        Measures(measures.of_shifts, effects),
    ]


@TOPIC.view(
    "error",
    "Koksma–Hlawka",
    "the classical bound beside the true error",
    keywords="Koksma–Hlawka inequality, Hardy–Krause variation, bounded variation, "
    "Vitali variation, deterministic error bound",
)
def against_the_error(ask: Ask) -> list[Block]:
    f, samplers = ask(INTEGRAND), ask(SAMPLERS, randomized=False)
    sizes = ask(SIZES, samplers, f.s)
    with ask.folded():
        seed = ask(SEED)
    result = ask.run(studies.koksma_hlawka, f, samplers, sizes, seed)
    sampler_notices.on_samplers(ask, samplers, sizes, f, seed)
    return [
        Verdict(verdicts.koksma_hlawka(result)),
        Chart(charts.koksma_hlawka, result),
        Caption(verdicts.error_caption(result)),
        Measures(measures.of_errors, result),
    ]


def _at_one_size(ask: Ask, s: int) -> tuple[tuple[Sampler, ...], int, int]:
    """Ask for the samplers, a single number of points N, and the seed."""
    samplers, n = ask(SAMPLERS, randomized=False), ask(N)
    with ask.folded():
        ask.show(exact_size(N, n))
        seed = ask(SEED)
    sampler_notices.uneven_sizes(ask, samplers, [n], s)
    return samplers, n, seed

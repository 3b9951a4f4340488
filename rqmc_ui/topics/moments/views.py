"""The Moments page: whether more points make the error more normal."""

from collections.abc import Callable
from typing import Any

from rqmc_core import Integrand, Sampler, studies
from rqmc_ui.kit import words
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.conditions import ORDERS
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.intervals import FIXED_R
from rqmc_ui.kit.controls.sampler import SAMPLERS, SOBOL_AND_LATTICE
from rqmc_ui.kit.controls.sizes import SEED, replications, size_range
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Measures, Table, Verdict
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.moments import charts, measures, verdicts
from rqmc_ui.topics.moments.examples import EXAMPLES

TOPIC = Topic(
    "moments",
    "Moments",
    "Do more points make the error more normal?",
    EXAMPLES,
    own=SOBOL_AND_LATTICE,
)
SIZES, R = size_range((4, 1024)), replications(10_000)


@TOPIC.view(
    "ratios",
    "Moment ratios",
    "third and fourth moments as m grows, scaled by σ",
    keywords="skewness, kurtosis, standardized moments, third moment, fourth moment",
)
def ratios(
    ask: Ask,
    draw: Callable[..., Any] = charts.ratios,
    drawn: tuple[str, ...] = ("third_ratio", "kurtosis"),
) -> list[Block]:
    """Measure the moments at each m. `draw` makes the chart, of the moments named in `drawn`."""
    f, samplers, sizes = _problem(ask)
    with ask.folded():
        r, seed = ask(R), ask(SEED)
    result = ask.run(studies.moments, f, samplers, sizes, r, seed)
    sampler_notices.on_samplers(ask, samplers, sizes, f, seed)
    return [
        Verdict(verdicts.trends(result)),
        Chart(draw, result, sizes),
        Table(verdicts.summary(result)),
        Caption(f"{words.name(f)}, s = {f.s}; r = {r:,}. {verdicts.caption(result, sizes)}"),
        Measures(measures.of_shapes, result, sizes, drawn),
    ]


@TOPIC.view(
    "moments",
    "Moments",
    "the error's moments as m grows, unscaled",
    keywords="central moments, absolute moments, higher moments",
)
def roots(ask: Ask) -> list[Block]:
    return ratios(ask, charts.roots, ("sigma", "third_root", "fourth_root"))


@TOPIC.view(
    "bound",
    "Berry–Esseen bound",
    "the bound beside the measured distance from normal",
    keywords="Berry–Esseen theorem, normal approximation, distance from normal",
)
def bound(ask: Ask) -> list[Block]:
    f, samplers, sizes = _problem(ask)
    with ask.folded():
        r, seed = ask(R), ask(SEED)
    runs = {one: ask.run(studies.berry_esseen, f, one, sizes[-1], r, seed) for one in samplers}
    bounds = {sampler: result for sampler, result in runs.items() if result}
    sampler_notices.on_samplers(ask, samplers, sizes, f, seed)
    return [
        Verdict(verdicts.berry_esseen(runs, sizes[-1])),
        Chart(charts.berry_esseen, bounds),
        Caption(
            f"{words.name(f)}, s = {f.s}. "
            f"Measured on the law of {r:,} replicates at the largest m. "
            "A distance within its 95 % error bar of zero is simulation noise."
        ),
        Measures(measures.of_bounds, runs),
    ]


@TOPIC.view(
    "conditions",
    "Lindeberg and Lyapounov",
    "the two conditions for a normal limit, at a fixed r",
    keywords="Lindeberg condition, Lyapunov condition, central limit theorem, CLT, "
    "asymptotic normality, triangular array",
)
def conditions(ask: Ask) -> list[Block]:
    (f, samplers, sizes), fixed = _problem(ask), ask(FIXED_R)
    with ask.folded():
        orders, r, seed = ask(ORDERS), ask(R), ask(SEED)
    found = ask.run(studies.limit_conditions, f, samplers, sizes, fixed, r, seed, **orders)
    sampler_notices.on_samplers(ask, samplers, sizes, f, seed)
    return [
        Verdict(verdicts.conditions(found, fixed)),
        Chart(charts.conditions, found, sizes),
        Caption(
            f"{words.name(f)}, s = {f.s}. "
            f"Measured on {r:,} replicates at each m, with 95 % error bars. "
            "Hollow markers rest on few of them. Errors too rare to be among them can only make "
            "the true ratios larger."
        ),
        Measures(measures.of_conditions, found, sizes),
    ]


def _problem(ask: Ask) -> tuple[Integrand, tuple[Sampler, ...], tuple[int, ...]]:
    f, samplers = ask(INTEGRAND), ask(SAMPLERS)
    return f, samplers, ask(SIZES, samplers, f.s)

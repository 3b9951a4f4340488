"""The Allocation page: how to split a budget n between m and r, in theory and as measured."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import rqmc_core as rq
from rqmc_core import studies
from rqmc_core.experiments.allocation.limits import LARGEST_M
from rqmc_core.experiments.allocation.paths import MAX_BUDGET
from rqmc_core.theory import allocation
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.conditions import MOMENT, ORDERS
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.intervals import (
    FIXED_R,
    LEVEL,
    METHOD,
    WITH_MEDIAN,
    exponents,
    with_the_median,
)
from rqmc_ui.kit.controls.sampler import SAMPLER
from rqmc_ui.kit.controls.sizes import SEED, powers
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Table, Verdict
from rqmc_ui.kit.framework.settings import Choice, Ladder, Real, Switch
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.allocation import (
    advisor_charts,
    advisor_verdicts,
    charts,
    onward,
    path_verdicts,
    verdicts,
)
from rqmc_ui.topics.allocation.examples import EXAMPLES

TOPIC = Topic(
    "allocation",
    "Allocation",
    "How should a budget be split between m and r?",
    EXAMPLES,
    entry_query="preset=choose",
)
ALPHA_FROM = Choice(
    "alpha_from",
    "Rate α*",
    "The rate at which one replicate's standard deviation falls: σₘ ≈ m^(−α*).",
    "integrand",
    {"integrand": "Estimated", "typed": "Typed"},
    "buttons",
)
ALPHA = Real("alpha", "α*", "Monte Carlo has 0.5.", 1.5, 0.1, 10.0)
_LAMBDA = "Corollary 2 holds for any λ above 0. The paper's figures use 0.01."
LAMBDA = Real("lambda", "λ", _LAMBDA, allocation.LAMBDA, 0.001, 0.99)
EXPONENTS = exponents(0.25, 0.5, 0.75)
BUDGET = Ladder("budget", "Budget n", "Evaluations of f: n = m·r.", 2**14, powers(MAX_BUDGET)[6:])
ADVISORS_BUDGET = replace(BUDGET, default=2**12)
_TOLERANCE = "How far below nominal the coverage may be. Half as much takes four times as long."
TOLERANCE = Real("tolerance", "Tolerance, points", _TOLERANCE, 2.0, 0.5, 20.0)
_CHOOSE = "Compares five samplers, with the median's interval among the methods."
CHOOSE = Switch("choose", "Choose the sampler too", _CHOOSE)


@TOPIC.view(
    "limits",
    "Limits on c",
    "how fast m may grow with the budget, by six corollaries",
    keywords="budget allocation, central limit theorem in r, CLT in r, "
    "asymptotically valid confidence interval, AVCI, Nakayama and Tuffin, corollaries",
)
def limits(ask: Ask, against_b: bool = False) -> list[Block]:
    f, sampler = ask(INTEGRAND), ask(SAMPLER)
    alpha = ask(ALPHA) if ask(ALPHA_FROM) == "typed" else None
    with ask.folded():
        b, lam, seed = ask(MOMENT), ask(LAMBDA), ask(SEED)
    rules = ask.run(studies.corollaries, f, sampler, alpha, seed, b=b, lam=lam)
    sampler_notices.on_bias(ask, [sampler], LARGEST_M, f, seed)
    verdict = Verdict(verdicts.limits(rules))
    chart = Chart(charts.limits, rules, b, lam, may_overlay=False)
    if rules is None:
        return [verdict, chart]
    if against_b and (rules.settled or rules.ceiling):
        verdict = Verdict(verdict.text + verdicts.against_b(rules))
        chart = Chart(charts.against_b, rules, may_overlay=False)
    return [
        verdict,
        chart,
        Caption(verdicts.limits_caption(rules)),
        Table(verdicts.limits_table(rules)),
    ]


@TOPIC.view(
    "moment",
    "Against b",
    "how the limit of Corollary 4 depends on the moment assumed",
    keywords="moment condition",
)
def moment(ask: Ask) -> list[Block]:
    return limits(ask, against_b=True)


@TOPIC.view(
    "paths",
    "Along paths",
    "error and coverage measured as the budget grows",
    keywords="trade-off between m and r, growing budget",
)
def paths(
    ask: Ask, say: Callable[..., str] = path_verdicts.paths, draw: Callable[..., Any] = charts.paths
) -> list[Block]:
    """Follow the paths as the budget grows. `say` writes the verdict, and `draw` the chart."""
    f, sampler, c, budget = ask(INTEGRAND), ask(SAMPLER), ask(EXPONENTS), ask(BUDGET)
    with ask.folded():
        r = ask(FIXED_R)
        options = {"method": ask(METHOD, f), "level": ask(LEVEL), **ask(ORDERS)}
        seed = ask(SEED)
    result = ask.run(studies.follow_paths, f, sampler, c, r, budget, seed, **options)
    sampler_notices.on_bias(ask, [sampler], budget // r or 1, f, seed)
    return [
        Verdict(say(result, budget)),
        Chart(draw, result),
        Caption(path_verdicts.caption(result)),
        Table(path_verdicts.table(result)),
    ]


@TOPIC.view(
    "conditions",
    "Lindeberg and Lyapounov",
    "the two conditions for a normal limit, as the budget grows",
    keywords="Lindeberg condition, Lyapunov condition, triangular array",
)
def conditions(ask: Ask) -> list[Block]:
    return paths(ask, path_verdicts.conditions, charts.conditions)


@TOPIC.view(
    "advisor",
    "Advisor",
    "the sampler, m, r and interval to take for a budget",
    opens_with=with_the_median,
    keywords="how many replicates, how many points, which sampler, sample size, recommendation, "
    "advice, adviser, split a budget",
)
def advisor(ask: Ask) -> list[Block]:
    f, is_choosing = ask(INTEGRAND), ask(CHOOSE)
    sampler, budget = None if is_choosing else ask(SAMPLER), ask(ADVISORS_BUDGET)
    with ask.folded():
        options = {"median": True} if not is_choosing and ask(WITH_MEDIAN) else {}
        level, tolerance, seed = ask(LEVEL), ask(TOLERANCE) / 100, ask(SEED)
    advice = ask.run(rq.advise, f, sampler, budget, level, tolerance, seed, **options)
    if sampler:
        m = advice.best.m if advice.best else budget // 2
        sampler_notices.on_bias(ask, [sampler], m, f, seed)
    return [
        Verdict(advisor_verdicts.verdict(advice, budget)),
        *onward.link_to_coverage_map(ask.link, advice, f.s),
        Chart(advisor_charts.frontier, advice, may_overlay=False),
        Caption(advisor_verdicts.caption(advice)),
        Table(advisor_verdicts.table(advice)),
    ]

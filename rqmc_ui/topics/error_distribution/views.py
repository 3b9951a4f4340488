"""The Error distribution page: whether the error of one replicate is normal."""

from collections.abc import Callable, Sequence

from rqmc_core import studies
from rqmc_core.diagnostics.doubt import doubts_in, one_per_kind
from rqmc_core.experiments.error_distribution.anova import Anova
from rqmc_core.experiments.error_distribution.distribution import ErrorDistribution
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.integrand import CHOSEN_INTEGRAND, INTEGRAND
from rqmc_ui.kit.controls.sampler import SAMPLER
from rqmc_ui.kit.controls.sizes import SEED, exact_size, replications, size
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import (
    Block,
    Caption,
    Chart,
    Columns,
    Measures,
    Numbers,
    Variant,
    Variants,
    Verdict,
)
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.error_distribution import anova_charts, charts, measures, scrub, verdicts
from rqmc_ui.topics.error_distribution.comparison import CASES
from rqmc_ui.topics.error_distribution.examples import EXAMPLES

TOPIC = Topic(
    "error_distribution",
    "Error distribution",
    "Is the error of one replicate normal?",
    EXAMPLES,
    short="Distribution",
)
M, R = size(1024), replications(10_000)


@TOPIC.view(
    "histogram",
    "Histogram",
    "the errors, against the normal and any known limit law",
    keywords="error distribution, normality, central limit theorem, CLT, limit law, density, "
    "non-normal error, Gaussian error, spline",
)
def histogram(ask: Ask) -> Sequence[Block]:
    return _of_law(ask, charts.histogram)


@TOPIC.view(
    "scrub",
    "Scrub m",
    "slide m by hand, and see whether the histogram settles",
    keywords="convergence in distribution, limit law, animation, hands-on",
)
def scrubbed(ask: Ask) -> list[Block]:
    f, sampler, m = ask(INTEGRAND), ask(SAMPLER), ask(M)
    with ask.folded():
        ask.show(exact_size(M, m))
        r, seed = ask(R), ask(SEED)
    if r > scrub.MOST_REPLICATES:
        r = scrub.MOST_REPLICATES
        ask.tell("note", f"This view keeps every size in memory, so it takes r = {r:,}.")
    sizes = scrub.sizes(f, sampler, m, r)
    found = ask.run(studies.settling, f, sampler, sizes, r, seed)
    sampler_notices.on_samplers(ask, [sampler], [m], f, seed)
    return [
        Verdict(scrub.verdict(found)),
        Columns([[scrub.scrubbable(found, m)], [Chart(scrub.distances, found)]]),
        Caption(scrub.caption(found)),
        Measures(measures.of_sizes, found),
    ]


@TOPIC.view(
    "cdf",
    "Empirical cdf",
    "the share of errors below each value",
    group="Cdf, P-P and Q-Q",
    keywords="ecdf, cumulative distribution function, Kolmogorov–Smirnov distance, KS",
)
def cdf(ask: Ask) -> Sequence[Block]:
    return _of_law(ask, charts.cdf)


@TOPIC.view(
    "pp",
    "P-P plot",
    "probabilities against the normal's, which shows the middle",
    group="Cdf, P-P and Q-Q",
    keywords="probability plot, normality check",
)
def probabilities(ask: Ask) -> Sequence[Block]:
    return _of_law(ask, charts.pp)


@TOPIC.view(
    "qq",
    "Q-Q plot",
    "quantiles against the normal's, which shows the tails",
    group="Cdf, P-P and Q-Q",
    keywords="quantile-quantile plot, normal probability plot, normality check, outliers",
)
def quantiles(ask: Ask) -> Sequence[Block]:
    return _of_law(ask, charts.qq)


@TOPIC.view(
    "anova",
    "ANOVA shares",
    "which coordinates carry the variance",
    keywords="effective dimension, ANOVA decomposition, Sobol' indices, truncation dimension, "
    "superposition dimension, global sensitivity analysis, variance components, main effects, "
    "Hoeffding decomposition",
)
def anova(ask: Ask) -> Sequence[Block]:
    def blocks(result: ErrorDistribution, seed: int) -> list[Block]:
        shares = ask.run(studies.anova, result.f, seed)
        doubts = one_per_kind([*doubts_in(shares), *result.doubts])
        return [
            Verdict(verdicts.anova(shares), doubts=doubts),
            Chart(_shares_and_histogram, result, shares, widths=(3, 2)),
            Caption(f"The error of one replicate. {verdicts.verdict(result)}", "full size"),
            Numbers(verdicts.key_numbers(result)),
            Caption(verdicts.caption(result)),
            Measures(lambda: measures.of_shares(shares) + measures.of_law(result)[:1]),
        ]

    return _compared(ask, blocks)


def _compared(ask: Ask, show: Callable[[ErrorDistribution, int], list[Block]]) -> Sequence[Block]:
    """Sample the error of each case. `show` makes a case's blocks from its result and the seed."""
    chosen, sampler, m = ask(CHOSEN_INTEGRAND), ask(SAMPLER), ask(M)
    cases = ask(CASES, chosen, sampler, m)
    with ask.folded():
        ask.show(exact_size(M, m))
        r, seed = ask(R), ask(SEED)

    def variants(results: list[ErrorDistribution]) -> list[Block]:
        pairs = zip(cases, results, strict=True)
        each = [Variant(x.traits, x.f, x.problem, show(result, seed)) for x, result in pairs]
        return [Variants(each)]

    blocks = ask.refining(
        studies.error_distribution,
        lambda count: [(case.f, case.sampler, case.m, count, seed) for case in cases],
        r,
        sum(case.m * case.f.s for case in cases),
        variants,
    )
    sampler_notices.on_samplers(ask, [sampler], [m], chosen.f, seed)
    return blocks


def _of_law(ask: Ask, draw: Callable[[ErrorDistribution], Figure]) -> Sequence[Block]:
    """Show the law of the error, in the chart that `draw` makes."""

    def blocks(result: ErrorDistribution, _: int) -> list[Block]:
        return [
            Verdict(verdicts.verdict(result), doubts=result.doubts),
            *([Chart(draw, result)] if result.shape else []),
            Numbers(verdicts.key_numbers(result)),
            Caption(verdicts.caption(result)),
            Measures(measures.of_law, result),
        ]

    return _compared(ask, blocks)


def _shares_and_histogram(result: ErrorDistribution, shares: Anova | None) -> list[Figure]:
    figures = [anova_charts.shares(shares)] if shares else []
    return [*figures, charts.histogram(result)] if result.shape else figures

"""The Mixed sequences page: points that are evenly spread in only their first d coordinates."""

from rqmc_core import studies
from rqmc_core.catalogue import POINT_SETS
from rqmc_core.experiments.mixed_sequences.contest import PAPERS_SIZES
from rqmc_ui.kit import words
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.intervals import LEVEL
from rqmc_ui.kit.controls.point_set import CONFIGURED
from rqmc_ui.kit.controls.sampler import EVEN_COORDINATES, SAMPLER
from rqmc_ui.kit.controls.sizes import SEED, dimension, replications, size_range
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Numbers, Table, Verdict
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.mixed_sequences import charts, point_charts, verdicts
from rqmc_ui.topics.mixed_sequences.examples import EXAMPLES
from rqmc_ui.topics.mixed_sequences.settings import (
    DRAWS,
    EPSILON,
    FIXED_COORDINATES,
    LAW,
    PROTOCOL,
    SEQUENCE,
    SPREAD,
    STARTS,
    H,
    M,
    N,
)

TOPIC = Topic(
    "mixed_sequences",
    "Mixed sequences",
    "What if only some coordinates are evenly spread?",
    EXAMPLES,
)
S, SIZES = dimension(8, lowest=2), size_range((16, 1024), 2**16, name="sizes")
FEW, MANY = replications(1000), replications(10_000)


@TOPIC.view(
    "contest",
    "Roşca's experiment",
    "her comparison, and the same at equal cost",
    keywords="hybrid Monte Carlo, hybrid sequence, padding, mixed sequence, Ökten, Spanier",
)
def contest(ask: Ask) -> list[Block]:
    f, sampler = ask(INTEGRAND, offers_h=True), ask(SAMPLER, to_be_mixed=True)
    d, protocol = ask(EVEN_COORDINATES), ask(PROTOCOL)
    with ask.folded():
        seed = ask(SEED)
    result = ask.run(studies.rosca_contest, f, sampler, d, PAPERS_SIZES, seed)
    rounding = ask.rounding_level(f)
    return [
        Verdict(verdicts.contest(result, protocol, rounding)),
        Chart(charts.contest, result, protocol),
        Table(verdicts.contest_table(result, rounding)),
        Caption(verdicts.contest_caption(result, f)),
    ]


@TOPIC.view(
    "dimension",
    "Choosing d",
    "the error against the number of even coordinates",
    keywords="padding with Monte Carlo, leading coordinates",
)
def by_dimension(ask: Ask) -> list[Block]:
    f, sampler, m = ask(INTEGRAND, offers_h=True), ask(SAMPLER, to_be_mixed=True), ask(M)
    with ask.folded():
        r, seed = ask(FEW), ask(SEED)
    result = ask.run(studies.by_dimension, f, sampler, m, r, seed)
    return [
        Verdict(verdicts.by_dimension(result, ask.rounding_level(f))),
        Chart(charts.by_dimension, result),
        Caption(
            f"{words.name(f)}, s = {f.s}; {sampler.label}; N = {m:,}, with {r:,} runs at each d. "
            f"d = 0 is Monte Carlo, and d = s the pure points. {verdicts.stand_in(result.truth)}"
        ),
    ]


@TOPIC.view(
    "limit",
    "Normal limit",
    "the law of the mixed estimate",
    keywords="central limit theorem for mixed sequences",
)
def normal_limit(ask: Ask) -> list[Block]:
    f, sampler = ask(INTEGRAND, offers_h=True), ask(SAMPLER, to_be_mixed=True)
    d, m = ask(EVEN_COORDINATES), ask(M)
    with ask.folded():
        r, seed = ask(MANY), ask(SEED)
    result = ask.run(studies.normal_limit, f, sampler, d, m, r, seed)
    verdict = Verdict(verdicts.normal_limit(result))
    if result is None:
        return [verdict]
    return [verdict, Chart(charts.normal_limit, result), Numbers(verdicts.limit_numbers(result))]


@TOPIC.view(
    "theorem",
    "Theorem 8",
    "the claimed bound on the discrepancy, put to the test",
    keywords="probabilistic discrepancy bound, counter-example",
)
def theorem(ask: Ask) -> list[Block]:
    sampler, s = ask(SAMPLER, to_be_mixed=True), ask(S)
    d, n, epsilon = ask(FIXED_COORDINATES), ask(N), ask(EPSILON)
    with ask.folded():
        draws, seed = ask(DRAWS), ask(SEED)
    result = ask.run(studies.theorem_8, sampler, n, s, d, draws, seed)
    return [
        Verdict(verdicts.theorem(result, epsilon)),
        Chart(point_charts.theorem, result, epsilon),
        Caption(verdicts.theorem_caption(result)),
    ]


@TOPIC.view(
    "points",
    "Points under H",
    "points that follow another distribution",
    keywords="non-uniform points, H-discrepancy, inversion, inverse cdf, inverse transform, "
    "Hlawka–Mück",
)
def under_h(ask: Ask) -> list[Block]:
    h, sampler = ask(H), ask(SAMPLER, to_be_mixed=True)
    result = ask.run(studies.points_under, h, sampler, ask(N), ask(SEED))
    return [
        Verdict(verdicts.under_h(result)),
        Chart(lambda: [point_charts.under_h(result, one) for one in result.drawn]),
        Caption(
            f"The shading is the density of {h} on both axes, and the box is the worst of all. "
            "The mixed points take only the horizontal coordinate from the point set."
        ),
    ]


@TOPIC.view(
    "start",
    "Random start",
    "the bias of starting a sequence at a random place",
    keywords="random-start Halton, von Neumann–Kakutani transformation, bias",
)
def random_start(ask: Ask) -> list[Block]:
    f, sequence = ask(INTEGRAND, offers_h=True), ask(CONFIGURED, POINT_SETS[ask(SEQUENCE)].kind())
    law, widest = ask(LAW), ask(SPREAD)
    spreads = tuple(k for k in (widest // 256, widest // 16, widest) if k > 1)
    with ask.folded():
        sizes, r, level, seed = ask(SIZES, [], f.s), ask(STARTS), ask(LEVEL), ask(SEED)
    result = ask.run(studies.random_start, f, sequence, law, spreads, sizes, r, seed, level=level)
    rounding = ask.rounding_level(f)
    return [
        Verdict(verdicts.random_start(result, rounding)),
        Chart(charts.random_start, result, rounding),
        Caption(verdicts.start_caption(result, r, rounding)),
    ]

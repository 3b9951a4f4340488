"""The Coverage page: how often each confidence interval holds the true value."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rqmc_core import studies
from rqmc_core.experiments.coverage.coverage_map import CoverageStudy
from rqmc_core.experiments.coverage.growth import stages
from rqmc_core.stats.intervals import fewest_replicates, usable
from rqmc_ui.kit.charts import draw
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.intervals import METHOD, WITH_MEDIAN, exponents
from rqmc_ui.kit.controls.sampler import SAMPLER
from rqmc_ui.kit.controls.sizes import SEED
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Measures, Numbers, Table, Verdict
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.coverage import charts, measures, method_charts, method_verdicts, verdicts
from rqmc_ui.topics.coverage.examples import EXAMPLES
from rqmc_ui.topics.coverage.settings import (
    CELL,
    COUNTS,
    DESIGN,
    LINES,
    MODE,
    SIZES,
    STUDY_M,
    STUDY_S,
    with_the_cell,
    with_the_median_if_possible,
)

TOPIC = Topic(
    "coverage", "Coverage", "How often does the confidence interval cover the truth?", EXAMPLES
)
EXPONENTS = exponents(0.5, 0.67, 0.8)


class _Map(NamedTuple):
    """A map of coverage, with the cell that was chosen on it."""

    study: CoverageStudy
    method: str
    cell: tuple[int, int]
    paths: Sequence[float]
    numbers: Numbers


def _run_map(ask: Ask) -> _Map:
    """Ask for a map's settings, run its study, and choose a cell: the link's, or else the worst."""
    f, sampler = ask(INTEGRAND), ask(SAMPLER)
    method, sizes = ask(METHOD, f), ask(SIZES, [sampler], f.s)
    with ask.folded():
        mode, counts = ask(MODE), ask(COUNTS)
        paths = ask(EXPONENTS) if ask(LINES) == "paths" else ()
        design = ask(DESIGN, mode, counts[-1])
    if counts[0] < (fewest := fewest_replicates(method, design["level"])):
        ask.tell(
            "note", f"{verdicts.too_few_for_median(design['level'])} Rows with fewer are left out."
        )
        counts = tuple(r for r in counts if r >= fewest) or (fewest,)
    study = ask.run(studies.coverage_study, f, sampler, sizes, counts, (method,), **design)
    sampler_notices.on_samplers(ask, [sampler], sizes, f, design["seed"])
    worst = verdicts.worst_cell(study, method)
    m, r = ask.read(replace(CELL, default=worst))
    cell = (m, r) if m in sizes and r in counts else worst
    ask.settled[CELL.name] = CELL.text(cell)
    numbers = Numbers(verdicts.key_numbers(study, method, cell), CELL.menu(cell, sizes, counts))
    return _Map(study, method, cell, paths, numbers)


@TOPIC.view(
    "coverage",
    "Coverage",
    "how often the interval holds μ, for each m and r",
    opens_with=with_the_cell,
    keywords="confidence interval, coverage probability, Student's t interval, undercoverage, "
    "nominal level, how many replicates, number of randomizations",
)
def coverage(
    ask: Ask,
    say: Callable[..., str] = verdicts.coverage,
    chart: Callable[..., Any] = charts.coverage_map,
    remark: str = "",
) -> list[Block]:
    """Show a map beside its chosen cell's intervals.

    `say` writes the verdict, `chart` draws the map, and `remark` ends the caption.
    """
    study, method, cell, paths, numbers = _run_map(ask)
    # On a map, the cell is only where to look. It is no trait of a case, and pins look there too.
    ask.shared[CELL.name] = CELL.text(cell)
    del ask.traits[CELL.name]
    return [
        Verdict(say(study, method)),
        Chart(
            lambda: [chart(study, method, cell, paths), charts.intervals(study, method, cell)],
            widths=(4, 3),
            may_overlay=False,
            on_click=CELL.clicked,
        ),
        numbers,
        Caption(verdicts.caption(study, method, cell, bool(paths)) + remark),
        Measures(measures.of_map, study, chart is charts.width_map),
    ]


@TOPIC.view(
    "draw",
    "Watch it happen",
    "the chosen cell's intervals being made, one by one",
    opens_with=with_the_cell,
    keywords="repeated confidence intervals, animation, hands-on",
)
def watched(ask: Ask) -> list[Block]:
    study, method, (m, r), _, numbers = _run_map(ask)
    design = study.design
    options = {"level": study.level, "mode": design.mode, "pool": design.pool}
    draws = ask.run(
        studies.draws, design.f, design.sampler, m, r, method, design.trials, design.seed, **options
    )
    draws = verdicts.with_doubts_of_cell(draws, study, (m, r))
    text = draw.verdict(draws) + verdicts.replay_difference(draws, study, (m, r))
    return [
        Verdict(text, doubts=draws.doubts),
        draw.draw(draws),
        numbers,
        Caption(draw.caption(draws)),
        Measures(measures.of_draws, draws),
    ]


@TOPIC.view(
    "width",
    "Width",
    "how wide the interval is, for each m and r",
    opens_with=with_the_cell,
    keywords="half-width, interval length, margin of error, precision",
)
def width(ask: Ask) -> list[Block]:
    return coverage(
        ask, verdicts.width, charts.width_map, " The solid line is the verdict's budget."
    )


@TOPIC.view(
    "methods",
    "Methods compared",
    "every interval at one m and r",
    opens_with=with_the_median_if_possible,
    keywords="bootstrap, bootstrap-t, percentile bootstrap, Hoeffding's inequality, "
    "empirical Bernstein, Chebyshev's inequality, betting interval, guaranteed interval, "
    "Student's t",
)
def methods(ask: Ask) -> list[Block]:
    f, sampler, (m, r) = ask(INTEGRAND), ask(SAMPLER), ask.read(CELL)
    ask.settled[CELL.name] = CELL.text((m, r))
    for slider in CELL.sliders(m, r):
        ask.show(slider)
    with_median = ask(WITH_MEDIAN)
    with ask.folded():
        design = ask(DESIGN, ask(MODE), r)
    if with_median and r < fewest_replicates("median", design["level"]):
        ask.tell("note", f"{verdicts.too_few_for_median(design['level'])} It is left out.")
        with_median = False
    compared = usable(f.bounds, with_median)
    study = ask.run(studies.coverage_study, f, sampler, m, r, compared, **design)
    sampler_notices.on_samplers(ask, [sampler], [m], f, design["seed"])
    return [
        Verdict(method_verdicts.side_by_side(study)),
        Chart(method_charts.side_by_side, study),
        Caption(method_verdicts.caption(study)),
        Measures(measures.of_methods, study),
    ]


@TOPIC.view(
    "growth",
    "Growing m and r",
    "Tuffin's proposal: grow both until the error looks normal",
    keywords="sequential procedure, normality test",
)
def growth(ask: Ask) -> list[Block]:
    f, sampler = ask(INTEGRAND), ask(SAMPLER)
    sizes = ask(SIZES, [sampler], f.s)
    with ask.folded():
        design = ask(DESIGN, ask(MODE), stages(sizes)[-1][1])
    study = ask.run(studies.growth_study, f, sampler, sizes, **design)
    sampler_notices.on_samplers(ask, [sampler], sizes, f, design["seed"])
    return [
        Verdict(method_verdicts.growth(study)),
        Chart(method_charts.growth, study),
        Caption(method_verdicts.growth_caption(study)),
        Table(method_verdicts.growth_table(study)),
        Measures(measures.of_growth, study),
    ]


@TOPIC.view(
    "study",
    "A published study",
    "the comparison of L'Ecuyer and others (2023), run again",
    keywords="L'Ecuyer Nakayama Owen Tuffin, Winter Simulation Conference, benchmark",
)
def published(ask: Ask) -> list[Block]:
    s, m, seed = ask(STUDY_S), ask(STUDY_M), ask(SEED)
    ask.state(f"The six integrands of L'Ecuyer and others (2023) on the unit cube; s = {s}")
    table = ask.run(studies.published_study, (s,), (m,), seed)
    return [
        Verdict(method_verdicts.published(table)),
        Chart(method_charts.published, table, may_overlay=False),
        Caption(method_verdicts.published_caption(s, m)),
        Measures(measures.of_published, table),
    ]

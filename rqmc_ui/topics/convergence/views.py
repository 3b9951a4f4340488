"""The Convergence page: how fast the error falls as m grows."""

from dataclasses import replace

import rqmc_core as rq
from rqmc_core.experiments.convergence import Convergence
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.sampler import SAMPLERS, SOBOL_AND_LATTICE
from rqmc_ui.kit.controls.sizes import SEED, replications, size_range
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Measures, Table, Verdict
from rqmc_ui.kit.framework.settings import POWERS, Ladder, Span
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.convergence import charts, gains, measures, median_verdict, medians, verdicts
from rqmc_ui.topics.convergence.examples import EXAMPLES

TOPIC = Topic(
    "convergence",
    "Convergence",
    "How fast does the error fall as m grows?",
    EXAMPLES,
    own=SOBOL_AND_LATTICE,
)
SIZES, R = size_range((16, 2**14)), replications(1000)
FIT = Span(
    "fit",
    "Fit slopes over m",
    "Leave out the small sizes to see the asymptotic rate.",
    (1, POWERS[-1]),
)
_MEDIAN_OF = "An odd number of replicates, of which one estimate takes the mean or the median."
MEDIAN_OF = Ladder("of", "Replicates in an estimate", _MEDIAN_OF, 11, (3, 5, 7, 11, 21, 51, 101))


@TOPIC.view(
    "slopes",
    "Slopes",
    "how the standard deviation falls with m",
    keywords="convergence rate, order of convergence, log-log plot, RMSE, "
    "root mean squared error, standard deviation, variance decay, compare samplers",
)
def slopes(ask: Ask) -> list[Block]:
    result, fit, r = _run_study(ask)
    return [
        Verdict(verdicts.slopes(result, fit)),
        Chart(charts.slopes, result, fit),
        *_table_and_caption(result, fit, r),
        Measures(measures.slopes, result, fit),
    ]


@TOPIC.view(
    "reduction",
    "Variance reduction",
    "Monte Carlo's variance over RQMC's",
    group="Gain over Monte Carlo",
    keywords="variance reduction factor, VRF, variance ratio, gain over Monte Carlo",
)
def reduction(ask: Ask, timed: bool = False) -> list[Block]:
    result, fit, r = _run_study(ask)
    return [
        Verdict(gains.verdict(result, timed)),
        Chart(charts.gain, result, timed),
        *_table_and_caption(result, fit, r),
        Measures(measures.gains, result, timed),
    ]


@TOPIC.view(
    "efficiency",
    "Efficiency",
    "the variance reduction, allowing for computing time",
    group="Gain over Monte Carlo",
    keywords="work-normalized variance, computing time, CPU time, cost, speed-up",
)
def efficiency(ask: Ask) -> list[Block]:
    return reduction(ask, timed=True)


@TOPIC.view(
    "median",
    "Mean or median",
    "the error of each, from the same few replicates",
    keywords="median of means, median estimator, super-polynomial convergence, robust estimator",
)
def mean_or_median(ask: Ask) -> list[Block]:
    result, fit, r = _run_study(ask, with_median=True)
    return [
        Verdict(median_verdict.verdict(result, fit), doubts=medians.doubts(result)),
        Chart(medians.chart, result),
        Table(medians.table(result, fit)),
        Caption(medians.caption(result, r)),
        Measures(measures.medians, result),
    ]


def _run_study(ask: Ask, with_median: bool = False) -> tuple[Convergence, tuple[int, int], int]:
    """Ask for the settings and run the study. Return its result, the range of the fit, and r."""
    f, samplers = ask(INTEGRAND), ask(SAMPLERS)
    sizes = ask(SIZES, samplers, f.s)
    fit, options = _range_of_fit(ask, sizes), {"median_of": ask(MEDIAN_OF)} if with_median else {}
    with ask.folded():
        r, seed = ask(R), ask(SEED)
    result = ask.run(rq.convergence, f, samplers, sizes, r, seed, **options)
    ask.calls.append(f"for one in result.tables:\n    print(one.label, result.slope(one, *{fit}))")
    sampler_notices.uneven_sizes(ask, samplers, sizes, f.s)
    for notice in verdicts.bias_notices(result):
        ask.tell("note", notice)
    return result, fit, r


def _table_and_caption(result: Convergence, fit: tuple[int, int], r: int) -> list[Block]:
    return [Table(verdicts.summary(result, fit)), Caption(verdicts.caption(result, r))]


def _range_of_fit(ask: Ask, sizes: tuple[int, ...]) -> tuple[int, int]:
    """Ask for the range of m over which slopes are fitted, kept within the sizes measured."""
    steps = [m for m in POWERS if sizes[0] / 2 < m < 2 * sizes[-1]]
    low, high = (min(max(end, steps[0]), steps[-1]) for end in ask.read(FIT))
    if len(steps) > 1:
        ask.show(replace(FIT, steps=steps).widget((low, high)))
    return low, high

from dataclasses import replace

import rqmc_core as rq
from rqmc_core.experiments.convergence import Convergence
from rqmc_ui.kit import sampler_notices
from rqmc_ui.kit.answer import Block, Caption, Chart, Table, Verdict
from rqmc_ui.kit.ask import Ask
from rqmc_ui.kit.integrand import INTEGRAND
from rqmc_ui.kit.sampler import SAMPLERS
from rqmc_ui.kit.settings import POWERS, Span
from rqmc_ui.kit.sizes import SEED, replications, size_range
from rqmc_ui.kit.topic import Topic
from rqmc_ui.topics.convergence import charts, verdicts
from rqmc_ui.topics.convergence.examples import EXAMPLES

TOPIC = Topic("convergence", "Convergence", "How fast does the error fall as m grows?", EXAMPLES)
SIZES, R = size_range((16, 2**14)), replications(1000)
FIT = Span(
    "fit",
    "Fit slopes over m",
    "Leave out the small sizes to see the asymptotic rate.",
    (1, POWERS[-1]),
)


@TOPIC.view("slopes", "Slopes", "how the standard deviation falls with m")
def slopes(ask: Ask) -> list[Block]:
    result, fit, below = _measured(ask)
    return [Verdict(verdicts.slopes(result, fit)), Chart(charts.slopes, result, fit), *below]


@TOPIC.view("reduction", "Variance reduction", "Monte Carlo's variance over RQMC's")
def reduction(ask: Ask, timed: bool = False) -> list[Block]:
    result, _, below = _measured(ask)
    return [Verdict(verdicts.gain(result, timed)), Chart(charts.gain, result, timed), *below]


@TOPIC.view("efficiency", "Efficiency", "the same, allowing for computing time")
def efficiency(ask: Ask) -> list[Block]:
    return reduction(ask, timed=True)


def _measured(ask: Ask) -> tuple[Convergence, tuple[int, int], list[Block]]:
    """The result, the range of the fit, and what every view shows below its chart."""
    f, samplers = ask(INTEGRAND), ask(SAMPLERS)
    sizes = ask(SIZES, samplers, f.s)
    fit = _fit(ask, sizes)
    with ask.folded():
        r, seed = ask(R), ask(SEED)
    result = ask.run(rq.convergence, f, samplers, sizes, r, seed)
    ask.calls.append(f"for one in result.tables:\n    print(one.label, result.slope(one, *{fit}))")
    sampler_notices.on_samplers(ask, samplers, sizes, f, seed)
    return result, fit, [Table(verdicts.summary(result, fit)), Caption(verdicts.caption(result, r))]


def _fit(ask: Ask, sizes: tuple[int, ...]) -> tuple[int, int]:
    steps = [m for m in POWERS if sizes[0] / 2 < m < 2 * sizes[-1]]
    low, high = (min(max(end, steps[0]), steps[-1]) for end in ask.read(FIT))
    if len(steps) > 1:
        ask.show(replace(FIT, steps=steps).widget((low, high)))
    return low, high

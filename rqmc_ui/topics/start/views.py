"""The start page: a first look at RQMC's errors and intervals, beside Monte Carlo's."""

from rqmc_core import studies
from rqmc_core.diagnostics.doubt import without
from rqmc_ui.kit.charts import draw
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.sampler import SAMPLER
from rqmc_ui.kit.controls.sizes import SEED, exact_size, size
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Verdict
from rqmc_ui.kit.framework.settings import Ladder
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.start import charts, verdicts
from rqmc_ui.topics.start.examples import EXAMPLES

TOPIC = Topic(
    "start",
    "RQMC Lab",
    "Can you trust the error bar of an RQMC estimate?",
    EXAMPLES,
    introduction="**Monte Carlo** estimates an integral by averaging over random points. "
    "**Randomized quasi-Monte Carlo** (RQMC) spreads its m points evenly instead, and "
    "randomizes the whole set r times to get an error bar. The error is often far smaller, "
    "but it need not be normal, and the usual error bar assumes that it is.",
)
M = size(256, largest=4096)
R = Ladder("r", "Randomizations r", "The draws that make one interval.", 5, (2, 3, 5, 10, 20, 30))
# Within these limits, there are as many trials as take about this many coordinates in all.
_FEWEST_TRIALS, _MOST_TRIALS, _COORDINATES = 100, 2000, 2**25
_FEWEST_IF_SLOW = 30  # A slow integrand gets fewer trials, but at least these.


@TOPIC.view(
    "look",
    "First look",
    "intervals being made, with RQMC and with Monte Carlo",
    keywords="introduction, getting started, what is RQMC, randomized quasi-Monte Carlo, QMC, "
    "Monte Carlo, error bar, home",
)
def first_look(ask: Ask) -> list[Block]:
    f, sampler, m, r = ask(INTEGRAND), ask(SAMPLER), ask(M), ask(R)
    with ask.folded():
        ask.show(exact_size(M, m))
        seed = ask(SEED)
    look = ask.run(studies.first_look, f, sampler, m, seed)
    trials = min(max(_COORDINATES // (m * r * f.s), _FEWEST_TRIALS), _MOST_TRIALS)
    trials = max(f.affordable(trials * m * r) // (m * r), _FEWEST_IF_SLOW)
    draws = ask.run(studies.draws, f, sampler, m, r, "student", trials, seed)
    told = {doubt.kind for doubt in look.doubts}
    sampler_notices.on_samplers(ask, [sampler], [m], f, seed)
    return [
        Verdict(verdicts.verdict(look), doubts=look.doubts),
        draw.draw(draws),
        Verdict(draw.verdict(draws), doubts=without(draws.doubts, *told)),
        Caption(draw.caption(draws)),
        Chart(charts.side_by_side, look),
        Caption(verdicts.caption(look)),
    ]

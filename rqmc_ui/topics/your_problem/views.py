"""The Your problem page: integrate a formula to a tolerance, or check a run made elsewhere."""

import rqmc_core as rq
from rqmc_core import InputError, checks
from rqmc_core.experiments.own_run import example_run
from rqmc_core.number_lists import parse_numbers
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.intervals import LEVEL
from rqmc_ui.kit.controls.sampler import SAMPLER
from rqmc_ui.kit.controls.sizes import SEED
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Numbers, Table, Verdict
from rqmc_ui.kit.framework.settings import Choice, Ladder, Typed, parse_real
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.your_problem import charts, verdicts
from rqmc_ui.topics.your_problem.examples import EXAMPLES
from rqmc_ui.topics.your_problem.pasted import own_replicates

TOPIC = Topic(
    "your_problem",
    "Your problem",
    "What about your own integral, or your own run?",
    EXAMPLES,
    own="sampler=sobol-nested&kind=relative&tolerance=0.001",
    takes=("replicates", "column", "decimal"),
)
KIND = Choice(
    "kind",
    "Kind of tolerance",
    "A relative tolerance is a share of the estimate.",
    "absolute",
    {"absolute": "Absolute", "relative": "Relative"},
    "buttons",
)
TOLERANCE = Typed(
    "tolerance", "Tolerance", "The largest half-width, such as 1e-5.", "1e-5", "Any positive number"
)
BUDGET = Ladder(
    "budget",
    "Budget",
    "The most evaluations of f, over all stages.",
    2**24,
    [2**k for k in range(12, 33, 2)],
)
_LIMITS = "If you know the least and greatest value of f, three guaranteed intervals are added."
LIMITS = Typed("limits", "Least and greatest value of f", _LIMITS, "", "Two numbers")


@TOPIC.view(
    "tolerance",
    "Integrate to a tolerance",
    "a formula of yours, integrated until the error bar is small enough",
    keywords="my own formula, my integral, numerical integration, automatic cubature, quadrature, "
    "stopping rule, accuracy, Python model, my own function",
)
def integrate(ask: Ask) -> list[Block]:
    f, tolerance = ask(INTEGRAND), {ask(KIND): _tolerance(ask)}
    with ask.folded():
        sampler, budget, level, seed = ask(SAMPLER), ask(BUDGET), ask(LEVEL), ask(SEED)
    result = ask.run(rq.integrate, f, sampler, budget=budget, seed=seed, level=level, **tolerance)
    sampler_notices.on_bias(ask, [sampler], min(int(result.trace.m.iloc[-1]), 2**14), f, seed)
    return [
        Verdict(verdicts.integration(result, level, tolerance.get("relative"))),
        Chart(charts.trace, result, sampler, f.mean),
        Caption(verdicts.trace_caption(result)),
        Table(verdicts.trace_table(result)),
    ]


@TOPIC.view(
    "check",
    "Check my run",
    "intervals and warnings for replicates that you already have",
    keywords="my own data, paste replicates, upload results, CSV, diagnostics",
)
def check(ask: Ask) -> list[Block]:
    own, bounds, level = own_replicates(ask), _bounds(ask), ask(LEVEL)
    if isinstance(own, InputError):  # It is raised only now, so that every control is drawn first.
        raise own
    result = ask.run(rq.check_run, example_run() if own is None else own, level, bounds=bounds)
    ask.state(verdicts.run_as_read(result, own is None, bounds))
    return [
        Verdict(verdicts.check(result), verdicts.EXAMPLE if own is None else ""),
        Chart(charts.check, result, may_overlay=False),
        Numbers(verdicts.check_numbers(result)),
        Caption(verdicts.check_caption(result)),
        Table(verdicts.interval_table(result)),
    ]


def _tolerance(ask: Ask) -> float:
    """Ask for the tolerance. If it cannot be read, tell the user and take 0.001."""
    typed = ask(TOLERANCE)
    try:
        return parse_real(typed, 1e-300, 1e300)
    except InputError:
        problem = f"The tolerance cannot be {checks.shown(typed)}. Type one such as 1e-4."
        ask.pass_over(InputError(problem), "it is 0.001")
        return 1e-3


def _bounds(ask: Ask) -> tuple[float, float] | None:
    """Ask for the least and greatest values of f. Return None if they are blank or unreadable."""
    if typed := ask(LIMITS):
        try:
            return checks.bounds(parse_numbers("The bounds", typed, "two numbers, such as 0, 1"))
        except InputError as error:
            ask.pass_over(error, "no bounds are used")
    return None

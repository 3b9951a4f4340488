"""The Estimators page: whether the error bar survives variance reduction, quantiles and ratios."""

from typing import Any

from rqmc_core import Integrand, Sampler, studies
from rqmc_core.experiments.estimators.pooling import Pooling
from rqmc_core.experiments.estimators.reductions import DIRECTIONS, Reductions
from rqmc_ui.kit.controls import sampler_notices
from rqmc_ui.kit.controls.integrand import CHOSEN_INTEGRAND, INTEGRAND
from rqmc_ui.kit.controls.intervals import LEVEL
from rqmc_ui.kit.controls.sampler import SAMPLER
from rqmc_ui.kit.controls.sizes import SEED, size_range
from rqmc_ui.kit.framework.ask import Ask, Group
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Table, Verdict
from rqmc_ui.kit.framework.needs import Needs, UnsuitedError
from rqmc_ui.kit.framework.settings import Choice, Ladder, Real, Setting, Several, Whole
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.estimators import charts, verdicts
from rqmc_ui.topics.estimators.examples import EXAMPLES
from rqmc_ui.topics.estimators.partner import partner

TOPIC = Topic(
    "estimators",
    "Estimators",
    "Does the error bar survive a cleverer estimator?",
    EXAMPLES,
    tabs_load_examples=True,
)
CONTROL = partner("control", "Control", "A function like the integrand, whose mean is known.")
DENOMINATOR = partner(
    "denominator", "Denominator", "The integrand is the numerator.", defines_problem=True
)
SHIFTS = Several(
    "shifts",
    "Shifts",
    "How far the mean of the normals Φ⁻¹(u) is moved. Each is tried on its own.",
    (3.5, 8.0),
    Real("shifts", "", "", 0.0, -12.0, 12.0),
    [k / 2 for k in range(-8, 21) if k],
    most=3,
)
DIRECTION = Choice("direction", "Direction", "Which normals are moved.", "diagonal", DIRECTIONS)
P = Real("p", "Probability p", "The share of the values below the quantile.", 0.99, 0.0001, 0.9999)
R = Ladder("r", "Randomizations r", "The replicates behind one interval.", 5, (2, 3, 5, 10, 20, 30))
_COUNTS = (2, 3, 5, 10, 20, 30, 50, 100, 200)
_ROWS = "The replicates behind one interval: a row of each map."
COUNTS = Several(
    "r", "Randomizations r", _ROWS, (3, 10, 30, 100), Whole("r", "", "", 2, 2, 200), _COUNTS, most=6
)
TRIALS = Ladder(
    "trials", "Trials", "The intervals counted.", 400, (30, 100, 200, 400, 1000, 3000, 10_000)
)
SIZES, QUANTILE_SIZES, RATIO_SIZES = (
    size_range(span, 2**16) for span in ((16, 1024), (64, 256), (4, 64))
)
_SMOOTHED = {
    "asian_option": ("estimator", "preintegrated"),
    "activity_network": ("output", "conditional"),
}
"""For each integrand, the argument that smooths it and keeps its mean."""
_PLAIN = {"estimator": "plain", "output": "exceed"}
_SMOOTHABLE = Needs(
    "the Asian option or the activity network",
    "asian_option",
    only=tuple(_SMOOTHED),
    fixed=tuple(_PLAIN.items()),
)


@TOPIC.view(
    "control",
    "Control variates",
    "subtracting a like function whose mean is known",
    keywords="control variable, regression estimator, optimal coefficient",
)
def control(ask: Ask) -> list[Block]:
    chosen = ask(CHOSEN_INTEGRAND)
    return _reduction_blocks(_run(ask, studies.control_variates, chosen.f, ask(CONTROL, chosen)))


@TOPIC.view(
    "importance",
    "Importance sampling",
    "moving the normals to where f matters",
    keywords="rare event, change of measure, likelihood ratio, exponential tilting, mean shift",
)
def importance(ask: Ask) -> list[Block]:
    f, shifts, direction = ask(INTEGRAND), ask(SHIFTS), ask(DIRECTION)
    return _reduction_blocks(_run(ask, studies.importance_sampling, f, shifts, direction=direction))


@TOPIC.view(
    "preintegration",
    "Preintegration",
    "integrating some coordinates exactly, to smooth f",
    _SMOOTHABLE,
    keywords="conditional Monte Carlo, CMC, conditioning, smoothing, Rao–Blackwell",
)
def preintegration(ask: Ask) -> list[Block]:
    chosen = ask(CHOSEN_INTEGRAND)
    if chosen.arguments.get("output") == "mean":
        raise UnsuitedError(
            "This view smooths the network's P(T > x), and cannot treat its E[T]. "
            "Choose that output, or another view."
        )
    name, smooth = _SMOOTHED[ask.problem.key]
    pair = chosen.but(**{name: _PLAIN[name]}), chosen.but(**{name: smooth})
    return _reduction_blocks(_run(ask, studies.smoothing, *pair), with_slopes=True)


@TOPIC.view(
    "quantile",
    "Quantiles",
    "averaging the replicates' quantiles, against pooling them",
    keywords="quantile estimation, value at risk, VaR, percentile, sectioning, batching",
)
def quantile(ask: Ask) -> list[Block]:
    f, p = ask(INTEGRAND), ask(P)
    found = _run(ask, studies.quantile_study, f, p, sizes=QUANTILE_SIZES, counts=COUNTS)
    if f.volume != 1:  # The user means the quantile of their own function.
        ask.calls.append(
            f"print('Without the volume of the box:', result.truth.value / {f.volume!r})"
        )
    return _pooling_blocks(ask, found, "quantiles", f"{p:g}-quantile", f.volume)


@TOPIC.view(
    "ratio",
    "Ratios",
    "the mean of ratios, against the ratio of means",
    keywords="ratio estimator, self-normalized, delta method, Bayesian posterior mean",
)
def ratio(ask: Ask) -> list[Block]:
    chosen = ask(CHOSEN_INTEGRAND)
    g = ask(DENOMINATOR, chosen)
    found = _run(ask, studies.ratio_study, chosen.f, g, sizes=RATIO_SIZES, counts=COUNTS)
    return _pooling_blocks(ask, found, "ratios", "ratio")


def _run(
    ask: Ask,
    study: Any,
    f: Integrand,
    second: object,
    sizes: Group = SIZES,
    counts: Setting = R,
    **options: Any,
) -> Any:
    """Ask for the settings that all views share, and run `study` with them.

    Every study here takes f, then a `second` argument of its own, such as a control or a
    probability, and then the same settings.
    """
    sampler: Sampler = ask(SAMPLER)
    m = ask(sizes, [sampler], f.s)
    with ask.folded():
        r, trials, level, seed = ask(counts), ask(TRIALS), ask(LEVEL), ask(SEED)
    found = ask.run(study, f, second, sampler, m, r, trials, seed, level=level, **options)
    sampler_notices.on_samplers(ask, [sampler], m, f, seed)
    return found


def _reduction_blocks(found: Reductions, with_slopes: bool = False) -> list[Block]:
    return [
        Verdict(verdicts.reductions(found, with_slopes)),
        Chart(charts.spreads_and_shapes, found, widths=(4, 3)),
        Table(verdicts.table(found)),
        Caption(verdicts.reductions_caption(found)),
    ]


def _pooling_blocks(
    ask: Ask, found: Pooling, estimates: str, target: str, volume: float = 1.0
) -> list[Block]:
    """Lay out a view that compares averaging the replicates' `estimates` with pooling them.

    For the user's own problem the verdict opens with the value of the `target`, which is what they
    came for. An example is about the two ways, so there the value goes in the caption.
    """
    value, ways = verdicts.value(found, target, volume), verdicts.pooling(found, estimates)
    is_own = ask.link.has_own_problem or ask.problem != ask.link.problem
    return [
        Verdict(f"{value} How would small runs fare? {ways}" if is_own else ways),
        Chart(charts.maps, found),
        Table(verdicts.table(found)),
        Caption(verdicts.pooling_caption(found, "" if is_own else value, volume)),
        Chart(charts.shapes, found.contenders, "error of the estimate"),
    ]

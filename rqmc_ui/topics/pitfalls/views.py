"""The Pitfalls page: a view for each common mistake, beside the right way."""

from collections.abc import Callable
from functools import partial

from rqmc_core import studies
from rqmc_core.experiments.pitfalls import points
from rqmc_core.experiments.pitfalls.error_bars import R
from rqmc_core.experiments.pitfalls.false_bars import FalseBars
from rqmc_ui.kit import words
from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.sizes import POINTS, SEED, powers
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Columns, Verdict
from rqmc_ui.kit.framework.problem import FROM_PYTHON
from rqmc_ui.kit.framework.settings import Ladder, Span, Whole
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics.pitfalls import bar_verdicts, charts, point_verdicts, snippets
from rqmc_ui.topics.pitfalls.examples import EXAMPLES
from rqmc_ui.topics.pitfalls.mistakes import MISTAKES
from rqmc_ui.topics.pitfalls.wording import Finding

TOPIC = Topic(
    "pitfalls", "Pitfalls", "What goes wrong in practice?", EXAMPLES, tabs_load_examples=True
)
SIZES = Span("m", "Points m", POINTS, (16, 1024), powers(2**14))
_RUNS = "How often each way is tried at each size. Four times as many halve the simulation noise."
RUNS = Ladder("runs", "Runs", _RUNS, 1000, (30, 100, 300, 1000, 3000, 10_000))
_SKIPPED = "1 drops the first point. More is a burn-in."
SKIPPED = Whole("skipped", "Points skipped", _SKIPPED, 1, 1, points.MOST_SKIPPED)
STRIDE = Whole("stride", "Stride", "2 keeps every second point.", 2, 2, points.LONGEST_STRIDE)
_OWN_SETTINGS = {"skip": [SKIPPED], "thin": [STRIDE]}

Result = points.MisusedPoints | FalseBars


def misused_points(ask: Ask, key: str) -> list[Block]:
    """Show what a mistake with the points costs in RMSE. `key` names the mistake."""
    f = ask(INTEGRAND)
    own = {setting.name: ask(setting) for setting in _OWN_SETTINGS.get(key, ())}
    sizes, runs, seed = _sizes_runs_and_seed(ask)
    found = ask.run(studies.misused_points, f, key, sizes, runs, seed, **own)
    chart = Chart(charts.errors_and_points, found, widths=(5, 3, 3))
    verdict = point_verdicts.verdict(found)
    code = snippets.for_points(_setup(ask, found, verdict.m, seed), key, **own)
    return _blocks(found, verdict, chart, code)


def false_error_bar(ask: Ask, key: str) -> list[Block]:
    """Show how a wrongly made error bar misleads. `key` names the mistake."""
    f = ask(INTEGRAND)
    sizes, runs, seed = _sizes_runs_and_seed(ask)
    found = ask.run(studies.false_error_bars, f, key, sizes, runs, seed)
    rounding = found.rounding_level
    chart = Chart(charts.sizes_and_misses, found, rounding)
    verdict = bar_verdicts.verdict(found, rounding)
    code = snippets.for_error_bars(_setup(ask, found, verdict.m, seed), key, rounding)
    return _blocks(found, verdict, chart, code)


def _sizes_runs_and_seed(ask: Ask) -> tuple[tuple[int, ...], int, int]:
    low, high = ask(SIZES)
    with ask.folded():
        return tuple(m for m in powers(high) if m >= low), ask(RUNS), ask(SEED)


def _setup(ask: Ask, found: Result, m: int, seed: int) -> snippets.Setup:
    """Collect what the page's two programs must define to repeat its runs at size m."""
    # An object that was passed from Python may have been changed since its recipe was written.
    recipe = "" if ask.problem.key == FROM_PYTHON else found.f.recipe
    return snippets.Setup(recipe, found.f.s, found.centre, m, found.runs, seed)


def _blocks(found: Result, verdict: Finding, chart: Chart, code: Columns) -> list[Block]:
    """Lay out a view: the verdict, the charts, the explanation, the programs and the caption."""
    mistake = MISTAKES[found.mistake]
    why, caption = Caption(mistake.why, "full size"), Caption(_caption(found, verdict.m))
    return [Verdict(verdict.text, mistake.title), chart, why, code, caption]


def _caption(found: Result, m: int) -> str:
    size = f"m = {m:,}" + (f", or n = {R * m:,}" if isinstance(found, FalseBars) else "")
    parts = [
        f"{words.name(found.f)}, s = {found.f.s}; {found.runs:,} runs at each size.",
        *charts.on_gaps(found),
        f"Each program runs as pasted and prints its figures for {size}. It draws its own random "
        "numbers, so they agree with the charts within noise.",
    ]
    if found.mistake not in ("linear", "bits"):
        parts.append(
            "SciPy has no nested scramble, and its own gives other figures: see Linear and Bits."
        )
    if found.f.mean is None:
        estimate = words.with_margin(found.centre.value, found.centre.margin)
        parts.append(f"No exact μ is known: {words.REFERENCE}, {estimate}, stands in.")
    return " ".join(parts)


for _key, _mistake in MISTAKES.items():
    _view: Callable = misused_points if _key in points.MISTAKES else false_error_bar
    _add = TOPIC.view(
        _key, _mistake.tab, _mistake.title, group=_mistake.group, keywords=_mistake.keywords
    )
    _add(partial(_view, key=_key))

from collections.abc import Callable
from functools import partial

from rqmc_core import studies
from rqmc_core.experiments.pitfalls import points
from rqmc_core.experiments.pitfalls.false_bars import FalseBars
from rqmc_ui.kit.answer import Block, Caption, Chart, Columns, Verdict
from rqmc_ui.kit.ask import Ask
from rqmc_ui.kit.integrand import INTEGRAND
from rqmc_ui.kit.settings import Ladder, Span, Whole
from rqmc_ui.kit.sizes import POINTS, SEED, powers
from rqmc_ui.kit.topic import Topic
from rqmc_ui.topics.pitfalls import charts, verdicts
from rqmc_ui.topics.pitfalls.examples import EXAMPLES
from rqmc_ui.topics.pitfalls.mistakes import MISTAKES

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


def misused_points(ask: Ask, key: str) -> list[Block]:
    f = ask(INTEGRAND)
    own = {setting.name: ask(setting) for setting in _OWN_SETTINGS.get(key, ())}
    sizes, runs, seed = _effort(ask)
    found = ask.run(studies.misused_points, f, key, sizes, runs, seed, **own)
    chart = Chart(charts.errors_and_points, found, widths=(5, 3, 3))
    code = MISTAKES[key].code(m=sizes[-1], round=points.round_size(sizes[-1]), **own)
    return _beside_each_other(found, verdicts.points(found), chart, code)


def false_error_bar(ask: Ask, key: str) -> list[Block]:
    found = ask.run(studies.false_error_bars, ask(INTEGRAND), key, *_effort(ask))
    chart = Chart(charts.sizes_and_misses, found)
    return _beside_each_other(found, verdicts.error_bars(found), chart, MISTAKES[key].code())


def _effort(ask: Ask) -> tuple[tuple[int, ...], int, int]:
    low, high = ask(SIZES)
    with ask.folded():
        return tuple(m for m in powers(high) if m >= low), ask(RUNS), ask(SEED)


def _beside_each_other(
    found: points.MisusedPoints | FalseBars, verdict: str, chart: Chart, code: Columns
) -> list[Block]:
    mistake = MISTAKES[found.mistake]
    why, caption = Caption(mistake.why, "full size"), Caption(verdicts.caption(found))
    return [Verdict(verdict, mistake.title), chart, code, why, caption]


for _key, _mistake in MISTAKES.items():
    _view: Callable = misused_points if _key in points.MISTAKES else false_error_bar
    TOPIC.view(_key, _mistake.tab, _mistake.title)(partial(_view, key=_key))

"""The settings of an interval, and of how the budget behind it is split."""

from dataclasses import replace

from rqmc_core import Integrand
from rqmc_core.stats.intervals import METHODS, usable
from rqmc_ui.kit.framework.ask import Ask, Group
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.settings import Choice, Ladder, Real, Several, Switch

_METHOD = Choice(
    "method",
    "Interval",
    "How r replicates become an interval. A bounded integrand also allows guaranteed ones. "
    "The formulas are at the foot of the coverage page.",
    "student",
    {key: method.label for key, method in METHODS.items()},
)
_PERCENT = Real(
    "level", "Nominal level, %", "The share of intervals that ought to cover μ.", 95.0, 50.0, 99.9
)


def _method(ask: Ask, f: Integrand) -> str:
    """Ask for an interval method among those that suit `f`. Student's replaces any other."""
    chosen, offered = ask.read(_METHOD), usable(f.bounds)
    if chosen not in offered:
        name = METHODS[chosen].label
        ask.tell("note", f"The {name} interval needs a bounded integrand, so Student's stands in.")
        chosen = "student"
        ask.traits[_METHOD.name] = _METHOD.phrase(chosen)
    ask.show(replace(_METHOD, options={key: METHODS[key].label for key in offered}).widget(chosen))
    return chosen


METHOD = Group(_method, _METHOD)
WITH_MEDIAN = Switch(
    "median",
    "With the median",
    "Adds the interval between two of the ordered replicates. It aims at their median, not at μ.",
)


def with_the_median(link: Link) -> dict[str, str]:
    """Return the setting that turns the median on, unless the link already sets it either way.

    A tab passes this as `opens_with`. The default stays off, since older links rely on that.
    """
    return {} if link.current(WITH_MEDIAN.name) else {WITH_MEDIAN.name: "1"}


LEVEL: Group[float] = Group(lambda ask: ask(_PERCENT) / 100, _PERCENT)
FIXED_R = Ladder(
    "fixed",
    "Fixed r",
    "The randomizations behind one estimate, however large m is.",
    10,
    (2, 3, 5, 10, 20, 30, 100, 300, 1000),
)


def exponents(*default: float) -> Several:
    """Make the setting for the exponents c of the paths m = nᶜ."""
    help = "A path for each: m = nᶜ, and r takes the rest of the budget n."
    offered = (0.1, 0.2, 0.25, 0.33, 0.4, 0.5, 0.6, 0.67, 0.75, 0.8, 0.9)
    return Several(
        "c", "Exponents c", help, default, Real("c", "", "", 0.5, 0.05, 0.95), offered, 5
    )

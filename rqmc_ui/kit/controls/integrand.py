"""Building the integrand of the problem, with the controls that edit it."""

import contextlib
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import rqmc_core as rq
from rqmc_core import InputError, Integrand, catalogue
from rqmc_core.catalogue import FORMULA, INTEGRANDS, Entry, Parameter
from rqmc_core.distributions import parse_distribution
from rqmc_core.integrands.domains import Independent
from rqmc_core.integrands.integrand import checked
from rqmc_ui.kit.controls import given_mean
from rqmc_ui.kit.controls.integrand_menu import LABELS, Menu
from rqmc_ui.kit.framework.ask import Ask, Group
from rqmc_ui.kit.framework.problem import FROM_PYTHON, PARAMETERS
from rqmc_ui.kit.framework.settings import Choice, Real, Setting, Typed, Whole
from rqmc_ui.kit.user_models import models
from rqmc_ui.kit.words import statement

LAW_HELP = "power(a) has the cdf xᵃ. SciPy's continuous distributions go by name: beta(2, 5)."
_KEY = Menu(
    "integrand",
    "Integrand",
    "The function f whose integral is μ. Its formula is at the foot of the page.",
    "sine_product",
    LABELS,
    clears=(*PARAMETERS, "versus"),
)
_AGAINST = Typed("against", "Integrate against H", LAW_HELP, "uniform")


@dataclass(frozen=True)
class Chosen:
    """An integrand, with what it was made from, so that a view can make variants of it.

    Attributes
    ----------
    f : Integrand
        The integrand.
    entry : Entry or None
        Its entry in the catalogue, where a typed formula has one too. It is None for a model, an
        object from Python, and an integrand taken against a measure H.
    arguments : dict
        The arguments with which `entry` made it.
    """

    f: Integrand
    entry: Entry | None = None
    arguments: dict[str, Any] = field(default_factory=dict)

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """The integrand's parameters that a view may vary, one at a time."""
        every = self.entry.parameters if self.entry else ()
        return tuple(p for p in every if p.name in self.arguments and p.name != "domain")

    def phrase(self, name: str, value: Any) -> str:
        """Word a value of the parameter `name`, as the label of a case does."""
        key = next(key for key, entry in INTEGRANDS.items() if entry is self.entry)
        return _setting(key, name).phrase(value)

    def but(self, **changes: Any) -> Integrand:
        """Make the integrand again, with some of its arguments changed."""
        assert self.entry is not None
        if self.entry is FORMULA:  # A given mean or bounds held only for the function as it was.
            changes |= {"mean": "", "bounds": ""}
        return self.entry.make(**self.arguments | changes)


@cache
def _setting(key: str, name: str) -> Setting:
    """Make the setting for the parameter `name` of the catalogue's integrand `key`."""
    entry = INTEGRANDS[key]
    p = next(one for one in entry.parameters if one.name == name)
    common = name, p.label, p.help, entry.default(name)
    if isinstance(p, catalogue.Text):
        return Typed(*common)
    if isinstance(p, catalogue.Choice):
        return Choice(*common, p.options)
    if isinstance(p.low, int) and isinstance(p.high, int):
        return Whole(*common, p.low, p.high)
    return Real(*common, p.low, p.high)


def _chosen(ask: Ask, offers_h: bool = False) -> Chosen:
    """Build the problem's integrand, draw its controls, and state the problem.

    It raises `UnsuitedError` if the view cannot treat the integrand. With `offers_h`, the control
    for a measure H is shown even if the problem has none.
    """
    needs = ask.link.needs
    if ask.problem.key == FROM_PYTHON:
        chosen = Chosen(checked(ask.object("integrand")))
    else:
        key = _KEY.asked(ask, needs.offered())
        is_model = models.is_model(key)
        chosen = Chosen(own_model(ask, "integrand", key)) if is_model else _from_catalogue(ask, key)
    ask.traits["s"] = f"s = {chosen.f.s}"
    if chosen.entry in (None, FORMULA):
        # The function's own name or text says more than "Your formula".
        ask.traits.pop("formula", None)
        ask.traits["integrand"] = statement.users_function(chosen.f)
        given_mean.warn_if_wrong(ask, chosen.f)
    f = _against_h(ask, chosen.f) if offers_h or "against" in ask.problem.settings else chosen.f
    ask.state(statement.of(replace(f, name=chosen.f.name), chosen.entry, chosen.arguments))
    if f is not chosen.f:  # The arguments alone would rebuild it without H, so drop them.
        chosen = Chosen(f)
    if _is_refused(ask, chosen):
        raise needs.refusal(f)
    laws = (h for one in f.domains if isinstance(one, Independent) for h in one.marginals)
    for notice in dict.fromkeys(h.notice for h in laws if h.notice):
        ask.tell("warning", notice)
    ask.integrand = f
    return chosen


def _is_refused(ask: Ask, chosen: Chosen) -> bool:
    """Whether the view cannot treat this integrand."""
    needs = ask.link.needs
    if chosen.entry:
        return ask.problem.key not in needs.offered() or needs.s not in (None, chosen.f.s)
    if needs.test is bool:
        return needs.refuses(chosen.f)
    return bool(ask.check(needs.refuses, chosen.f))


def own_model(ask: Ask, name: str, key: str) -> Integrand:
    """Return the user's model `key`, ready to run, or raise what is wrong with its file.

    `name` is the setting that chose the model. An exported script passes it under that keyword.
    """
    found = models.current()
    if found.problem:
        raise InputError(found.problem)
    f = ask.data_used[name] = found.timed(key)
    return ask.model(f)


def _from_catalogue(ask: Ask, key: str) -> Chosen:
    """Ask for the arguments of the catalogue's integrand `key`, and build it."""
    entry, assumed = INTEGRANDS[key], ask.link.needs.assumed
    settings = [_setting(key, p.name) for p in entry.parameters]
    fixed = {name for name, text in assumed.items() if ask.problem.settings.get(name) == text}
    arguments = {
        one.name: ask.read_problem_setting(one, is_shown=False)
        for one in settings
        if one.name in fixed
    }
    free = [one for one in settings if one.name not in arguments]
    if entry is FORMULA:
        arguments["formula"], typeset = ask.read_problem_setting(free[0]), ask.place("typeset")
        arguments |= _domain(ask)
        free = [one for one in free if one.name in ("s", "mean", "bounds")]
    arguments |= _in_a_row(ask, free[:2])
    with ask.place("shut") if free[3:] else contextlib.nullcontext():
        arguments |= {one.name: ask.read_problem_setting(one) for one in free[2:]}
    has_laws = arguments.get("domain") == "independent"  # SciPy may take long to prepare them.
    f = ask.run_short_task(_with_laws, arguments) if has_laws else entry.make(**arguments)
    if entry is FORMULA:
        with typeset:
            ask.typeset(f.formula, lambda: given_mean.remark(ask, f))
    return Chosen(f, entry, arguments)


def _with_laws(arguments: dict[str, Any]) -> Integrand:
    """Build a formula whose coordinates have distributions of their own."""
    return FORMULA.make(**arguments)


def _domain(ask: Ask) -> dict[str, Any]:
    """Ask for a formula's domain and for the settings that describe it."""
    domain = ask.read_problem_setting(_setting("formula", "domain"))
    own = [_setting("formula", name) for name in catalogue.DOMAIN_PARAMETERS[domain]]
    arguments = {"domain": domain} | _in_a_row(ask, own[:2])
    return arguments | {one.name: ask.read_problem_setting(one) for one in own[2:]}


def _in_a_row(ask: Ask, settings: list[Setting]) -> dict[str, Any]:
    """Ask for up to two of the problem's settings, side by side, and return them by name."""
    with ask.place("halves") if settings[1:] else contextlib.nullcontext():
        return {one.name: ask.read_problem_setting(one) for one in settings}


def _against_h(ask: Ask, f: Integrand) -> Integrand:
    """Ask for the distribution H, and return `f` integrated against it."""
    h = parse_distribution(ask.read_problem_setting(_AGAINST))
    return f if h == rq.distribution("uniform") else rq.against(f, h)


_ARGUMENTS = {p.name: _setting(key, p.name) for key, e in INTEGRANDS.items() for p in e.parameters}
CHOSEN_INTEGRAND = Group(_chosen, _KEY, *_ARGUMENTS.values(), _AGAINST)
INTEGRAND: Group[Integrand] = Group(lambda ask, **how: _chosen(ask, **how).f, CHOSEN_INTEGRAND)

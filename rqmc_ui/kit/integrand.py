"""Choosing an integrand from the catalogue, unless one is given in Python."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any

from rqmc_core import InputError, Integrand, catalogue
from rqmc_core.catalogue import DIMENSION, FORMULA, INTEGRANDS, Entry, Parameter
from rqmc_core.diagnostics.survey import FIRST_SIZE, survey
from rqmc_core.experiments.sweep import reference_mean
from rqmc_core.integrands.integrand import checked
from rqmc_core.stats.estimate import Estimate
from rqmc_ui.kit import words
from rqmc_ui.kit.ask import Ask, Group
from rqmc_ui.kit.link import PARAMETERS
from rqmc_ui.kit.settings import Choice, Real, Setting, Typed, Whole

_KEY = Choice(
    "integrand",
    "Integrand",
    "The function f whose integral is μ. Its formula is at the foot of the page.",
    "sine_product",
    {key: entry.label for key, entry in INTEGRANDS.items()},
    clears=(*PARAMETERS, "versus"),
)


@dataclass(frozen=True)
class Needs:
    """What a view asks of its integrand. The menu offers only those that fit."""

    description: str = "an integrand"
    fallback: str = _KEY.default
    s: int | None = None
    family: bool = False
    """That it exists in every dimension."""
    test: Callable[[Integrand], object] = bool


_ANY = Needs()


@dataclass(frozen=True)
class Chosen:
    f: Integrand
    entry: Entry | None = None
    """None for an integrand from Python."""
    arguments: dict[str, Any] = field(default_factory=dict)

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.entry.parameters if self.entry else ()

    def but(self, **changes: Any) -> Integrand:
        assert self.entry is not None
        if self.entry is FORMULA:  # What was given holds for one dimension only.
            changes |= {"mean": "", "bounds": ""}
        return self.entry.make(**self.arguments | changes)


@cache
def _setting(key: str, name: str) -> Setting:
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


def _chosen(ask: Ask, needs: Needs = _ANY) -> Chosen:
    given = ask.object("integrand")
    if given is None or isinstance(given, str):
        chosen = _from_catalogue(ask, needs)
    else:
        chosen = Chosen(checked(given))
        if needs.family or needs.s not in (None, chosen.f.s) or not needs.test(chosen.f):
            raise InputError(
                f"This view needs {needs.description}. Choose another, or another view."
            )
    ask.integrand = chosen.f
    return chosen


def _from_catalogue(ask: Ask, needs: Needs) -> Chosen:
    key = _key(ask, needs)
    entry = INTEGRANDS[key]
    arguments = _fixed(entry, needs)
    free = [_setting(key, p.name) for p in entry.parameters if p.name not in arguments]
    shown = free
    if entry is FORMULA:
        arguments["formula"], shown, typeset = ask(free[0]), free[1:], ask.place("typeset")
    with ask.place("halves") if shown[1:] else contextlib.nullcontext():
        arguments |= {one.name: ask(one) for one in shown[:2]}
    with ask.place("shut") if shown[3:] else contextlib.nullcontext():
        arguments |= {one.name: ask(one) for one in shown[2:]}
    try:
        f = entry.make(**arguments)
    except InputError as error:
        ask.pass_over(error, "the default is shown")
        arguments |= {one.name: one.default for one in free if isinstance(one, Typed)}
        f = entry.make(**arguments)
    if entry is FORMULA:
        with typeset:
            ask.typeset(f.formula, _about_the_mean(ask, f))
    return Chosen(f, entry, arguments)


def _key(ask: Ask, needs: Needs) -> str:
    key, fitting = ask.read(replace(_KEY, default=needs.fallback)), _fitting(needs)
    if key not in fitting:
        ask.tell(
            "note",
            f"This view needs {needs.description}, so “{INTEGRANDS[needs.fallback].label}” "
            f"stands in for “{INTEGRANDS[key].label}”.",
        )
        key = needs.fallback
    ask.show(replace(_KEY, options=fitting).widget(key))
    return key


def _fixed(entry: Entry, needs: Needs) -> dict[str, Any]:
    return {"s": needs.s} if needs.s and DIMENSION in entry.parameters else {}


@cache
def _fitting(needs: Needs) -> dict[str, str]:
    def fits(entry: Entry) -> bool:
        f = entry.build(**_fixed(entry, needs))
        in_family = DIMENSION in entry.parameters or not needs.family
        return needs.s in (None, f.s) and in_family and bool(needs.test(f))

    return {key: entry.label for key, entry in INTEGRANDS.items() if fits(entry)}


def _about_the_mean(ask: Ask, f: Integrand) -> str:
    """What a formula's integral seems to be, or else a warning if the given one seems wrong."""
    try:
        found = _glimpse(f)
    except InputError:  # The experiment reports it.
        return ""
    if found is None:
        return "μ is too hard to estimate at a glance." if f.mean is None else ""
    estimate = words.with_margin(found.value, found.margin)
    if f.mean is None:
        return f"Estimated μ: {estimate}"
    if abs(f.mean - found.value) > 8 * found.error + 1e-6 * abs(f.mean) + 1e-12:
        ask.tell(
            "warning",
            f"The mean was given as {f.mean:.8g}, but the formula integrates to about {estimate}. "
            "Check it. If it is right, the points are missing a narrow feature of the formula.",
        )
    return ""


@lru_cache(maxsize=64)
def _glimpse(f: Integrand) -> Estimate | None:
    """None where so few points would mislead."""
    if survey(f, FIRST_SIZE).doubts:
        return None
    return reference_mean(replace(f, mean=None), 1024)


_ARGUMENTS = {p.name: _setting(key, p.name) for key, e in INTEGRANDS.items() for p in e.parameters}
CHOSEN_INTEGRAND = Group(_chosen, _KEY, *_ARGUMENTS.values())
INTEGRAND: Group[Integrand] = Group(lambda ask, needs=_ANY: _chosen(ask, needs).f, CHOSEN_INTEGRAND)

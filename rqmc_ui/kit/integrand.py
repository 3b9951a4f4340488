"""Choosing an integrand from the catalogue, unless one is given in Python."""

import contextlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any

from rqmc_core import InputError, Integrand, catalogue
from rqmc_core.catalogue import DIMENSION, FORMULA, INTEGRANDS, Entry, Parameter
from rqmc_core.diagnostics.survey import FIRST_SIZE, survey
from rqmc_core.experiments.sweep import reference_mean
from rqmc_core.integrands.integrand import checked
from rqmc_core.stats.estimate import Estimate
from rqmc_ui.kit import models, words
from rqmc_ui.kit.ask import Ask, Group
from rqmc_ui.kit.link import PARAMETERS
from rqmc_ui.kit.settings import Choice, Real, Setting, Typed, Whole
from rqmc_ui.kit.widget import Widget


class Menu(Choice):
    """Of integrands. The user's models come first."""

    @property
    def values(self) -> str:
        return f"{super().values}; `model.NAME` for one of your own, or `model` for the first"

    def parse(self, text: str) -> str:
        found = models.current()
        if text in found.integrands or (models.is_model(text) and found.problem):
            return text  # `own_model` reports any problem.
        if text == models.FIRST and found.integrands:
            return next(iter(found.integrands))
        return super().parse(text)

    def widget(self, value: str) -> Widget:
        shown, found = super().widget(value), models.current()
        # A menu whose labels change under it would jump to its first entry.
        return (
            replace(shown, key=f"{shown.key}-{hash(tuple(found.saved.values()))}")
            if found.saved
            else shown
        )

    def offering(self, keys: Iterable[str]) -> "Menu":
        own = models.current().integrands
        labels = {key: own[key].name if key in own else self.options.get(key, key) for key in keys}
        return replace(self, options=labels, headings=_HEADINGS | dict.fromkeys(own, "Your models"))


_HEADINGS = {
    entry.build.__name__: heading for heading, group in catalogue.GROUPS.items() for entry in group
} | {"formula": "Typed in"}
LABELS = {key: entry.label for key, entry in INTEGRANDS.items()}
_KEY = Menu(
    "integrand",
    "Integrand",
    "The function f whose integral is μ. Its formula is at the foot of the page.",
    "sine_product",
    LABELS,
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
    only: tuple[str, ...] = ()
    """If given, the keys of the catalogue's entries that will do."""
    fixed: tuple[tuple[str, Any], ...] = ()
    """Arguments that the view sets itself."""

    def admits(self, f: Integrand) -> bool:
        """For one that is not from the catalogue."""
        return not (self.family or self.only) and self.s in (None, f.s) and bool(self.test(f))


_ANY = Needs()


@dataclass(frozen=True)
class Chosen:
    f: Integrand
    entry: Entry | None = None
    """None for an integrand from Python."""
    arguments: dict[str, Any] = field(default_factory=dict)

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """Those that may be varied, one at a time."""
        every = self.entry.parameters if self.entry else ()
        return tuple(p for p in every if p.name in self.arguments and p.name != "domain")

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
        if not needs.admits(chosen.f):
            raise InputError(
                f"This view needs {needs.description}. Choose another, or another view."
            )
    ask.integrand = chosen.f
    return chosen


def _from_catalogue(ask: Ask, needs: Needs) -> Chosen:
    key = _key(ask, needs)
    if models.is_model(key):
        return Chosen(own_model(ask, "integrand", key))
    entry = INTEGRANDS[key]
    arguments = _fixed(entry, needs)
    free = [_setting(key, p.name) for p in entry.parameters if p.name not in arguments]
    shown = free
    if entry is FORMULA:
        arguments["formula"], typeset = ask(free[0]), ask.place("typeset")
        arguments |= _domain(ask)
        shown = [one for one in free if one.name in ("s", "mean", "bounds")]
    with ask.place("halves") if shown[1:] else contextlib.nullcontext():
        arguments |= {one.name: ask(one) for one in shown[:2]}
    with ask.place("shut") if shown[3:] else contextlib.nullcontext():
        arguments |= {one.name: ask(one) for one in shown[2:]}
    try:
        f = entry.make(**arguments)
    except InputError as error:
        ask.pass_over(error, "the default is shown")
        arguments |= {one.name: one.default for one in free if isinstance(one, Typed)}
        arguments |= {"domain": "cube"} if entry is FORMULA else {}
        f = entry.make(**arguments)
    if entry is FORMULA:
        with typeset:
            ask.typeset(f.formula, _about_the_mean(ask, f))
    return Chosen(f, entry, arguments)


def _domain(ask: Ask) -> dict[str, Any]:
    domain = ask(_setting("formula", "domain"))
    own = [_setting("formula", name) for name in catalogue.OF_DOMAIN[domain]]
    with ask.place("halves") if own[1:] else contextlib.nullcontext():
        arguments = {one.name: ask(one) for one in own[:2]}
    return {"domain": domain} | arguments | {one.name: ask(one) for one in own[2:]}


def own_model(ask: Ask, name: str, key: str) -> Integrand:
    """`name` is that of the setting, under which a script passes the model on."""
    found = models.current()
    if found.problem:
        raise InputError(found.problem)
    ask.data_used[name] = found.timed(key)
    return ask.model(found.timed(key))


def _key(ask: Ask, needs: Needs) -> str:
    key, found = ask.read(replace(_KEY, default=needs.fallback)), models.current()
    fitting = [key] if models.is_model(key) and found.problem else list(_own(found, needs))
    fitting += _fitting(needs)
    if key not in fitting:
        label = LABELS.get(key) or found.integrands[key].name
        instead = f"“{LABELS[needs.fallback]}” stands in for “{label}”"
        ask.tell("note", f"This view needs {needs.description}, so {instead}.")
        key = needs.fallback
    ask.show(_KEY.offering(fitting).widget(key))
    return key


def _fixed(entry: Entry, needs: Needs) -> dict[str, Any]:
    wanted = dict(needs.fixed) | ({"s": needs.s} if needs.s else {})
    return {p.name: wanted[p.name] for p in entry.parameters if p.name in wanted}


@cache
def _fitting(needs: Needs) -> tuple[str, ...]:
    def fits(entry: Entry) -> bool:
        f = entry.build(**_fixed(entry, needs))
        in_family = DIMENSION in entry.parameters or not needs.family
        return needs.s in (None, f.s) and in_family and bool(needs.test(f))

    return needs.only or tuple(key for key, entry in INTEGRANDS.items() if fits(entry))


@lru_cache(maxsize=32)
def _own(found: models.Models, needs: Needs) -> tuple[str, ...]:
    def fits(key: str) -> bool:
        try:
            return needs.admits(found.integrands[key] if needs.test is bool else found.timed(key))
        except InputError:  # Choosing it shows why.
            return True

    return tuple(filter(fits, found.integrands))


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

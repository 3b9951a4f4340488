"""Choosing an integrand from the catalogue."""

import contextlib
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import Any

import streamlit as st

from rqmc_core import InputError, Integrand, checks
from rqmc_core.catalogue import DIMENSION, FORMULA, INTEGRANDS, Choice, Entry, Parameter, Text
from rqmc_core.diagnostics.survey import FIRST_SIZE, survey
from rqmc_core.experiments.sweep import reference_mean
from rqmc_core.stats.estimate import Estimate
from rqmc_ui import notices, settings, words
from rqmc_ui.controls import widgets
from rqmc_ui.controls.needs import ANY, Needs

_LADDER = (1, 2, 3, 5, 10, 20, 40, 80)


@dataclass(frozen=True)
class Chosen:
    entry: Entry
    arguments: dict[str, Any]

    def build(self, **changes: Any) -> Integrand:
        if self.entry is FORMULA and changes:  # What was given holds for one dimension only.
            changes |= {"mean": "", "bounds": ""}
        return self.entry.make(**self.arguments | changes)


def integrand(needs: Needs = ANY) -> Integrand:
    entry = INTEGRANDS[_key(needs)]
    arguments = _fixed(entry, needs)
    free = [parameter for parameter in entry.parameters if parameter.name not in arguments]
    shown = free
    if entry is FORMULA:
        arguments["formula"], shown, typeset = _argument(free[0], entry), free[1:], st.empty()
    for column, parameter in zip(
        st.columns(2 if shown[1:] else 1, gap="xsmall"), shown, strict=False
    ):
        with column:
            arguments[parameter.name] = _argument(parameter, entry)
    if rest := shown[2:]:
        with widgets.drawn_when_open("Its other parameters") if rest[1:] else st.container():
            arguments |= {parameter.name: _argument(parameter, entry) for parameter in rest}
    try:
        f = entry.make(**arguments)
    except InputError as error:
        notices.passed_over(error, "the default is shown")
        arguments |= {p.name: entry.default(p.name) for p in free if isinstance(p, Text)}
        f = entry.make(**arguments)
    if entry is FORMULA:
        with typeset.container(key="typeset"):
            _show_reading(f)
    st.session_state.chosen_integrand = Chosen(entry, arguments)
    return f


def _show_reading(f: Integrand) -> None:
    """How the formula was read, and what its integral seems to be."""
    st.latex(rf"\textstyle {f.formula}")
    try:
        found = _glimpse(f)
    except InputError:  # The experiment reports it.
        return
    if found is None:
        if f.mean is None:
            st.caption("μ is too hard to estimate at a glance.")
        return
    estimate = words.with_margin(found.value, found.margin)
    if f.mean is None:
        st.caption(f"Estimated μ: {estimate}")
    elif abs(f.mean - found.value) > 8 * found.error + 1e-6 * abs(f.mean) + 1e-12:
        notices.post(
            "warning",
            f"The mean was given as {f.mean:.8g}, but the formula integrates to about {estimate}. "
            "Check it. If it is right, the points are missing a narrow feature of the formula.",
        )


@lru_cache(maxsize=64)
def _glimpse(f: Integrand) -> Estimate | None:
    """None where so few points would mislead."""
    if survey(f, FIRST_SIZE).doubts:
        return None
    return reference_mean(replace(f, mean=None), 1024)


def family() -> tuple[Integrand, ...]:
    """The chosen integrand in dimensions up to its own."""
    chosen = st.session_state.chosen_integrand
    s = chosen.arguments["s"]
    smaller = []
    for d in (d for d in _LADDER if d < s):
        with contextlib.suppress(InputError):  # A formula may name a later coordinate.
            smaller.append(chosen.build(s=d))
    return *smaller, chosen.build()


def _key(needs: Needs) -> str:
    fitting = _fitting(needs)
    key = settings.read(
        "integrand", partial(checks.one_of, "It", options=INTEGRANDS), needs.fallback
    )
    if key not in fitting:
        notices.post(
            "note",
            f"This view needs {needs.description}, so “{INTEGRANDS[needs.fallback].label}” "
            f"stands in for “{INTEGRANDS[key].label}”.",
        )
        key = needs.fallback
    draw = partial(
        st.selectbox,
        "Integrand",
        fitting,
        format_func=lambda key: INTEGRANDS[key].label,
        help="The function f whose integral is μ. Its formula is at the foot of the page.",
    )
    clears = (*settings.PARAMETERS, "versus")
    return widgets.show(draw, "integrand", key, widgets.storing("integrand", clears))


def _fixed(entry: Entry, needs: Needs) -> dict[str, Any]:
    return {"s": needs.s} if needs.s and DIMENSION in entry.parameters else {}


@cache
def _fitting(needs: Needs) -> list[str]:
    def fits(entry: Entry) -> bool:
        f = entry.build(**_fixed(entry, needs))
        in_family = DIMENSION in entry.parameters or not needs.family
        return needs.s in (None, f.s) and in_family and bool(needs.test(f))

    return [key for key, entry in INTEGRANDS.items() if fits(entry)]


def _argument(parameter: Parameter, entry: Entry) -> Any:
    text, default = (parameter.name, parameter.label, parameter.help), entry.default(parameter.name)
    if isinstance(parameter, Text):
        return widgets.typed(*text, default)
    if isinstance(parameter, Choice):
        return widgets.choice(*text, parameter.options, default)
    if isinstance(parameter.low, int) and isinstance(parameter.high, int):
        return widgets.whole(*text, parameter.low, parameter.high, default)
    return widgets.real(*text, parameter.low, parameter.high, default)

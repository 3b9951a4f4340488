"""Choosing an integrand from the catalogue."""

from typing import Any

import streamlit as st

from rqmc_core import Integrand, Sampler
from rqmc_core.catalogue import INTEGRANDS, Choice, Number
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_ui import settings
from rqmc_ui.controls import widgets


def integrand() -> Integrand:
    labels = {key: entry.label for key, entry in INTEGRANDS.items()}
    help = "The function f whose integral μ is estimated. Its formula is at the foot of the page."
    clears = (*settings.PARAMETERS, "versus")
    entry = INTEGRANDS[widgets.choice("integrand", "Integrand", help, labels, clears=clears)]
    arguments = {}
    columns = st.columns(len(entry.parameters), gap="xsmall") if entry.parameters else []
    for column, parameter in zip(columns, entry.parameters, strict=True):
        with column:
            arguments[parameter.name] = _argument(parameter, entry.default(parameter.name))
    st.session_state.integrand = entry, arguments
    return entry.build(**arguments)


def rival(f: Integrand, sampler: Sampler) -> tuple[Integrand, Sampler] | None:
    """A second case to show beside the chosen one, differing from it in one respect."""
    entry, arguments = st.session_state.integrand
    toggled = Sampler(sampler.point_set, sampler.randomization, not sampler.baker)
    rivals = {"mc": (f, MONTE_CARLO), "baker": (f, toggled)}
    labels = {"none": "Nothing", "mc": "Monte Carlo"}
    labels["baker"] = "The same without baker" if sampler.baker else "The same with baker"
    for parameter in entry.parameters:
        for key, label in parameter.options.items() if isinstance(parameter, Choice) else ():
            rivals[key] = entry.build(**arguments | {parameter.name: key}), sampler
            labels[key] = f"{parameter.label}: {label}"
    return rivals.get(widgets.choice("versus", "Compare with", "Shown side by side.", labels))


def _argument(parameter: Number | Choice, default: Any) -> Any:
    text = parameter.name, parameter.label, parameter.help
    if isinstance(parameter, Choice):
        return widgets.choice(*text, parameter.options, default)
    if isinstance(parameter.low, int) and isinstance(parameter.high, int):
        return widgets.whole(*text, parameter.low, parameter.high, default)
    return widgets.real(*text, parameter.low, parameter.high, default)

"""A second integrand on the same points as the first: a control, or a denominator."""

from dataclasses import replace
from typing import Any

from rqmc_core import InputError, Integrand
from rqmc_core.catalogue import DIMENSION, FORMULA, INTEGRANDS, Entry
from rqmc_core.integrands.integrand import checked
from rqmc_ui.kit import models
from rqmc_ui.kit.ask import Ask, Group
from rqmc_ui.kit.integrand import LABELS, Chosen, Menu, own_model
from rqmc_ui.kit.settings import Typed

_USUAL = "mean(u)"


def partner(name: str, label: str, help: str) -> Group[Integrand]:
    """It takes the dimension of the first, and any other arguments that the two have in common,
    such as a domain."""
    menu = Menu(name, label, help, "formula", LABELS)
    typed = Typed(f"{name}_formula", f"Formula of the {name}", "On the integrand's domain.", _USUAL)
    known = Typed(f"{name}_mean", "Its exact mean", "Such as 0.5 or pi/4.", "")

    def asked(ask: Ask, first: Chosen) -> Integrand:
        if (given := ask.object(name)) is not None and not isinstance(given, str):
            return checked(given)
        own, s = models.current().integrands, first.f.s
        fitting = [key for key, f in own.items() if f.s == s]
        fitting += [key for key, entry in INTEGRANDS.items() if _has_dimension(entry, s)]
        key = ask.read(replace(menu, default=_usual(first)))
        ask.show(menu.offering(dict.fromkeys([*fitting, key])).widget(key))
        if models.is_model(key):
            return own_model(ask, name, key)
        entry = INTEGRANDS[key]
        names = {parameter.name for parameter in entry.parameters} - {"bounds"}
        arguments: dict[str, Any] = {
            k: v for k, v in (first.arguments | {"s": s}).items() if k in names
        }
        if entry is FORMULA:
            text = ask(typed)
            is_known = text == _USUAL and arguments.get("domain", "cube") == "cube"
            arguments |= {
                "formula": text,
                "mean": ask(replace(known, default="0.5" if is_known else "")),
            }
        try:
            return entry.make(**arguments)
        except InputError as error:
            raise InputError(f"The {name} is wrong. {error}") from None

    return Group(asked, menu, typed, known)


def _usual(first: Chosen) -> str:
    return "geometric_asian_option" if first.entry is INTEGRANDS["asian_option"] else "formula"


def _has_dimension(entry: Entry, s: int) -> bool:
    return DIMENSION in entry.parameters or entry.build().s == s

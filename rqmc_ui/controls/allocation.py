"""The settings of Nakayama and Tuffin's theory, and of the advisor."""

from functools import partial

import streamlit as st

from rqmc_core.experiments.paths import MAX_BUDGET
from rqmc_core.theory.allocation import LAMBDA
from rqmc_ui.controls import widgets
from rqmc_ui.controls.sizes import POWERS

_EXPONENTS = (0.1, 0.2, 0.25, 0.33, 0.4, 0.5, 0.6, 0.67, 0.75, 0.8, 0.9)
_MOST_PATHS = 5


def typed_rate() -> float | None:
    """α*, or None if it is to be estimated."""
    help = "The rate at which one replicate's standard deviation falls: σₘ ≈ m^(−α*)."
    labels = {"integrand": "Estimated", "typed": "Typed"}
    if widgets.choice("alpha_from", "Rate α*", help, labels, widget=widgets.buttons) != "typed":
        return None
    return widgets.real("alpha", "α*", "Monte Carlo has 0.5.", 0.1, 10.0, 1.5)


def moment_order() -> float:
    help = "Corollary 4 and Lyapounov's ratio use the moment of order 2 + b."
    return widgets.real("b", "Moment b", help, 0.1, 20.0, 2.0)


def slack() -> float:
    help = "Corollary 2 holds for any λ above 0. The paper's figures use 0.01."
    return widgets.real("lambda", "λ", help, 0.001, 0.99, LAMBDA)


def condition_orders() -> tuple[float, float]:
    """(t, b)."""
    help = "Lindeberg's ratio is the share of the variance in errors beyond t·√r·σₘ."
    left, right = st.columns(2, gap="xsmall")
    with left:
        t = widgets.real("t", "Cut-off t", help, 0.01, 10.0, 0.5)
    with right:
        return t, moment_order()


def exponents(default: tuple[float, ...]) -> tuple[float, ...]:
    help = "A path for each: m = nᶜ, and r takes the rest of the budget n."
    parse = partial(widgets.parse_real, low=0.05, high=0.95)
    return widgets.several("c", "Exponents c", help, parse, _EXPONENTS, default, _MOST_PATHS)


def map_paths() -> tuple[float, ...]:
    """The paths to draw on a map, if they are wanted in place of equal budgets."""
    help = "Lines of equal cost n = m·r, or the paths m = nᶜ of the allocation page."
    labels = {"budgets": "Budgets", "paths": "Paths"}
    wanted = widgets.choice("lines", "Lines on the map", help, labels, widget=widgets.buttons)
    return exponents((0.5, 0.67, 0.8)) if wanted == "paths" else ()


def fixed_count(name: str = "fixed") -> int:
    help = "The randomizations behind one estimate, however large m is."
    return widgets.ladder(name, "Fixed r", help, (2, 3, 5, 10, 20, 30, 100, 300, 1000), 10)


def budget(default: int) -> int:
    steps = [n for n in POWERS if 64 <= n <= MAX_BUDGET]
    return widgets.ladder("budget", "Budget n", "Evaluations of f: n = m·r.", steps, default)


def tolerance() -> float:
    help = "How far below nominal the coverage may be. Half as much takes four times as long."
    return widgets.real("tolerance", "Tolerance, points", help, 0.5, 20.0, 2.0) / 100

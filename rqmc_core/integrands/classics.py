"""The field's usual test integrands: Genz's six families, and Keister's."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.integrands.formulas.formula import formula
from rqmc_core.integrands.integrand import Integrand

_MAX_DIMENSION = 200
_GOLDEN = (math.sqrt(5) - 1) / 2
_W = f"(0.2 + 0.6*mod({{j}}*{_GOLDEN!r}, 1))"  # Spread over the middle, at no round number.


class _Family(NamedTuple):
    label: str
    total: float
    """a·s at difficulty 1."""
    text: str
    latex: str


FAMILIES = {
    "oscillatory": _Family(
        "Oscillatory",
        9.0,
        "cos(2*pi*{w1} + {a}*sum(u))",
        r"\cos\bigl(2\pi w_1 + a \sum_j u_j\bigr)",
    ),
    "product_peak": _Family(
        "Product peak",
        7.25,
        "1/prod(1 + ({a}*(u - {w}))^2)",
        r"\prod_j \frac{1}{1 + a^2 (u_j - w_j)^2}",
    ),
    "corner_peak": _Family(
        "Corner peak",
        1.85,
        "exp(-(s + 1)*log(1 + {a}*sum(u)))",
        r"\bigl(1 + a \sum_j u_j\bigr)^{-s-1}",
    ),
    "gaussian": _Family(
        "Gaussian",
        7.03,
        "exp(-sum(({a}*(u - {w}))^2))",
        r"\exp\bigl(-a^2 \sum_j (u_j - w_j)^2\bigr)",
    ),
    "continuous": _Family(
        "Continuous", 20.4, "exp(-{a}*sum(abs(u - {w})))", r"\exp\bigl(-a \sum_j |u_j - w_j|\bigr)"
    ),
    "discontinuous": _Family(
        "Discontinuous",
        4.3,
        "(u1 <= {w1})*{second}*exp({a}*sum(u))",
        r"\mathbf{1}[u_1 \le w_1,\ u_2 \le w_2]\, \exp\bigl(a \sum_j u_j\bigr)",
    ),
}


def genz(family: str = "oscillatory", s: int = 4, difficulty: float = 1.0) -> Integrand:
    """One of Genz's (1984) families, with its exact mean.

    Every coordinate has the same steepness a, in proportion to `difficulty`/s, and its own fixed
    offset w_j. The product peak is scaled to a height of 1.
    """
    chosen = FAMILIES[checks.one_of("The family", family, FAMILIES)]
    s = checks.dimension(s, _MAX_DIMENSION)
    a = checks.real("The difficulty", difficulty, above=0.001, below=20) * chosen.total / s
    w = 0.2 + 0.6 * (np.arange(1, s + 1) * _GOLDEN % 1)
    second = f"(u2 <= {_W.format(j=2)})" if s > 1 else "1"
    text = chosen.text.format(a=repr(a), w=_W.format(j="j"), w1=_W.format(j=1), second=second)
    bounds = {"oscillatory": (-1.0, 1.0), "discontinuous": (0.0, math.exp(a * s))}
    return replace(
        formula(text, s),
        mean=float(_mean(family, a, w)),
        name=f"Genz, {chosen.label.lower()}",
        formula=rf"{chosen.latex},\quad a = {a:.4g}",
        bounds=bounds.get(family, (0.0, 1.0)),
        moments=math.inf,
        recipe="",
    )


def _mean(family: str, a: float, w: Floats) -> float:
    s = len(w)
    if family == "oscillatory":
        return math.cos(2 * math.pi * w[0] + a * s / 2) * (math.sin(a / 2) / (a / 2)) ** s
    if family == "corner_peak":
        return 1 / (1 + a * np.arange(1, s + 1)).prod()
    if family == "discontinuous":
        return (np.expm1(a * np.where(np.arange(s) < 2, w, 1)) / a).prod()
    # The rest are products of a peak, whose integral from its top to a distance d is this of a·d.
    halves: dict[str, Callable[[Floats], Floats]] = {
        "product_peak": np.arctan,
        "gaussian": lambda x: math.sqrt(math.pi) / 2 * special.erf(x),
        "continuous": lambda x: -np.expm1(-x),
    }
    return ((halves[family](a * w) + halves[family](a * (1 - w))) / a).prod()


def keister(s: int = 3) -> Integrand:
    """π^(s/2)·cos(‖Z‖/√2), for s normals Z: Keister's (1996) integral of cos‖x‖·exp(−‖x‖²)."""
    s = checks.dimension(s, _MAX_DIMENSION)
    height = math.pi ** (s / 2)
    return replace(
        formula("pi^(s/2)*cos(sqrt(sum(norm_ppf(u)^2)/2))", s),
        mean=height * float(special.hyp1f1(s / 2, 0.5, -0.25)),
        name="Keister's integrand",
        bounds=(-height, height),
        variation=math.inf,
        moments=math.inf,
        recipe="",
    )

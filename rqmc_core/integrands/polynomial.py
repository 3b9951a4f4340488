"""Sums and products of polynomials in one coordinate each."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.polynomial import Polynomial

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.compiled.intrinsics import multiply_add
from rqmc_core.compiled.jit import TILE, inlined
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction
from rqmc_core.number_lists import parse_weights
from rqmc_core.theory.polynomials import bernoulli_coefficients, turning_points

MAX_DEGREE = 12
MIXES = {"one": "One B₁", "most": "One B₂"}

Term = Sequence[Fraction | int]
"""Exact coefficients, constant term first."""


def bernoulli(degree: int = 1) -> Integrand:
    """The Bernoulli polynomial B_k(u). On a shifted lattice its error is exactly B_k(U)/m^k."""
    k = _degree(degree)
    return _sum([bernoulli_coefficients(k)], f"Bernoulli polynomial, degree {k}", f"B_{{{k}}}(u)")


def bernoulli_sum(
    s: int = 10, degree: int = 1, coefficients: str | Sequence[float] = "1"
) -> Integrand:
    """Σ a_j·B_k(u_j), Examples 14 to 16 of L'Ecuyer, Munger and Tuffin (2010).

    The a_j are a list, or a rule such as "1", "j^2" or "2^-j".
    """
    s, k = checks.dimension(s), _degree(degree)
    given = parse_weights(coefficients, s) if isinstance(coefficients, str) else coefficients
    weights = checks.finite_array("The list of coefficients", given).ravel()[:s]
    if len(weights) < s or np.abs(weights).max() > 1e60:
        raise InputError(
            f"The coefficients cannot be {checks.shown(coefficients)} for s = {s}. "
            "Give one for each dimension, none larger than 10⁶⁰."
        )
    weights = np.where(np.abs(weights) < 1e-60, 0, weights)  # Their moments would underflow.
    terms = [[Fraction(a) * c for c in bernoulli_coefficients(k)] for a in weights.tolist()]
    return _sum(terms, f"Sum of B{_low(k)}", rf"\sum_{{j=1}}^{{s}} a_j B_{{{k}}}(u_j)")


def mixed_bernoulli(s: int = 10, mix: str = "one") -> Integrand:
    """Their Example 17: B₁ of the first coordinate ("one") or of all but the last ("most"), plus
    B₂ of the others."""
    s, mix = checks.dimension(s), checks.one_of("The mix", mix, MIXES)
    linear, last = (1, "1") if mix == "one" else (s - 1, "s-1")
    terms = [bernoulli_coefficients(1 if j < linear else 2) for j in range(s)]
    formula = rf"\sum_{{j \le {last}}} B_1(u_j) + \sum_{{j > {last}}} B_2(u_j)"
    return _sum(terms, f"Mixed sum, {MIXES[mix].replace('One', 'one')}", formula)


def bernoulli_product(s: int = 2, degree: int = 1) -> Integrand:
    """Π B_k(u_j), their Examples 4 and 19 to 21."""
    s, k = checks.dimension(s, 128), _degree(degree)
    formula = rf"\prod_{{j=1}}^{{s}} B_{{{k}}}(u_j)"
    return _product([bernoulli_coefficients(k)] * s, f"Product of B{_low(k)}", formula)


def square() -> Integrand:
    """u², their Example 7: smooth but not periodic."""
    return _sum([[0, 0, 1]], "Square", "u^2")


def periodic_cubic() -> Integrand:
    """u³ + u² − 2u, their Example 9: periodic, though its derivative is not."""
    return _sum([[0, -2, 1, 1]], "Periodic cubic", "u^3 + u^2 - 2u")


def table_mountain() -> Integrand:
    """5u₁ + 3u₂ − 4, their Example 13, named for the density of its lattice error."""
    return _sum([[-4, 5], [0, 3]], "Linear sum", "5u_1 + 3u_2 - 4")


def twisted_square() -> Integrand:
    """u₁²(u₂ − 1) + 1/6, their Example 5."""
    return _product(
        [[0, 0, 1], [-1, 1]], "Twisted square", r"u_1^2 (u_2 - 1) + \tfrac16", Fraction(1, 6)
    )


def periodic_bump() -> Integrand:
    """u₁u₂(u₁ − 1)(u₂ − 1), their Example 6 corrected so that it is periodic."""
    return _product([[0, -1, 1]] * 2, "Periodic bump", "u_1 u_2 (u_1 - 1)(u_2 - 1)")


def _degree(degree: int) -> int:
    return checks.whole("The degree", degree, 1, MAX_DEGREE)


def _low(k: int) -> str:
    return str(k).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


class _Terms:
    def __init__(self, terms: Sequence[Term]) -> None:
        length = max(map(len, terms))
        table = np.array([[*term, *[0] * (length - len(term))] for term in terms], dtype=float)
        self.parameters = tuple(table.ravel().tolist())
        self.means = [sum(Fraction(c, n + 1) for n, c in enumerate(term)) for term in terms]
        self.extremes = [p(turning_points(p)) for p in map(Polynomial, table)]
        self.variations = [float(np.abs(np.diff(values)).sum()) for values in self.extremes]


def _sum(given: Sequence[Term], name: str, formula: str) -> Integrand:
    terms = _Terms(given)
    return Integrand(
        TileFunction(_add_polynomials, terms.parameters, work_rows=1),
        s=len(given),
        mean=float(sum(terms.means)),
        name=name,
        formula=formula,
        bounds=(sum(map(min, terms.extremes)), sum(map(max, terms.extremes))),
        variation=sum(terms.variations),
        moments=math.inf,
    )


def _product(given: Sequence[Term], name: str, formula: str, plus: Fraction | int = 0) -> Integrand:
    terms, reach = _Terms(given), np.ones(1)
    for values in terms.extremes:
        reach = np.sort(np.outer(reach, values), axis=None)[[0, -1]]
    at_one = np.abs([values[-1] for values in terms.extremes])
    return Integrand(
        TileFunction(_multiply_polynomials, (*terms.parameters, float(plus)), work_rows=1),
        s=len(given),
        mean=float(math.prod(terms.means) + plus),
        name=name,
        formula=formula,
        bounds=(reach[0] + float(plus), reach[1] + float(plus)),
        variation=float(np.prod(at_one + terms.variations) - np.prod(at_one)),
        moments=math.inf,
    )


@inlined
def _horner(coefficients: Floats, u: Floats, result: Floats) -> None:
    leading, following = coefficients[-1], coefficients[-2]
    for t in range(TILE):
        result[t] = multiply_add(leading, u[t], following)
    for k in range(len(coefficients) - 3, -1, -1):
        coefficient = coefficients[k]
        for t in range(TILE):
            result[t] = multiply_add(result[t], u[t], coefficient)


@integrand_kernel
def _add_polynomials(tile: Floats, coefficients: Floats, work: Floats, values: Floats) -> None:
    length, term = len(coefficients) // len(tile), work[0]
    _horner(coefficients[:length], tile[0], values)
    for j in range(1, len(tile)):
        _horner(coefficients[j * length : (j + 1) * length], tile[j], term)
        for t in range(TILE):
            values[t] += term[t]


@integrand_kernel
def _multiply_polynomials(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    length, factor, plus = (len(parameters) - 1) // len(tile), work[0], parameters[-1]
    _horner(parameters[:length], tile[0], values)
    for j in range(1, len(tile)):
        _horner(parameters[j * length : (j + 1) * length], tile[j], factor)
        for t in range(TILE):
            values[t] *= factor[t]
    for t in range(TILE):
        values[t] += plus

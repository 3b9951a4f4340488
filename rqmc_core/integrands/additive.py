"""Smooth sums of one-dimensional functions, whose lattice error has a known limit law."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.polynomial import Polynomial

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.compiled.elementary import exp
from rqmc_core.compiled.intrinsics import multiply_add
from rqmc_core.compiled.jit import TILE
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction
from rqmc_core.polynomials import bernoulli_coefficients, turning_points

MAX_DEGREE = 12


def bernoulli(degree: int = 1) -> Integrand:
    """The Bernoulli polynomial B_k(u). On a shifted lattice its error is exactly B_k(U)/m^k."""
    k = checks.whole("The degree", degree, 1, MAX_DEGREE)
    return _polynomial_sum(
        [bernoulli_coefficients(k)], f"Bernoulli polynomial, degree {k}", f"B_{{{k}}}(u)"
    )


def square() -> Integrand:
    """u², Example 7 of L'Ecuyer, Munger and Tuffin (2010): smooth but not periodic."""
    return _polynomial_sum([[0, 0, 1]], "Square", "u^2")


def periodic_cubic() -> Integrand:
    """u³ + u² − 2u, their Example 9: periodic, though its derivative is not."""
    return _polynomial_sum([[0, -2, 1, 1]], "Periodic cubic", "u^3 + u^2 - 2u")


def table_mountain() -> Integrand:
    """5u₁ + 3u₂ − 4, their Example 13, named for the density of its lattice error."""
    return _polynomial_sum([[-4, 5], [0, 3]], "Linear sum", "5u_1 + 3u_2 - 4")


def sum_ueu(s: int = 8) -> Integrand:
    """Σ u_j·exp(u_j) − s, from L'Ecuyer, Nakayama, Owen and Tuffin (2023)."""
    s = checks.dimension(s)
    return Integrand(
        TileFunction(_sum_ueu),
        s,
        mean=0.0,
        name="Sum of u·exp(u)",
        formula=r"\sum_{j=1}^{s} u_j e^{u_j} - s",
        bounds=(-s, s * (math.e - 1)),
        variation=s * math.e,
        moments=math.inf,
        # The k-th derivative is (u + k)·exp(u).
        jumps=(tuple((1 + k) * math.e - k for k in range(4)),) * s,
    )


def _polynomial_sum(
    terms: Sequence[Sequence[Fraction | int]], name: str, formula: str
) -> Integrand:
    """Σ_j p_j(u_j), from exact coefficients of equal length, constant term first."""
    polynomials = [Polynomial(np.array(term, dtype=float)) for term in terms]
    extremes = [p(turning_points(p)) for p in polynomials]
    return Integrand(
        TileFunction(_polynomials, tuple(float(c) for term in terms for c in term), work_rows=1),
        s=len(terms),
        mean=float(sum(Fraction(c, n + 1) for term in terms for n, c in enumerate(term))),
        name=name,
        formula=formula,
        bounds=(sum(map(min, extremes)), sum(map(max, extremes))),
        variation=float(sum(np.abs(np.diff(values)).sum() for values in extremes)),
        moments=math.inf,
        jumps=tuple(map(_jumps, terms)),
    )


def _jumps(term: Sequence[Fraction | int]) -> tuple[float, ...]:
    return tuple(
        float(sum(c * math.perm(n, k) for n, c in enumerate(term) if n > k))
        for k in range(len(term) - 1)
    )


@integrand_kernel
def _polynomials(tile: Floats, coefficients: Floats, work: Floats, values: Floats) -> None:
    length, term = len(coefficients) // len(tile), work[0]
    for t in range(TILE):
        values[t] = 0.0
    for j in range(len(tile)):
        leading = coefficients[j * length + length - 1]
        for t in range(TILE):
            term[t] = leading
        for k in range(length - 2, -1, -1):
            coefficient = coefficients[j * length + k]
            for t in range(TILE):
                term[t] = multiply_add(term[t], tile[j, t], coefficient)
        for t in range(TILE):
            values[t] += term[t]


@integrand_kernel
def _sum_ueu(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = 0.0
    for j in range(len(tile)):
        for t in range(TILE):
            values[t] += multiply_add(tile[j, t], exp(tile[j, t]), -1.0)

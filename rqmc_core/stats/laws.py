"""The limit laws of the error of a shifted lattice (L'Ecuyer, Munger and Tuffin, 2010, §4–5)."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from rqmc_core.arrays import Floats
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.polynomials import bernoulli_coefficients, turning_points
from rqmc_core.sampling.sampler import Sampler

_GRID = 2049
_MOST_KNOTS = 256


@dataclass(frozen=True, eq=False)
class LimitLaw:
    """The law that the error approaches as m grows, scaled to one m and tabulated."""

    name: str
    order: int
    """The error is of order m^-order."""
    errors: Floats
    probabilities: Floats

    def cdf(self, error: Floats) -> Floats:
        return np.interp(error, self.errors, self.probabilities)

    def quantile(self, probability: Floats) -> Floats:
        return np.interp(probability, self.probabilities, self.errors)


def limit_law(f: Integrand, sampler: Sampler, m: int) -> LimitLaw | None:
    """The law that the Euler–Maclaurin expansion gives for a smooth additive f, if there is one.

    Coordinate j adds jump·B_k(U_j)/(k!·m^k) to the error, for the lowest k at which the
    (k − 1)-th derivative jumps across the boundary. The lowest k of all dominates.
    """
    shifted = sampler.randomization in ("shift", "digital_shift")
    if f.jumps is None or not shifted or not sampler.point_set.has_grid_projections(m, f.s):
        return None
    if sampler.baker and m % 2:
        return None
    # For even m the fold makes two mirrored grids of m/2 points, whose odd orders cancel.
    stride = 2 if sampler.baker else 1
    for k in range(stride, max(map(len, f.jumps)) + 1, stride):
        scale = (stride / m) ** k / math.factorial(k)
        weights = [jumps[k - 1] for jumps in f.jumps if len(jumps) >= k and jumps[k - 1]]
        if len(weights) == 1:
            name = {1: "uniform", 2: "square-root"}.get(k, f"Bernoulli degree-{k}")
            return LimitLaw(name, k, *_polynomial_law(k, weights[0] * scale))
        if weights:
            return _spline_law(weights, scale) if k == 1 else None
    return None


def _polynomial_law(degree: int, weight: float) -> tuple[Floats, Floats]:
    """Values of weight·B_k(U) and the cdf at each: the length of the u that fall below it."""
    p = Polynomial(np.array(bernoulli_coefficients(degree), dtype=float))
    pieces = [np.linspace(a, b, _GRID) for a, b in pairwise(turning_points(p))]
    values = np.unique([weight * p(u) for u in pieces])
    lengths = (np.interp(values, np.sort(weight * p(u)), u - u[0]) for u in pieces)
    return values, sum(lengths, np.zeros(len(values)))


def _spline_law(weights: Sequence[float], scale: float) -> LimitLaw | None:
    widths = [abs(weight) for weight in weights]
    if math.prod(count + 1 for count in Counter(widths).values()) > _MOST_KNOTS:
        return None
    reach = min(sum(widths) / 2, 2.5 * math.hypot(*widths))  # At most 8.7 standard deviations.
    points = np.linspace(-reach, reach, _GRID // 2 + 1)
    cdf = _uniform_sum_cdf(widths)
    return LimitLaw("spline", 1, scale * points, np.array([cdf(w) for w in points]))


def _uniform_sum_cdf(widths: Sequence[float]) -> Callable[[float], float]:
    """Proposition 5 for Σ b_j (U_j − 1/2), in integers, since its alternating sum cancels."""
    unit = Fraction(max(widths)) / 2**53
    steps = [max(1, round(Fraction(width) / unit)) for width in widths]
    signs = Counter({0: 1})
    for step in steps:
        signs.subtract({knot + step: sign for knot, sign in signs.items()})
    volume = math.factorial(len(steps)) * math.prod(steps)

    def cdf(w: float) -> float:
        x = round(Fraction(w) / unit) + sum(steps) // 2
        return sum(sign * (x - k) ** len(steps) for k, sign in signs.items() if k < x) / volume

    return cdf

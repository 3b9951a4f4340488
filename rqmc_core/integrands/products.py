"""Products of one-dimensional functions.

For f = Π g(u_j) the Hardy–Krause variation is (|g(1)| + V)^s − |g(1)|^s, with V that of g.
"""

import math

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.compiled.elementary import sin_pi
from rqmc_core.compiled.intrinsics import multiply_add
from rqmc_core.compiled.jit import TILE
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction

_MAX_DIMENSION = 300  # Beyond it the variation overflows a float.


def sine_product(s: int = 2) -> Integrand:
    """Π (π/2)·sin(π u_j), the smooth periodic example of Tuffin (2004, §4)."""
    s = checks.dimension(s, _MAX_DIMENSION)
    return Integrand(
        TileFunction(_sine_product),
        s,
        mean=1.0,
        name="Sine product",
        formula=r"\prod_{j=1}^{s} \tfrac{\pi}{2} \sin(\pi u_j)",
        bounds=(0, (math.pi / 2) ** s),
        variation=math.pi**s,
        moments=math.inf,
    )


def centered_product(s: int = 10) -> Integrand:
    """Π 12(u_j − 1/2)², from Tuffin (2004, §5): nearly all its mass is in the corners."""
    s = checks.dimension(s, _MAX_DIMENSION)
    return Integrand(
        TileFunction(_centered_product),
        s,
        mean=1.0,
        name="Centred product",
        formula=r"\prod_{j=1}^{s} 12 \left(u_j - \tfrac12\right)^2",
        bounds=(0, 3.0**s),
        variation=9.0**s - 3.0**s,
        moments=math.inf,
    )


def mc2(s: int = 8) -> Integrand:
    """Π (s − u_j)/(s − 1/2) − 1, from L'Ecuyer, Nakayama, Owen and Tuffin (2023)."""
    s = checks.dimension(s)
    lowest, highest = ((s - 1) / (s - 0.5)) ** s, (s / (s - 0.5)) ** s
    return Integrand(
        TileFunction(_mc2),
        s,
        mean=0.0,
        name="Nearly linear product",
        formula=r"\prod_{j=1}^{s} \frac{s - u_j}{s - 1/2} - 1",
        bounds=(lowest - 1, highest - 1),
        variation=highest - lowest,
        moments=math.inf,
    )


@integrand_kernel
def _sine_product(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = 1.0
    for j in range(len(tile)):
        for t in range(TILE):
            values[t] *= math.pi / 2 * sin_pi(tile[j, t])


@integrand_kernel
def _centered_product(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = 1.0
    for j in range(len(tile)):
        for t in range(TILE):
            centred = tile[j, t] - 0.5
            values[t] *= 12 * centred * centred


@integrand_kernel
def _mc2(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    # Carrying the product less 1 keeps the digits that subtracting 1 at the end would cancel.
    slope = 1 / (len(tile) - 0.5)
    for t in range(TILE):
        values[t] = 0.0
    for j in range(len(tile)):
        for t in range(TILE):
            excess = (0.5 - tile[j, t]) * slope
            values[t] += multiply_add(values[t], excess, excess)

"""Integrands with a jump or a kink."""

import math

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.compiled.jit import TILE
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction


def step(a: float = 0.3) -> Integrand:
    """1 if u ≥ a, Example 11 of L'Ecuyer, Munger and Tuffin (2010)."""
    a = checks.real("The position a of the step", a, above=0, below=1)
    return Integrand(
        TileFunction(_step, (a,)),
        s=1,
        mean=1 - a,
        name=f"Step at {a:g}",
        formula=rf"\mathbf{{1}}[u \ge {a:g}]",
        bounds=(0, 1),
        variation=1.0,
        moments=math.inf,
    )


def below_diagonal() -> Integrand:
    """1 if u₁ < u₂, on which shifted Hammersley points converge at Monte Carlo's rate
    (Tuffin, 2004, §4)."""
    return Integrand(
        TileFunction(_below_diagonal),
        s=2,
        mean=0.5,
        name="Triangle",
        formula=r"\mathbf{1}[u_1 < u_2]",
        bounds=(0, 1),
        variation=math.inf,
        moments=math.inf,
    )


def capped_sum() -> Integrand:
    """min(u₁ + u₂ + u₃, 1): continuous, yet of infinite variation (Tuffin, 2004, §2.2)."""
    return Integrand(
        TileFunction(_capped_sum),
        s=3,
        mean=23 / 24,
        name="Capped sum",
        formula=r"\min(u_1 + u_2 + u_3,\ 1)",
        bounds=(0, 1),
        variation=math.inf,
        moments=math.inf,
    )


@integrand_kernel
def _step(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    a = parameters[0]
    for t in range(TILE):
        values[t] = tile[0, t] >= a


@integrand_kernel
def _below_diagonal(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = tile[0, t] < tile[1, t]


@integrand_kernel
def _capped_sum(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = min(tile[0, t] + tile[1, t] + tile[2, t], 1.0)

"""Integrands made of exponentials and logarithms."""

import math

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.compiled.elementary import centred_u_exp_u, log
from rqmc_core.compiled.jit import TILE
from rqmc_core.compiled.random import EDGE
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction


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
    )


def exponential_quantile() -> Integrand:
    """−log(1 − u): unbounded, as in Example 12 of L'Ecuyer, Munger and Tuffin (2010)."""
    return Integrand(
        TileFunction(_exponential_quantile),
        s=1,
        mean=1.0,
        name="Exponential quantile",
        formula=r"-\log(1 - u)",
        bounds=(0, math.inf),
        variation=math.inf,
        moments=math.inf,
    )


@integrand_kernel
def _sum_ueu(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = centred_u_exp_u(tile[0, t])
    for j in range(1, len(tile)):
        for t in range(TILE):
            values[t] += centred_u_exp_u(tile[j, t])


@integrand_kernel
def _exponential_quantile(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = -log(max(1 - tile[0, t], EDGE))

"""Integrands with a jump or a kink."""

import math
from collections.abc import Sequence
from dataclasses import replace

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.compiled.jit import TILE
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction
from rqmc_core.number_lists import parse_numbers


def step(a: float = 0.3) -> Integrand:
    """1 if u ≥ a, Example 11 of L'Ecuyer, Munger and Tuffin (2010)."""
    a = checks.real("The position a of the step", a, above=0, below=1)
    return replace(staircase([a]), name=f"Step at {a:g}", formula=rf"\mathbf{{1}}[u \ge {a:g}]")


def staircase(positions: str | Sequence[float] = "0.23, 0.45, 0.9") -> Integrand:
    """How many of the positions u has reached: the same example with several jumps."""
    name = "The positions of the steps"
    given = parse_numbers(name, positions, "0.2, 0.45") if isinstance(positions, str) else positions
    places = checks.finite_array(name, given).ravel().tolist()
    if not 1 <= len(places) <= 32 or not 0 < min(places) <= max(places) < 1:
        raise InputError(
            f"{name} cannot be {checks.shown(positions)}. Give up to 32, between 0 and 1."
        )
    return Integrand(
        TileFunction(_steps, tuple(places)),
        s=1,
        mean=math.fsum(1 - a for a in places),
        name="Staircase",
        formula=r"\sum_k \mathbf{1}[u \ge a_k]",
        bounds=(0, len(places)),
        variation=float(len(places)),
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
def _steps(tile: Floats, positions: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = 0.0
    for a in positions:
        for t in range(TILE):
            values[t] += tile[0, t] >= a


@integrand_kernel
def _below_diagonal(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = tile[0, t] < tile[1, t]


@integrand_kernel
def _capped_sum(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for t in range(TILE):
        values[t] = min(tile[0, t] + tile[1, t] + tile[2, t], 1.0)

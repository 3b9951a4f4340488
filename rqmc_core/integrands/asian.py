"""The Asian option of L'Ecuyer, Munger and Tuffin (2010, §7)."""

import math
from collections import deque

import numpy as np

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.compiled import normal
from rqmc_core.compiled.elementary import exp
from rqmc_core.compiled.intrinsics import multiply_add
from rqmc_core.compiled.jit import TILE, inlined
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction

PATHS = {"cholesky": "Cholesky", "pca": "PCA", "bridge": "Bridge"}

_MAX_DATES = 1024
_GROUP = 4  # The dense product takes this many rows and columns at a time, in registers.


def asian_option(
    s: int = 20,
    path: str = "cholesky",
    *,
    spot: float = 100.0,
    strike: float = 100.0,
    maturity: float = 1.0,
    rate: float = 0.05,
    volatility: float = 0.5,
) -> Integrand:
    """The discounted payoff of a call on the average of s equally spaced prices.

    `path` is how the normals Φ⁻¹(u_j) make the Brownian path: step by step ("cholesky"), by
    principal components ("pca"), or end point first, then midpoints ("bridge"). The price is
    the same for all three, and has no closed form.
    """
    s, path = checks.dimension(s, _MAX_DATES), checks.one_of("The path", path, PATHS)
    spot = checks.real("The spot price", spot, above=0, below=1e12)
    strike = checks.real("The strike", strike, above=0, below=1e12)
    maturity = checks.real("The maturity", maturity, above=0, below=100)
    rate = checks.real("The interest rate", rate, above=-1, below=1)
    volatility = checks.real("The volatility", volatility, above=0, below=10)

    discount, step = math.exp(-rate * maturity), maturity / s
    # Each date's price is discounted and divided by s inside its exponential.
    drift = math.log(discount * spot / s) + (rate - volatility**2 / 2) * step * np.arange(1, s + 1)
    head, deviation = (discount * strike, *drift.tolist()), volatility * math.sqrt(step)
    if path == "pca":
        size = -(-s // _GROUP) * _GROUP
        factor = np.pad(deviation * _principal_components(s), (0, size - s))
        function = TileFunction(_by_matrix, (*head, *factor.ravel().tolist()), size + _GROUP)
    else:
        steps = _forward_steps(s) if path == "cholesky" else _bridge_steps(s)
        steps[:, -1] *= deviation
        function = TileFunction(_by_steps, (*head, *steps.ravel().tolist()), s + 1)
    return Integrand(
        function,
        s,
        name=f"Asian option, {PATHS[path]}",
        formula=r"e^{-\rho T} \max\Bigl(\tfrac1s \sum_{j=1}^{s} S_0\, "
        r"e^{(\rho - \nu^2/2)\,t_j + \nu B(t_j)} - K,\ 0\Bigr),\quad B = A\,\Phi^{-1}(u)",
        bounds=(0, math.inf),
        variation=math.inf,
        moments=math.inf,
    )


def _principal_components(s: int) -> Floats:
    """A with A·Aᵀ = (min(i, j)), columns by decreasing variance, from the known eigenvectors."""
    angles = (2 * np.arange(1, s + 1) - 1) * math.pi / (2 * s + 1)
    return np.sin(np.outer(np.arange(1, s + 1), angles)) / (
        math.sqrt(2 * s + 1) * np.sin(angles / 2)
    )


def _forward_steps(s: int) -> Floats:
    """Rows (date, left, right, weight of left, weight of right, deviation), for unit steps."""
    return np.array([(j + 1, j, 0, 1, 0, 1) for j in range(s)], dtype=float)


def _bridge_steps(s: int) -> Floats:
    """The same rows for the last date, then for the midpoint of each gap, widest gaps first."""
    steps: list[tuple[float, ...]] = [(s, 0, 0, 0, 0, math.sqrt(s))]
    gaps = deque([(0, s)])
    while gaps:
        left, right = gaps.popleft()
        if right - left > 1:
            date = (left + right) // 2
            share = (date - left) / (right - left)
            steps.append((date, left, right, 1 - share, share, math.sqrt(share * (right - date))))
            gaps += [(left, date), (date, right)]
    return np.array(steps)


@inlined
def _add_price(drift: float, motion: Floats, total: Floats) -> None:
    for t in range(TILE):
        total[t] += exp(min(max(drift + motion[t], -708.0), 708.0))


@inlined
def _pay(strike: float, values: Floats) -> None:
    for t in range(TILE):
        values[t] = max(values[t] - strike, 0.0)


@integrand_kernel
def _by_steps(tile: Floats, parameters: Floats, path: Floats, values: Floats) -> None:
    s = len(tile)
    for t in range(TILE):
        path[0, t] = values[t] = 0.0
    for j in range(s):
        step = parameters[1 + s + 6 * j :]
        date, from_left, from_right, deviation = int(step[0]), step[3], step[4], step[5]
        motion, left, right = path[date], path[int(step[1])], path[int(step[2])]
        normal.quantiles(tile[j], motion)
        for t in range(TILE):
            motion[t] = from_left * left[t] + from_right * right[t] + deviation * motion[t]
        _add_price(parameters[date], motion, values)
    _pay(parameters[0], values)


@inlined
def _four(row: Floats) -> tuple[float, float, float, float]:
    return row[0], row[1], row[2], row[3]


@inlined
def _add_dot(total: float, a: tuple[float, ...], z: tuple[float, ...]) -> float:
    total = multiply_add(a[1], z[1], multiply_add(a[0], z[0], total))
    return multiply_add(a[3], z[3], multiply_add(a[2], z[2], total))


@integrand_kernel
def _by_matrix(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    s, size = len(tile), len(work) - _GROUP
    for j in range(s):
        normal.quantiles(tile[j], work[j])
    for t in range(TILE):
        values[t] = 0.0
    motion = work[size:].reshape(-1)
    for i in range(0, size, _GROUP):
        for t in range(_GROUP * TILE):
            motion[t] = 0.0
        for j in range(0, size, _GROUP):
            corner, normals = parameters[1 + s + i * size + j :], work[j:].reshape(-1)
            a, b = _four(corner), _four(corner[size:])
            c, d = _four(corner[2 * size :]), _four(corner[3 * size :])
            for t in range(TILE):
                z = normals[t], normals[TILE + t], normals[2 * TILE + t], normals[3 * TILE + t]
                motion[t] = _add_dot(motion[t], a, z)
                motion[TILE + t] = _add_dot(motion[TILE + t], b, z)
                motion[2 * TILE + t] = _add_dot(motion[2 * TILE + t], c, z)
                motion[3 * TILE + t] = _add_dot(motion[3 * TILE + t], d, z)
        for k in range(min(_GROUP, s - i)):
            _add_price(parameters[1 + i + k], work[size + k], values)
    _pay(parameters[0], values)

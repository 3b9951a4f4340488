"""The Asian option's estimators. Parameters begin with the strike and a drift for each date.

The strike is discounted, and each date's price is discounted and divided by s inside its
exponential.
"""

from rqmc_core.arrays import Floats
from rqmc_core.compiled import normal
from rqmc_core.compiled.elementary import exp, log
from rqmc_core.compiled.intrinsics import multiply_add
from rqmc_core.compiled.jit import TILE, inlined
from rqmc_core.compiled.matrix import GROUP, multiply_group
from rqmc_core.compiled.tiles import integrand_kernel

_CLOSE_ENOUGH = 1e-5  # Newton's method squares a step, and the value is flat at the root.
_MOST_STEPS = 100


@inlined
def _tame_exp(x: float) -> float:
    return exp(min(max(x, -708.0), 708.0))


@inlined
def _add_price(drift: float, motion: Floats, total: Floats) -> None:
    for t in range(TILE):
        total[t] += _tame_exp(drift + motion[t])


@inlined
def _pay(strike: float, values: Floats) -> None:
    for t in range(TILE):
        values[t] = max(values[t] - strike, 0.0)


@inlined
def _payoff_by_steps(tile: Floats, parameters: Floats, path: Floats, values: Floats) -> None:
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
def _payoff_by_matrix(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    s, size = len(tile), len(work) - GROUP
    for j in range(s):
        normal.quantiles(tile[j], work[j])
    for t in range(TILE):
        values[t] = 0.0
    for i in range(0, size, GROUP):
        multiply_group(parameters[1 + s + i * size :], size, work, work[size:])
        for k in range(min(GROUP, s - i)):
            _add_price(parameters[1 + i + k], work[size + k], values)
    _pay(parameters[0], values)


@inlined
def _add_geometric(
    strike: float, terms: Floats, rows: Floats, logs: Floats, values: Floats
) -> None:
    """`terms` are a weight, a constant, and what the logarithm of the geometric average is made
    of: its own constant, and a weight for each row."""
    for t in range(TILE):
        logs[t] = terms[2]
    for j in range(len(terms) - 3):
        weight, row = terms[3 + j], rows[j]
        for t in range(TILE):
            logs[t] = multiply_add(weight, row[t], logs[t])
    weight, constant = terms[0], terms[1]
    for t in range(TILE):
        values[t] += weight * max(_tame_exp(logs[t]) - strike, 0.0) + constant


@integrand_kernel
def by_steps(tile: Floats, parameters: Floats, path: Floats, values: Floats) -> None:
    _payoff_by_steps(tile, parameters, path, values)


@integrand_kernel
def by_matrix(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    _payoff_by_matrix(tile, parameters, work, values)


@integrand_kernel
def controlled_by_steps(tile: Floats, parameters: Floats, path: Floats, values: Floats) -> None:
    _payoff_by_steps(tile, parameters, path, values)
    _add_geometric(parameters[0], parameters[-3 - len(tile) :], path[1:], path[0], values)


@integrand_kernel
def controlled_by_matrix(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    _payoff_by_matrix(tile, parameters, work, values)
    _add_geometric(parameters[0], parameters[-3 - len(tile) :], work, work[-1], values)


@integrand_kernel
def geometric(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    for j in range(len(tile)):
        normal.quantiles(tile[j], work[j])
    for t in range(TILE):
        values[t] = 0.0
    _add_geometric(parameters[0], parameters[1:], work, work[-1], values)


@inlined
def _solve(strike: float, slopes: Floats, logs: Floats, rows: Floats) -> None:
    """Set rows[0] to the z at which Σ exp(logs + slopes·z) is the strike.

    The logarithm of that sum is convex, and the geometric average's root lies to the right. So
    Newton's method closes in from that side.
    """
    root, total, rise, s, mean_slope = rows[0], rows[1], rows[2], len(slopes), 0.0
    for t in range(TILE):
        root[t] = log(strike / s)
    for i in range(s):
        mean_slope += slopes[i] / s
        for t in range(TILE):
            root[t] -= logs[i, t] / s
    for t in range(TILE):
        root[t] /= mean_slope
    for _ in range(_MOST_STEPS):
        for t in range(TILE):
            total[t] = rise[t] = 0.0
        for i in range(s):
            slope, row = slopes[i], logs[i]
            for t in range(TILE):
                price = exp(min(max(row[t] + slope * root[t], -600.0), 600.0))
                total[t] += price
                rise[t] += slope * price
        moving = 0
        for t in range(TILE):
            step = log(total[t] / strike) * total[t] / rise[t]
            root[t] -= step
            moving += abs(step) > _CLOSE_ENOUGH
        if not moving:
            break


@integrand_kernel
def preintegrated(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    """After the drifts come the first normal's weights, and then the matrix for the others."""
    size = (len(work) - 3) // 2
    s = (len(parameters) - 1 - size * size) // 2
    strike, slopes, logs = parameters[0], parameters[1 + s : 1 + 2 * s], work[size:]
    for j in range(s - 1):
        normal.quantiles(tile[j], work[j])
    for i in range(0, size, GROUP):
        multiply_group(parameters[1 + 2 * s + i * size :], size, work, logs[i:])
    for i in range(s):
        for t in range(TILE):
            logs[i, t] += parameters[1 + i]
    _solve(strike, slopes, logs, work[2 * size :])
    root = work[2 * size]
    for t in range(TILE):
        values[t] = -strike * normal.cdf(-root[t])
    for i in range(s):
        slope, row = slopes[i], logs[i]
        for t in range(TILE):
            values[t] += _tame_exp(row[t] + slope * slope / 2) * normal.cdf(slope - root[t])
    for t in range(TILE):
        values[t] = max(values[t], 0.0)

"""The Asian option's estimators. Parameters begin with the strike and a drift for each date.

The strike is discounted, and each date's price is discounted and divided by s inside its
exponential. Where a whole path is paid, the parameters end in the control's coefficient, the
geometric option's price, the mean logarithm of its average, and the number of sides.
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
_LAST_TERMS = 4


@inlined
def _tame_exp(x: float) -> float:
    return exp(min(max(x, -708.0), 708.0))


@inlined
def _sum_rows(rows: Floats, total: Floats) -> None:
    for t in range(TILE):
        total[t] = 0.0
    for i in range(len(rows)):
        for t in range(TILE):
            total[t] += rows[i, t]


@inlined
def _sum_prices(drifts: Floats, sign: float, path: Floats, total: Floats) -> None:
    for t in range(TILE):
        total[t] = 0.0
    for i in range(len(drifts)):
        drift, motion = drifts[i], path[i]
        for t in range(TILE):
            total[t] += _tame_exp(multiply_add(sign, motion[t], drift))


@inlined
def _pay(parameters: Floats, s: int, path: Floats, scratch: Floats, values: Floats) -> None:
    """With two sides, the mean over the path and its negative, which is the path of 1 − u."""
    strike, drifts, terms = parameters[0], parameters[1 : 1 + s], parameters[-_LAST_TERMS:]
    coefficient, geometric_price, log_geometric, sides = terms[0], terms[1], terms[2], terms[3]
    for t in range(TILE):
        values[t] = 0.0
    for side in range(int(sides)):
        sign, share = 1.0 - 2 * side, 1 / sides
        _sum_prices(drifts, sign, path, scratch)
        for t in range(TILE):
            values[t] += share * max(scratch[t] - strike, 0.0)
        if coefficient:
            _sum_rows(path[:s], scratch)
            for t in range(TILE):
                average = _tame_exp(multiply_add(sign / s, scratch[t], log_geometric))
                values[t] -= share * coefficient * (max(average - strike, 0.0) - geometric_price)


@integrand_kernel
def by_steps(tile: Floats, parameters: Floats, path: Floats, values: Floats) -> None:
    """After the drifts come the rows of `brownian.steps`."""
    s = len(tile)
    for t in range(TILE):
        path[0, t] = 0.0
    for j in range(s):
        step = parameters[1 + s + 6 * j :]
        from_left, from_right, deviation = step[3], step[4], step[5]
        motion, left, right = path[int(step[0])], path[int(step[1])], path[int(step[2])]
        normal.quantiles(tile[j], motion)
        for t in range(TILE):
            known = multiply_add(from_left, left[t], from_right * right[t])
            motion[t] = multiply_add(deviation, motion[t], known)
    _pay(parameters, s, path[1:], path[0], values)


@integrand_kernel
def by_matrix(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    """After the drifts comes the matrix, with rows of zeros to fill its last group."""
    s = len(tile)
    normals, path = work[:s], work[s:]
    for j in range(s):
        normal.quantiles(tile[j], normals[j])
    for i in range(0, s, GROUP):
        multiply_group(parameters[1 + s + i * s :], s, normals, path[i:])
    _pay(parameters, s, path, normals[0], values)


@integrand_kernel
def geometric(tile: Floats, parameters: Floats, normals: Floats, values: Floats) -> None:
    """After the strike: the mean logarithm of the average, and each normal's weight in it."""
    strike, log_geometric = parameters[0], parameters[1]
    for t in range(TILE):
        values[t] = log_geometric
    for j in range(len(tile)):
        weight, z = parameters[2 + j], normals[0]
        normal.quantiles(tile[j], z)
        for t in range(TILE):
            values[t] = multiply_add(weight, z[t], values[t])
    for t in range(TILE):
        values[t] = max(_tame_exp(values[t]) - strike, 0.0)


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

"""Derive the rational approximations in `rqmc_core/compiled/normal.py` and print them.

Each is a least-squares fit of the relative error at Chebyshev nodes, in 80-digit arithmetic,
made linear by reweighting with the previous denominator (Sanathanan and Koerner, 1963).
"""

from collections.abc import Callable

import mpmath as mp

mp.mp.dps = 80
NODES = 200
REWEIGHTINGS = 6


def quantile_ratio(w: mp.mpf) -> mp.mpf:
    """Φ⁻¹(u) / (u − 1/2) as a function of w = −log(4u(1 − u))."""
    centred = mp.sqrt(-mp.expm1(-w))
    return 2 * mp.sqrt(2) * mp.erfinv(centred) / centred


def scaled_tail(x: mp.mpf) -> mp.mpf:
    """Φ(−x) exp(x²/2)."""
    return mp.ncdf(-x) * mp.exp(x * x / 2)


def fit(name: str, target: Callable[[mp.mpf], mp.mpf], end: float, top: int, bottom: int) -> None:
    """Print polynomials of degrees `top` and `bottom` whose ratio is `target` on [0, end]."""
    # Both functions bend most near zero; raising the nodes to a power crowds them there.
    xs = [end * mp.sin(mp.pi * (i + 0.5) / (2 * NODES)) ** 3 for i in range(NODES)]
    ys = [target(x) for x in xs]
    denominator = [mp.mpf(1)]
    for _ in range(REWEIGHTINGS):
        rows, weights = [], [1 / mp.polyval(denominator[::-1], x) for x in xs]
        for x, y, weight in zip(xs, ys, weights, strict=True):
            rows.append(
                [weight * x**k / y for k in range(top + 1)]
                + [-weight * x**k for k in range(1, bottom + 1)]
            )
        solution = list(mp.lu_solve(mp.matrix(rows), mp.matrix(weights)))
        numerator, denominator = solution[: top + 1], [mp.mpf(1), *solution[top + 1 :]]
    worst = max(
        abs(mp.polyval(numerator[::-1], x) / mp.polyval(denominator[::-1], x) / y - 1)
        for x, y in zip(xs, ys, strict=True)
    )
    print(f"# Relative error {mp.nstr(worst, 2)} on [0, {end}].")
    print(f"_{name}_TOP = {tuple(map(float, numerator))}")
    print(f"_{name}_BOTTOM = {tuple(map(float, denominator))}")


if __name__ == "__main__":
    fit("QUANTILE", quantile_ratio, end=35.5, top=14, bottom=14)
    fit("TAIL", scaled_tail, end=39, top=9, bottom=10)

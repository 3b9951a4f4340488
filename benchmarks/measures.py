"""Discrepancies against SciPy, and the searches that should feel instant."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import qmc

import rqmc_core as rq
from benchmarks.report import A_SECOND, Row, fastest, show
from rqmc_core.arrays import Floats
from rqmc_core.sampling import cbc

_SCIPY = {"star": "L2-star", "centered": "CD", "wrap_around": "WD", "mixture": "MD"}


def _spline(weights: ArrayLike) -> Floats:
    return rq.uniform_sum(weights).cdf(np.linspace(-1, 1, 1000))


def main() -> bool:
    points, rows = rq.Sampler(rq.Sobol()).points, []
    u = points(4096, 10)
    for kind, method in _SCIPY.items():
        ours, theirs = fastest(
            partial(rq.l2_discrepancy, u, kind),
            partial(qmc.discrepancy, u, method=method, workers=-1),
        )
        cells = kind, f"{1e3 * ours:.1f}", f"{1e3 * theirs:.0f}", f"{theirs / ours:.1f}×", "≥ 5×"
        rows.append(Row(cells, theirs / ours >= 5))
    header = "Kind", "RQMC Lab", "SciPy", "Ratio", "Target"
    met = show("L² discrepancies at N = 4096, s = 10, on all cores, in milliseconds", header, rows)

    weights = 0.25 / np.arange(1, 101)
    tasks: dict[str, Callable[[], object]] = {
        "Exact D*, N = 2¹⁴, s = 2": partial(rq.star_discrepancy, points(2**14, 2), effort=np.inf),
        "Exact D*, N = 512, s = 3": partial(rq.star_discrepancy, points(512, 3), effort=np.inf),
        "Lattice search, m = 2¹⁶, s = 100": partial(cbc.search, 2**16, weights),
        "Lattice search, m = 65,521 (prime), s = 100": partial(cbc.search, 65_521, weights),
        "Spline law at 1000 points, s = 100, weights 2⁻ʲ": partial(_spline, 0.5 ** np.arange(100)),
        "Spline law at 1000 points, s = 100, weights 100⁻ʲ": partial(
            _spline, 0.01 ** np.arange(100)
        ),
    }
    rows = [
        Row((name, f"{seconds:.3f}", f"≤ {A_SECOND}"), seconds <= A_SECOND)
        for name, seconds in zip(tasks, fastest(*tasks.values()), strict=True)
    ]
    return met & show("Searches and laws, in seconds", ("Task", "Time", "Target"), rows)

"""The bootstrap against SciPy, and the advisor's wait."""

import time
from collections.abc import Callable

import numpy as np
from scipy import stats

import rqmc_core as rq
from benchmarks.report import Row, fastest, show

_TRIALS, _RESAMPLES, _R = 1000, 1000, 10
_UNIFORM = rq.integrands.bernoulli(1), rq.Sampler(rq.MonteCarlo())
_IN_A_ROW = 10
_FIVE_SECONDS = 6.25  # What counts as "about five".
_WHEN_CHOOSING = 10


def _ours() -> float:
    return rq.coverage(*_UNIFORM, 1, _R, "percentile", _TRIALS, resamples=_RESAMPLES).coverage[0]


def _scipy() -> float:
    rows = np.random.default_rng(0).random((_TRIALS, _R)) - 0.5
    low, high = stats.bootstrap(
        (rows,), np.mean, axis=1, n_resamples=_RESAMPLES, method="percentile", vectorized=True
    ).confidence_interval
    return float(((low <= 0) & (high >= 0)).mean())


def _repeated(call: Callable[[], float]) -> Callable[[], list[float]]:
    return lambda: [call() for _ in range(_IN_A_ROW)]


def main() -> bool:
    if abs(_ours() - _scipy()) > 0.06:
        raise SystemExit("SciPy and RQMC Lab disagree on the percentile interval's coverage.")
    # A lone call of a few milliseconds mostly pays for the caches that the other has just emptied.
    lone, their_lone = fastest(_ours, _scipy)
    ours, theirs = (t / _IN_A_ROW for t in fastest(_repeated(_ours), _repeated(_scipy)))
    ratios = f"{theirs / ours:.1f}×", f"{their_lone / lone:.1f}×"
    cells = f"{1e3 * ours:.1f}", f"{1e3 * theirs:.0f}", *ratios, "≥ 5×"
    met = show(
        "Percentile coverage, 1000 trials × 1000 resamples at r = 10, in milliseconds",
        ("RQMC Lab", "SciPy", "Ratio, ten calls in a row", "A lone call", "Target"),
        [Row(cells, theirs / ours >= 5)],
    )
    return met & _advising()


def _advising() -> bool:
    rows, option = [], rq.integrands.asian_option(10, "pca")
    for f, sampler in (
        (rq.integrands.centered_product(10), rq.Sampler(rq.Lattice())),
        (rq.integrands.sum_ueu(10), rq.Sampler(rq.Sobol(), "linear")),
        (rq.integrands.sum_ueu(10), rq.Sampler(rq.Sobol(), "nested")),
        (option, rq.Sampler(rq.Lattice(), baker=True)),
        (rq.integrands.centered_product(10), None),
        (rq.integrands.sum_ueu(10), None),
        (rq.integrands.ridge_johnson_su(10), None),
        (option, None),
    ):
        rq.advise(f, sampler, 64)  # Compiles.
        seconds, target = [], _FIVE_SECONDS if sampler else _WHEN_CHOOSING
        for seed in range(3):
            began = time.perf_counter()
            rq.advise(f, sampler, 2**16, seed=seed)
            seconds.append(time.perf_counter() - began)
        _, median, slowest = sorted(seconds)
        times = f"{median:.1f}", f"{slowest:.1f}", f"≤ {target}"
        met = (median if sampler else slowest) <= target
        rows.append(Row((f.name, sampler.label if sampler else "Its choice", *times), met))
    header = "Integrand", "Sampler", "Median", "Slowest", "Target"
    return show("The advisor at s = 10, n = 2¹⁶, over three seeds, in seconds", header, rows)

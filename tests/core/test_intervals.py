"""The bootstrap and the guaranteed intervals."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import rqmc_core as rq
from rqmc_core import integrands as f
from rqmc_core.experiments.coverage.published import published_study
from rqmc_core.stats.bootstrap import _tails
from rqmc_core.stats.intervals import METHODS, fewest_replicates

GUARANTEED = ["hoeffding", "empirical_bernstein", "betting"]
SKEWED = np.random.default_rng(0).beta(1, 4, 12)
LATTICE = rq.Sampler(rq.Lattice())


def test_percentile_agrees_with_scipy():
    count = 100_000
    theirs = stats.bootstrap((SKEWED,), np.mean, n_resamples=count, method="percentile", rng=1)
    low, high = rq.interval(SKEWED, "percentile", resamples=count)
    means = theirs.bootstrap_distribution
    error = math.sqrt(2 * 0.025 * 0.975 / count)
    assert [(means < low).mean(), (means > high).mean()] == pytest.approx(
        [0.025] * 2, abs=4 * error
    )


def test_bootstrap_t_agrees_with_every_possible_resample():
    x, count = SKEWED[:6], 100_000
    every = np.array(list(itertools.product(x, repeat=6)))
    with np.errstate(divide="ignore"):
        t = np.sort((every.mean(axis=1) - x.mean()) / stats.sem(every, axis=1))
    ends = (x.mean() - np.array(rq.interval(x, "bootstrap_t", 0.9, resamples=count))) / stats.sem(x)
    slack = 4 * math.sqrt(0.05 * 0.95 / count)
    for end, share in zip(ends, (0.95, 0.05), strict=True):
        below, above = np.quantile(t, [share - slack, share + slack], method="nearest")
        assert below - 1e-9 <= end <= above + 1e-9


@given(
    st.lists(st.sampled_from([-np.inf, np.inf, 0.0, 1.5]) | st.floats(-1e30, 1e30), min_size=1),
    st.data(),
)
def test_tail_quantiles_agree_with_sorting(values, data):
    rank, ends = data.draw(st.integers(1, len(values))), np.empty((2, 1))
    _tails(np.array([values]), rank, ends)
    assert ends.ravel().tolist() == [sorted(values)[rank - 1], sorted(values)[-rank]]


def test_ties_and_equal_replicates_have_defined_limits():
    for method in ("percentile", "bootstrap_t"):
        assert rq.interval([0.1] * 5, method) == (0.1, 0.1)
    # A third of the resamples hold only the common value, which is below the mean.
    for ties in ([0.3] * 4, [0.1 + 0.2, 0.3, 0.3, 0.1 * 3]):
        low, high = rq.interval([*ties, 1], "bootstrap_t")
        assert (math.isfinite(low), high) == (True, math.inf)
    assert rq.interval([0, 0, 0, 0, 1], "percentile") == pytest.approx((0, 0.6))
    (row,) = rq.coverage(f.square(), LATTICE, 4, 2, "bootstrap_t", 50).itertuples()
    assert (row.coverage, row.width, row.infinite) == (1, math.inf, 1)


def test_hoeffding_and_bernstein_follow_their_formulas():
    x = 3 + 2 * np.random.default_rng(1).beta(5, 5, 400)
    hoeffding = 2 * math.sqrt(math.log(2 / 0.1) / 800)
    bernstein = math.sqrt(2 * x.var(ddof=1) * math.log(40) / 400) + 14 * math.log(40) / (3 * 399)
    for method, half in (("hoeffding", hoeffding), ("empirical_bernstein", bernstein)):
        found = rq.interval(x, method, 0.9, bounds=(3, 5))
        assert found == pytest.approx((x.mean() - half, x.mean() + half))


@pytest.mark.parametrize("r", [2, 12, 300])
def test_betting_agrees_with_gamblers_on_a_grid(r):
    x, grid = np.random.default_rng(r).beta(2, 5, r), np.linspace(1e-6, 1 - 1e-6, 20_001)
    more, less, kept = np.ones_like(grid), np.ones_like(grid), np.ones(len(grid), dtype=bool)
    total, squares = 0.5, 0.25
    for seen, value in enumerate(x, start=1):
        bet = math.sqrt(2 * math.log(2 / 0.05) / (r * squares / seen))
        more *= 1 + np.minimum(bet, 0.5 / grid) * (value - grid)
        less *= 1 - np.minimum(bet, 0.5 / (1 - grid)) * (value - grid)
        kept &= np.maximum(more, less) / 2 < 1 / 0.05
        total += value
        squares += (value - total / (seen + 1)) ** 2
    assert rq.interval(x, "betting", bounds=(0, 1)) == pytest.approx(grid[kept][[0, -1]], abs=1e-4)


@pytest.mark.parametrize("level", [0.5, 0.95])
@pytest.mark.parametrize("g", [f.step(0.5), f.step(0.98), f.centered_product(3)], ids=str)
def test_guaranteed_methods_never_fall_short(g, level):
    table = rq.coverage(g, LATTICE, [1, 3], [2, 10, 200], GUARANTEED, 2000, level=level)
    assert table.coverage.min() > level - 4 * math.sqrt(level * (1 - level) / 2000)
    assert table.width.min() < 0.2 * (g.bounds[1] - g.bounds[0])


@given(
    st.lists(st.floats(0, 1), min_size=2, max_size=12),
    st.sampled_from(list(METHODS)),
    st.integers(-900, 900),
)
def test_intervals_scale_with_the_data_and_grow_with_the_level(x, method, exponent):
    x = np.resize(np.round(x, 3), max(len(x), fewest_replicates(method, 0.99)))
    scale = 2.0**exponent
    low, high = rq.interval(x, method, 0.9, bounds=(0, 1), resamples=200)
    assert low <= high
    scaled = rq.interval(x * scale, method, 0.9, bounds=(0, scale), resamples=200)
    assert np.divide(scaled, scale) == pytest.approx((low, high))
    lower, higher = rq.interval(x, method, 0.99, bounds=(0, 1), resamples=200)
    assert method == "betting" or (lower <= low + 1e-12 and high <= higher + 1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rq.interval(SKEWED, "betting"), r"needs finite bounds.*bounds=\(a, b\)"),
        (lambda: rq.interval(SKEWED, "hoeffding", bounds=(0, 0.1)), "outside the bounds"),
        (lambda: rq.interval(SKEWED, "hoeffding", bounds=(1, 0)), "lowest value, highest"),
        (lambda: rq.interval(SKEWED, "percentile", 1 - 1e-9), "Use a lower level"),
        (lambda: rq.interval(SKEWED, "percentile", resamples=0), "resamples cannot be 0"),
        (lambda: rq.coverage(f.asian_option(2), LATTICE, 4, 5, "betting"), "finite bounds"),
        (lambda: rq.coverage(f.square(), LATTICE, 4, 5, "betting", bounds=(2, 3)), "outside"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(rq.InputError, match=message):
        call()


def test_percentile_coverage_agrees_with_scipy():
    trials = 2000
    rows = np.random.default_rng(2).random((trials, 5)) - 0.5
    low, high = stats.bootstrap(
        (rows,), np.mean, axis=1, n_resamples=1000, method="percentile", rng=3
    ).confidence_interval
    (row,) = rq.coverage(f.bernoulli(1), LATTICE, 1, 5, "percentile", trials).itertuples()
    assert row.coverage == pytest.approx(
        ((low < 0) & (high > 0)).mean(), abs=4 * 2**0.5 * row.error
    )


@pytest.mark.slow
def test_a_slice_of_the_published_study_against_its_own_pools(reference_data):
    table = published_study([8], [256]).query("method == 'student' and r == 5")
    ours = table[table.sampler.str.startswith("Lattice")].coverage
    names = ["SumUeU", "MC2", "PieceLinGauss", "IndSumNormal", "SmoothGauss", "RidgeJohnsonSU"]
    for (name, how), coverage in zip(itertools.product(names, ["RS", "RSB"]), ours, strict=True):
        pool = np.loadtxt(reference_data / "pools" / f"{name}-8-Lat-{how}-8-10000.dat")
        rows = np.random.default_rng(0).choice(pool, (20_000, 5))
        theirs = (abs(rows.mean(axis=1)) <= stats.t.isf(0.025, 4) * stats.sem(rows, axis=1)).mean()
        assert coverage == pytest.approx(theirs, abs=4 * math.sqrt(theirs * (1 - theirs) / 900))

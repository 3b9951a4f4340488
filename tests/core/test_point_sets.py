import math
import warnings

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.stats import qmc

import rqmc_core as rq

SEEDS = st.integers(0, 2**64 - 1)


def plain(point_set, m, s):
    return rq.Sampler(point_set, "none").points(m, s)


@pytest.mark.parametrize(("m", "s"), [(1, 1), (2**15, 7), (1024, 300), (16, 10_000)])
def test_sobol_equals_scipy(m, s):
    np.testing.assert_array_equal(plain(rq.Sobol(), m, s), qmc.Sobol(s, scramble=False).random(m))


def test_halton_equals_scipy():
    expected = qmc.Halton(30, scramble=False).random(5000)
    np.testing.assert_allclose(plain(rq.Halton(), 5000, 30), expected, rtol=0, atol=4e-16)


def test_hammersley_is_a_grid_beside_halton():
    u = plain(rq.Hammersley(), 100, 3)
    np.testing.assert_array_equal(u[:, 0], np.arange(100) / 100)
    np.testing.assert_allclose(u[:, 1:], qmc.Halton(2, scramble=False).random(100), atol=4e-16)


@given(st.integers(0, 2**30 - 1))
def test_sqrt_points_keep_every_digit_at_any_index(index):
    with mpmath.workdps(40):
        exact = [float(mpmath.frac(index * mpmath.sqrt(p))) for p in (2, 3, 5)]
    assert rq.Sqrt().generate(2**30, 3, index, 1)[:, 0] == pytest.approx(exact, abs=2**-52)


@given(st.integers(1, 600) | st.sampled_from([4096, 20_011, 70_000]), st.integers(1, 4), SEEDS)
def test_latin_hypercube_has_one_point_in_each_cell_of_each_axis(m, s, seed):
    cells = np.sort(np.floor(m * rq.Sampler(rq.LatinHypercube()).points(m, s, seed)), axis=0)
    np.testing.assert_array_equal(cells, np.tile(np.arange(m)[:, None], s))


def test_small_latin_hypercubes_take_every_order_alike():
    sampler = rq.Sampler(rq.LatinHypercube())
    orders = np.floor(4 * sampler.points(4, 5000, seed=1)).T
    counts = np.unique(orders, axis=0, return_counts=True)[1]
    assert len(counts) == 24
    assert stats.chisquare(counts).pvalue > 1e-4


@pytest.mark.parametrize("m", [257, 300, 1024])
def test_large_latin_hypercubes_pair_their_cells_at_random(m):
    cells = np.floor(m * rq.Sampler(rq.LatinHypercube()).points(m, 10_000, seed=1)).astype(int)
    for other in (1, 16, 32, m - 1):
        gaps = np.bincount((cells[other] - cells[0]) % m, minlength=m)[1:]
        assert stats.chisquare(gaps).pvalue > 1e-4


@pytest.mark.parametrize("m", [7, 256, 300, 4096])
def test_latin_hypercube_variance_of_a_pure_interaction(m):
    # Hoeffding's variance of a permutation statistic, and that of the jitter within the cells.
    between, jitter, r = (1 - m**-2) / 12, 1 / (12 * m * m), 4000
    exact = between**2 / (m - 1) + (2 * between * jitter + jitter**2) / m
    f = rq.Integrand(lambda u: (u[:, 0] - 0.5) * (u[:, 1] - 0.5), s=2)
    x = rq.replicates(f, rq.Sampler(rq.LatinHypercube()), m, r, seed=1)
    assert (x**2).mean() == pytest.approx(exact, abs=4 * stats.sem(x**2))


@pytest.mark.parametrize("grid", [(1,), (50,), (6, 6), (8, 4, 4), (7, 1), (30, 30, 30)], ids=str)
def test_stratified_has_one_point_in_each_box(grid):
    m = math.prod(grid)
    u = rq.Sampler(rq.Stratified()).points(m, len(grid), seed=2)
    assert len(np.unique(np.floor(u * grid), axis=0)) == m


def test_stratified_variance_of_a_linear_function():
    x = rq.replicates(rq.integrands.table_mountain(), rq.Sampler(rq.Stratified()), 100, 20_000)
    assert (x**2).mean() == pytest.approx((25 + 9) / (12 * 100**2), abs=4 * stats.sem(x**2))


@pytest.mark.parametrize(
    ("point_set", "natural", "other", "message"),
    [
        (rq.Sobol(), 128, 100, "powers of 2. Use m = 64 or 128"),
        (rq.Faure(), 81, 64, "base 3.*Use m = 27 or 81"),
        (rq.Niederreiter(27), 729, 10, "Use m = 27"),
        (rq.Stratified(), 27, 16, "grid is 4 × 2 × 2. For cubes, use m = k\\^3"),
        (rq.Lattice([1, 3, 6]), 7, 8, "not projection-regular: z3 .* only 4 of 8 values"),
        (rq.Lattice([1, 3, 5], built_for=64), 16, 128, "built for 64 points"),
        (rq.Korobov(6), 25, 9, "not projection-regular: z2"),
    ],
)
def test_an_unnatural_size_warns_at_the_callers_line(point_set, natural, other, message):
    sampler = rq.Sampler(point_set)
    with pytest.warns(rq.UnevenPointsWarning, match=message) as caught:
        rq.replicates(rq.integrands.capped_sum(), sampler, other, 2)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        sampler.points(natural, 3)

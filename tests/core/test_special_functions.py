"""The vectorised functions against SciPy and mpmath, over their whole range."""

import math

import mpmath
import numba
import numpy as np
import pytest
from scipy import special

from rqmc_core.compiled import elementary, normal
from rqmc_core.compiled.jit import TILE
from rqmc_core.compiled.random import EDGE

ULP = np.finfo(float).eps
RANDOM = np.random.default_rng(0)


def apply(function, x):
    return numba.njit(lambda x: np.array([function(value) for value in x]))(x)


def quantiles(u):
    rows = np.resize(u, (-(-len(u) // TILE), TILE))
    z = np.empty_like(rows)
    numba.njit(lambda u, z: [normal.quantiles(u[k], z[k]) or 0 for k in range(len(u))])(rows, z)
    return z.ravel()[: len(u)]


def test_exp():
    x = np.concatenate([np.linspace(-708, 708, 200_001), RANDOM.normal(size=50_000)])
    np.testing.assert_allclose(apply(elementary.exp, x), np.exp(x), rtol=2 * ULP)


def test_u_exp_u_is_right_to_rounding_and_its_errors_average_out():
    u = np.linspace(0, 1, 5001)
    with mpmath.workdps(30):
        pairs = zip(u.tolist(), apply(elementary.centred_u_exp_u, u).tolist(), strict=True)
        errors = np.array([float(y - (x * mpmath.exp(x) - 1)) for x, y in pairs])
    assert np.abs(errors).max() < 3 * ULP
    assert abs(errors.mean()) < 4 * errors.std() / math.sqrt(len(u))


def test_log():
    x = np.concatenate([np.geomspace(2.0**-1022, 1e308, 200_001), 1 + RANDOM.normal(0, 1e-5, 999)])
    np.testing.assert_allclose(apply(elementary.log, x), np.log(x), rtol=3 * ULP)


def test_sine_keeps_its_relative_accuracy_at_both_ends():
    u = np.concatenate([np.linspace(0, 1, 2001)[1:-1], [1e-300, 1e-17, 1 - 1e-12, 1 - EDGE]])
    with mpmath.workdps(40):
        exact = [float(mpmath.sinpi(value)) for value in u]
    np.testing.assert_allclose(apply(elementary.sin_pi, u), exact, rtol=3 * ULP)


def test_normal_quantile():
    tail = np.geomspace(EDGE, 0.5, 100_000)
    near_half = 0.5 + RANDOM.normal(0, 1e-9, 100)
    u = np.concatenate([tail, 1 - tail, near_half, np.geomspace(1e-300, EDGE, 1000)])
    np.testing.assert_allclose(quantiles(u), special.ndtri(u), rtol=10 * ULP)


def test_normal_quantile_where_centre_and_tails_share_a_row():
    edge = 0.5 - math.sqrt(0.25 - 1 / 256)
    u = RANDOM.permutation(np.r_[RANDOM.random(100_000), edge * (1 + ULP * np.arange(-99, 99))])
    np.testing.assert_allclose(quantiles(u), special.ndtri(u), rtol=10 * ULP)


def test_normal_quantile_is_finite_on_the_boundary():
    assert quantiles(np.array([0.0, 1.0])) == pytest.approx(special.ndtri([EDGE, 1 - EDGE]))


def test_normal_cdf():
    z = np.linspace(-37, 9, 2001)
    with mpmath.workdps(40):
        exact = np.array([float(mpmath.ncdf(value)) for value in z])
    # Rounding z² moves exp(−z²/2) by z²/2 units in the last place.
    assert (np.abs(apply(normal.cdf, z) / exact - 1) < (8 + z * z / 2) * ULP).all()
    assert apply(normal.cdf, np.array([-math.inf, math.inf])) == pytest.approx([0, 1], abs=1e-300)

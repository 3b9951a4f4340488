"""The margin of a difference between two figures that share their random numbers."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rqmc_core.stats.conditions import conditions, pattern_of_lyapounov
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.median import error_of_median
from rqmc_core.stats.pairing import GROUPS, Noisy, difference, pattern_of
from rqmc_core.stats.shape import shape


def mean_of(x):
    return Noisy(*Estimate.from_influence(x.mean(), x), pattern_of(x))


@given(st.integers(3, GROUPS), st.integers(0, 99), st.floats(-3, 3))
def test_with_a_group_for_each_replicate_it_is_the_paired_t_tests_error(r, seed, slope):
    x, noise = np.random.default_rng(seed).normal(size=(2, r))
    y = slope * x + noise
    assert difference(mean_of(y), mean_of(x)).error == pytest.approx(stats.sem(y - x))


@pytest.mark.parametrize("rho", [-0.9, 0, 0.7, 0.999])
@pytest.mark.parametrize(("r_a", "r_b"), [(1000, 1000), (300, 1000), (30, 30)])
def test_a_ratio_of_sigmas_has_the_error_that_theory_gives_and_its_margin_holds(rho, r_a, r_b):
    """For normal pairs, log σ̂ has variance 1/(2r), and two of them covariance ρ²/(2·max r)."""
    random, runs = np.random.default_rng([r_a, round(1000 * rho) + 1000]), 400
    errors, misses = [], 0
    for _ in range(runs):
        x, noise = random.normal(size=(2, r_b))
        samples = 3 * (rho * x + math.sqrt(1 - rho**2) * noise)[:r_a], x
        a, b = (Noisy(*one.sigma, one.patterns["sigma"]).log for one in map(shape, samples))
        found = difference(a, b)
        errors.append(found.error)
        misses += abs(found.value - math.log(3)) > found.margin()
    assert misses / runs < 0.05 + 3 * math.sqrt(0.05 * 0.95 / runs)
    if r_a > 100:  # A small sample's errors are widened on purpose.
        theory = math.sqrt(1 / (2 * r_a) + 1 / (2 * r_b) - rho**2 / r_b)
        assert np.median(errors) == pytest.approx(theory, rel=0.05)


FIGURES = {
    **{
        name: (lambda x, n=name: getattr(shape(x), n).value, lambda x, n=name: shape(x).patterns[n])
        for name in ("sigma", "third_root", "fourth_root", "third_ratio", "skewness", "kurtosis")
    },
    "lyapounov": (
        lambda x: conditions(x, 10, 1.0, 1.5).lyapounov.value,
        lambda x: pattern_of_lyapounov(x, 1.5),
    ),
    "median": (
        lambda x: error_of_median(x, 5, Estimate(1.0, 0.0)).rmse.value,
        lambda x: error_of_median(x, 5, Estimate(1.0, 0.0)).pattern,
    ),
}


@pytest.mark.parametrize("name", FIGURES)
def test_a_pattern_is_what_leaving_out_each_group_shows(name):
    figure, pattern = FIGURES[name]
    x = np.random.default_rng(1).gamma(8, 1 / 8, 3000)
    group = np.arange(len(x)) % GROUPS
    lost = [figure(x) - figure(x[group != k]) for k in range(GROUPS)]
    assert np.corrcoef(lost, pattern(x))[0, 1] > 0.99


def test_errors_add_up_if_a_pattern_is_unknown_and_an_exact_figure_adds_nothing():
    known = mean_of(np.random.default_rng(0).normal(size=500))
    assert difference(known, Noisy(0.0, 0.25)).error == known.error + 0.25
    assert difference(known, Noisy(0.0, 0.0)).error == pytest.approx(known.error)


def test_two_shares_that_differ_have_a_margin_though_their_patterns_agree():
    pattern = pattern_of(np.arange(16.0))
    found = difference(Noisy(0.951, 0.003, pattern, 1000), Noisy(0.950, 0.003, pattern, 1000))
    assert found.margin() > found.value  # They disagree on one trial in a thousand.


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_pattern_does_not_depend_on_the_scale(scale):
    x = np.random.default_rng(2).normal(size=300)
    np.testing.assert_allclose(pattern_of(scale * x), pattern_of(x))

"""An indicator's replicates tie. Its coverage must be that of exact arithmetic, on any scale."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

import rqmc_core as rq

NESTED, LATTICE = rq.Sampler(rq.Sobol(), "nested"), rq.Sampler(rq.Lattice())
METHODS = ["normal", "student", "berry_esseen", "percentile", "bootstrap_t", "median"]


def triangle(scale=1.0, shift=0.0, is_known=True):
    """Unscaled, its replicates at m = 2ᵏ carry no rounding, and many of them equal μ."""
    mean = scale / 2 + shift if is_known else None
    return rq.Integrand(lambda u: scale * (u.sum(axis=1) < 1) + shift, 2, mean=mean)


@pytest.mark.parametrize("sampler", [NESTED, LATTICE])
def test_on_two_values_bootstrap_t_covers_unless_all_replicates_are_equal(sampler):
    table = rq.coverage(rq.integrands.ind_sum_normal(1), sampler, 64, 5, "bootstrap_t", 4000)
    (row,), chance = table.itertuples(), 64 * special.ndtr(-1) % 1
    assert row.coverage == pytest.approx(1 - chance**5 - (1 - chance) ** 5, abs=4 * row.error)


def test_a_percentile_interval_that_ends_at_mu_covers_it_as_in_whole_numbers():
    counts = (16 * rq.replicates(triangle(), NESTED, 16, 5 * 2000, seed=1)).astype(int) - 8
    picks = np.random.default_rng(1).integers(5, size=(1000, 5))
    sums = np.sort(counts.reshape(-1, 5)[:, picks].sum(axis=2))
    exact = ((sums[:, 24] <= 0) & (sums[:, -25] >= 0)).mean()
    (row,) = rq.coverage(triangle(0.7, 0.3), NESTED, 16, 5, "percentile", 2000).itertuples()
    assert row.coverage == pytest.approx(exact, abs=4 * math.sqrt(2) * row.error)


def counted(f):
    study = rq.studies.coverage_study(f, NESTED, [4, 16], 5, METHODS, 200, 0, level=0.9)
    missed = [intervals.missed.tolist() for intervals in study.intervals.values()]
    growth = rq.studies.growth_study(f, NESTED, [4, 8, 16], 200, 0).table
    estimators = rq.studies.smoothing(f, f, NESTED, [4], trials=200).contenders.values()
    starts = rq.studies.random_start(f, rq.Sobol(), "uniform", [64], [4], r=3).tables[64]
    return (
        study.table[["coverage", "too_low", "too_high", "infinite"]].to_numpy().tolist(),
        missed,
        growth[["coverage", "r"]].to_numpy().tolist(),
        [contender.coverage.value for contender in estimators],
        starts.coverage.tolist(),
    )


@pytest.fixture(scope="module")
def without_rounding():
    return counted(triangle())


@settings(max_examples=8)
@given(st.integers(1, 99), st.integers(-99, 99))
def test_coverage_is_the_same_on_any_scale(without_rounding, scale, shift):
    assert counted(triangle(scale / 10, shift / 70)) == without_rounding


@pytest.mark.parametrize(
    ("mode", "is_known"), [("pooled", True), ("pooled", False), ("fresh", False)]
)
def test_a_stand_in_for_mu_is_doubted_where_intervals_end_at_mu(mode, is_known):
    case = NESTED, 256, 5, ["student", "percentile", "median"], 2000
    true = rq.coverage(triangle(), *case, level=0.9)
    found = rq.coverage(triangle(0.7, 0.3, is_known), *case, 1, level=0.9, mode=mode)
    assert found.reliable.tolist() == [True, False, False]
    assert (abs(found.coverage - true.coverage) < 4 * np.hypot(found.error, true.error)).all()


def test_the_growth_rule_does_not_take_rounding_for_a_spread():
    case = rq.integrands.ind_sum_normal(1), LATTICE, 0.6, 10_000
    intervals = [rq.grow_until_normal(*case, seed).interval for seed in range(200)]
    assert min(high - low for low, high in intervals) > 1e-6


def test_errors_too_small_to_see_are_no_ties_and_misses_by_so_little_are_doubted():
    linear = rq.Sampler(rq.Sobol(), "linear")
    table = rq.coverage(rq.integrands.bernoulli(2), linear, [2**6, 2**14], 5, "student", 1000)
    assert table.reliable.tolist() == [True, False]
    assert [doubt.cause for doubt in table.attrs["doubts"]] == ["Rounding"]


@pytest.mark.parametrize("is_known", [True, False])
def test_ties_raise_no_doubt_where_few_intervals_end_at_any_one_value(is_known):
    f = triangle(0.7, 0.3, is_known)
    for seed in range(5):
        table = rq.coverage(f, NESTED, 64, 400, "student", 2000, seed, mode="pooled", pool=2048)
        assert table.reliable.all()

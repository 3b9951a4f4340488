import math

import numpy as np
import pytest
from scipy import stats

import rqmc_core as rq
from rqmc_core import integrands as f
from rqmc_core.experiments.error_distribution.distribution import error_distribution
from rqmc_core.experiments.moments import berry_esseen, moments

LATTICE, BAKER = rq.Sampler(rq.Lattice()), rq.Sampler(rq.Lattice(), baker=True)
MONTE_CARLO = rq.Sampler(rq.MonteCarlo())
SIZES = [2**k for k in range(4, 15)]


@pytest.mark.parametrize(
    ("integrand", "sampler", "slope"),
    [
        (f.below_diagonal(), rq.Sampler(rq.Hammersley()), -0.54),
        (f.below_diagonal(), rq.Sampler(rq.Sqrt()), -0.93),
        (f.sine_product(2), rq.Sampler(rq.Hammersley()), -1.88),
        (f.square(), LATTICE, -1),
        (f.square(), BAKER, -2),
        (f.sum_ueu(2), rq.Sampler(rq.Sobol(), "nested"), -1.5),
        (f.sum_ueu(2), MONTE_CARLO, -0.5),
    ],
)
def test_known_slopes(integrand, sampler, slope):
    r = 1000
    fitted = rq.convergence(integrand, sampler, SIZES, r, seed=1).slope(sampler)
    # Both the reference and ours are simulated, and the reference is rounded.
    error = 1 / math.sqrt(2 * r) / (np.log(SIZES).std() * math.sqrt(len(SIZES)))
    assert fitted.value == pytest.approx(slope, abs=0.005 + 4 * math.sqrt(2) * error)


def test_variance_reduction_of_a_uniform_error_is_m():
    table = rq.convergence(f.bernoulli(1), LATTICE, [16, 256], r=5000).tables[LATTICE]
    assert ((table.reduction - table.m).abs() < 4 * table.reduction_error).all()
    assert (table.reduction_error < 0.03 * table.m).all()
    assert (table.efficiency > 0).all()


def test_no_slope_is_fitted_through_rounding_noise():
    result = rq.convergence(f.bernoulli(6), LATTICE, SIZES, r=200)
    sigma = math.sqrt(691 / 2730 / math.comb(12, 6))  # Of B₆(U), from the Bernoulli number b₁₂.
    resolved = [m for m in SIZES if sigma / m**6 > result.rounding_level]
    assert result.fitted_rows(LATTICE).m.tolist() == resolved == SIZES[:5]
    assert result.slope(LATTICE).value == pytest.approx(-6, abs=2 * result.slope(LATTICE).margin)
    assert result.slope(LATTICE, low=512) is None


def test_zero_variance_is_a_result():
    result = rq.convergence(f.step(0.5), LATTICE, [16, 32], r=50)
    assert result.tables[LATTICE].sigma.tolist() == [0, 0]
    assert error_distribution(f.step(0.5), LATTICE, 16, 50).shape is None
    assert moments(f.step(0.5), LATTICE, [16], 50)[LATTICE] == {}
    assert berry_esseen(f.step(0.5), LATTICE, 16, 50) is None


@pytest.mark.parametrize(
    ("degree", "sampler", "ratios"),
    [
        (1, LATTICE, (1.2990, 0, 1.8)),
        (2, LATTICE, (1.3766, 0.6389, 15 / 7)),
        (1, MONTE_CARLO, (1.5958, 0, 3)),
    ],
)
def test_moment_ratios(degree, sampler, ratios):
    found = moments(f.bernoulli(degree), sampler, [512], 100_000, seed=1)[sampler][512]
    for ours, exact in zip(
        (found.third_ratio, found.skewness, found.kurtosis), ratios, strict=True
    ):
        assert ours.value == pytest.approx(exact, abs=4 * ours.error)


def test_berry_esseen_bounds_the_measured_distance():
    table = berry_esseen(f.bernoulli(1), LATTICE, 64, 20_000).table
    assert (table.distance < table.bound).all()
    first = table.iloc[0]
    assert first.bound == pytest.approx(0.4748 * 1.2990, abs=2 * first.bound_margin)
    z = np.linspace(-(3**0.5), 3**0.5, 10_001)
    exact = np.abs(z / 12**0.5 + 0.5 - stats.norm.cdf(z)).max()
    assert first.distance == pytest.approx(exact, abs=2 * first.distance_margin)

import itertools
import math

import numpy as np
import pytest
from scipy import special, stats

import rqmc_core as rq
from rqmc_core import integrands as f
from rqmc_core.catalogue import INTEGRANDS
from rqmc_core.sampling.lattice import LECUYER_MUNGER_TUFFIN
from rqmc_core.stats.shape import shape

cdf, pdf = stats.norm.cdf, stats.norm.pdf


def z(u):
    return special.ndtri(u).sum(1) / np.sqrt(u.shape[1])


def asian(factor):
    def payoff(u):
        t = np.arange(1, u.shape[1] + 1) / u.shape[1]
        motion = special.ndtri(u) @ factor(np.minimum.outer(t, t)).T
        prices = 100 * np.exp((0.05 - 0.125) * t + 0.5 * motion)
        return np.exp(-0.05) * np.maximum(prices.mean(1) - 100, 0)

    return payoff


def principal_components(covariance):
    variances, axes = np.linalg.eigh(covariance)
    return (axes * np.sign(axes[0]) * np.sqrt(variances))[:, ::-1]


def bridge(covariance):
    order = [7, 3, 1, 5, 0, 2, 4, 6]
    return np.linalg.cholesky(covariance[np.ix_(order, order)])[np.argsort(order)]


DEFINITIONS = [
    (f.bernoulli(1), lambda u: u[:, 0] - 0.5),
    (f.bernoulli(4), lambda u: np.polyval([1, -2, 1, 0, -1 / 30], u[:, 0])),
    (f.square(), lambda u: u[:, 0] ** 2),
    (f.periodic_cubic(), lambda u: np.polyval([1, 1, -2, 0], u[:, 0])),
    (f.step(0.4), lambda u: u[:, 0] >= 0.4),
    (f.table_mountain(), lambda u: u @ [5, 3] - 4),
    (f.below_diagonal(), lambda u: u[:, 0] < u[:, 1]),
    (f.sine_product(3), lambda u: np.prod(np.pi / 2 * np.sin(np.pi * u), 1)),
    (f.capped_sum(), lambda u: np.minimum(u.sum(1), 1)),
    (f.centered_product(4), lambda u: np.prod(12 * (u - 0.5) ** 2, 1)),
    (f.sum_ueu(5), lambda u: (u * np.exp(u)).sum(1) - 5),
    (f.mc2(5), lambda u: np.prod((5 - u) / 4.5, 1) - 1),
    (f.piece_lin_gauss(3), lambda u: np.maximum(z(u) - 1, 0) - pdf(1) + cdf(-1)),
    (f.ind_sum_normal(3), lambda u: (z(u) >= 1) - cdf(-1)),
    (f.smooth_gauss(3), lambda u: cdf(1 + z(u)) - cdf(0.5**0.5)),
    (f.ridge_johnson_su(3), lambda u: np.sinh(z(u) - 1) + np.exp(0.5) * np.sinh(1)),
    (f.asian_option(7, "cholesky"), asian(np.linalg.cholesky)),
    (f.asian_option(7, "pca"), asian(principal_components)),
    (f.asian_option(20, "pca"), asian(principal_components)),
    (f.asian_option(8, "bridge"), asian(bridge)),
]


@pytest.mark.parametrize(
    ("integrand", "definition"), DEFINITIONS, ids=lambda x: getattr(x, "name", "")
)
def test_values_follow_the_definition_and_stay_in_bounds(integrand, definition):
    u = np.random.default_rng(0).random((1000, integrand.s))
    values = integrand(u)
    np.testing.assert_allclose(values, definition(u), rtol=1e-11, atol=1e-13 * np.abs(values).max())
    assert integrand.bounds[0] <= values.min() <= values.max() <= integrand.bounds[1]


@pytest.mark.parametrize("name", sorted(INTEGRANDS.keys() - {"asian_option"}))
def test_stated_mean(name):
    integrand = INTEGRANDS[name].build()
    x = rq.replicates(integrand, rq.Sampler(rq.Sobol(), "nested"), 4096, 400, seed=1)
    assert x.mean() == pytest.approx(integrand.mean, abs=4 * stats.sem(x))


def test_the_catalogue_offers_every_integrand():
    assert sorted(INTEGRANDS) == sorted(f.__all__)


@pytest.mark.parametrize("path", ["cholesky", "pca", "bridge"])
@pytest.mark.parametrize(("s", "price"), [(2, 17.09582), (10, 13.28190), (20, 12.80188)])
def test_asian_price(s, price, path):
    x = rq.replicates(f.asian_option(s, path), rq.Sampler(rq.Sobol()), 2**14, 100, seed=1)
    assert x.mean() == pytest.approx(price, abs=4 * math.hypot(stats.sem(x), 3e-5))


def test_pca_shrinks_the_asian_error_and_skews_it():
    sampler = rq.Sampler(rq.Lattice(LECUYER_MUNGER_TUFFIN), "shift", baker=True)
    cholesky, pca = (
        shape(rq.replicates(f.asian_option(20, path), sampler, 8192, 2000, seed=1))
        for path in ("cholesky", "pca")
    )
    assert cholesky.sigma.value == pytest.approx(0.030, abs=5e-4 + 4 * cholesky.sigma.error)
    assert pca.sigma.value == pytest.approx(0.0034, abs=5e-5 + 4 * pca.sigma.error)
    assert cholesky.skewness.value == pytest.approx(0, abs=0.1 + 4 * cholesky.skewness.error)
    assert pca.skewness.value == pytest.approx(2, abs=4 * pca.skewness.error)


def variation_on_grid(integrand, cells):
    """Vitali variations of the faces through (1, …, 1), summed: never above Hardy–Krause's."""
    axis, total = np.linspace(0, 1, cells + 1), 0.0
    for free in itertools.product([False, True], repeat=integrand.s):
        grid = np.stack(np.meshgrid(*(axis if x else [1.0] for x in free), indexing="ij"), axis=-1)
        values = integrand(grid.reshape(-1, integrand.s)).reshape(grid.shape[:-1])
        for j in np.flatnonzero(free):
            values = np.diff(values, axis=j)
        total += np.abs(values).sum() * any(free)
    return total


@pytest.mark.parametrize(
    "integrand",
    [
        *(f.bernoulli(5), f.square(), f.periodic_cubic(), f.step(), f.table_mountain()),
        *(f.sine_product(3), f.centered_product(3), f.sum_ueu(3), f.mc2(3), f.smooth_gauss(1)),
    ],
    ids=lambda integrand: integrand.name,
)
def test_finite_variation_against_brute_force(integrand):
    cells = 2000 if integrand.s == 1 else 20
    assert variation_on_grid(integrand, cells) == pytest.approx(integrand.variation, rel=1e-4)
    assert integrand.regularity == "finite variation"


@pytest.mark.parametrize("integrand", [f.below_diagonal(), f.capped_sum(), f.ind_sum_normal(2)])
def test_infinite_variation_keeps_growing_with_the_grid(integrand):
    assert variation_on_grid(integrand, 64) > 2 * variation_on_grid(integrand, 16)
    assert integrand.regularity == "bounded"


def test_other_regularity_classes():
    assert f.asian_option().regularity == "finite moments"
    assert rq.Integrand(lambda u: u[:, 0], s=1).regularity == "unknown"

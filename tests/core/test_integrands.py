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


PATHS = [
    (2, 6, 11),
    (1, 3, 6, 11),
    (1, 5, 11),
    (1, 4, 8, 10, 11),
    (1, 4, 8, 9, 13),
    (1, 4, 7, 12, 13),
]
ARC_MEANS = np.array([13, 5.5, 7, 5.2, 16.5, 14.7, 10.3, 6, 4, 20, 3.2, 3.2, 16.5])


def path_lengths(u):
    normal = np.maximum(ARC_MEANS * (1 + special.ndtri(u) / 4), 0)
    arcs = np.where(np.isin(np.arange(1, 14), [1, 2, 4, 11, 12]), normal, -ARC_MEANS * np.log1p(-u))
    return np.array([arcs[:, np.subtract(path, 1)].sum(1) for path in PATHS])


def conditional(u):
    rest = path_lengths(np.insert(u, [4, 4, 4, 5, 5], 0, axis=1))
    slack = {arc: 50 - rest[[arc in path for path in PATHS]].max(0) for arc in (5, 6, 7, 9, 10)}
    return 1 - math.prod(stats.expon.cdf(t, scale=ARC_MEANS[arc - 1]) for arc, t in slack.items())


DEFINITIONS = [
    (f.activity_network("mean"), lambda u: path_lengths(u).max(0)),
    (f.activity_network("exceed", 64), lambda u: path_lengths(u).max(0) > 64),
    (f.activity_network("conditional", 50), conditional),
    (f.bernoulli_sum(3, 1, "2^-j"), lambda u: (u - 0.5) @ [0.5, 0.25, 0.125]),
    (f.bernoulli_sum(3, 2, [2, 0, -1]), lambda u: (u * u - u + 1 / 6) @ [2, 0, -1]),
    (f.mixed_bernoulli(3, "one"), lambda u: u[:, 0] - 0.5 + (u * u - u + 1 / 6)[:, 1:].sum(1)),
    (f.mixed_bernoulli(3, "most"), lambda u: u[:, :2].sum(1) - 1 + (u * u - u + 1 / 6)[:, 2]),
    (f.bernoulli_product(3, 2), lambda u: (u * u - u + 1 / 6).prod(1)),
    (f.twisted_square(), lambda u: u[:, 0] ** 2 * (u[:, 1] - 1) + 1 / 6),
    (f.periodic_bump(), lambda u: (u * (u - 1)).prod(1)),
    (f.staircase([0.7, 0.1]), lambda u: (u >= [0.1, 0.7]).sum(1)),
    (f.exponential_quantile(), lambda u: -np.log1p(-u[:, 0])),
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


@pytest.mark.parametrize("name", sorted({*f.__all__} - {"asian_option", "activity_network"}))
def test_stated_mean(name):
    integrand = INTEGRANDS[name].build()
    x = rq.replicates(integrand, rq.Sampler(rq.Sobol(), "nested"), 4096, 400, seed=1)
    assert x.mean() == pytest.approx(integrand.mean, abs=4 * stats.sem(x))


def test_the_catalogue_offers_every_integrand():
    assert sorted(INTEGRANDS) == sorted([*f.__all__, "formula"])


@pytest.mark.parametrize("path", ["cholesky", "pca", "bridge"])
@pytest.mark.parametrize(("s", "price"), [(2, 17.09582), (10, 13.28190), (20, 12.80188)])
def test_asian_price(s, price, path):
    x = rq.replicates(f.asian_option(s, path), rq.Sampler(rq.Sobol()), 2**14, 100, seed=1)
    assert x.mean() == pytest.approx(price, abs=4 * math.hypot(stats.sem(x), 3e-5))


@pytest.mark.parametrize(
    ("output", "x", "mean", "rounding"),
    [("mean", 1, 64.009, 5e-4)]
    + [
        (output, *case)
        for output in ("exceed", "conditional")
        for case in [(30, 0.99179, 5e-6), (64, 0.4202, 5e-5), (100, 0.06553, 5e-6)]
    ],
)
def test_network_means(output, x, mean, rounding):
    values = rq.replicates(
        f.activity_network(output, x), rq.Sampler(rq.Sobol()), 2**13, 100, seed=1
    )
    assert values.mean() == pytest.approx(mean, abs=rounding + 4 * stats.sem(values))


@pytest.mark.slow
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
        *(f.bernoulli_product(3, 2), f.twisted_square(), f.bernoulli_sum(3, 2, [1, 0, -2])),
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

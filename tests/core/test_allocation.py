import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import rqmc_core as rq
from rqmc_core import integrands as f
from rqmc_core.experiments.allocation.limits import Rules, corollaries
from rqmc_core.experiments.allocation.paths import Path, follow_paths
from rqmc_core.experiments.coverage.growth import growth_study
from rqmc_core.sampling.sizes import natural_sizes
from rqmc_core.stats.conditions import conditions
from rqmc_core.stats.estimate import Estimate

LATTICE, NESTED = rq.Sampler(rq.Lattice()), rq.Sampler(rq.Sobol(), "nested")


@given(st.floats(1, 20), st.floats(0.01, 100), st.floats(0.001, 0.04))
def test_the_papers_formulas_and_orderings(a, b, lam):
    c, v = np.array([(0, 0)] + [rq.allocation_limit(k, a, b, lam=lam) for k in range(1, 7)]).T
    printed = [
        a,
        (2 * a - 1 - lam * a) / (2 * a - 1 - lam),
        2 * a / (2 * a + 1),
        2 * a * (1 + 1 / b) / (2 * a * (1 + 2 / b) + 1),
        (3 * a - 2) / (4 * a - 3),
        3 * a / (4 * a + 1),
    ]
    assert v[1:] == pytest.approx(printed)
    for x in (c, v):
        assert x[1] + 1e-12 >= x[2] > x[3] > x[4] > 0
        assert x[2] + 1e-12 >= x[5] > x[6] < x[3]
    assert rq.allocation_limit(4, a, 1e12) == pytest.approx((c[3], v[3]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rq.allocation_limit(7, 1.5), "from 1 to 6"),
        (lambda: rq.allocation_limit(3, 0.5), "above 0.5"),
        (lambda: rq.allocation_limit(5, 0.9), "implies α. ≥ 1.*Use Corollary 3"),
        (lambda: rq.allocation_limit(4, 1, b=0), "above 0"),
        (lambda: rq.advise(f.square(), LATTICE, 10), "from 64 to"),
        (lambda: rq.advise(f.square(), LATTICE, 64, tolerance=1e-5), "larger tolerance"),
        (lambda: rq.grow_until_normal(f.square(), LATTICE, 0), "above 0"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(rq.InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("g", "sampler", "applying"),
    [
        (f.sum_ueu(2), NESTED, [2, 3, 4, 5, 6]),
        (f.sum_ueu(2), rq.Sampler(rq.LatinHypercube()), [3, 4, 6]),
        (f.below_diagonal(), NESTED, [3, 4, 6]),
        (f.asian_option(2), NESTED, [4, 6]),
        (rq.Integrand(np.ravel, 1, moments=3.5), NESTED, [4]),
        (rq.Integrand(np.ravel, 1), NESTED, []),
    ],
)
def test_which_corollaries_apply(g, sampler, applying):
    table = Rules(g, sampler, Estimate(1.2, 0), b=1).table
    assert table.index[table.applies.astype(bool)].tolist() == applying


def test_an_estimated_rate_carries_its_uncertainty_into_the_limits():
    alpha = corollaries(f.bernoulli(2), LATTICE).alpha
    assert alpha.value == pytest.approx(2, abs=4 * alpha.error)
    row = Rules(f.bernoulli(2), LATTICE, alpha).table.loc[3]
    assert row.c_high - row.c_low == pytest.approx(2 * alpha.margin * 2 / 25, rel=0.01)
    plain = rq.Sampler(rq.MonteCarlo())
    assert not corollaries(f.square(), plain).beats_monte_carlo


def test_natural_sizes():
    assert natural_sizes(rq.Faure(3), 2, 100) == [1, 3, 9, 27, 81]
    assert natural_sizes(rq.Stratified(), 2, 100) == [1, 4, 16, 64]
    assert natural_sizes(rq.Stratified(), 9, 8) == [1, 2, 4, 8]
    assert Path(0.5).split(1000, [1, 3, 9, 27, 81]) == (27, 37)
    assert Path(1, 10).split(1000, [1, 3, 9, 27, 81, 243]) == (81, 10)


def test_conditions_and_their_errors_for_a_normal_law():
    found = np.array(
        [conditions(stats.norm.rvs(size=2000, random_state=k), 9, 0.5, 1) for k in range(200)]
    )
    exact = [2 * (1.5 * stats.norm.pdf(1.5) + stats.norm.sf(1.5)), math.sqrt(8 / math.pi) / 3]
    values, errors = found[..., 0], found[..., 1]
    assert (np.abs(values.mean(axis=0) - exact) < 4 * stats.sem(values)).all()
    held = (np.abs(values - exact) <= 1.96 * errors).mean(axis=0)
    assert held == pytest.approx([0.95, 0.95], abs=3 * math.sqrt(0.95 * 0.05 / 200))


def test_paths_of_a_uniform_error_against_closed_forms():
    result = follow_paths(f.bernoulli(1), LATTICE, [0.25, 0.5], 5, 4096, method="normal")
    for path, table in result.tables.items():
        assert (
            abs(table.rmse - 1 / (table.m * np.sqrt(12 * table.r))) < 4 * table.rmse_error
        ).all()
        assert (abs(table.lyapounov - 1.8 / table.r) < 5 * table.lyapounov_error).all()
        predicted = result.predicted_rate(path)
        assert predicted.value == pytest.approx((1 + path.c) / 2, abs=4 * predicted.error)
    fixed = result.tables[Path(1, 5)]
    assert (abs(fixed.coverage - 0.870) < 5e-4 + 4 * fixed.coverage_error).all()
    assert result.tables[Path(0.5)][["m", "r"]].values.tolist() == [
        [2**k] * 2 for k in (3, 4, 5, 6)
    ]


def test_the_growth_rule_stops_at_its_threshold_or_its_budget():
    found = rq.grow_until_normal(f.bernoulli(2), LATTICE, 0.15)
    assert found.reached
    assert found.stages.ratio.iloc[-1] < 0.15 <= found.stages.ratio.iloc[:-1].min()
    assert found.stages.r.iloc[-1] == 128  # The first above (1.3766/0.15)².
    spent = rq.grow_until_normal(f.bernoulli(2), LATTICE, 0.15, budget=2000)
    assert not spent.reached
    assert (spent.stages.m * spent.stages.r).tolist() == [64, 256, 1024]


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["fresh", "pooled"])
def test_the_study_of_the_growth_rule_agrees_with_running_it(mode):
    g, runs = f.bernoulli(2), 400
    ends = np.array([rq.grow_until_normal(g, LATTICE, 0.45, seed=k).interval for k in range(runs)])
    row = growth_study(g, LATTICE, [16, 32, 64, 128, 256], 4000, 1, mode=mode).table.iloc[1]
    covered, widths = (ends[:, 0] <= 0) & (ends[:, 1] >= 0), ends[:, 1] - ends[:, 0]
    assert row.coverage == pytest.approx(
        covered.mean(), abs=4 * math.hypot(stats.sem(covered), row.error)
    )
    assert row.width == pytest.approx(widths.mean(), abs=4 * 1.1**0.5 * stats.sem(widths))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("g", "sampler"),
    [
        (f.asian_option(2, "pca"), rq.Sampler(rq.Lattice(), baker=True)),
        (f.bernoulli(2), LATTICE),
        (f.sum_ueu(4), rq.Sampler(rq.Sobol(), "linear")),
        (f.below_diagonal(), rq.Sampler(rq.Faure(3), "nested")),
    ],
)
def test_the_advice_holds_on_other_seeds(g, sampler):
    for seed in (1, 2):
        best = rq.advise(g, sampler, 512, seed=seed).best
        assert best.m * best.r <= 512
        again = rq.coverage(g, sampler, best.m, best.r, best.method, 4000, 100 + seed).iloc[0]
        assert again.coverage > 0.93 - 3 * again.error


@pytest.mark.slow
def test_the_advice_for_a_normal_error_is_the_narrowest_student_interval():
    # With σ_m ∝ m^(−3/2), the mean width at a fixed budget is ∝ r·t·E[S/σ].
    def width(r):
        return r * stats.t.isf(0.025, r - 1) * stats.chi.mean(r - 1) / math.sqrt(r - 1)

    advice = rq.advise(f.sum_ueu(4), NESTED, 2048)
    assert (advice.best.r, advice.best.method) == (min([2, 4, 8, 16], key=width), "student")
    assert advice.landmarks["r = 30"] == (64, 30)
    assert advice.landmarks["Corollary 3"] == (4, 512)
    assert advice.frontier.width.is_monotonic_increasing
    assert advice.frontier.coverage.is_monotonic_increasing


@pytest.mark.slow
def test_nothing_qualifies_for_a_rare_event():
    advice = rq.advise(f.asian_option(2, strike=400), NESTED, 128)
    assert advice.best is None
    assert advice.table.resolved.any()

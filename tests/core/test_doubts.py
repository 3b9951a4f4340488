"""Hard problems must end in a doubt or in the truth, and ordinary ones in no doubt."""

import math

import numpy as np
import pytest

import rqmc_core as rq
from rqmc_core import integrands as f

LINEAR, NESTED = rq.Sampler(rq.Sobol(), "linear"), rq.Sampler(rq.Sobol(), "nested")
LATTICE, FOLDED = rq.Sampler(rq.Lattice()), rq.Sampler(rq.Lattice(), baker=True)
PEAK = "exp(-1000*sum((u-0.5)^2))*(1000/pi)^3"


@pytest.mark.parametrize(
    ("g", "tolerance", "cause"),
    [
        (rq.formula(PEAK, 6), 0.01, "A peak barely seen"),
        (rq.formula(PEAK, 6, mean=1), 0.01, "A peak barely seen"),
        (rq.formula("1/u1"), 2, "Signs of an infinite mean"),
        (rq.formula("u1^-0.6"), 0.025, "Signs of infinite variance"),
        (rq.formula("u1 + 1000*(u2<5e-5)"), 0.001, "A rare jump"),
    ],
)
def test_a_doubt_names_its_cause_and_shows_its_tail(g, tolerance, cause):
    found = rq.integrate(g, NESTED, tolerance, budget=2**19)
    assert (found.stopped, [doubt.cause for doubt in found.doubts]) == ("unreliable", [cause])
    assert found.doubts[0].tail.count <= found.surveyed
    assert rq.studies.describe(found).startswith(f"Doubt. {cause}")


def test_biased_points_never_meet_a_tolerance():
    found = rq.integrate(f.rosca(4), rq.Sampler(rq.Mixed(rq.Halton(), 2), "none"), 0.1)
    assert (found.stopped, found.doubts[0].cause) == ("unreliable", "Bias")


@pytest.mark.parametrize("budget", [512, 3000, 2**14, 2**18])
@pytest.mark.parametrize("power", [2, -0.8])
def test_every_evaluation_counts_against_the_budget(budget, power):
    counts = []

    def counting(u):
        counts.append(len(u))
        return u[:, 0] ** power

    found = rq.integrate(rq.Integrand(counting, 1), NESTED, 1e-9, budget=budget)
    assert sum(counts) == found.trace.spent.iloc[-1] <= budget


@pytest.mark.slow
def test_an_event_as_common_as_it_says_is_seldom_missed():
    unseen = rq.integrate(rq.formula("u1", 3), NESTED, 1e-3).unseen
    g = rq.formula(f"u1 + {0.1 / unseen} * (max(u2, u3) < {math.sqrt(unseen)})")
    runs = [rq.integrate(g, NESTED, 1e-3, budget=2**18, seed=seed) for seed in range(60)]
    fooled = np.mean([found.stopped == "tolerance" for found in runs])
    assert fooled <= 0.05 + 3 * math.sqrt(0.05 * 0.95 / len(runs))


def test_hidden_variance_is_marked_and_the_true_sigma_is_shown():
    sizes = [2**k for k in range(4, 17, 2)]
    found = rq.convergence(f.square(), [LINEAR, NESTED], sizes, 200)
    linear, nested = found.tables[LINEAR], found.tables[NESTED]
    np.testing.assert_allclose(linear.true_sigma, linear.m**-1.5 / 3, rtol=1e-3)
    assert [doubt.cause for doubt in found.doubts] == ["Hidden variance"]
    assert nested.reliable.all()
    assert not linear.reliable[linear.sigma < linear.true_sigma / 2].any()
    assert found.apparent_slope(LINEAR).value < -2
    assert found.true_slope(LINEAR).value == pytest.approx(-1.5, abs=1e-3)
    assert linear.true_reduction.iloc[-1] == pytest.approx(0.8 * sizes[-1] ** 2, rel=0.4)


def test_without_a_theory_the_nested_scramble_reveals_hidden_variance():
    g, sizes = rq.formula("exp(u1*u2)"), [2**12, 2**14]
    linear, nested, _ = rq.convergence(g, [LINEAR, NESTED], sizes, 100).tables.values()
    noise = np.hypot(linear.true_sigma_error, nested.sigma_error)
    assert (abs(linear.true_sigma - nested.sigma) < 4 * noise).all()
    assert not linear.reliable.any()


@pytest.mark.parametrize("sampler", [LATTICE, FOLDED, NESTED], ids=lambda one: one.label)
@pytest.mark.parametrize("g", [f.sum_ueu(4), f.sine_product(2)], ids=lambda g: g.name)
def test_ordinary_studies_raise_no_doubt(g, sampler):
    assert not rq.convergence(g, sampler, [16, 64, 256]).doubts
    assert rq.coverage(rq.Integrand(g.function, g.s), sampler, 64, 5, trials=2000).reliable.all()


@pytest.mark.parametrize("mode", ["fresh", "pooled"])
@pytest.mark.parametrize(("text", "mean"), [("u1^2", 1 / 3), ("exp(u1)", math.e - 1)])
def test_coverage_without_mu_agrees_with_coverage_with_it(text, mean, mode):
    known = rq.coverage(rq.formula(text, mean=mean), LINEAR, 1024, 5, "student", 4000).iloc[0]
    table = rq.coverage(rq.formula(text), LINEAR, 1024, 5, "student", 4000, 1, mode=mode)
    unknown = table.iloc[0]
    assert known.coverage > 0.99
    assert unknown.reliable
    assert abs(unknown.coverage - known.coverage) < 3 * math.hypot(unknown.error, known.error)


@pytest.mark.parametrize(
    ("text", "sampler", "m"),
    [("u1^2", LINEAR, 2**12), ("u1<u2", LATTICE, 64)],
    ids=["intervals as narrow as rounding", "intervals of no width, on μ itself"],
)
def test_a_stand_in_that_is_not_good_enough_is_said_to_be(text, sampler, m):
    table = rq.coverage(rq.formula(text), sampler, m, 5, "student", 2000)
    assert not table.reliable.any()
    assert [doubt.cause for doubt in table.attrs["doubts"]] == ["μ is too uncertain"]


@pytest.mark.slow
def test_the_advisor_does_as_well_without_mu():
    best = rq.advise(rq.formula("u1^2"), LINEAR, 2048).best
    truth = rq.coverage(f.square(), LINEAR, best.m, best.r, best.method, 4000, seed=9).iloc[0]
    assert best.m >= 256
    assert abs(best.coverage.value - truth.coverage) < 3 * math.hypot(
        best.coverage.error, truth.error
    )


@pytest.mark.parametrize(("sampler", "alpha"), [(LATTICE, 2), (NESTED, 1.5)])
def test_a_rate_that_has_not_settled_allows_no_more_than_the_true_one(sampler, alpha):
    estimated = rq.studies.corollaries(f.centered_product(10), sampler)
    true = rq.studies.corollaries(f.centered_product(10), sampler, alpha)
    assert not estimated.settled
    assert "The rate has not settled" in [doubt.cause for doubt in estimated.doubts]
    assert not (estimated.table.c > true.table.c).any()
    assert estimated.table.v.isna().all()


def covering(g, sampler, m, r, runs):
    """The shares of runs that cover μ by the method advised, by Student's and by bootstrap-t."""
    hits = []
    for x in rq.replicates(g, sampler, m, r * runs).reshape(runs, r):
        found = rq.check_run(x)
        chosen = found.intervals.loc[[found.recommended, "student", "bootstrap_t"]]
        hits.append((chosen.low <= g.mean) & (g.mean <= chosen.high))
    return np.mean(hits, axis=0)


@pytest.mark.slow
def test_following_the_advice_under_heavy_tails_keeps_students_coverage():
    advised, student, bootstrap = covering(f.sum_ueu(4), LINEAR, 1024, 30, 300)
    assert advised >= student - 0.01 > 0.95 > bootstrap


@pytest.mark.slow
def test_following_the_advice_under_skew_gains_coverage():
    advised, student, _ = covering(f.piece_lin_gauss(1), rq.Sampler(rq.MonteCarlo()), 2, 100, 300)
    assert advised > student


def test_following_the_advice_to_use_more_replicates_gains_coverage():
    g, plain = f.piece_lin_gauss(1), rq.Sampler(rq.MonteCarlo())
    few, many = rq.coverage(g, plain, 2, [10, 100], "student", 4000).itertuples()
    assert many.coverage - few.coverage > 4 * math.hypot(few.error, many.error)


def test_following_the_advice_to_change_variables_finds_the_integral():
    assert rq.integrate(rq.formula("u1^-0.6"), NESTED, 1e-4, budget=2**18).doubts
    found = rq.integrate(rq.formula("(u1^5)^-0.6 * 5*u1^4"), NESTED, 1e-4, budget=2**18)
    assert found.stopped == "tolerance"
    assert found.estimate == pytest.approx(2.5, abs=1e-4)


def test_replicates_on_a_large_constant_keep_their_spread():
    x = rq.replicates(rq.formula("1e9+u1"), LATTICE, 64, 50)
    assert rq.check_run(x).shape.sigma.value == pytest.approx(1 / (64 * math.sqrt(12)), rel=0.3)
    found = rq.integrate(rq.formula("1e9+u1"), LATTICE, 1e-3)
    assert found.stopped == "tolerance"
    assert found.estimate == pytest.approx(1e9 + 0.5, abs=1e-3)

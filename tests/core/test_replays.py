"""What the browser replays: it must be the very numbers of the other pages."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import rqmc_core as rq
from rqmc_core import studies
from rqmc_core.discrepancy.gaps import gaps_of

NESTED = rq.Sampler(rq.Sobol(), "nested")


@pytest.mark.parametrize("mode", ["fresh", "pooled"])
@pytest.mark.parametrize(
    ("f", "sampler", "method"),
    [
        (rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice()), "normal"),
        (rq.integrands.asian_option(3, "pca"), rq.Sampler(rq.Lattice(), baker=True), "student"),
        (rq.integrands.below_diagonal(), NESTED, "percentile"),
        (rq.integrands.mc2(3), rq.Sampler(rq.Mixed(rq.Halton(), 1), "none"), "student"),
    ],
)
def test_the_tally_ends_on_the_figure_of_the_coverage_map(f, sampler, method, mode):
    options = {"level": 0.9, "mode": mode, "pool": 1024}
    table = rq.coverage(f, sampler, [16, 32], [3, 5], method, 400, 7, **options)
    ours, _ = studies.draws(f, sampler, 32, 3, method, 400, 7, **options).replays
    assert (~ours.intervals.missed).mean() == table.query("m == 32 and r == 3").coverage.item()


def test_the_tally_of_a_uniform_error_has_its_closed_form():
    found = studies.draws(
        rq.integrands.bernoulli(1), rq.Sampler(rq.Lattice()), 8, 2, "normal", 9000
    )
    tally = found.replays[0].coverage
    assert tally.value == pytest.approx(1.959964 / 2.959964, abs=4 * tally.error)


@pytest.mark.parametrize("mode", ["fresh", "pooled"])
def test_the_points_give_the_replicates_and_the_replicates_the_intervals(mode):
    f = rq.integrands.sine_product(2)
    for replay in studies.draws(f, NESTED, 64, 7, trials=300, mode=mode).replays:
        assert {0, 99, 6, 699} <= replay.points.keys()
        for place, points in replay.points.items():
            assert f(points).mean() == pytest.approx(replay.replicates.flat[place], abs=1e-6)
        x = replay.replicates
        ends = stats.t.interval(0.95, 6, x.mean(axis=1), stats.sem(x, axis=1))
        np.testing.assert_allclose([replay.intervals.low, replay.intervals.high], ends)


def test_of_many_points_a_corner_is_magnified_and_of_many_replicates_the_first_are_kept():
    f = rq.integrands.mc2(3)
    replay = studies.draws(f, NESTED, 2**14, 2, trials=2).replays[0]
    u = NESTED.points(2**14, 3, replay.design.seed_at(2**14), replicate=3)[:, :2]
    np.testing.assert_allclose(replay.points[3], 4 * u[(u < 0.25).all(axis=1)], rtol=1e-6)
    assert studies.draws(f, NESTED, 2, 200, trials=5000).replays[1].replicates.shape == (500, 200)


@pytest.mark.parametrize("m", [1, 7, 16])
def test_the_error_under_each_shift_by_brute_force(m):
    f = rq.integrands.twisted_square()
    found, lattice = studies.shift_errors(f, rq.Lattice([1, 3]), m), np.outer(range(m), [1, 3]) / m
    for across, up in np.random.default_rng(m).integers(len(found.axis), size=(30, 2)):
        points = (lattice + found.axis[[across, up]]) % 1
        assert found.errors[up, across] == pytest.approx(f(points).mean() - f.mean, abs=1e-10)


@given(st.integers(1, 300), st.sampled_from([4, 100, 2**30]), st.integers(0, 999))
def test_the_worst_box_can_be_reached_and_none_is_worse(n, grid, seed):
    random = np.random.default_rng(seed)
    points = random.integers(grid, size=(n, 2)) / grid
    found = gaps_of(points, rq.star_discrepancy(points))
    assert np.abs(found.gaps).max() == pytest.approx(found.worst.value, abs=1e-14)
    i, j = random.integers(len(found.up)), random.integers(len(found.across))
    corner = found.across[j], found.up[i]
    within = points <= corner if found.gaps[i, j] > 0 else points < corner
    assert found.counts[i, j] == within.all(axis=1).sum()
    assert found.gaps[i, j] == pytest.approx(found.counts[i, j] / n - np.prod(corner))


def test_a_law_settles_only_where_every_larger_size_agrees():
    lattice, sizes = rq.Sampler(rq.Lattice()), [1, 4, 64, 256]
    # For u², m times the error is U − 1/2 + B₂(U)/m: not yet uniform at m = 4.
    assert studies.settling(rq.integrands.square(), lattice, sizes, 20_000).settled_from == 64
    skewed = studies.settling(rq.integrands.asian_option(2, "pca"), lattice, sizes, 2000)
    assert skewed.settled_from is None

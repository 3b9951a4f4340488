import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import rqmc_core as rq
from rqmc_core.catalogue import POINT_SETS
from tests.core.many_points import replicates_of_points

POINTS = [*(entry.kind() for entry in POINT_SETS.values()), rq.Faure(5), rq.Niederreiter(9)]
SAMPLERS = [
    sampler
    for point_set in POINTS
    for name in point_set.randomizations
    if (sampler := rq.Sampler(point_set, name)).unbiased
]
RISK = 1e-4  # Of a false alarm, per comparison.
seeds = st.integers(0, 2**64 - 1)


@pytest.mark.slow
@pytest.mark.parametrize("sampler", SAMPLERS, ids=lambda sampler: sampler.label)
def test_every_point_is_uniform_on_the_square(sampler):
    u = replicates_of_points(sampler, 5, 2, 1500)
    for point in (0, 3):
        counts = np.histogram2d(*u[:, point].T, bins=5, range=[(0, 1)] * 2)[0]
        assert stats.chisquare(counts.ravel()).pvalue > RISK
        assert stats.kstest(u[:, point, 0] * 2**30 % 1, "uniform").pvalue > RISK


@given(st.sampled_from(["digital_shift", "linear", "nested"]), st.integers(0, 16), seeds)
def test_scrambles_keep_the_net_property(randomization, k, seed):
    u = rq.Sampler(rq.Sobol(), randomization).points(2**k, 2, seed)
    for across in range(k + 1):
        cells = np.floor(u * [2**across, 2 ** (k - across)]) @ [2 ** (k - across), 1]
        assert len(np.unique(cells)) == 2**k


@given(st.sampled_from([rq.Lattice(), rq.Halton(), rq.Sqrt(), rq.Sobol()]), seeds)
def test_a_shift_moves_all_points_alike(point_set, seed):
    moved = rq.Sampler(point_set, "shift").points(300, 3, seed)
    offsets = moved - rq.Sampler(point_set, "none").points(300, 3)
    np.testing.assert_allclose((offsets - offsets[0] + 0.5) % 1, 0.5, atol=1e-15)


@given(st.sampled_from(SAMPLERS), st.integers(1, 700), seeds)
def test_baker_folds_the_same_points_and_never_reaches_the_boundary(sampler, m, seed):
    folded = rq.Sampler(sampler.point_set, sampler.randomization, baker=True).points(m, 3, seed)
    np.testing.assert_allclose(folded, 1 - np.abs(2 * sampler.points(m, 3, seed) - 1), atol=1e-15)
    assert 0 < folded.min() <= folded.max() < 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("randomization", "group"), [("digital_shift", 8), ("linear", 64), ("nested", 128)]
)
def test_each_scramble_is_uniform_on_its_own_group_of_permutations(randomization, group):
    # Three digits have 3 shift bits; a matrix adds 3 bits below its diagonal; a tree has 7 nodes.
    cells = np.floor(
        8 * replicates_of_points(rq.Sampler(rq.Sobol(), randomization), 8, 1, 3000)[:, :, 0]
    )
    counts = np.unique(cells, axis=0, return_counts=True)[1]
    assert len(counts) == group
    assert stats.chisquare(counts).pvalue > RISK


def test_nested_scramble_gives_every_node_an_independent_coin():
    # Eight levels cross the boundary between the words that hold the coins, and reach the tail.
    m, depth, count = 128, 8, 4000
    before = (rq.Sampler(rq.Sobol(), "none").points(m, 1)[:, 0] * 2**depth).astype(int)
    after = (
        replicates_of_points(rq.Sampler(rq.Sobol(), "nested"), m, 1, count)[:, :, 0] * 2**depth
    ).astype(int)
    coins = {}
    for point, level in itertools.product(range(m), range(depth)):
        flips = (before[point] ^ after[:, point]) >> (depth - 1 - level) & 1
        node = level, before[point] >> (depth - level)
        np.testing.assert_array_equal(coins.setdefault(node, flips), flips)
    signs = np.array([np.zeros(count), *coins.values()]) * 2 - 1
    scores = (signs @ signs.T)[np.triu_indices(len(signs), 1)] / np.sqrt(count)
    assert np.abs(scores).max() < stats.norm.isf(RISK / (2 * len(scores)))


@pytest.mark.parametrize("randomization", ["linear", "nested"])
def test_scrambled_variance_is_that_of_stratified_sampling(randomization):
    m, r = 16, 200_000
    x = rq.replicates(rq.integrands.bernoulli(1), rq.Sampler(rq.Sobol(), randomization), m, r)
    assert (x**2).mean() == pytest.approx(1 / (12 * m**3), abs=4 * stats.sem(x**2))


@pytest.mark.parametrize("randomization", ["digital_shift", "linear", "nested"])
def test_a_scrambled_sequence_of_any_length_keeps_its_leading_digits(randomization):
    sampler = rq.Sampler(rq.Sobol(), randomization)
    short, long = sampler.points(40_000, 3, 5), sampler.points(65_536, 3, 5)
    np.testing.assert_array_equal(np.floor(short * 2**16), np.floor(long[:40_000] * 2**16))


@given(st.sampled_from(SAMPLERS), st.integers(1, 300))
def test_replicates_drawn_together_are_those_drawn_alone(sampler, m):
    alone = [sampler.points(m, 2, seed=1, replicate=j) for j in range(3)]
    np.testing.assert_array_equal(replicates_of_points(sampler, m, 2, 3), alone)

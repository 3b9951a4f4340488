"""Digital nets in any base, and their randomizations."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import rqmc_core as rq
from rqmc_core.sampling.digital_net import DigitalNet
from rqmc_core.sampling.field import field_of
from rqmc_core.sampling.primes import first_primes
from tests.core.many_points import replicates_of_points

BASES = [2, 3, 4, 5, 7, 8, 9, 27]
DIGITAL = ["digital_shift", "linear", "nested"]
RISK = 1e-4
seeds = st.integers(0, 2**64 - 1)


def evenly_filled(u, parts):
    cells = np.ravel_multi_index(np.floor(u * parts + 1e-10).astype(int).T, parts)
    return (np.bincount(cells, minlength=math.prod(parts)) == len(u) // math.prod(parts)).all()


def counted_t(u, base, k):
    def is_net(strength):
        shapes = itertools.combinations_with_replacement(range(u.shape[1]), strength)
        return all(evenly_filled(u, base ** np.bincount(x, minlength=u.shape[1])) for x in shapes)

    return next(t for t in range(k + 1) if t == k or is_net(k - t))


def draws(point_set, randomization, m, count):
    """Of the first coordinate."""
    return replicates_of_points(rq.Sampler(point_set, randomization), m, 1, count)[..., 0]


@pytest.mark.parametrize("size", [2, 4, 7, 8, 9, 25, 27])
def test_field_axioms(size):
    field, (a, b, c) = field_of(size), np.indices([size] * 3)
    assert (
        field.times(a, field.plus(b, c)) == field.plus(field.times(a, b), field.times(a, c))
    ).all()
    assert (field.times(a, field.times(b, c)) == field.times(field.times(b, a), c)).all()
    assert (np.sort(field.times(b, c)[0, 1:]) == np.arange(size)).all()


@pytest.mark.parametrize("q", [2, 3, 4, 9])
def test_irreducible_polynomials_number_what_gauss_says(q):
    expected = [q, (q**2 - q) // 2, (q**3 - q) // 3, (q**4 - q**2) // 4]
    assert [len(field_of(q).irreducibles(degree)) for degree in (1, 2, 3, 4)] == expected


@given(st.integers(1, 12), st.integers(0, 2**30 - 2))
def test_faure_points_from_pascals_triangle(s, index):
    b = next(p for p in first_primes(6) if p >= s)
    digits = [index // b**c % b for c in range(30)]

    def coordinate(j):
        rows = (
            sum(math.comb(c, r) * j ** (c - r) * digits[c] for c in range(r, 30)) for r in range(30)
        )
        return float(sum(Fraction(y % b, b ** (r + 1)) for r, y in enumerate(rows)))

    start = max(0, index - 700)
    point = rq.Faure().generate(2**30, s, start, index - start + 1)[:, -1]
    assert point.tolist() == list(map(coordinate, range(s)))


@settings(max_examples=150)
@given(
    st.sampled_from(BASES), st.integers(1, 5), st.sampled_from(["none", *DIGITAL]), seeds, st.data()
)
def test_t_value_is_that_counted_before_and_after_scrambling(base, s, randomization, seed, data):
    k, net = data.draw(st.integers(0, int(math.log(1100, base)))), rq.Niederreiter(base)
    u = rq.Sampler(net, randomization).points(base**k, s, seed)
    assert rq.t_value(net, base**k, s) == counted_t(u, base, k)
    assert rq.t_value(net, base**k, s) == 0 or s > base


@pytest.mark.parametrize(
    ("base", "s", "t"), [(2, 3, 1), (2, 4, 3), (2, 5, 5), (3, 4, 1), (4, 6, 2)]
)
def test_niederreiter_attains_the_sum_of_its_degrees(base, s, t):
    sizes = [base**k for k in range(int(math.log(2**22, base)))]
    assert max(rq.t_value(rq.Niederreiter(base), m, s) for m in sizes) == t


@pytest.mark.parametrize("randomization", ["none", *DIGITAL])
def test_tuffins_sequence_in_base_27_is_a_net_across_blocks(randomization):
    u = rq.Sampler(rq.Niederreiter(27), randomization).points(27**3, 25, seed=3)
    assert counted_t(u[:, [0, 7, 19, 24]], 27, 3) == 0


@given(st.sampled_from([2, 3, 5]), st.integers(1, 4), st.sampled_from(["none", *DIGITAL]), seeds)
def test_t_value_of_random_matrices(base, k, randomization, seed):
    columns = np.random.default_rng(seed).integers(base**6, size=(3, k)).tolist()
    net = DigitalNet(base, 6, tuple(map(tuple, columns)))
    u = rq.Sampler(net, randomization).points(base**k, 3, seed)
    assert rq.t_value(net, base**k, 3) == counted_t(u, base, k)


def test_t_value_of_sobol_points():
    u = rq.Sampler(rq.Sobol(), "none").points(256, 6)
    assert rq.t_value(rq.Sobol(), 256, 6) == counted_t(u, 2, 8) > 0


def test_a_shift_breaks_the_net():
    assert counted_t(rq.Sampler(rq.Faure(3), "shift").points(81, 2, seed=1), 3, 4) > 0


@given(st.sampled_from([*DIGITAL, "random_start"]), st.tuples(*[st.integers(0, 3)] * 3), seeds)
def test_randomized_halton_points_fill_their_boxes_once(randomization, exponents, seed):
    parts = np.array([2, 3, 5]) ** exponents
    assert evenly_filled(
        rq.Sampler(rq.Halton(), randomization).points(parts.prod(), 3, seed), parts
    )


@given(st.integers(2, 3000), seeds)
def test_a_random_start_follows_the_von_neumann_kakutani_map(m, seed):
    u, bases = rq.Sampler(rq.Halton(), "random_start").points(m, 4, seed), np.array([2, 3, 5, 7.0])
    k = np.floor(-np.log(1 - u[:-1]) / np.log(bases))
    np.testing.assert_allclose(
        u[1:], u[:-1] - 1 + bases**-k + bases ** -(k + 1), rtol=0, atol=1e-14
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("base", "m", "randomization", "group"),
    [
        (3, 9, "digital_shift", 9),
        (3, 9, "linear", 9 * 2 * 2 * 3),
        (3, 9, "nested", 6**4),
        (4, 4, "digital_shift", 4),
        (4, 4, "linear", 4 * 3),
        (4, 4, "nested", 24),
        (5, 5, "nested", 120),
        (9, 9, "linear", 9 * 8),
        (4, 16, "linear", 16 * 3 * 3 * 4),
    ],
)
def test_each_scramble_is_uniform_on_its_own_group(base, m, randomization, group):
    cells = np.floor(m * draws(rq.Niederreiter(base), randomization, m, 15 * group))
    counts = np.unique(cells, axis=0, return_counts=True)[1]
    assert len(counts) == group
    assert stats.chisquare(counts).pvalue > RISK


@pytest.mark.parametrize("base", [3, 4, 9, 11, 27])
def test_a_linear_scramble_is_affine_over_the_field_to_its_last_digits(base):
    field, depth = field_of(base), int(math.log(1e11, base))
    (u,) = draws(rq.Niederreiter(base), "linear", base**2, 1)
    digits = np.floor(u * base**depth).astype(int)[:, None] // base ** np.arange(depth) % base
    moves = field.plus(digits, field.times(field.prime - 1, digits[0]))
    low, high = (np.arange(base**2)[:, None] // place % base for place in (1, base))
    expected = field.plus(field.times(low, moves[1]), field.times(high, moves[base]))
    np.testing.assert_array_equal(moves, expected)
    assert moves[:, :3].any()


@pytest.mark.slow
@pytest.mark.parametrize("randomization", ["linear", "nested"])
@pytest.mark.parametrize("base", [3, 4, 5, 9])
def test_scrambled_variance_is_that_of_stratified_sampling(base, randomization):
    sampler, m = rq.Sampler(rq.Niederreiter(base), randomization), base**2
    x = rq.replicates(rq.integrands.bernoulli(1), sampler, m, 100_000)
    assert (x**2).mean() == pytest.approx(1 / (12 * m**3), abs=4 * stats.sem(x**2))


def test_rate_of_shifted_faure_points_on_the_capped_sum():
    sampler = rq.Sampler(rq.Faure(3), "shift")
    result = rq.convergence(rq.integrands.capped_sum(), sampler, [2**k for k in range(4, 15)])
    slope = result.slope(sampler)
    assert slope.value == pytest.approx(-0.85, abs=2 * slope.margin)

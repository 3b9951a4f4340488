"""Work that kernels spare themselves, against doing all of it."""

import math
import tracemalloc
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rqmc_core as rq
from rqmc_core.integrands.brownian import PATHS

FOLDED = rq.Sampler(rq.Lattice(), baker=True)
WORD = 2**64


def splitmix(key, n):
    z = (key + (n + 1) * 0x9E3779B97F4A7C15) % WORD
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % WORD
    z = (z ^ z >> 27) * 0x94D049BB133111EB % WORD
    return z ^ z >> 31


def stream_of(seed, replicate, coordinate):
    key = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0])
    return splitmix(splitmix(key, replicate), coordinate)


def as_coordinate(word):
    return ((word >> 12) + 0.5) / 2**52


def scrambled_digit_by_digit(u, stream, depth):
    word, flips, levels = int(u * WORD), 0, -(-depth // 6) * 6
    digits = f"{word:064b}"
    for k in range(levels):
        top = k - k % 6
        coins = splitmix(stream, int("1" + digits[:top], 2))
        flips |= (coins >> int("1" + digits[top:k], 2) & 1) << (63 - k)
    tail = splitmix(stream, int("1" + digits[:levels], 2))
    return as_coordinate(word ^ flips ^ tail >> levels)


# At s = 40 the blocks are too short for the larger tables, and s = 300 has no room for any.
@pytest.mark.parametrize(
    ("m", "s"), [*product([64, 128, 200, 256, 1024, 2048, 4096, 5000, 2**15], [3, 40]), (256, 300)]
)
def test_the_nested_scrambles_table_flips_as_the_tree_does(m, s):
    plain = rq.Sampler(rq.Sobol(), "none").points(m, s)
    scrambled = rq.Sampler(rq.Sobol(), "nested").points(m, s, seed=5, replicate=2)
    random, depth = np.random.default_rng(m), (m - 1).bit_length()
    for i, j in zip(random.integers(m, size=200), random.integers(s, size=200), strict=True):
        stream = stream_of(5, 2, int(j))
        assert scrambled[i, j] == scrambled_digit_by_digit(plain[i, j], stream, depth)


def test_the_table_takes_no_memory_in_high_dimensions():
    sampler, s = rq.Sampler(rq.Sobol(), "nested"), 2000
    sampler.points(256, s)
    tracemalloc.start()
    points = sampler.points(256, s)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 6 * points.nbytes


def test_monte_carlo_points_are_the_words_of_their_streams():
    u = rq.Sampler(rq.MonteCarlo()).points(70_000, 2, seed=1, replicate=3)
    for i in (0, 1, 255, 256, 32_768, 69_999):
        assert u[i].tolist() == [as_coordinate(splitmix(stream_of(1, 3, j), i)) for j in (0, 1)]


@pytest.mark.parametrize(
    ("sampler", "m", "is_mirrored"),
    [
        (FOLDED, 2, True),
        (FOLDED, 2**12, True),
        (rq.Sampler(rq.Korobov(), baker=True), 64, True),
        (FOLDED, 1, False),
        (FOLDED, 101, False),
        (rq.Sampler(rq.Lattice([1, 2, 3]), baker=True), 64, False),
        (rq.Sampler(rq.Lattice()), 64, False),
        (rq.Sampler(rq.Mixed(rq.Lattice(), 2), baker=True), 64, False),
        (rq.Sampler(rq.Sobol(), baker=True), 64, False),
    ],
)
def test_which_points_are_mirrored(sampler, m, is_mirrored):
    u = sampler.points(m, 3, seed=4)
    assert sampler.source(m, 3, 4).is_mirrored == is_mirrored
    assert np.array_equal(u[m // 2 :], 1 - u[: m // 2]) == is_mirrored


@given(
    st.sampled_from(list(PATHS)),
    st.sampled_from(["plain", "control"]),
    st.integers(1, 22),
    st.sampled_from([1, 2, 4, 6, 64, 101, 256, 512, 8192]),
    st.sampled_from([FOLDED, rq.Sampler(rq.Lattice()), rq.Sampler(rq.Lattice(), "none", True)]),
    st.integers(0, 99),
)
def test_the_options_replicate_is_its_mean_over_all_points(path, estimator, s, m, sampler, seed):
    f = rq.integrands.asian_option(s, path, estimator=estimator)
    x = rq.replicates(f, sampler, m, 3, seed)
    exact = math.fsum(f(sampler.points(m, s, seed, replicate=2))) / m
    assert x[2] == pytest.approx(exact, rel=1e-14)

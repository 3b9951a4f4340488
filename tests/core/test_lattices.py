import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rqmc_core as rq
from rqmc_core.number_lists import parse_vector


def plain(point_set, m, s):
    return rq.Sampler(point_set, "none").points(m, s)


def figure_of_merit(vector, m, weights):
    x = np.outer(np.arange(m), vector) % m / m
    return np.prod(1 + weights[: len(vector)] * 2 * np.pi**2 * (x * x - x + 1 / 6), 1).mean() - 1


@given(st.integers(1, 2**30), st.lists(st.integers(0, 10**20), min_size=1, max_size=4), st.data())
def test_lattice_points_are_correctly_rounded(m, vector, data):
    index = data.draw(st.integers(0, m - 1))
    point = rq.Lattice(vector).generate(m, len(vector), index, 1)[:, 0]
    assert point.tolist() == [float(Fraction(index * z % m, m)) for z in vector]


@pytest.mark.parametrize("m", [5, 8, 30, 64, 97, 100, 251, 256])
def test_each_searched_component_is_the_best_given_those_before(m):
    weights = 0.25 / np.arange(1, 7)
    vector = rq.Lattice().generating_vector(m, 6).tolist()
    units = [z for z in range(1, m) if math.gcd(z, m) == 1]
    for j in range(1, 6):
        best = min(figure_of_merit([*vector[:j], z], m, weights) for z in units)
        assert figure_of_merit(vector[: j + 1], m, weights) == pytest.approx(best, rel=1e-10)


def test_searched_vector_beats_random_ones_where_candidates_are_sampled():
    m, weights, random = 20_000, 0.25 / np.arange(1, 6), np.random.default_rng(0)
    units = [z for z in range(m) if math.gcd(z, m) == 1]
    rivals = [figure_of_merit(random.choice(units, 5), m, weights) for _ in range(30)]
    assert figure_of_merit(rq.Lattice().generating_vector(m, 5), m, weights) < min(rivals)


@given(st.integers(1, 600), st.integers(1, 8))
def test_default_lattice_projects_onto_the_full_grid(m, s):
    columns = np.sort(plain(rq.Lattice(), m, s), axis=0)
    np.testing.assert_array_equal(columns, np.tile(np.arange(m)[:, None] / m, s))


@pytest.mark.parametrize("text", ["1,3,5", " [1 3\t5] ", "(1; 3; 5)\r\n", "1,\n3,\n5,"])
def test_vectors_read_as_people_type_them(text):
    assert parse_vector(text) == (1, 3, 5)


@given(st.sampled_from([8, 31, 64, 127, 128]), st.lists(st.floats(0.01, 2), min_size=2, max_size=5))
def test_fast_construction_equals_the_naive_one_for_any_weights(m, weights):
    naive, units = [1], [z for z in range(1, m) if math.gcd(z, m) == 1]
    for _ in weights[1:]:
        scores = np.array([figure_of_merit([*naive, z], m, np.array(weights)) for z in units])
        naive.append(units[np.argmax(scores < scores.min() * (1 + 1e-10))])
    assert rq.Lattice(weights=weights).generating_vector(m, len(weights)).tolist() == naive


@given(st.integers(1, 3000), st.lists(st.integers(0, 10**6), min_size=1, max_size=6))
def test_merit_against_its_definition(m, vector):
    expected = figure_of_merit(vector, m, np.full(6, 0.7))
    assert rq.Lattice(vector, weights=0.7).merit(m, len(vector)) == pytest.approx(
        expected, abs=1e-12
    )


def test_merit_keeps_its_digits_when_tiny():
    m = 2**20
    assert rq.Lattice(weights=1).merit(m, 1) == pytest.approx(
        np.pi**2 / (3 * m * m), rel=1e-5, abs=0
    )


@pytest.mark.parametrize("m", [64, 101, 210])
def test_searched_korobov_multiplier_is_the_best(m):
    weights, units = 0.25 / np.arange(1, 6), [a for a in range(m) if math.gcd(a, m) == 1]
    best = min(figure_of_merit([a**j % m for j in range(5)], m, weights) for a in units)
    vector = rq.Korobov().generating_vector(m, 5)
    assert figure_of_merit(vector, m, weights) == pytest.approx(best)
    np.testing.assert_array_equal(
        plain(rq.Korobov(), m, 5), plain(rq.Lattice(vector[1] ** np.arange(5)), m, 5)
    )


def test_a_search_that_repeats_components_warns(recwarn):
    rq.Sampler(rq.Lattice(weights=0.1)).points(4096, 20)
    rq.Sampler(rq.Lattice(weights=0.1)).points(16, 20)
    assert not recwarn
    with pytest.warns(rq.UnevenPointsWarning, match="only 9 different components of 20"):
        rq.Sampler(rq.Lattice(weights=1)).points(4096, 20)

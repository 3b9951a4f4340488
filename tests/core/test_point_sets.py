import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc

import rqmc_core as rq
from rqmc_core.sampling import cbc
from rqmc_core.sampling.lattice import parse_vector


def plain(point_set, m, s):
    return rq.Sampler(point_set, "none").points(m, s)


def figure_of_merit(vector, m, weights):
    x = np.outer(np.arange(m), vector) % m / m
    return np.prod(1 + weights[: len(vector)] * 2 * np.pi**2 * (x * x - x + 1 / 6), 1).mean() - 1


@pytest.mark.parametrize(("m", "s"), [(1, 1), (2**15, 7), (1024, 300), (16, 10_000)])
def test_sobol_equals_scipy(m, s):
    np.testing.assert_array_equal(plain(rq.Sobol(), m, s), qmc.Sobol(s, scramble=False).random(m))


def test_halton_equals_scipy():
    expected = qmc.Halton(30, scramble=False).random(5000)
    np.testing.assert_allclose(plain(rq.Halton(), 5000, 30), expected, rtol=0, atol=4e-16)


def test_hammersley_is_a_grid_beside_halton():
    u = plain(rq.Hammersley(), 100, 3)
    np.testing.assert_array_equal(u[:, 0], np.arange(100) / 100)
    np.testing.assert_allclose(u[:, 1:], qmc.Halton(2, scramble=False).random(100), atol=4e-16)


@given(st.integers(0, 2**30 - 1))
def test_sqrt_points_keep_every_digit_at_any_index(index):
    with mpmath.workdps(40):
        exact = [float(mpmath.frac(index * mpmath.sqrt(p))) for p in (2, 3, 5)]
    assert rq.Sqrt().generate(2**30, 3, index, 1)[:, 0] == pytest.approx(exact, abs=2**-52)


@given(st.integers(1, 2**30), st.lists(st.integers(0, 10**20), min_size=1, max_size=4), st.data())
def test_lattice_points_are_correctly_rounded(m, vector, data):
    index = data.draw(st.integers(0, m - 1))
    point = rq.Lattice(vector).generate(m, len(vector), index, 1)[:, 0]
    assert point.tolist() == [float(Fraction(index * z % m, m)) for z in vector]


@pytest.mark.parametrize("m", [5, 8, 30, 64, 97, 100, 251, 256])
def test_each_searched_component_is_the_best_given_those_before(m):
    weights = cbc.default_weights(6)
    vector = rq.Lattice().generating_vector(m, 6).tolist()
    units = [z for z in range(1, m) if math.gcd(z, m) == 1]
    for j in range(1, 6):
        best = min(figure_of_merit([*vector[:j], z], m, weights) for z in units)
        assert figure_of_merit(vector[: j + 1], m, weights) == pytest.approx(best, rel=1e-10)


def test_searched_vector_beats_random_ones_where_candidates_are_sampled():
    m, weights, random = 20_000, cbc.default_weights(5), np.random.default_rng(0)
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

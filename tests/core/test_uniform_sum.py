import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import rqmc_core as rq


def proposition_5(weights, w, derivative=0):
    """In exact arithmetic."""
    unit = 2 * max(Fraction(x).denominator for x in (*weights, w))  # Makes all of them whole.
    widths, signs = [int(abs(Fraction(b)) * unit) for b in weights if b], Counter({0: 1})
    for b in widths:
        signs.subtract({knot + b: sign for knot, sign in signs.items()})
    x, power = int(Fraction(w) * unit) + sum(widths) // 2, len(widths) - derivative
    total = sum(sign * (x - knot) ** power for knot, sign in signs.items() if knot < x)
    return total * unit**derivative / (math.factorial(power) * math.prod(widths))


def check(weights, points):
    law, scale = rq.uniform_sum(weights), max(map(abs, weights))
    assert law.cdf(points) == pytest.approx([proposition_5(weights, w) for w in points], abs=1e-12)
    expected = [scale * proposition_5(weights, w, 1) for w in points]
    assert scale * law.pdf(points) == pytest.approx(expected, abs=1e-8)


@pytest.mark.slow
@settings(max_examples=120)
@given(st.integers(1, 9), st.sampled_from([0, 1, 3, 7]), st.integers(0, 10**6))
def test_any_few_weights_against_exact_arithmetic(s, decades, seed):
    random = np.random.default_rng(seed)
    weights = random.normal(size=s) * 10 ** random.uniform(-decades, 0, s)
    near_knots = random.choice([-0.5, 0.5], (4, s)) @ weights + 0.1 * np.abs(weights).min()
    check([*weights, 0.0], [*near_knots, *random.normal(0, np.abs(weights).max() / 3, 3)])


@pytest.mark.slow
@pytest.mark.parametrize(
    "weights",
    [
        [1] * 100,
        [1] + [2.0**-20] * 99,
        [1, -1] + [2.0**-9] * 2 + [2.0**-24] * 96,
        [j % 7 for j in range(100)],
    ],
    ids=["equal", "one large", "three scales", "with zeros"],
)
def test_a_hundred_weights(weights):
    check(weights, [-3.3, -0.5 + 2e-6, -0.4999, 1e-7, 0.3, 0.999, 2.5])


def test_halving_weights_give_the_fabius_function():
    law = rq.uniform_sum(2.0 ** -np.arange(1, 101))
    exact = {1 / 16: 143 / 2073600, 1 / 8: 1 / 288, 1 / 4: 5 / 72, 3 / 8: 73 / 288}
    assert law.cdf(np.array(list(exact)) - 0.5) == pytest.approx(list(exact.values()), abs=1e-13)


def test_against_scipy_at_any_scale():
    w = np.linspace(-8, 8, 33)
    for scale in (1e-200, 1, 1e200):
        found = rq.uniform_sum([scale] * 30).cdf(scale * w)
        assert found == pytest.approx(stats.irwinhall(30).cdf(w + 15), abs=1e-13)


def test_shapes_ends_and_a_point_mass():
    law = rq.uniform_sum([5, 3])
    assert isinstance(law.cdf(2), float)
    assert law.cdf([[-np.inf, -4], [4, np.inf]]).tolist() == [[0, 0], [1, 1]]
    assert law.pdf([-np.inf, 4, 9]).tolist() == [0, 0, 0]
    assert rq.uniform_sum([0, 0]).cdf([-1, 0, 1]).tolist() == [0, 1, 1]
    for request in (
        lambda: rq.uniform_sum([]),
        lambda: rq.uniform_sum([np.nan]),
        lambda: law.cdf("x"),
    ):
        with pytest.raises(rq.InputError):
            request()

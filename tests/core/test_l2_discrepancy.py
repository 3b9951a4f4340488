import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import qmc

import rqmc_core as rq

SCIPY = {
    "star": ("L2-star", 1),
    "centered": ("CD", 0.5),
    "wrap_around": ("WD", 0.5),
    "mixture": ("MD", 0.5),
}


@pytest.mark.parametrize("kind", SCIPY)
@given(st.integers(1, 700), st.integers(1, 40), st.integers(0, 999))
def test_roots_agree_with_scipy(kind, n, s, seed):
    u, (method, power) = np.random.default_rng(seed).random((n, s)), SCIPY[kind]
    expected = qmc.discrepancy(u, method=method) ** power
    assert rq.l2_discrepancy(u, kind) == pytest.approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize("k", [2, 7, 14])
def test_hammersley_closed_form_despite_cancellation(k):
    n = 2**k
    found = rq.l2_discrepancy(rq.Sampler(rq.Hammersley(), "none").points(n, 2))
    exact = k * k / 64 + 29 * k / 192 + 3 / 8 - k / (16 * n) + 1 / (4 * n) - 1 / (72 * n * n)
    assert (n * found) ** 2 == pytest.approx(exact, rel=1e-8)


def test_a_shift_leaves_the_wrap_around_discrepancy_alone():
    before, after = (rq.Sampler(rq.Halton(), how).points(300, 4) for how in ("none", "shift"))
    assert rq.l2_discrepancy(after, "wrap_around") == pytest.approx(
        rq.l2_discrepancy(before, "wrap_around")
    )

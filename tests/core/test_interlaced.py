import itertools

import numpy as np
import pytest
import qmcpy
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import rqmc_core as rq

ORDERS = (2, 3, 4)
SOBOL = rq.Sobol()
SCRAMBLES = ("linear", "nested", "digital_shift")


def sampler(order, how="none", net=SOBOL):
    return rq.Sampler(rq.Interlaced(net, order), how)


def parted(points, order, digits):
    """The leading digits of each coordinate that was merged, as whole numbers."""
    bits = (points[:, :, None] * 2.0 ** np.arange(1, order * digits + 1)).astype(np.int64) % 2
    parts = bits.reshape(len(points), -1, digits, order).swapaxes(2, 3)
    return (parts @ 2 ** np.arange(digits)[::-1]).reshape(len(points), -1)


@pytest.mark.filterwarnings("ignore::Warning:qmcpy")
@pytest.mark.parametrize("order", ORDERS)
def test_unrandomized_they_are_qmcpys(order):
    theirs = qmcpy.DigitalNetB2(5, randomize=False, alpha=order, order="GRAY")(2**15, warn=False)
    np.testing.assert_allclose(sampler(order).points(2**15, 5), theirs, rtol=0, atol=2**-53)


@given(
    st.sampled_from(ORDERS),
    st.sampled_from(SCRAMBLES),
    st.sampled_from([rq.Sobol(), rq.Niederreiter(2)]),
    st.integers(1, 10),
    st.integers(0, 99),
)
def test_parted_again_they_are_a_net_as_good_as_the_one_merged(order, how, net, k, seed):
    s = 2 if order == 2 else 1
    cells = parted(sampler(order, how, net).points(2**k, s, seed), order, k)
    strength = k - rq.t_value(net, 2**k, order * s)
    for shape in itertools.product(range(strength + 1), repeat=order * s):
        if sum(shape) == strength:
            counts = np.unique(cells >> k - np.array(shape), axis=0, return_counts=True)[1]
            assert counts.tolist() == [2 ** (k - strength)] * 2**strength


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("how", SCRAMBLES)
def test_the_randomization_comes_before_the_interlacing(order, how):
    """Two points then share as many leading digits, in each merged coordinate, as they did."""

    def shared(points):
        cells = parted(points, order, 9)
        return np.frexp(cells[:, None] ^ cells[::37])[1]

    plain, scrambled = (sampler(order, name).points(512, 2, 5) for name in ("none", how))
    np.testing.assert_array_equal(shared(scrambled), shared(plain))


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("how", SCRAMBLES)
def test_every_point_is_uniform_and_the_estimate_unbiased(order, how):
    one = sampler(order, how)
    last = np.array([one.points(8, 2, replicate=j)[-1] for j in range(300)])
    for scale in (1, 2**9, 2**40):  # The late digits too.
        assert stats.kstest((last * scale % 1).ravel(), "uniform").pvalue > 1e-4
    x = rq.replicates(rq.integrands.centered_product(3), one, 16, 20_000)
    assert x.mean() == pytest.approx(1, abs=4 * stats.sem(x))


@pytest.mark.filterwarnings("ignore::Warning:qmcpy")
@pytest.mark.parametrize(("how", "theirs"), [("linear", "LMS DS"), ("nested", "NUS")])
def test_the_estimate_has_the_law_of_qmcpys(how, theirs):
    f, m, r = rq.integrands.sum_ueu(2), 8, 600
    points = qmcpy.DigitalNetB2(2, r, 1, theirs, alpha=2)(m)
    expected = f(points.reshape(-1, 2)).reshape(r, m).mean(axis=1)
    assert stats.ks_2samp(rq.replicates(f, sampler(2, how), m, 20_000), expected).pvalue > 1e-4


@pytest.mark.parametrize(("order", "expected"), [(2, -2.39), (3, -3.26)])
def test_the_rates(order, expected):
    one = sampler(order, "nested")
    slope = rq.convergence(rq.integrands.sum_ueu(1), one, [2**k for k in range(4, 11)]).slope(one)
    assert slope.value == pytest.approx(expected, abs=2 * slope.margin + 0.005)


def test_no_slope_is_taken_from_rounding_and_the_ceiling_on_the_rate_follows_the_order():
    f, one = rq.integrands.sum_ueu(1), sampler(3, "nested")
    table = rq.convergence(f, one, [2**10, 2**17], 10).tables[one]
    assert table.resolved.tolist() == [True, False]
    assert rq.studies.corollaries(f, one).ceiling == 3.5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rq.Interlaced(rq.Sobol(), 5), "from 2 to 4"),
        (lambda: rq.Interlaced(rq.Lattice()), "something like Sobol"),
        (lambda: rq.Interlaced(rq.Niederreiter(3)), "Only a net in base 2"),
        (lambda: rq.Interlaced(rq.Interlaced(rq.Sobol())), "already interlaced"),
        (lambda: sampler(2, "shift"), "does not fit"),
        (lambda: sampler(2, net=rq.Faure()).points(4, 2), "Only a net in base 2"),
        (lambda: sampler(4).points(4, 6000), "takes 24000 coordinates.*stop at dimension 21201"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rq.InputError, match=message):
        call()

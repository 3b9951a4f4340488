"""Where QMCPy defines the same points, or the same law."""

import numpy as np
import pytest
import qmcpy
from scipy import stats
from scipy.stats import qmc

import rqmc_core as rq

pytestmark = pytest.mark.filterwarnings("ignore::Warning:qmcpy")


def plain(point_set, m, s):
    return rq.Sampler(point_set, "none").points(m, s)


@pytest.mark.parametrize("s", [2, 3, 5, 8])
def test_faure_points(s):
    theirs = qmcpy.Faure(s, randomize="None")(500, warn=False)
    np.testing.assert_allclose(plain(rq.Faure(), 500, s), theirs, rtol=0, atol=1e-14)


@pytest.mark.parametrize(
    "name", ["mps.nx_b2_m30_s4_Cs.txt", "mps.nx_s5_alpha2_m32.txt", "mps.nxs09m32.txt"]
)
def test_published_nets(reference_data, name):
    path = reference_data / "point-sets" / name
    matrices = np.loadtxt(path, dtype=np.uint64, skiprows=7)
    net = qmcpy.DigitalNetB2(len(matrices), randomize=False, generating_matrices=matrices, msb=True)
    ours = plain(rq.read_point_set(path), 2**14, len(matrices))
    np.testing.assert_array_equal(ours, net(2**14, warn=False))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ours", "theirs", "m"),
    [(rq.Halton(), qmcpy.Halton, 30), (rq.Faure(), qmcpy.Faure, 27)],
    ids=["halton", "faure"],
)
@pytest.mark.parametrize(("how", "their_name"), [("digital_shift", "DS"), ("linear", "LMS DS")])
def test_same_law_of_the_estimate(ours, theirs, m, how, their_name):
    f, r = rq.integrands.sum_ueu(3), 2000
    points = theirs(3, replications=r, seed=1, randomize=their_name, n_lim=2**8, warn=False)(m)
    expected = f(points.reshape(-1, 3)).reshape(r, m).mean(axis=1)
    found = rq.replicates(f, rq.Sampler(ours, how), m, 20_000, seed=1)
    assert stats.ks_2samp(found, expected).pvalue > 1e-4


@pytest.mark.slow
def test_same_law_as_scipys_latin_hypercube():
    f, m = rq.integrands.centered_product(3), 300
    expected = [f(qmc.LatinHypercube(3, rng=seed).random(m)).mean() for seed in range(3000)]
    found = rq.replicates(f, rq.Sampler(rq.LatinHypercube()), m, 20_000, seed=1)
    assert stats.ks_2samp(found, expected).pvalue > 1e-4

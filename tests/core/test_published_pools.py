"""Our replicates against those that L'Ecuyer, Nakayama, Owen and Tuffin (2023) made with SSJ."""

import numpy as np
import pytest
from scipy import stats

import rqmc_core as rq
from rqmc_core.sampling.lattice import LECUYER_NAKAYAMA_OWEN_TUFFIN

INTEGRANDS = {
    "IndSumNormal": rq.integrands.ind_sum_normal,
    "MC2": rq.integrands.mc2,
    "PieceLinGauss": rq.integrands.piece_lin_gauss,
    "RidgeJohnsonSU": rq.integrands.ridge_johnson_su,
    "SmoothGauss": rq.integrands.smooth_gauss,
    "SumUeU": rq.integrands.sum_ueu,
}
LATTICE = rq.Lattice(LECUYER_NAKAYAMA_OWEN_TUFFIN)
SAMPLERS = {
    "Lat-RS": rq.Sampler(LATTICE, "shift"),
    "Lat-RSB": rq.Sampler(LATTICE, "shift", baker=True),
    "Sob-DS": rq.Sampler(rq.Sobol(), "digital_shift"),
    "Sob-LMS": rq.Sampler(rq.Sobol(), "linear"),
    "Sob-NUS": rq.Sampler(rq.Sobol(), "nested"),
}
POOLS = [
    *((name, 8, method, 8) for name in INTEGRANDS for method in ("Lat-RS", "Lat-RSB")),
    *(("SumUeU", 4, method, k) for method in ("Sob-DS", "Sob-LMS", "Sob-NUS") for k in (6, 10)),
]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "s", "method", "k"), POOLS)
def test_same_law_as_the_published_pool(reference_data, name, s, method, k):
    published = np.loadtxt(reference_data / "pools" / f"{name}-{s}-{method}-{k}-10000.dat")
    ours = rq.replicates(INTEGRANDS[name](s), SAMPLERS[method], 2**k, 50_000, seed=1)
    # Rounding makes the atoms of a discrete law coincide.
    grain = ours.std() * 1e-5
    assert stats.ks_2samp(np.round(ours / grain), np.round(published / grain)).pvalue > 1e-3
    error = np.hypot(stats.sem(ours**2), (ours**2).std() / np.sqrt(len(published)))
    assert (ours**2).mean() == pytest.approx((published**2).mean(), abs=4 * error)

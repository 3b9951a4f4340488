import math
import multiprocessing
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rqmc_core as rq
from rqmc_core.catalogue import POINT_SETS

samplers = st.sampled_from(
    [
        rq.Sampler(entry.kind(), name, baker)
        for entry in POINT_SETS.values()
        for name in entry.kind().randomizations
        for baker in (False, True)
    ]
)
COMPILED = rq.integrands.sum_ueu(5)
NUMPY = rq.Integrand(lambda u: (u * np.exp(u)).sum(axis=1) - 5, s=5, mean=0)
sizes = st.integers(1, 600) | st.sampled_from([8191, 8192, 8193, 20_000])


@given(samplers, sizes, st.sampled_from([COMPILED, NUMPY]), st.integers(0, 2**64 - 1))
def test_a_replicate_is_the_mean_over_the_samplers_points(sampler, m, f, seed):
    x = rq.replicates(f, sampler, m, 4, seed)
    for j in (0, 3):
        exact = math.fsum(f(sampler.points(m, 5, seed, replicate=j))) / m
        assert x[j] == pytest.approx(exact, abs=2e-15)


@given(samplers, sizes, st.sampled_from([COMPILED, NUMPY]))
def test_same_bits_for_any_threads_and_any_length(sampler, m, f):
    r = 2 + 2**19 // m // (40 if m < 100 else 1)
    whole = rq.replicates(f, sampler, m, r, seed=3)
    np.testing.assert_array_equal(rq.replicates(f, sampler, m, r, seed=3, threads=1), whole)
    np.testing.assert_array_equal(rq.replicates(f, sampler, m, r // 2, seed=3), whole[: r // 2])


def test_seeds_and_replicates_are_uncorrelated():
    f, r = rq.integrands.bernoulli(1), 100_000
    a, b = (rq.replicates(f, rq.Sampler(rq.Lattice()), 1, r, seed) for seed in (0, 1))
    for x, y in [(a, b), (a[1:], a[:-1]), (a[1:], b[:-1]), (a[:-1], b[1:])]:
        assert abs(np.corrcoef(x, y)[0, 1]) < 4 / math.sqrt(r)


def test_an_error_of_1e_minus_13_is_resolved():
    m, sampler = 2**20, rq.Sampler(rq.Lattice([1]))
    x = rq.replicates(rq.integrands.bernoulli(2), sampler, m, 3)
    for j in range(3):
        u = sampler.points(m, 1, replicate=j).min() * m
        assert x[j] == pytest.approx((u * u - u + 1 / 6) / m**2, abs=3e-17)


def test_progress_rises_to_one():
    seen = []
    rq.replicates(COMPILED, rq.Sampler(rq.Sobol()), 2**14, 1000, progress=seen.append)
    assert len(seen) > 5
    assert seen == sorted(seen)
    assert seen[-1] == 1


def test_raising_in_the_callback_cancels():
    evaluated = []

    def cancel(fraction):
        raise KeyboardInterrupt

    f = rq.Integrand(lambda u: evaluated.append(len(u)) or u[:, 0], s=1)
    with pytest.raises(KeyboardInterrupt):
        rq.replicates(f, rq.Sampler(rq.Sobol()), 2**16, 2**20, progress=cancel)
    assert sum(evaluated) < 2**36 / 100


def run_seed(seed):
    return rq.replicates(COMPILED, rq.Sampler(rq.Sobol(), "nested"), 4096, 500, seed)


def test_concurrent_callers_get_their_own_results():
    with ThreadPoolExecutor(8) as tabs:
        together = list(tabs.map(run_seed, range(8)))
    np.testing.assert_array_equal(together, [run_seed(seed) for seed in range(8)])


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_process_computes_the_same():
    expected = run_seed(1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_array_equal(pool.apply_async(run_seed, [1]).get(60), expected)


def test_descriptions_are_hashable_and_survive_pickling():
    pair = rq.integrands.asian_option(4, "pca"), rq.Sampler(rq.Lattice([1, 3, 5, 7]), baker=True)
    assert {pair: "found"}[pickle.loads(pickle.dumps(pair))] == "found"


@pytest.mark.slow
def test_a_second_process_loads_its_kernels_from_disk_and_never_imports_the_interface():
    script = (
        "import sys, rqmc_core as rq;"
        "rq.replicates(rq.integrands.sum_ueu(5), rq.Sampler(rq.Sobol(), 'nested'), 8, 2);"
        "assert not {'streamlit', 'plotly'} & set(sys.modules)"
    )
    run_seed(0)
    log = subprocess.check_output(
        [sys.executable, "-c", script], env=os.environ | {"NUMBA_DEBUG_CACHE": "1"}, text=True
    )
    assert "data loaded" in log
    assert "data saved" not in log

"""`replicates` against NumPy by hand, QMCPy and SciPy."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.stats import qmc

import rqmc_core as rq
from benchmarks import peers
from benchmarks.report import Row, fastest, show, with_progress
from rqmc_core.arrays import Floats
from rqmc_core.sampling.lattice import LECUYER_MUNGER_TUFFIN

HEADER = "Workload", "All cores", "One thread", "Peer", "Its time", "Ratio", "One thread", "Target"


@dataclass(frozen=True)
class Workload:
    name: str
    f: rq.Integrand
    sampler: rq.Sampler
    m: int
    r: int
    peers: dict[str, tuple[Callable[[int], Floats], float]]
    """For each peer, its function of r and how many times faster we must be."""

    peer_replicates: int = 64

    def run(self, threads: int | None = None) -> Floats:
        return rq.replicates(self.f, self.sampler, self.m, self.r, threads=threads)


def on_lattice(
    name: str, f: rq.Integrand, by_hand: peers.Function, baker: bool, r: int, *targets: float
) -> Workload:
    vector = np.array(LECUYER_MUNGER_TUFFIN[: f.s])
    rivals = {
        "NumPy by hand": (partial(peers.numpy_lattice, by_hand, vector, 8192, baker), targets[0]),
        "QMCPy": (partial(peers.qmcpy_lattice, by_hand, f.s, 8192, baker), targets[1]),
    }
    sampler = rq.Sampler(rq.Lattice(LECUYER_MUNGER_TUFFIN), "shift", baker=baker)
    return Workload(name, f, sampler, 8192, r, dict(rivals))


def workload_c(name: str, sampler: rq.Sampler) -> Workload:
    rivals = {
        "QMCPy": (partial(peers.qmcpy_sobol, peers.sum_ueu, 8, 4096), 30),
        "SciPy": (partial(peers.scipy_points, peers.sum_ueu, qmc.Sobol, 8, 4096), 30),
    }
    return Workload(name, rq.integrands.sum_ueu(8), sampler, 4096, 10_000, dict(rivals))


def compare(workload: Workload) -> list[Row]:
    ours = workload.run()
    rivals = [partial(rival, workload.peer_replicates) for rival, _ in workload.peers.values()]
    for name, rival in zip(workload.peers, rivals, strict=True):
        theirs = rival()
        error = max(theirs.std(), ours.std()) / np.sqrt(len(theirs))
        if abs(theirs.mean() - ours.mean()) > 6 * error:
            raise SystemExit(f"{name} and RQMC Lab disagree on the integral of {workload.name}.")
    seconds = fastest(workload.run, partial(workload.run, threads=1), *rivals)
    scale = 1e9 / (workload.m * workload.f.s)
    threaded, single = (scale * t / workload.r for t in seconds[:2])
    rows = []
    for (name, (_, target)), t in zip(workload.peers.items(), seconds[2:], strict=True):
        peer = scale * t / workload.peer_replicates
        times = f"{threaded:.3f}", f"{single:.3f}", name, f"{peer:.1f}"
        ratios = f"{peer / threaded:.1f}×", f"{peer / single:.1f}×", f"≥ {target:g}×"
        rows.append(Row((workload.name, *times, *ratios), peer / threaded >= target))
    return rows


def main_workloads() -> list[Workload]:
    product, asian = rq.integrands.centered_product(10), rq.integrands.asian_option(20, "pca")
    network = rq.integrands.activity_network()
    return [
        on_lattice("A", product, peers.centered_product, False, 20_000, 25, 50),
        on_lattice("B", asian, peers.asian_pca(20), True, 1000, 13, 25),
        workload_c("C", rq.Sampler(rq.Sobol(), "linear")),
        on_lattice("D", network, peers.activity_network, False, 2000, 8, 8),
    ]


def _variants() -> list[Workload]:
    typed = rq.formula("prod(12 * (u - 0.5)**2)", s=10)
    asian = rq.integrands.asian_option(20, "pca")
    controlled = rq.integrands.asian_option(20, "pca", estimator="control")
    by_hand = peers.asian_pca(20, rq.integrands.geometric_asian_option(20).mean)
    return [
        on_lattice("A, typed", typed, peers.centered_product, False, 5000, 3, 3),
        on_lattice("B, no baker", asian, peers.asian_pca(20), False, 1000, 8, 15),
        on_lattice("B, controlled", controlled, by_hand, True, 1000, 8, 15),
        replace(
            workload_c("C, order 2", rq.Sampler(rq.Interlaced(rq.Sobol(), 2), "linear")),
            peers={"QMCPy": (partial(peers.qmcpy_sobol, peers.sum_ueu, 8, 4096, order=2), 15)},
        ),
    ]


def main() -> bool:
    linear = workload_c("C", rq.Sampler(rq.Sobol(), "linear"))
    nested = workload_c("C, nested", rq.Sampler(rq.Sobol(), "nested"))
    workloads = with_progress([*main_workloads(), *_variants()], "Workloads")
    fast = show(
        "Replicates, in nanoseconds per coordinate",
        HEADER,
        [row for workload in workloads for row in compare(workload)],
    )
    times = fastest(nested.run, linear.run, partial(nested.run, 1), partial(linear.run, 1))
    ratio, single = times[0] / times[1], times[2] / times[3]
    return fast & show(
        "Time of the nested scramble over that of the linear one, workload C",
        ("All cores", "One thread", "Target"),
        [Row((f"{ratio:.1f}×", f"{single:.1f}×", "≤ 6×"), ratio <= 6)],
    )

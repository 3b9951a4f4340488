"""The three estimators of the activity network, side by side (Appendix B)."""

from dataclasses import dataclass

from rqmc_core.engine import replicates
from rqmc_core.experiments.sweep import centre_of
from rqmc_core.integrands.network import OUTPUTS, activity_network
from rqmc_core.progress import Progress, silent, split
from rqmc_core.sampling.sampler import MONTE_CARLO, Sampler
from rqmc_core.seeds import subseed
from rqmc_core.stats.estimate import Estimate


@dataclass(frozen=True)
class Estimator:
    mean: Estimate
    sigma: float
    monte_carlo_sigma: float


def network_estimators(
    sampler: Sampler, x: float, m: int, r: int, seed: int, *, progress: Progress = silent
) -> dict[str, Estimator]:
    stages, results = split(progress, [1] * 2 * len(OUTPUTS)), {}
    for output in OUTPUTS:
        f = activity_network(output, x)
        ours, plain = (
            replicates(f, one, m, r, subseed(seed, k), progress=next(stages))
            for k, one in enumerate((sampler, MONTE_CARLO))
        )
        results[output] = Estimator(
            centre_of(f, sampler, ours), ours.std(ddof=1), plain.std(ddof=1)
        )
    return results

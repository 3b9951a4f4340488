"""What any page must say about its samplers: awkward sizes, and bias."""

from collections.abc import Sequence

from rqmc_core import Integrand, Sampler
from rqmc_core.experiments.mixed import mixed_accuracy
from rqmc_ui import notices, words
from rqmc_ui.running import run

_REPLICATES = 1000


def on_samplers(samplers: Sequence[Sampler], sizes: Sequence[int], f: Integrand, seed: int) -> None:
    uneven_sizes(samplers, sizes, f.s)
    on_bias(samplers, sizes[-1], f, seed)


def on_bias(samplers: Sequence[Sampler], m: int, f: Integrand, seed: int) -> None:
    for sampler in (one for one in samplers if one.varies and not one.unbiased):
        found, truth = run(mixed_accuracy, f, sampler, m, _REPLICATES, seed)
        bias, sigma, rmse, mean = (words.with_margin(x.value, x.margin) for x in (*found, truth))
        notices.post(
            "note",
            f"{sampler.label} is biased. At m = {m:,}, with μ = {mean}: "
            f"bias {bias}, σₘ {sigma}, RMSE {rmse}.",
        )


def uneven_sizes(samplers: Sequence[Sampler], sizes: Sequence[int], s: int) -> None:
    """For each point set, what is amiss at the largest size at which anything is."""
    for point_set in dict.fromkeys(sampler.point_set for sampler in samplers):
        if warning := next(filter(None, (point_set.warning(m, s) for m in reversed(sizes))), None):
            notices.post("warning", warning)

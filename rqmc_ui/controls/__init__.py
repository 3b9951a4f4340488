"""The controls. Each shows one setting of the URL, and returns a description for the core."""

from rqmc_ui.controls.bound import bound, reach
from rqmc_ui.controls.integrand import integrand, rival
from rqmc_ui.controls.intervals import cell, cell_click, level, method, mode
from rqmc_ui.controls.page import folded, preset, view
from rqmc_ui.controls.sampler import sampler, samplers
from rqmc_ui.controls.sizes import (
    exact_size,
    fit_range,
    pool,
    replication_counts,
    replications,
    seed,
    size,
    sizes,
    trials,
)

__all__ = [
    "bound",
    "cell",
    "cell_click",
    "exact_size",
    "fit_range",
    "folded",
    "integrand",
    "level",
    "method",
    "mode",
    "pool",
    "preset",
    "reach",
    "replication_counts",
    "replications",
    "rival",
    "sampler",
    "samplers",
    "seed",
    "size",
    "sizes",
    "trials",
    "view",
]

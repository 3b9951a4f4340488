"""The controls. Each shows one setting of the URL, and returns a description for the core."""

from rqmc_ui.controls.bound import bound, reach
from rqmc_ui.controls.integrand import integrand, rival
from rqmc_ui.controls.intervals import cell, cell_click, level, method, mode
from rqmc_ui.controls.page import folded, preset, view
from rqmc_ui.controls.point_set import weighted_lattice
from rqmc_ui.controls.projection import boxes, dimension, pair, rival_lattice, run_of_coordinates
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
from rqmc_ui.controls.upload import upload

__all__ = [
    "bound",
    "boxes",
    "cell",
    "cell_click",
    "dimension",
    "exact_size",
    "fit_range",
    "folded",
    "integrand",
    "level",
    "method",
    "mode",
    "pair",
    "pool",
    "preset",
    "reach",
    "replication_counts",
    "replications",
    "rival",
    "rival_lattice",
    "run_of_coordinates",
    "sampler",
    "samplers",
    "seed",
    "size",
    "sizes",
    "trials",
    "upload",
    "view",
    "weighted_lattice",
]

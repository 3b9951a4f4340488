"""The controls. Each shows one setting of the URL, and returns a description for the core."""

from rqmc_ui.controls import allocation, lesson, mixed, own
from rqmc_ui.controls.anatomy import order, series_reach, shift, threshold
from rqmc_ui.controls.bound import bound, reach
from rqmc_ui.controls.comparison import comparison
from rqmc_ui.controls.integrand import family, integrand
from rqmc_ui.controls.intervals import (
    any_cell,
    cell,
    cell_click,
    cell_menu,
    design,
    level,
    method,
    mode,
    published_slice,
)
from rqmc_ui.controls.page import experiment, folded, presenting, preset, view
from rqmc_ui.controls.point_set import lattice, weighted_lattice
from rqmc_ui.controls.projection import boxes, dimension, pair, rival_lattice, run_of_coordinates
from rqmc_ui.controls.sampler import baker, mixed_dimension, sampler, samplers
from rqmc_ui.controls.sizes import (
    any_size,
    exact_size,
    fit_range,
    replication_counts,
    replications,
    seed,
    size,
    sizes,
)
from rqmc_ui.controls.upload import upload

__all__ = [
    "allocation",
    "any_cell",
    "any_size",
    "baker",
    "bound",
    "boxes",
    "cell",
    "cell_click",
    "cell_menu",
    "comparison",
    "design",
    "dimension",
    "exact_size",
    "experiment",
    "family",
    "fit_range",
    "folded",
    "integrand",
    "lattice",
    "lesson",
    "level",
    "method",
    "mixed",
    "mixed_dimension",
    "mode",
    "order",
    "own",
    "pair",
    "presenting",
    "preset",
    "published_slice",
    "reach",
    "replication_counts",
    "replications",
    "rival_lattice",
    "run_of_coordinates",
    "sampler",
    "samplers",
    "seed",
    "series_reach",
    "shift",
    "size",
    "sizes",
    "threshold",
    "upload",
    "view",
    "weighted_lattice",
]

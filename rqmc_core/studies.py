"""The experiments behind the pages, which exported scripts call. Their arguments are stable."""

from rqmc_core.describing import describe
from rqmc_core.executors import using
from rqmc_core.experiments.allocation.limits import corollaries
from rqmc_core.experiments.allocation.paths import follow_paths
from rqmc_core.experiments.coverage.draws import draws
from rqmc_core.experiments.coverage.growth import growth_study
from rqmc_core.experiments.coverage.published import published_study
from rqmc_core.experiments.coverage.study import coverage_study
from rqmc_core.experiments.discrepancy import (
    bound_curve,
    box_gaps,
    discrepancies,
    koksma_hlawka,
    shift_effect,
    worst_box,
)
from rqmc_core.experiments.error_distribution.anova import anova
from rqmc_core.experiments.error_distribution.distribution import error_distribution
from rqmc_core.experiments.error_distribution.settling import settling
from rqmc_core.experiments.estimators.pooling import quantile_study, ratio_study
from rqmc_core.experiments.estimators.reductions import (
    control_variates,
    importance_sampling,
    smoothing,
)
from rqmc_core.experiments.lattice_error.decomposition import decomposition, square_means
from rqmc_core.experiments.lattice_error.dimensions import growing_dimension
from rqmc_core.experiments.lattice_error.dual import dual_series
from rqmc_core.experiments.lattice_error.expansion import expansion
from rqmc_core.experiments.lattice_error.geometry import error_surface, shift_errors, shift_geometry
from rqmc_core.experiments.lattice_error.network import network_estimators
from rqmc_core.experiments.mixed_sequences.discrepancy import points_under, theorem_8
from rqmc_core.experiments.mixed_sequences.estimates import (
    by_dimension,
    mixed_accuracy,
    normal_limit,
    rosca_contest,
)
from rqmc_core.experiments.mixed_sequences.random_start import random_start
from rqmc_core.experiments.moments import berry_esseen, limit_conditions, moments
from rqmc_core.experiments.pitfalls.false_bars import false_error_bars
from rqmc_core.experiments.pitfalls.points import misused_points
from rqmc_core.experiments.point_sets import lattice_contest, measure, measure_sampler, projection
from rqmc_core.experiments.start import first_look

__all__ = [
    "anova",
    "berry_esseen",
    "bound_curve",
    "box_gaps",
    "by_dimension",
    "control_variates",
    "corollaries",
    "coverage_study",
    "decomposition",
    "describe",
    "discrepancies",
    "draws",
    "dual_series",
    "error_distribution",
    "error_surface",
    "expansion",
    "false_error_bars",
    "first_look",
    "follow_paths",
    "growing_dimension",
    "growth_study",
    "importance_sampling",
    "koksma_hlawka",
    "lattice_contest",
    "limit_conditions",
    "measure",
    "measure_sampler",
    "misused_points",
    "mixed_accuracy",
    "moments",
    "network_estimators",
    "normal_limit",
    "points_under",
    "projection",
    "published_study",
    "quantile_study",
    "random_start",
    "ratio_study",
    "rosca_contest",
    "settling",
    "shift_effect",
    "shift_errors",
    "shift_geometry",
    "smoothing",
    "square_means",
    "theorem_8",
    "using",
    "worst_box",
]

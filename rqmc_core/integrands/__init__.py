"""The integrands of the papers. Each function here returns an `Integrand`."""

from rqmc_core.integrands.additive import (
    bernoulli,
    periodic_cubic,
    square,
    sum_ueu,
    table_mountain,
)
from rqmc_core.integrands.asian import asian_option
from rqmc_core.integrands.piecewise import below_diagonal, capped_sum, step
from rqmc_core.integrands.products import centered_product, mc2, sine_product
from rqmc_core.integrands.ridges import (
    ind_sum_normal,
    piece_lin_gauss,
    ridge_johnson_su,
    smooth_gauss,
)

__all__ = [
    "asian_option",
    "below_diagonal",
    "bernoulli",
    "capped_sum",
    "centered_product",
    "ind_sum_normal",
    "mc2",
    "periodic_cubic",
    "piece_lin_gauss",
    "ridge_johnson_su",
    "sine_product",
    "smooth_gauss",
    "square",
    "step",
    "sum_ueu",
    "table_mountain",
]

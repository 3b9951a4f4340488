"""The mathematics of RQMC Lab. The names in `__all__` are its lasting interface."""

from rqmc_core import integrands
from rqmc_core.checks import InputError
from rqmc_core.discrepancy.bounds import niederreiter_bound
from rqmc_core.discrepancy.star import star_discrepancy
from rqmc_core.engine import replicates
from rqmc_core.experiments.convergence import convergence
from rqmc_core.experiments.coverage import coverage
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.sampling.halton import Halton
from rqmc_core.sampling.hammersley import Hammersley
from rqmc_core.sampling.lattice import Lattice
from rqmc_core.sampling.monte_carlo import MonteCarlo
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.sampling.sobol import Sobol
from rqmc_core.sampling.sqrt import Sqrt
from rqmc_core.stats.intervals import interval

__all__ = [
    "Halton",
    "Hammersley",
    "InputError",
    "Integrand",
    "Lattice",
    "MonteCarlo",
    "Sampler",
    "Sobol",
    "Sqrt",
    "convergence",
    "coverage",
    "integrands",
    "interval",
    "niederreiter_bound",
    "replicates",
    "star_discrepancy",
]

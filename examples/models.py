"""Models of your own, for the dashboard: `rqmc-lab --integrands examples/models.py`.

Every Integrand defined here joins the menu. Edit this file and save it, and the page follows.
"""

import numpy as np
from scipy import stats

import rqmc_core as rq


def deflection(x):
    """How far the tip of a beam bends, in millimetres. Each row of x is one case."""
    load, stiffness, length = x.T
    return 1000 * load * length**3 / (3 * stiffness)


beam = rq.against(
    deflection,
    [
        stats.gumbel_r(2000, 300),  # The load, in newtons.
        stats.lognorm(0.1, scale=1.6e6),  # The stiffness EI, in newtons times square metres.
        stats.uniform(1.95, 0.1),  # The length, from 1.95 to 2.05 metres.
    ],
)

# The volume under a bell, over a box.
bell = rq.over(lambda x: np.exp(-(x**2).sum(axis=1)), low=[-1, 0], high=[2, 3])

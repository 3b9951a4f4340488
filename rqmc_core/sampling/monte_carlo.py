from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.sampling.point_set import PointSet


@dataclass(frozen=True)
class MonteCarlo(PointSet):
    """Independent uniform points: the reference that every other sampler is measured against."""

    key = "mc"
    label = "Monte Carlo"
    randomizations = ("none", "shift")
    random = True

    def constructed(self, s: int) -> int:
        return 0

    def generate(self, m: int, s: int, start: int, count: int) -> Floats:
        return np.empty((0, count))

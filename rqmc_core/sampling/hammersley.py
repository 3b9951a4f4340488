from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.sampling.halton import Halton
from rqmc_core.sampling.point_set import PointSet
from rqmc_core.sampling.primes import is_power_of_two


@dataclass(frozen=True)
class Hammersley(PointSet):
    """Point i is i/m followed by the Halton point i in s − 1 dimensions (Hammersley, 1960)."""

    key = "hammersley"
    label = "Hammersley"

    def generate(self, m: int, s: int, start: int, count: int) -> Floats:
        grid = np.arange(start, start + count) / m
        return np.vstack([grid, Halton().generate(m, s - 1, start, count)])

    def has_grid_projections(self, m: int, s: int) -> bool:
        return s == 1 or (s == 2 and is_power_of_two(m))

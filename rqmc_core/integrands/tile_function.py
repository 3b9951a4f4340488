from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.compiled.jit import TILE, Kernel, aligned


@dataclass(frozen=True)
class TileFunction:
    """An integrand's compiled kernel. The engine calls it tile by tile without leaving Numba."""

    kernel: Kernel
    parameters: tuple[float, ...] = ()
    work_rows: int = 0

    def buffers(self, s: int) -> tuple[Floats, Floats, Floats]:
        """A tile, work rows and values for one thread."""
        space = aligned(s + self.work_rows + 1)
        space[:] = 0.5  # Kernels also evaluate the columns of a tile that is not full.
        return space[:s], space[s:-1], space[-1]

    def __call__(self, points: Floats) -> Floats:
        tile, work, values = self.buffers(points.shape[1])
        parameters, result = np.array(self.parameters, dtype=np.float64), np.empty(len(points))
        for start in range(0, len(points), TILE):
            part = points[start : start + TILE]
            tile[:, : len(part)] = part.T
            self.kernel(tile, parameters, work, values)
            result[start : start + TILE] = values[: len(part)]
        return result

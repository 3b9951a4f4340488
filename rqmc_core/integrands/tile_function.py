from dataclasses import dataclass, field, replace

import numba
import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.compiled.jit import MATRIX, ROW, TILE, VECTOR, Kernel, aligned, kernel
from rqmc_core.compiled.tiles import call_integrand


@dataclass(frozen=True)
class TileFunction:
    """An integrand's compiled kernel. The engine calls it tile by tile without leaving Numba."""

    kernel: Kernel
    parameters: tuple[float, ...] = ()
    work_rows: int = 0
    is_two_sided: bool = field(default=False, kw_only=True)
    """Whether it gets f(1 − u) for little, once it has f(u). Its last parameter is then the number
    of these two sides over which it averages."""

    def both_sides(self) -> "TileFunction":
        """(f(u) + f(1 − u))/2."""
        return replace(self, parameters=(*self.parameters[:-1], 2.0))

    def packed_parameters(self) -> Floats:
        """As the kernel takes them, in this process."""
        return np.array(self.parameters, dtype=np.float64)

    def buffers(self, s: int) -> tuple[Floats, Floats, Floats]:
        """A tile, work rows and values for one thread."""
        space = aligned(s + self.work_rows + 1, ROW)
        space[:] = 0.5  # Kernels also evaluate the columns of a tile that is not full.
        return space[:s], space[s:-1], space[-1]

    def __call__(self, points: Floats) -> Floats:
        parameters, result = self.packed_parameters(), np.empty(len(points))
        _evaluate(self.kernel.address, parameters, points, *self.buffers(points.shape[1]), result)
        return result


_ANY_MATRIX = numba.types.Array(numba.float64, 2, "A", readonly=True)


@kernel(numba.void(numba.int64, VECTOR, _ANY_MATRIX, MATRIX, MATRIX, VECTOR, VECTOR))
def _evaluate(
    address: int,
    parameters: Floats,
    points: Floats,
    tile: Floats,
    work: Floats,
    values: Floats,
    result: Floats,
) -> None:
    for start in range(0, len(points), TILE):
        count = min(TILE, len(points) - start)
        for j in range(len(tile)):
            for t in range(count):
                tile[j, t] = points[start + t, j]
        call_integrand(address, (tile, parameters, work, values))
        for t in range(count):
            result[start + t] = values[t]

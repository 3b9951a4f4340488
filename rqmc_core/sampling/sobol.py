from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files

import numpy as np

from rqmc_core.arrays import Floats, Integers, Words
from rqmc_core.checks import MAX_POINTS
from rqmc_core.sampling.point_set import PointSet
from rqmc_core.sampling.primes import is_power_of_two

_BITS = (MAX_POINTS - 1).bit_length()


@dataclass(frozen=True)
class Sobol(PointSet):
    """The Sobol' sequence with the direction numbers of Joe and Kuo (2008), in Gray-code order.

    These are the points of `scipy.stats.qmc.Sobol(s, scramble=False)`.

    >>> Sobol().generate(m=4, s=2, start=0, count=4)
    array([[0.  , 0.5 , 0.75, 0.25],
           [0.  , 0.5 , 0.25, 0.75]])
    """

    key = "sobol"
    label = "Sobol'"
    randomizations = ("linear", "nested", "digital_shift", "shift", "none")

    def generate(self, m: int, s: int, start: int, count: int) -> Floats:
        directions = _direction_numbers(s)
        # In Gray-code order each point differs from the last by one direction number:
        # the one at the lowest set bit of its index.
        index = np.arange(start, start + count)
        steps = directions[:, np.bitwise_count((index & -index) - 1)]
        gray = start ^ (start >> 1)
        first = directions[:, [k for k in range(_BITS) if gray >> k & 1]]
        steps[:, 0] = np.bitwise_xor.reduce(first, axis=1)
        points = np.bitwise_xor.accumulate(steps, axis=1).view(np.int64)
        return np.multiply(points, 2.0**-_BITS, dtype=np.float64)

    def digits(self, m: int, s: int) -> Integers:
        return np.tile(np.array([2, (m - 1).bit_length()], dtype=np.int64), (s, 1))

    def has_grid_projections(self, m: int, s: int) -> bool:
        return is_power_of_two(m)


@lru_cache(maxsize=16)
def _direction_numbers(s: int) -> Words:
    """Joe and Kuo's table as SciPy ships it, extended by Sobol's recurrence."""
    source = files("scipy") / "stats" / "_sobol_direction_numbers.npz"
    with source.open("rb") as file, np.load(file) as table:
        polynomials, initial = table["poly"][1:s].tolist(), table["vinit"][1:s].tolist()
    rows = [[1] * _BITS]
    for polynomial, given in zip(polynomials, initial, strict=True):
        degree = polynomial.bit_length() - 1
        row = given[:degree]
        while len(row) < _BITS:
            number = row[-degree]
            for lag in range(1, degree + 1):
                number ^= (polynomial >> (degree - lag) & 1) * (row[-lag] << lag)
            row.append(number)
        rows.append(row)
    return np.array(rows, dtype=np.uint64) << np.arange(_BITS, dtype=np.uint64)[::-1]

import math
import re
import threading
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numba
import numpy as np
from cachetools import LRUCache, cached

from rqmc_core import checks
from rqmc_core.arrays import Floats, Integers
from rqmc_core.checks import InputError
from rqmc_core.compiled.jit import MATRIX, kernel
from rqmc_core.progress import Progress, silent
from rqmc_core.sampling import cbc
from rqmc_core.sampling.point_set import PointSet

# fmt: off
LECUYER_MUNGER_TUFFIN = (
    1, 2431, 3739, 1689, 3185, 2609, 4343, 1525, 71, 6083,
    2585, 1583, 5385, 3359, 7759, 3055, 2627, 4535, 4475, 1623,
)
"""The vector of L'Ecuyer, Munger and Tuffin (2010, §5.4), for m = 8192."""

LECUYER_NAKAYAMA_OWEN_TUFFIN = (
    1, 6229, 2691, 3349, 5893, 7643, 7921, 7055, 4829, 5177, 5459, 4863, 4901, 2833, 2385, 3729,
    981, 957, 4047, 1013, 1635, 2327, 7879, 2805, 2353, 1081, 3999, 879, 5337, 7725, 4889, 5103,
)
"""The vector of L'Ecuyer, Nakayama, Owen and Tuffin (2023), for m a power of two."""
# fmt: on


@dataclass(frozen=True)
class Lattice(PointSet):
    """The rank-1 lattice i·z/m mod 1, i = 0 … m − 1, with z the first s entries of `vector`.

    Without a vector, one is found for each m by a component-by-component search.

    >>> Lattice([1, 3]).generate(m=8, s=2, start=0, count=4)
    array([[0.   , 0.125, 0.25 , 0.375],
           [0.   , 0.375, 0.75 , 0.125]])
    """

    vector: Sequence[int] | None = None

    key = "lattice"
    label = "Lattice"

    def __post_init__(self) -> None:
        if self.vector is None:
            return
        if isinstance(self.vector, str) or not isinstance(self.vector, Iterable):
            raise InputError(
                f"The lattice vector cannot be {checks.shown(self.vector)}. "
                "Give a list of whole numbers, such as [1, 2431, 3739]."
            )
        vector = tuple(checks.whole("A lattice vector entry", z, 0) for z in self.vector)
        if not vector:
            raise InputError("The lattice vector is empty. Give one whole number per dimension.")
        object.__setattr__(self, "vector", vector)

    def generating_vector(self, m: int, s: int, progress: Progress = silent) -> Integers:
        """The s components in use for m points, reduced modulo m."""
        if self.vector is None:
            return _searched(m, s, progress)
        if len(self.vector) < s:
            raise InputError(
                f"The lattice vector stops at dimension {len(self.vector)}, but s = {s}. "
                "Add entries, lower s, or use the searched default vector."
            )
        return np.array([z % m for z in self.vector[:s]], dtype=np.int64)

    def prepare(self, m: int, s: int, progress: Progress) -> None:
        self.generating_vector(m, s, progress)

    def generate(self, m: int, s: int, start: int, count: int) -> Floats:
        points = np.empty((s, count))
        _multiples(self.generating_vector(m, s), m, start, points)
        return points

    def has_grid_projections(self, m: int, s: int) -> bool:
        return self.vector is None or all(math.gcd(z, m) == 1 for z in self.vector[:s])


@kernel(numba.void(numba.int64[::1], numba.int64, numba.int64, MATRIX))
def _multiples(vector: Integers, m: int, start: int, points: Floats) -> None:
    for j in range(len(vector)):
        z, row = vector[j], points[j]
        for t in range(len(row)):
            # A rounded quotient is off by at most one, and vectorises where % does not.
            multiple = (start + t) * z
            residue = multiple - int(multiple / m) * m
            residue += m if residue < 0 else -m if residue >= m else 0
            row[t] = residue / m


def parse_vector(text: str) -> tuple[int, ...]:
    """A vector as people type it: whole numbers between commas or spaces, in brackets or not.

    >>> parse_vector("(1, 2431 3739)")
    (1, 2431, 3739)
    """
    entries = re.findall(r"[^\s,;()\[\]{}]+", text)
    for entry in entries:
        if not re.fullmatch(r"[0-9]{1,19}", entry):
            raise InputError(
                f"The lattice vector has the entry {checks.shown(entry)}. "
                "Type whole numbers separated by commas, such as 1, 2431, 3739."
            )
    return tuple(map(int, entries))


@cached(LRUCache(512), key=lambda m, s, progress: (m, s), lock=threading.Lock())
def _searched(m: int, s: int, progress: Progress) -> Integers:
    return cbc.search(m, cbc.default_weights(s), progress)

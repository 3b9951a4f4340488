from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Integers
from rqmc_core.checks import InputError
from rqmc_core.sampling.field import Field, checked_base, field_of
from rqmc_core.sampling.net import Net

MAX_DIMENSION = 1000


@dataclass(frozen=True)
class Niederreiter(Net):
    """Niederreiter's (t, s)-sequence in a prime-power base.

    Coordinate j has the j-th monic irreducible polynomial p, of degree e. Row Q·e + u of its matrix
    is the expansion of x^(e−1−u)/p^(Q+1) in powers of 1/x. Then t = Σ (e − 1): 0 if s ≤ base.

    >>> 9 * Niederreiter(3).generate(m=9, s=2, start=0, count=9)
    array([[0., 3., 6., 1., 4., 7., 2., 5., 8.],
           [0., 3., 6., 4., 7., 1., 8., 2., 5.]])
    """

    base: int = 2

    key = "niederreiter"
    label = "Niederreiter"

    def __post_init__(self) -> None:
        object.__setattr__(self, "base", checked_base(self.base))

    def field(self, s: int) -> Field:
        return field_of(self.base)

    def matrices(self, s: int, columns: int) -> Integers:
        if s > max(MAX_DIMENSION, self.base):
            raise InputError(
                f"Niederreiter points stop at dimension {max(MAX_DIMENSION, self.base):,}, and "
                f"s = {s:,}. Lower s, or use Sobol' points."
            )
        field = self.field(s)
        batches = field.first_irreducibles(s)
        return np.concatenate([_expansions(field, batch, columns) for batch in batches])


def _expansions(field: Field, polynomials: Integers, size: int) -> Integers:
    count, degree = polynomials.shape
    matrices = np.zeros((count, size, size), dtype=np.int64)
    series = np.eye(size, 1, dtype=np.int64).repeat(count, axis=1)
    for row in range(size):
        if row % degree == 0:  # Divide by the polynomial once more.
            for n in range(size - row):
                for lag in range(1, min(n, degree) + 1):
                    term = field.times(polynomials[:, -lag], series[n - lag])
                    series[n] = field.plus(series[n], term)
        matrices[:, row, row:] = series[: size - row].T
    return matrices

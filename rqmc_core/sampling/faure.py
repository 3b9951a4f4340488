import itertools
from dataclasses import dataclass

from rqmc_core.arrays import Integers
from rqmc_core.checks import InputError
from rqmc_core.sampling.field import Field, checked_base, field_of
from rqmc_core.sampling.net import Net
from rqmc_core.sampling.niederreiter import Niederreiter
from rqmc_core.sampling.primes import is_prime


@dataclass(frozen=True)
class Faure(Net):
    """Faure's (0, s)-sequence, whose matrices are the powers of Pascal's triangle.

    The base is at least s. Left out, it is the least such prime.
    """

    base: int | None = None

    key = "faure"
    label = "Faure"

    def __post_init__(self) -> None:
        if self.base is not None:
            object.__setattr__(self, "base", checked_base(self.base))

    def field(self, s: int) -> Field:
        if self.base is not None and self.base < s:
            raise InputError(
                f"Faure points in base {self.base} stop at dimension {self.base}, and s = {s}. "
                "Raise the base or leave it out, or use Niederreiter points."
            )
        return field_of(self.base or next(filter(is_prime, itertools.count(s))))

    def matrices(self, s: int, columns: int) -> Integers:
        # Niederreiter's polynomials of degree one, x − a, give the a-th power of the triangle.
        return Niederreiter(self.field(s).size).matrices(s, columns)

"""What views ask of their integrand. The menu offers only those that fit."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from rqmc_core import Integrand
from rqmc_core.theory.components import as_product, as_steps, as_sum


@dataclass(frozen=True)
class Needs:
    description: str
    fallback: str
    s: int | None = None
    family: bool = False
    """That it exists in every dimension."""
    test: Callable[[Integrand], object] = bool


def _is_smooth(f: Integrand) -> bool:
    return f.variation != math.inf and as_steps(f) is None


ANY = Needs("an integrand", "sine_product")
LINE = Needs("an integrand with s = 1", "square", s=1)
PLANE = Needs("an integrand with s = 2", "twisted_square", s=2)
FAMILY = Needs("an integrand for every dimension", "bernoulli_sum", family=True)
SMOOTH = Needs("a smooth integrand", "twisted_square", test=_is_smooth)
SMOOTH_PLANE = Needs("a smooth integrand with s = 2", "twisted_square", s=2, test=_is_smooth)
SEPARABLE = Needs(
    "a smooth sum or product", "bernoulli_product", test=lambda f: as_sum(f) or as_product(f)
)

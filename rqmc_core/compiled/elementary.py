"""exp, log and sin as branch-free series, because calls into the C library do not vectorise."""

import math

import numpy as np

from rqmc_core.compiled.intrinsics import as_float, as_word, multiply_add, polynomial
from rqmc_core.compiled.jit import inlined

word = np.uint64

_EXP_SERIES = tuple(1 / math.factorial(k) for k in range(14))
_ATANH_SERIES = tuple(2 / (2 * k + 1) for k in range(11))
_SIN_PI_SERIES = tuple(
    (-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(11)
)

# log 2 in two parts; the first is short enough for its multiples to be exact.
_LOG2_HEAD = 0.6931471803691238
_LOG2_REST = 1.9082149292705877e-10
_LOG2 = math.log(2)
# Adding this rounds to an integer k and leaves k + 1023, the exponent of 2^k, in the low bits.
_ROUNDER = 1.5 * 2.0**52 + 1023
_ROOT_HALF = np.float64(math.sqrt(0.5)).view(word)
_ONE = np.float64(1).view(word)
_TWO_TO_52 = np.float64(2.0**52).view(word)


@inlined
def exp(x: float) -> float:
    """e^x for |x| ≤ 708. The caller keeps x in that range."""
    rounded = multiply_add(x, 1 / _LOG2, _ROUNDER)
    k = rounded - _ROUNDER
    rest = multiply_add(k, -_LOG2_REST, multiply_add(k, -_LOG2_HEAD, x))
    return polynomial(rest, _EXP_SERIES) * as_float(as_word(rounded) << word(52))


@inlined
def log(x: float) -> float:
    """log x for finite x ≥ 2^-1022."""
    # x = 2^k·y with y between √½ and √2.
    exponent = (as_word(x) + (_ONE - _ROOT_HALF)) >> word(52)
    y = as_float(as_word(x) - (exponent << word(52)) + _ONE)
    k = as_float(exponent | _TWO_TO_52) - (2.0**52 + 1023)
    t = (y - 1) / (y + 1)
    return multiply_add(k, _LOG2, t * polynomial(t * t, _ATANH_SERIES))


@inlined
def sin_pi(u: float) -> float:
    """sin(πu) for 0 ≤ u ≤ 1."""
    x = 1 - u if u > 0.5 else u
    return x * polynomial(x * x, _SIN_PI_SERIES)

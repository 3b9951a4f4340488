"""Counter-based random bits: the n-th word of a stream is a function of its key and n.

Each stream is SplitMix64 (Steele, Lea and Flood, 2014), and any word can key a further stream:
seed → replicate → coordinate → point or digit. Nothing is stored and nothing depends on order.
"""

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.compiled.intrinsics import as_float
from rqmc_core.compiled.jit import inlined

word = np.uint64

_GOLDEN = word(0x9E3779B97F4A7C15)
_ONE = word(0x3FF0000000000000)

EDGE = 2.0**-53
"""No randomized coordinate is nearer than this to 0 or to 1."""


@inlined
def _mixed(z: word) -> word:
    z = (z ^ (z >> word(30))) * word(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> word(27))) * word(0x94D049BB133111EB)
    return z ^ (z >> word(31))


@inlined
def draw(key: word, n: int | word) -> word:
    """Word n of the stream `key`."""
    return _mixed(key + (word(n) + word(1)) * _GOLDEN)


@inlined
def to_unit(fraction: word) -> float:
    """A 64-bit binary fraction as the midpoint of its cell of width 2^-52: never 0 or 1."""
    return as_float((fraction >> word(12)) | _ONE) - (1.0 - EDGE)


@inlined
def draw_uniforms(key: word, first: int, count: int, row: Floats) -> None:
    """From words first, first + 1, … of the stream. Counting on spares each a multiplication."""
    counter = key + word(first) * _GOLDEN
    for t in range(count):
        counter += _GOLDEN
        row[t] = to_unit(_mixed(counter))

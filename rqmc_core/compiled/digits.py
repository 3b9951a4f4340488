"""Pieces shared by the kernels that work in any base."""

import numpy as np

from rqmc_core.compiled.jit import inlined
from rqmc_core.compiled.random import EDGE, draw, to_unit

word = np.uint64

MOST_CELLS = 2**50
"""Digits are kept while base^depth stays below this, so that a float holds them exactly."""


@inlined
def field_width(count: int) -> int:
    """The bits that hold any of 0 … count − 1."""
    width = 1
    while 1 << width < count:
        width += 1
    return width


@inlined
def field(packed: word, position: int, width: int) -> int:
    return np.int64(packed >> word(position * width)) & ((1 << width) - 1)  # type: ignore[return-value]


@inlined
def below(count: int, key: word, n: int) -> int:
    """Word n of the stream `key`, as a uniform choice among 0 … count − 1."""
    return int(to_unit(draw(key, n)) * count)


@inlined
def within(cell: float, fraction: float, cells: float) -> float:
    """The point this far into one of so many equal cells of (0, 1)."""
    return min(max((cell + fraction) / cells, EDGE), 1 - EDGE)

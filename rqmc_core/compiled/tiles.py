"""The contract between samplers, integrands and the engine.

A randomization turns part of a block of constructed points into columns of a tile, an array
of s rows that each hold TILE points, and some padding. An integrand maps a tile to TILE values.
"""

from typing import NamedTuple

import numba
import numpy as np
from numba import types

from rqmc_core.arrays import Floats, Integers, Words
from rqmc_core.compiled.intrinsics import caller
from rqmc_core.compiled.jit import MATRIX, VECTOR, inlined, kernel
from rqmc_core.compiled.random import draw, draw_uniforms

MOST_TILES = 256
"""In a block of one coordinate. Its half a megabyte stays in a core's own cache."""


class Block(NamedTuple):
    """Consecutive points before randomization, shared by all the replicates of a task."""

    words: Words
    """One row per constructed coordinate, in the encoding that the randomization chose."""
    digits: Integers
    """The `Digits` of each row."""
    state: Words
    """A row of scratch space per coordinate, which lasts from tile to tile of one replicate."""
    start: int
    size: int
    baker: bool


_WORDS = numba.uint64[:, ::1]
BLOCK = types.NamedTuple(
    (_WORDS, numba.int64[:, ::1], _WORDS, numba.int64, numba.int64, numba.boolean), Block
)

_RANDOMIZE = numba.void(BLOCK, numba.uint64, numba.int64, numba.int64, MATRIX, numba.int64)
_call_randomization = caller(_RANDOMIZE)
randomization_kernel = kernel(_RANDOMIZE)
"""(block, key, offset, count, tile, column): write the block's points offset … offset + count − 1
into the tile from `column` on. Offsets run 0, TILE, 2·TILE, … Coordinate j draws on the stream
`draw(key, j)`."""

_EVALUATE = numba.void(MATRIX, VECTOR, MATRIX, VECTOR)
call_integrand = caller(_EVALUATE)
integrand_kernel = kernel(_EVALUATE)
"""(tile, parameters, work, values): set all TILE values and leave the tile as it is."""


@inlined
def fill(
    randomize: int, block: Block, key: np.uint64, offset: int, count: int, tile: Floats, column: int
) -> None:
    """Randomize the constructed coordinates, draw the others, and fold them all if asked."""
    _call_randomization(randomize, (block, key, offset, count, tile, column))
    for j in range(len(block.words), len(tile)):
        draw_uniforms(draw(key, j), block.start + offset, count, tile[j, column:])
    if block.baker:
        for j in range(len(tile)):
            row = tile[j, column:]
            for t in range(count):
                row[t] = 2 * min(row[t], 1 - row[t])

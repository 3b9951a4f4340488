"""Scrambles of a digital net in base 2. A word holds 64 digits, the first in its top bit."""

import numpy as np

from rqmc_core.arrays import Floats, Words
from rqmc_core.compiled.jit import TILE, inlined
from rqmc_core.compiled.random import draw, to_unit
from rqmc_core.compiled.tiles import Block, randomization_kernel

word = np.uint64

_TOP = word(1 << 63)
_SUBTREE = 6  # Six levels of a binary tree have 63 nodes: one random word serves them all.

LINEAR_STATE = TILE + 64
NESTED_STATE = TILE


@inlined
def _times(columns: Words, depth: int, x: word) -> word:
    """The matrix with these columns times the first `depth` digits of x, modulo 2."""
    product = word(0)
    for k in range(depth):
        product ^= columns[k] * ((x >> word(63 - k)) & word(1))
    return product


@randomization_kernel
def linear(block: Block, key: word, offset: int, count: int, tile: Floats, column: int) -> None:
    """Multiply the digits by a random unit lower-triangular matrix, then shift them digitally
    (Matoušek, 1998).

    The points of a digital net are linear in their index, so each tile is its first point plus
    the same offsets, and these double up from those at 1, 2, 4, ….
    """
    for j in range(len(block.words)):
        stream, depth, points = draw(key, j), block.digits[j, 1], block.words[j]
        offsets, columns = block.state[j], block.state[j, TILE:]
        if offset == 0:
            for k in range(depth):
                columns[k] = (draw(stream, k + 1) | _TOP) >> word(k)
            offsets[0] = 0
            known = 1
            while known < count:
                step, later = _times(columns, depth, points[known] ^ points[0]), offsets[known:]
                for t in range(known):
                    later[t] = offsets[t] ^ step
                known *= 2
        first, row = _times(columns, depth, points[offset]) ^ draw(stream, 0), tile[j, column:]
        for t in range(count):
            row[t] = to_unit(first ^ offsets[t])


@randomization_kernel
def nested(block: Block, key: word, offset: int, count: int, tile: Floats, column: int) -> None:
    """Flip each digit by a fair coin that belongs to the digits before it (Owen, 1995).

    Every node of the tree of digits has a random bit of its own, so this is the nested uniform
    scramble in law. Past the net's depth no two distinct points share a node, and one word
    flips all the remaining digits.
    """
    for j in range(len(block.words)):
        stream, points, flips = draw(key, j), block.words[j, offset:], block.state[j]
        for t in range(count):
            flips[t] = 0
        level = 0
        while level < block.digits[j, 1]:
            for t in range(count):
                # A node's number is the digits that lead to it, behind a leading 1.
                path = (points[t] >> word(1)) | _TOP
                coins = draw(stream, path >> word(63 - level))
                within = ((points[t] << word(level)) >> word(1)) | _TOP
                flipped = flips[t]
                for k in range(_SUBTREE):
                    coin = (coins >> (within >> word(63 - k))) & word(1)
                    flipped = (flipped << word(1)) | coin
                flips[t] = flipped
            level += _SUBTREE
        row = tile[j, column:]
        for t in range(count):
            tail = draw(stream, ((points[t] >> word(1)) | _TOP) >> word(63 - level))
            leading = (flips[t] << word(63 - level)) << word(1)
            row[t] = to_unit(points[t] ^ leading ^ (tail >> word(level)))

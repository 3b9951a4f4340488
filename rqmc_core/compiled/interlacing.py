"""Spreading the bits of a word apart, so that those of other words can go between them."""

import numpy as np

from rqmc_core.compiled.jit import inlined

word = np.uint64

HIGHEST_ORDER = 4
_RUNS = (16, 8, 4, 2, 1)

# For each order and length: runs of so many ones, each followed by room for the other words'.
_MASKS = np.array(
    [
        [sum(1 << k for k in range(64) if k % (run * max(order, 1)) < run) for run in _RUNS]
        for order in range(HIGHEST_ORDER + 1)
    ],
    dtype=word,
)


@inlined
def spread(x: word, order: int) -> word:
    """The leading 64 // order digits of x, as digits 1, 1 + order, 1 + 2·order, … of a word."""
    width = 64 // order
    x >>= word(64 - width)
    for step in range(5):
        x = (x | x << word((16 >> step) * (order - 1))) & _MASKS[order, step]
    return x << word(63 - (width - 1) * order)


@inlined
def gathered(x: word, order: int) -> word:
    """The reverse of `spread`. The digits in between are passed over."""
    digits = word(0)
    for k in range(64 // order):
        digits |= ((x >> word(63 - k * order)) & word(1)) << word(63 - k)
    return digits

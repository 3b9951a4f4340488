"""Sums accurate enough to study errors near rounding level."""

from functools import partial

from rqmc_core.arrays import Floats
from rqmc_core.compiled.jit import inlined


@partial(inlined, reorder=True)
def lane_sum(values: Floats) -> float:
    """The sum of a tile's values, gathered in as many partial sums as there are vector lanes."""
    total = 0.0
    for i in range(len(values)):
        total += values[i]
    return total


@inlined
def accumulate(pair: Floats, term: float) -> None:
    """Add `term` to pair[0] and the rounding error of doing so to pair[1] (Knuth's two-sum)."""
    total = pair[0] + term
    absorbed = total - pair[0]
    pair[1] += (pair[0] - (total - absorbed)) + (term - absorbed)
    pair[0] = total

"""Sums accurate enough to study errors near rounding level."""

from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from rqmc_core.arrays import Floats
from rqmc_core.compiled.jit import VECTOR, inlined

_LANES = 16


@inlined
def lane_sum(values: Floats) -> float:
    """The sum of a tile's values. Its order, and so its rounding, is the same on any processor."""
    groups = len(values) // _LANES
    total = _sum_of_groups(values, groups) if groups else 0.0
    for i in range(groups * _LANES, len(values)):
        total += values[i]
    return total


@intrinsic
def _sum_of_groups(typing_context: Any, values: Any, groups: Any) -> Any:
    """Each lane gathers a partial sum. Left to itself, LLVM would choose how many there are."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = ir.VectorType(ir.DoubleType(), _LANES)
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        first = builder.bitcast(data, lanes.as_pointer())
        gathered = cgutils.alloca_once_value(builder, lanes(None))
        with cgutils.for_range(builder, arguments[1]) as loop:
            group = builder.load(builder.gep(first, [loop.index]), align=8)
            builder.store(builder.fadd(builder.load(gathered), group), gathered)
        sums = builder.load(gathered)
        for parts in 4, 2, 2:  # The order of AVX2's four registers, and then within one.
            sums = reduce(builder.fadd, _split(builder, sums, parts))
        return builder.extract_element(sums, ir.IntType(32)(0))

    return types.float64(VECTOR, types.int64), generate


def _split(builder: Any, vector: Any, parts: int) -> list[Any]:
    places = ir.VectorType(ir.IntType(32), vector.type.count // parts)
    rows = np.arange(vector.type.count).reshape(parts, -1).tolist()
    return [builder.shuffle_vector(vector, vector, places(row)) for row in rows]


@inlined
def accumulate(pair: Floats, term: float) -> None:
    """Add `term` to pair[0] and the rounding error of doing so to pair[1] (Knuth's two-sum)."""
    total = pair[0] + term
    absorbed = total - pair[0]
    pair[1] += (pair[0] - (total - absorbed)) + (term - absorbed)
    pair[0] = total

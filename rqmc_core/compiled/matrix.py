"""A matrix times the rows of a tile, with the sums held in vector registers.

LLVM vectorises only innermost loops, so the same loops in Python would load and store each sum at
every step.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from rqmc_core.compiled.intrinsics import fused
from rqmc_core.compiled.jit import MATRIX, ROW, TILE, VECTOR

GROUP = 4
"""The rows of the matrix that are taken at a time."""


@intrinsic
def multiply_group(typing_context: Any, matrix: Any, size: Any, rows: Any, out: Any) -> Any:
    """out[i] = Σ matrix[i·size + j]·rows[j], over j < size, for each i < GROUP."""
    return types.void(VECTOR, types.int64, MATRIX, MATRIX), _generate


def _generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    size, whole = arguments[1], ir.IntType(64)
    matrix, rows, out = (
        context.make_array(signature.args[k])(context, builder, arguments[k]).data
        for k in (0, 2, 3)
    )
    # Two registers for each sum. Eight sums under way keep the multipliers busy.
    width = 16 if "+avx512f" in context.codegen().magic_tuple()[2] else 8
    lanes = ir.VectorType(ir.DoubleType(), width)

    def at(data: Any, row: Any, length: Any, column: Any) -> Any:
        return builder.gep(data, [builder.add(builder.mul(row, length), column)])

    def lanes_at(data: Any, row: Any, column: Any) -> Any:
        return builder.bitcast(at(data, row, whole(ROW), column), lanes.as_pointer())

    def repeated(x: Any) -> Any:
        first = builder.insert_element(lanes(None), x, whole(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), width)(None))

    with cgutils.for_range(builder, whole(TILE // width)) as outer:
        t = builder.mul(outer.index, whole(width))
        sums = [cgutils.alloca_once_value(builder, lanes(None)) for _ in range(GROUP)]
        with cgutils.for_range(builder, size) as inner:
            z = builder.load(lanes_at(rows, inner.index, t), align=8)
            for i, total in enumerate(sums):
                entry = repeated(builder.load(at(matrix, whole(i), size, inner.index)))
                builder.store(fused(builder, entry, z, builder.load(total)), total)
        for i, total in enumerate(sums):
            builder.store(builder.load(total), lanes_at(out, whole(i), t), align=8)

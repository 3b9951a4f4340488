"""Machine operations that Python has no spelling for."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic


def _reinterpret(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))


def fused(builder: Any, a: Any, b: Any, c: Any) -> Any:
    """The instructions for a·b + c."""
    return builder.fadd(builder.fmul(a, b, flags=["contract"]), c, flags=["contract"])


def caller(signature: Any) -> Any:
    """An operation (address, arguments) that calls the kernel with this signature at an address.

    Numba's own function arguments are looked up anew on each call from Python, which holds the
    GIL for longer than a small task takes.
    """

    def generate(context: Any, builder: Any, _: Any, operands: Any) -> Any:
        address, packed = operands
        arguments = [builder.extract_value(packed, k) for k in range(len(signature.args))]
        result = context.get_value_type(signature.return_type)
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        return builder.call(builder.inttoptr(address, kind.as_pointer()), arguments)

    @intrinsic
    def call(typing_context: Any, address: Any, arguments: Any) -> Any:
        return signature.return_type(types.int64, types.Tuple(signature.args)), generate

    return call


@intrinsic
def as_float(typing_context: Any, word: Any) -> Any:
    """The float whose bits are `word`."""
    return types.float64(types.uint64), _reinterpret


@intrinsic
def as_word(typing_context: Any, x: Any) -> Any:
    """The bits of the float `x`."""
    return types.uint64(types.float64), _reinterpret


@intrinsic
def trailing_zeros(typing_context: Any, word: Any) -> Any:
    """The place of the lowest bit that is set. `word` must not be 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.uint64), generate


@intrinsic
def multiply_add(typing_context: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c, in one instruction where the processor has it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return fused(builder, *arguments)

    return types.float64(types.float64, types.float64, types.float64), generate


@intrinsic
def polynomial(typing_context: Any, x: Any, coefficients: Any) -> Any:
    """Σ coefficients[k]·x^k for a tuple of floats, unrolled.

    The even and the odd powers get a Horner chain each, so that neither waits for the other.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        point, packed = arguments
        terms = [builder.extract_value(packed, k) for k in range(coefficients.count)]
        square = builder.fmul(point, point)

        def horner(chain: list[Any]) -> Any:
            total = chain[-1]
            for term in reversed(chain[:-1]):
                total = fused(builder, total, square, term)
            return total

        return fused(builder, horner(terms[1::2]), point, horner(terms[::2]))

    return types.float64(types.float64, coefficients), generate

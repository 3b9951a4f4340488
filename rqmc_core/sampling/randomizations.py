"""The table of randomizations."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Floats, Words
from rqmc_core.compiled.jit import Kernel
from rqmc_core.sampling import binary_scrambles, shifts


def _float_bits(points: Floats, words: Words) -> None:
    words.view(np.float64)[:] = points


def _binary_fractions(points: Floats, words: Words) -> None:
    # By way of signed integers, to which floats convert much faster.
    np.multiply(points, 2.0**63, out=words.view(np.int64), casting="unsafe")
    words <<= np.uint64(1)


@dataclass(frozen=True)
class Randomization:
    label: str
    kernel: Kernel
    encode: Callable[[Floats, Words], None] = _binary_fractions
    """Writes the points in the form that the kernel reads."""
    state: int = 0
    """Words of scratch space that the kernel needs per coordinate."""


RANDOMIZATIONS = {
    "none": Randomization("not randomized", shifts.copy, _float_bits),
    "shift": Randomization("shift", shifts.shift),
    "digital_shift": Randomization("digital shift", shifts.digital_shift),
    "linear": Randomization(
        "linear scramble", binary_scrambles.linear, state=binary_scrambles.LINEAR_STATE
    ),
    "nested": Randomization(
        "nested scramble", binary_scrambles.nested, state=binary_scrambles.NESTED_STATE
    ),
}

"""A tree as a list of operations on rows of a tile, so that a new formula needs no compiling.

Sums and products over j are written out in full, and whatever is constant is worked out here.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from rqmc_core.checks import InputError
from rqmc_core.integrands.formulas.machine import run
from rqmc_core.integrands.formulas.operations import CODES, ON_CONSTANTS, REDUCTIONS
from rqmc_core.integrands.formulas.syntax import CONSTANTS, Node
from rqmc_core.integrands.tile_function import TileFunction

MAX_OPERATIONS = 100_000
_LARGEST_MULTIPLIED = 16

Operand = int | float
"""An int is a row: a coordinate below s, and above that an earlier step. A float is a constant."""


@dataclass(frozen=True, repr=False)
class Program(TileFunction):
    """Five parameters per step: its code, the row that it writes, and three operands."""


Apply = Callable[..., Operand]
"""(operation, *operands): add a step, and give its result."""

Coordinates = Callable[[Apply], Sequence[Operand]]
"""Adds the steps that turn the uniforms, rows 0 … s − 1, into the formula's own coordinates."""


def program(
    tree: Node, s: int, coordinates: Coordinates | None = None, scale: float = 1.0
) -> Program:
    if sum(s if node.is_vector else 1 for node in tree.nodes()) > MAX_OPERATIONS:
        raise InputError(
            f"At s = {s:,} the formula takes over {MAX_OPERATIONS:,} operations per point. "
            "Lower s, or shorten it."
        )
    writer = _Writer(s, coordinates)
    value = writer.value(tree, 1)
    value = value if scale == 1 else writer.apply("*", value, scale)
    writer.step("+", writer.row(value), writer.row(-0.0))  # The last is the result.
    return _with_rows_reused(writer.steps, s)


class _Writer:
    def __init__(self, s: int, coordinates: Coordinates | None) -> None:
        self._s = s
        self._known: dict[tuple[Node, int], Operand] = {}
        self.steps: list[tuple[str, tuple[Operand, ...]]] = []
        self._coordinates = coordinates(self.apply) if coordinates else range(s)

    def step(self, name: str, *operands: Operand) -> int:
        self.steps.append((name, operands))
        return self._s + len(self.steps) - 1

    def row(self, operand: Operand) -> int:
        return operand if isinstance(operand, int) else self.step("constant", operand)

    def apply(self, name: str, *operands: Operand) -> Operand:
        if all(isinstance(operand, float) for operand in operands):
            with np.errstate(all="ignore"):
                return float(ON_CONSTANTS[name](*map(np.float64, operands)))
        if name == "^" and isinstance(exponent := operands[1], float):
            if exponent == 0.5:
                return self.apply("sqrt", operands[0])
            if exponent.is_integer() and 0 < abs(exponent) <= _LARGEST_MULTIPLIED:
                return self._power(operands[0], int(exponent))
        return self.step(name, *map(self.row, operands))

    def _power(self, base: Operand, exponent: int) -> Operand:
        if exponent < 0:
            return self.apply("/", 1.0, self._power(base, -exponent))
        if exponent == 1:
            return base
        root = self._power(base, exponent // 2)
        square = self.apply("*", root, root)
        return self.apply("*", square, base) if exponent % 2 else square

    def value(self, node: Node, j: int) -> Operand:
        key = node, j * node.is_vector
        if key not in self._known:
            found = self._known[key] = self._computed(node, j)
            if isinstance(found, float) and not node.is_vector and not math.isfinite(found):
                what = "undefined" if math.isnan(found) else "infinite, or too large"
                raise node.token.error(f"this constant is {what}. Keep it finite, within ±10^308.")
        return self._known[key]

    def _computed(self, node: Node, j: int) -> Operand:
        name, s = node.name, self._s
        if name == "coordinate" and node.value > s:
            raise node.token.error(f"there is no such coordinate with s = {s}. Raise s.")
        if not node.parts:
            if name in ("u", "coordinate"):
                return self._coordinates[(j if name == "u" else int(node.value)) - 1]
            return ({"number": node.value, "j": float(j), "s": float(s)} | CONSTANTS)[name]
        if node.is_reduction:
            total: Operand = {"all": 1.0, "any": 0.0}.get(name, math.nan)
            for k in range(1, s + 1):
                term = self.value(node.parts[0], k)
                starts = k == 1 and name not in ("all", "any")
                total = term if starts else self.apply(REDUCTIONS[name], total, term)
            return self.apply("/", total, float(s)) if name == "mean" else total
        operands = [self.value(part, j) for part in node.parts]
        if name == "cumsum":
            return self.apply("+", self.value(node, j - 1), *operands) if j > 1 else operands[0]
        if name in ("max", "min"):
            return reduce(lambda a, b: self.apply(name, a, b), operands)
        if name in (">", ">="):
            return self.apply(name.replace(">", "<"), *operands[::-1])
        rewritten = {"negative": ("*", -1.0), "not": ("==", 0.0)}.get(name)
        return self.apply(*rewritten, *operands) if rewritten else self.apply(name, *operands)


def _with_rows_reused(steps: list[tuple[str, tuple[Operand, ...]]], s: int) -> Program:
    """A step's row is free again after its last use, which keeps the work in cache."""
    last_use = {
        x: k for k, (_, operands) in enumerate(steps) for x in operands if isinstance(x, int)
    }
    rows, count = {j: j for j in range(s)}, s
    free: list[int] = []
    parameters: list[Operand] = []
    for k, (name, operands) in enumerate(steps):
        if not free:
            free, count = [count], count + 1
        rows[s + k] = free.pop()  # Never an operand's row: overlap would stop the vectorising.
        placed = [rows[x] if isinstance(x, int) else x for x in operands]
        parameters += [CODES[name], rows[s + k], *placed, 0, 0][:5]
        free += {rows[x] for x in operands if isinstance(x, int) and x >= s and last_use[x] == k}
    return Program(run, tuple(map(float, parameters)), count)

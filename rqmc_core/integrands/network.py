"""The stochastic activity network of L'Ecuyer, Munger and Tuffin (2010, Appendix B)."""

import math
from typing import NamedTuple

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.compiled import normal
from rqmc_core.compiled.elementary import exp, log
from rqmc_core.compiled.jit import TILE, inlined
from rqmc_core.compiled.random import EDGE
from rqmc_core.compiled.tiles import integrand_kernel
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction

OUTPUTS = {"mean": "E[T]", "exceed": "P(T > x)", "conditional": "CMC"}
NODES = 9


class Arc(NamedTuple):
    start: int
    end: int
    mean: float
    normal: bool
    """With deviation mean/4, cut off at 0. Otherwise exponential."""

    @property
    def in_cut(self) -> bool:
        """Every path has exactly one such arc."""
        return self.start <= 5 < self.end


# Each comes after all those that end where it starts.
ARCS: tuple[Arc, ...] = (
    *(Arc(1, 2, 13.0, True), Arc(1, 3, 5.5, True), Arc(2, 3, 7.0, False), Arc(2, 4, 5.2, True)),
    *(Arc(2, 6, 16.5, False), Arc(3, 6, 14.7, False), Arc(4, 7, 10.3, False)),
    *(Arc(4, 5, 6.0, False), Arc(5, 8, 4.0, False), Arc(5, 6, 20.0, False)),
    *(Arc(6, 9, 3.2, True), Arc(7, 8, 3.2, True), Arc(8, 9, 16.5, False)),
)


def activity_network(output: str = "mean", x: float = 100.0) -> Integrand:
    """T is the longest path through 13 arcs of random length, each drawn by inversion.

    `output` is T ("mean"), or whether T > x ("exceed"), or the probability of that given the
    eight arcs outside a cut ("conditional"). The last has s = 8, and the same mean as the second.
    """
    output = checks.one_of("The output", output, OUTPUTS)
    x = checks.real("The threshold x", x, above=0, below=1e6)
    arcs, kernel, formula = ARCS, _longest_path, r"T = \max_{\text{paths}} \sum_j F_j^{-1}(u_j)"
    if output == "exceed":
        formula = rf"\mathbf{{1}}[T > {x:g}],\quad {formula}"
    elif output == "conditional":
        arcs, kernel = tuple(sorted(ARCS, key=lambda arc: arc.in_cut)), _conditional
        formula = rf"P(T > {x:g} \mid \text{{all arcs but 5, 6, 7, 9 and 10}})"
    name = {"mean": "E[T]", "exceed": f"P(T > {x:g})"}.get(output, f"conditional P(T > {x:g})")
    table = [float(number) for arc in arcs for number in arc]
    return Integrand(
        TileFunction(kernel, (x * (output != "mean"), *table), work_rows=NODES + 1 + len(ARCS)),
        s=sum(not arc.in_cut or output != "conditional" for arc in ARCS),
        name=f"Network, {name}",
        formula=formula,
        bounds=(0, math.inf if output == "mean" else 1),
        variation=math.inf,
        moments=math.inf,
    )


@inlined
def _draw_lengths(tile: Floats, arcs: Floats, lengths: Floats) -> None:
    for j in range(len(tile)):
        mean, u, length = arcs[4 * j + 2], tile[j], lengths[j]
        if arcs[4 * j + 3]:
            normal.quantiles(u, length)
            for t in range(TILE):
                length[t] = max(mean + mean / 4 * length[t], 0.0)
        else:
            for t in range(TILE):
                length[t] = -mean * log(max(1 - u[t], EDGE))


@inlined
def _extend(near: Floats, length: Floats, far: Floats) -> None:
    for t in range(TILE):
        far[t] = max(far[t], near[t] + length[t])


@inlined
def _clear(rows: Floats) -> None:
    flat = rows.reshape(-1)
    for t in range(len(flat)):
        flat[t] = 0.0


@integrand_kernel
def _longest_path(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    x, arcs, reached, lengths = parameters[0], parameters[1:], work[: NODES + 1], work[NODES + 1 :]
    _draw_lengths(tile, arcs, lengths)
    _clear(reached)
    for j in range(len(tile)):
        _extend(reached[int(arcs[4 * j])], lengths[j], reached[int(arcs[4 * j + 1])])
    for t in range(TILE):
        values[t] = 1.0 * (reached[NODES, t] > x) if x else reached[NODES, t]


@integrand_kernel
def _conditional(tile: Floats, parameters: Floats, work: Floats, values: Floats) -> None:
    """Before the cut a node's row is its longest path from the start, and after it, to the end."""
    x, arcs, paths, lengths = parameters[0], parameters[1:], work[: NODES + 1], work[NODES + 1 :]
    _draw_lengths(tile, arcs, lengths)
    _clear(paths)
    for j in range(len(tile)):
        if arcs[4 * j] <= 5:
            _extend(paths[int(arcs[4 * j])], lengths[j], paths[int(arcs[4 * j + 1])])
    for j in range(len(tile) - 1, -1, -1):
        if arcs[4 * j] > 5:
            _extend(paths[int(arcs[4 * j + 1])], lengths[j], paths[int(arcs[4 * j])])
    for t in range(TILE):
        values[t] = 0.0
    for j in range(len(tile), len(arcs) // 4):
        before, after, rate = (
            paths[int(arcs[4 * j])],
            paths[int(arcs[4 * j + 1])],
            1 / arcs[4 * j + 2],
        )
        for t in range(TILE):
            overrun = exp(min(max((before[t] + after[t] - x) * rate, -708.0), 0.0))
            values[t] += overrun * (1 - values[t])

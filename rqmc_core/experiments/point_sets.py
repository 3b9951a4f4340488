"""Why are these points even, and what does randomizing them keep?"""

import contextlib
import itertools
import math
from dataclasses import dataclass

import numpy as np

from rqmc_core.arrays import Floats, Integers
from rqmc_core.checks import InputError
from rqmc_core.describing import summary
from rqmc_core.discrepancy.l2 import KINDS, l2_discrepancy
from rqmc_core.discrepancy.star import StarDiscrepancy, star_discrepancy
from rqmc_core.discrepancy.t_value import t_value
from rqmc_core.progress import Progress, silent, split
from rqmc_core.sampling.korobov import Korobov
from rqmc_core.sampling.lattice import Lattice
from rqmc_core.sampling.net import Net
from rqmc_core.sampling.rank_one import merits
from rqmc_core.sampling.sampler import Sampler

Shape = tuple[int, int]
"""Columns and rows of equal boxes."""

_MOST_DRAWN = 1024


def unevenness(points: Floats) -> float:
    """The wrap-around discrepancy over its root mean square for as many independent points."""
    n, s = points.shape
    return l2_discrepancy(points, "wrap_around") / math.sqrt((1.5**s - (4 / 3) ** s) / n)


def box_counts(points: Floats, shape: Shape) -> Integers:
    # A point on an edge such as 1/3 may have been rounded to just below it.
    cells = np.minimum(np.floor(points * shape + 1e-11), np.subtract(shape, 1)).astype(np.int64)
    flat = np.bincount(np.ravel_multi_index(cells.T, shape), minlength=math.prod(shape))
    return flat.reshape(shape)


def shapes_like(shape: Shape, bases: tuple[int, int]) -> list[Shape]:
    """`shape`, and those with as many boxes whose sides are powers of the bases."""
    boxes = math.prod(shape)
    powers = ([base**k for k in range(boxes.bit_length())] for base in bases)
    return sorted({shape, *((a, b) for a, b in itertools.product(*powers) if a * b == boxes)})


@dataclass(frozen=True, eq=False)
class Projection:
    sampler: Sampler
    coordinates: tuple[int, ...]
    """Counted from 1."""
    before: Floats | None
    """The construction before it is randomized. Monte Carlo has none."""
    after: Floats

    def worst_pair(self) -> tuple[tuple[int, int], float]:
        """The two coordinates of greatest `unevenness`, and its value."""
        pairs = itertools.combinations(range(len(self.coordinates)), 2)
        value, (i, j) = max((unevenness(self.after[:, pair]), pair) for pair in pairs)
        return (self.coordinates[i], self.coordinates[j]), value

    __repr__ = summary


def projection(
    sampler: Sampler,
    m: int,
    s: int,
    coordinates: tuple[int, ...],
    seed: int,
    *,
    progress: Progress = silent,
) -> Projection:
    point_set, columns = sampler.point_set, [j - 1 for j in coordinates]
    point_set.prepare(m, s, progress)
    after, built = sampler.points(m, s, seed), point_set.constructed(s)
    before = np.hstack([point_set.generate(m, s, 0, m).T, after[:, built:]])
    return Projection(
        sampler, coordinates, before[:, columns] if built else None, after[:, columns]
    )


@dataclass(frozen=True)
class Measures:
    n: int
    s: int
    star: StarDiscrepancy
    l2: dict[str, float]
    t: int | None = None
    """Where the points are a digital net, and its t-value is within reach."""


def measure(points: Floats, *, progress: Progress = silent, t: int | None = None) -> Measures:
    n, s = points.shape
    stages = split(progress, [10_000] + [n / 4] * len(KINDS))
    star = star_discrepancy(points, progress=next(stages))
    l2 = {kind: l2_discrepancy(points, kind, progress=next(stages)) for kind in KINDS}
    return Measures(n, s, star, l2, t)


def measure_sampler(
    sampler: Sampler, m: int, s: int, seed: int, *, progress: Progress = silent
) -> Measures:
    t, net = None, sampler.point_set
    if isinstance(net, Net) and sampler.randomization != "shift" and not sampler.baker:
        with contextlib.suppress(InputError):
            t = t_value(net, m, s)
    return measure(sampler.points(m, s, seed), progress=progress, t=t)


@dataclass(frozen=True, eq=False)
class BuiltLattice:
    vector: Integers
    merits: Floats
    """P₂ of the first 1, 2, …, s coordinates."""
    corner: Floats
    """The points of one projection that lie in [0, side)², scaled up to the unit square."""
    side: float

    __repr__ = summary


def lattice_contest(
    lattice: Lattice,
    rival: Korobov,
    m: int,
    s: int,
    coordinates: tuple[int, ...],
    *,
    progress: Progress = silent,
) -> tuple[BuiltLattice, ...]:
    """Both lattices, judged by the first one's weights."""
    weights, side = lattice.product_weights(s), min(1.0, math.sqrt(_MOST_DRAWN / m))

    def built(vector: Integers) -> BuiltLattice:
        points = Lattice([vector[j - 1] for j in coordinates]).generate(m, 2, 0, m).T
        corner = points[(points < side).all(axis=1)] / side
        thinned = corner[:: math.ceil(len(corner) / (4 * _MOST_DRAWN))]
        return BuiltLattice(vector, merits(vector, weights, m), thinned, side)

    return tuple(built(one.generating_vector(m, s, progress)) for one in (lattice, rival))

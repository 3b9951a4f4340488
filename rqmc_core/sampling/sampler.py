from dataclasses import dataclass

import numpy as np

from rqmc_core import checks, seeds
from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.progress import Progress, silent
from rqmc_core.sampling.mixed import Mixed
from rqmc_core.sampling.monte_carlo import MonteCarlo
from rqmc_core.sampling.point_set import PointSet
from rqmc_core.sampling.randomizations import RANDOMIZATIONS
from rqmc_core.sampling.source import Source
from rqmc_core.seeds import Seed

_MAX_STORED_COORDINATES = 2**29


@dataclass(frozen=True, init=False)
class Sampler:
    """A point set, a randomization and, if `baker`, the fold u → 1 − |2u − 1| after it.

    Left out, the randomization is the usual one for the point set.

    >>> from rqmc_core import Sobol
    >>> u = Sampler(Sobol(), "nested").points(m=8, s=2, seed=0)
    >>> np.sort(np.floor(8 * u[:, 0]))
    array([0., 1., 2., 3., 4., 5., 6., 7.])
    """

    point_set: PointSet
    randomization: str
    baker: bool

    def __init__(
        self, point_set: PointSet, randomization: str | None = None, baker: bool = False
    ) -> None:
        checks.instance("The point set", point_set, PointSet, "Sobol() or Lattice()")
        fitting = point_set.randomizations
        if randomization is None:
            randomization = fitting[0]
        if checks.one_of("The randomization", randomization, RANDOMIZATIONS) not in fitting:
            raise InputError(
                f"The randomization '{randomization}' does not fit {point_set.label} points. "
                f"Use one of: {', '.join(fitting)}."
            )
        object.__setattr__(self, "point_set", point_set)
        object.__setattr__(self, "randomization", randomization)
        object.__setattr__(self, "baker", bool(baker))

    @property
    def is_monte_carlo(self) -> bool:
        return isinstance(self.point_set, MonteCarlo)

    @property
    def unbiased(self) -> bool:
        """Whether every point is uniform on the cube."""
        return self.randomization != "none" or self.point_set.random

    @property
    def varies(self) -> bool:
        """Whether its replicates differ. Mixed points do even when they are biased."""
        return self.unbiased or isinstance(self.point_set, Mixed)

    @property
    def label(self) -> str:
        name = self.point_set.name or self.point_set.label
        if not self.point_set.random:
            name += f", {RANDOMIZATIONS[self.randomization].label}"
        return f"{name} + baker" if self.baker else name

    def points(self, m: int, s: int, seed: Seed = 0, *, replicate: int = 0) -> Floats:
        """The (m, s) points that `replicates` averages over for this seed and replicate."""
        m, s = checks.points(m), checks.dimension(s)
        replicate = checks.whole("The replicate", replicate, 0, checks.MAX_REPLICATES - 1)
        if m * s > _MAX_STORED_COORDINATES:
            raise InputError(
                f"{m:,} points in dimension {s} would fill {m * s / 2**27:.0f} GB. Keep m·s within "
                f"{_MAX_STORED_COORDINATES:,}, or use replicates(), which stores no points."
            )
        seed = seeds.fixed(seed)
        source = self.source(m, s, seed)
        points = np.empty((m, s))
        for start in source.starts:
            block = source.block(start, source.words(start))
            points[start : start + block.size] = source.randomized(block, replicate, 1).T
        return points

    def source(self, m: int, s: int, seed: int, progress: Progress = silent) -> Source:
        seed = checks.seed(seed)
        self.point_set.prepare(m, s, progress)
        if warning := self.point_set.warning(m, s):
            checks.warn(warning)
        return Source(self.point_set, RANDOMIZATIONS[self.randomization], self.baker, m, s, seed)


MONTE_CARLO = Sampler(MonteCarlo())


def checked(sampler: object) -> Sampler:
    return checks.instance("The sampler", sampler, Sampler, 'Sampler(Sobol(), "nested")')

import threading
from dataclasses import dataclass

import numpy as np
from cachetools import LRUCache, cached

from rqmc_core import checks
from rqmc_core.arrays import Integers
from rqmc_core.progress import Progress, silent
from rqmc_core.sampling.cbc import check_searchable
from rqmc_core.sampling.rank_one import RankOne, irregularity, merits
from rqmc_core.threads import in_order

_TERMS = 2**29
_FEWEST_CANDIDATES = 32


@dataclass(frozen=True)
class Korobov(RankOne):
    """The rank-1 lattice with z = (1, a, a², …) mod m.

    Left out, the multiplier a is the one of least P₂: among all that are coprime to m, or where
    they are too many, among a fixed random sample.

    >>> Korobov(12).generating_vector(m=101, s=4)
    array([ 1, 12, 43, 11])
    """

    multiplier: int | None = None

    key = "korobov"
    label = "Korobov"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.multiplier is not None:
            multiplier = checks.whole("The Korobov multiplier", self.multiplier, 1)
            object.__setattr__(self, "multiplier", multiplier)

    def generating_vector(self, m: int, s: int, progress: Progress = silent) -> Integers:
        return _powers(self.multiplier or _searched(self, m, s, progress), m, s)

    def caveat(self, m: int, s: int) -> str | None:
        return irregularity([1, self.multiplier or 1][:s], m)


def _powers(multiplier: int, m: int, s: int) -> Integers:
    return np.array([pow(multiplier, j, m) for j in range(s)], dtype=np.int64)


@cached(LRUCache(512), key=lambda *arguments: arguments[:3], lock=threading.Lock())
def _searched(lattice: Korobov, m: int, s: int, progress: Progress) -> int:
    if m < 5 or s == 1:
        return 1
    check_searchable(m)
    half, affordable = m // 2, max(_FEWEST_CANDIDATES, _TERMS // (m * s))
    drawn = 1 + np.random.default_rng(m).choice(half, min(half, 8 * affordable), replace=False)
    candidates = np.sort(drawn[np.gcd(drawn, m) == 1][:affordable]).tolist()
    weights, scores = lattice.product_weights(s), []
    for score in in_order(lambda a: merits(_powers(a, m, s), weights, m)[-1], candidates):
        scores.append(score)
        progress(len(scores) / len(candidates))
    # Symmetry makes exact ties, which rounding must not break differently on other machines.
    return candidates[int(np.argmax(np.array(scores) <= min(scores) * (1 + 1e-7)))]

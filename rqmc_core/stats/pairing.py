"""The difference between two simulated figures that may share their random numbers.

Two runs with one seed are not independent: replicate j of each comes from the same random digits.
Their errors then largely cancel in a difference, or sometimes add up. So a figure keeps the
*pattern* of its noise, which says how much of its error came from each group of replicates.
Replicate j is always in group j modulo `GROUPS`. Different groups are independent, within a run
and between runs, so two patterns show how far two errors move together. That holds whether or not
the runs share a seed, and whatever their numbers of replicates.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from rqmc_core.arrays import Floats

GROUPS = 128


def pattern_of(influence: Floats) -> Floats:
    """Find the pattern of a figure's noise, from each replicate's first-order effect on it.

    It has an entry per group, and unit length. It is all zeros if the effects are all equal.
    """
    centred = influence - influence.mean()
    whole = len(centred) // GROUPS * GROUPS
    sums = centred[:whole].reshape(-1, GROUPS).sum(axis=0)
    sums[: len(centred) - whole] += centred[whole:]
    return _unit(sums)


def _unit(parts: Floats) -> Floats:
    length = math.hypot(*parts.tolist())  # Plain squares could overflow.
    return parts / length if 0 < length < math.inf else np.zeros(GROUPS)


class Noisy(NamedTuple):
    """A figure, with its standard error and, if it is known, the pattern of its noise."""

    value: float
    error: float
    pattern: Floats | None = None
    trials: int = 0
    """For a share of some trials, their number. Otherwise 0."""

    @property
    def log(self) -> "Noisy":
        """The figure's natural logarithm. The figure must be positive."""
        return Noisy(math.log(self.value), self.error / self.value, self.pattern)


def pattern_of_sum(weights: Sequence[float], terms: Sequence[Noisy]) -> Floats | None:
    """Find the pattern of a weighted sum of figures, or None if that of a noisy term is unknown."""
    parts = _parts_of_sum(weights, terms)
    return None if parts is None else _unit(parts)


def _parts_of_sum(weights: Sequence[float], terms: Sequence[Noisy]) -> Floats | None:
    """Split the error of a weighted sum among the groups."""
    parts = np.zeros(GROUPS)
    for weight, term in zip(weights, terms, strict=True):
        if not term.error:
            continue
        if term.pattern is None or not term.pattern.any():
            return None
        parts += weight * term.error * term.pattern
    return parts


class Difference(NamedTuple):
    """One figure less another, with its standard error and that error's degrees of freedom."""

    value: float
    error: float
    freedom: float = math.inf

    def margin(self, among: int = 1) -> float:
        """Give a 95 % margin, which by Bonferroni's bound holds for `among` figures at once."""
        return float(-special.stdtrit(self.freedom, 0.025 / among) * self.error)


def difference(a: Noisy, b: Noisy) -> Difference:
    """Estimate a − b, allowing for the random numbers that the two have in common.

    Each figure keeps its own standard error, and the patterns supply only the correlation. If a
    pattern is unknown the two errors are added, which is enough whatever the correlation is.
    """
    value, parts = a.value - b.value, _parts_of_sum((1, -1), (a, b))
    if parts is None:
        return Difference(value, a.error + b.error)
    error, freedom = math.hypot(*parts.tolist()), math.inf
    if error:
        # Satterthwaite's rule: an error that a few groups carry is itself uncertain.
        carriers = 1 / (_unit(parts) ** 4).sum()
        freedom = max(min(2 * carriers, int(np.count_nonzero(parts)) - 1), 1)
    if trials := min(a.trials, b.trials):
        # The shares differ only by the trials on which they disagree. The patterns may have met
        # none of those, but there are at least as many as the difference itself shows.
        error = max(error, math.sqrt((abs(value) * (1 - abs(value)) + 1 / trials) / trials))
    return Difference(value, error, freedom)

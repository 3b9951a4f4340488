"""Probability laws as tables."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import fft

from rqmc_core.arrays import Floats
from rqmc_core.stats import distances

_FINE = 2**16
_CELLS = 2**14
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 4097))) / 2  # Dense in the tails.


def midpoints(count: int) -> Floats:
    return (np.arange(count) + 0.5) / count


@dataclass(frozen=True, eq=False)
class Law:
    name: str
    errors: Floats
    probabilities: Floats
    """The cdf at each error."""

    def cdf(self, error: Floats) -> Floats:
        return np.interp(error, self.errors, self.probabilities, left=0, right=1)

    def quantile(self, probability: Floats) -> Floats:
        return np.interp(probability, self.probabilities, self.errors)

    def distance(self, sample: Floats) -> float:
        return distances.kolmogorov(sample, self.cdf)


@dataclass(frozen=True, eq=False)
class DiscreteLaw(Law):
    @property
    def masses(self) -> Floats:
        return np.diff(self.probabilities, prepend=0)

    def cdf(self, error: Floats) -> Floats:
        return np.r_[0, self.probabilities][np.searchsorted(self.errors, error, side="right")]

    def quantile(self, probability: Floats) -> Floats:
        return self.errors[np.searchsorted(self.probabilities[:-1], probability)]

    def distance(self, sample: Floats) -> float:
        # Just to either side of each atom, since rounding scatters the sample about it.
        near = 1e-4 * np.diff(self.errors).min()
        sides = np.r_[self.errors - near, self.errors + near]
        return float(
            np.abs(np.searchsorted(np.sort(sample), sides) / len(sample) - self.cdf(sides)).max()
        )


def of_function(name: str, values: Floats) -> Law:
    """Of φ(U), from φ at the midpoints of equal cells."""
    padded = np.r_[1.5 * values[0] - values[1] / 2, values, 1.5 * values[-1] - values[-2] / 2]
    fine = np.interp(midpoints(_FINE), np.r_[0, midpoints(len(values)), 1], padded)
    return Law(name, np.interp(_SHARES, midpoints(_FINE), np.sort(fine)), _SHARES)


def of_sum(name: str, terms: Iterable[Floats]) -> Law:
    """Of Σ φ_j(U_j), each of mean 0 and given as for `of_function`."""
    laws = [of_function(name, values) for values in terms]
    spans = np.array([np.abs(law.errors).max() for law in laws])
    # By Hoeffding's inequality, next to nothing lies beyond the second limit.
    reach = 1.01 * min(spans.sum(), 6 * np.linalg.norm(spans / spans.max()) * spans.max())
    edges = (np.arange(_CELLS + 1) - _CELLS / 2 - 0.5) * (2 * reach / _CELLS)
    transform = np.ones(_CELLS // 2 + 1, dtype=complex)
    for law in laws:
        transform *= fft.rfft(fft.ifftshift(np.diff(law.cdf(edges))))
    masses = np.maximum(fft.fftshift(fft.irfft(transform)), 0)
    return Law(name, edges[1:], masses.cumsum() / masses.sum())

"""What a construction provides. It knows nothing of how it will be randomized."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from rqmc_core.arrays import Floats, Integers
from rqmc_core.progress import Progress


@dataclass(frozen=True)
class PointSet(ABC):
    """An immutable recipe for m points in [0, 1)^s, for any m and s."""

    key: ClassVar[str]
    """Its name in URLs, which never changes."""

    label: ClassVar[str]

    randomizations: ClassVar[tuple[str, ...]] = ("shift", "none")
    """The randomizations that fit it, the usual one first."""

    @abstractmethod
    def generate(self, m: int, s: int, start: int, count: int) -> Floats:
        """Points start … start + count − 1 of the m, one row per constructed coordinate."""

    def prepare(self, m: int, s: int, progress: Progress) -> None:  # noqa: B027
        """Refuse sizes that the construction cannot meet, and do any slow search once."""

    def constructed(self, s: int) -> int:
        """How many leading coordinates it constructs. The rest are independent uniforms."""
        return s

    def digits(self, m: int, s: int) -> Integers:
        """For each constructed coordinate, its base and how many of its digits can be nonzero."""
        return np.tile(np.array([2, 53], dtype=np.int64), (self.constructed(s), 1))

    def has_grid_projections(self, m: int, s: int) -> bool:
        """Whether every coordinate takes each of 0, 1/m, …, (m − 1)/m once."""
        return False

"""What a construction provides. It knows nothing of how it will be randomized."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from rqmc_core.arrays import Floats
from rqmc_core.checks import MAX_POINTS
from rqmc_core.progress import Progress
from rqmc_core.sampling.randomizer import Randomizer


class Digits(NamedTuple):
    """How one coordinate is written, for the randomizations that work digit by digit."""

    base: int
    depth: int
    """How many of its digits can be nonzero."""
    prime: int
    """The base is a power of this."""
    modulus: int = 0
    """For a higher power, that of the `Field`."""
    order: int = 1
    """So many coordinates of another net take turns to give its digits."""


@dataclass(frozen=True)
class PointSet(ABC):
    """An immutable recipe for m points in [0, 1)^s, for any m and s."""

    name: str = field(default="", kw_only=True, repr=False)
    """What charts call it, in place of the label."""

    key: ClassVar[str]
    """Its name in URLs, which never changes."""

    label: ClassVar[str]

    randomizations: ClassVar[tuple[str, ...]] = ("shift", "none")
    """The randomizations that fit it, the usual one first."""

    is_sequence: ClassVar[bool] = False
    """Whether its first points stay the same as m grows."""

    random: ClassVar[bool] = False
    """Whether its points are uniform on the cube with no randomization added."""

    randomizer: ClassVar[Randomizer | None] = None
    """What makes them so, from the constructed points."""

    @property
    def low_discrepancy(self) -> bool:
        """Whether its star discrepancy falls like 1/m, up to logarithms."""
        return not self.random

    @property
    def interlacing(self) -> int:
        """The order of an interlaced net, and 1 for any other points."""
        return 1

    @property
    def capacity(self) -> int:
        """The most points that it has."""
        return MAX_POINTS

    @abstractmethod
    def generate(self, m: int, s: int, start: int, count: int) -> Floats:
        """Points start … start + count − 1 of the m, one row per constructed coordinate."""

    def prepare(self, m: int, s: int, progress: Progress) -> None:  # noqa: B027
        """Refuse sizes that the construction cannot meet, and do any slow search once."""

    def caveat(self, m: int, s: int) -> str | None:
        """Why these points are less even than they could be at this size, and the remedy."""
        return None

    def warning(self, m: int, s: int) -> str | None:
        """The `caveat`, or a flaw that shows only once the points have been searched for."""
        return self.caveat(m, s)

    def constructed(self, s: int) -> int:
        """How many leading coordinates it constructs. The rest are independent uniforms."""
        return s

    def digits(self, m: int, s: int) -> list[Digits]:
        """For each constructed coordinate."""
        return [Digits(2, 53, 2)] * self.constructed(s)

    def has_grid_projections(self, m: int, s: int) -> bool:
        """Whether every coordinate takes each of 0, 1/m, …, (m − 1)/m once."""
        return False

    def has_matching_halves(self, m: int, s: int) -> bool:
        """Whether point i + m/2 is point i moved by 1/2 in every coordinate, to the last bit."""
        return False

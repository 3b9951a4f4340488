"""Rectangles on the page."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rqmc_core.arrays import Floats

_SMALLEST_SIDE = 20
_EDGE = 0.01  # A point this near the edge counts as inside, whatever rounding did to it.


class Margins(NamedTuple):
    """The room around a box."""

    left: float = 0
    top: float = 0
    right: float = 0
    bottom: float = 0


class Box(NamedTuple):
    """A rectangle, by the places of its four sides. `top` is less than `bottom`."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    @property
    def corners(self) -> Floats:
        left, top, right, bottom = self
        return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])

    def holds(self, points: Floats) -> np.ndarray:
        """Tell which of the points, an array of shape (n, 2), lie in the box."""
        low, high = self.corners[[0, 2]]
        return ((points >= low - _EDGE) & (points <= high + _EDGE)).all(axis=-1)

    def less(self, margins: Margins) -> "Box":
        """Return what is left of the box within these margins."""
        left, top = self.left + margins.left, self.top + margins.top
        right, bottom = self.right - margins.right, self.bottom - margins.bottom
        return Box(left, top, max(right, left + _SMALLEST_SIDE), max(bottom, top + _SMALLEST_SIDE))

    def shaped(self, aspect: float) -> "Box":
        """Return the largest box at the top centre of this one whose height is `aspect` widths."""
        width, middle = min(self.width, self.height / aspect), self.centre[0]
        return Box(middle - width / 2, self.top, middle + width / 2, self.top + aspect * width)

    def margins_for(self, others: Iterable["Box"]) -> Margins:
        """Measure how far the other boxes reach beyond this one."""
        lefts, tops, rights, bottoms = zip(self, *others, strict=True)
        return Margins(
            self.left - min(lefts),
            self.top - min(tops),
            max(rights) - self.right,
            max(bottoms) - self.bottom,
        )

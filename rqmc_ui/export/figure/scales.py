"""Where the values of a chart lie on the page."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_ui.export.figure.box import Box
from rqmc_ui.kit.charts.figure import Properties

_ROOM = 0.05  # The share of its span by which an axis reaches beyond the data.
_FARTHEST = 1000  # In lengths of the axis. A file cannot hold a line that runs to infinity.


class Scale:
    """One axis of a chart.

    As in Plotly, a *position* on it is the value itself, its logarithm to base 10, or the number of
    its category. An axis's range and an annotation's place are positions.

    Parameters
    ----------
    axis : dict
        The axis of the figure's layout.
    data : iterable of array_like
        The values that it must span, unless it has a range of its own.
    from_zero : bool, default False
        Whether it must also reach 0, as for bars.
    """

    def __init__(self, axis: Properties, data: Iterable[Any], from_zero: bool = False) -> None:
        data = list(data)
        self.axis, self.is_log = axis, axis.get("type") == "log"
        names = (value for values in data for value in values if isinstance(value, str))
        self.categories = list(dict.fromkeys(names))
        self.start, self.end = map(float, axis["range"]) if "range" in axis else (0.0, 0.0)
        if not np.isfinite(self.end - self.start) or self.start == self.end:
            from_zero |= axis.get("rangemode") == "tozero"
            self.start, self.end = self._span(data, from_zero and not self.is_log)
        if axis.get("autorange") == "reversed":
            self.start, self.end = self.end, self.start

    def positions(self, values: Any) -> Floats:
        """Convert values to positions. On a log axis, 0 and less lie infinitely far down."""
        if self.categories:
            values = [self.categories.index(x) if isinstance(x, str) else x for x in values]
        values = np.asarray(values, float)
        with np.errstate(divide="ignore"):
            return np.log10(np.maximum(values, 0)) if self.is_log else values

    def shares(self, positions: Any) -> Floats:
        """Say how far along the axis each position is: 0 at its start, and 1 at its end."""
        with np.errstate(over="ignore"):
            shares = (np.asarray(positions, float) - self.start) / (self.end - self.start)
        return np.clip(shares, -_FARTHEST, _FARTHEST)

    def _span(self, data: list[Any], from_zero: bool) -> tuple[float, float]:
        if self.categories:
            return -0.5, len(self.categories) - 0.5
        positions = np.concatenate([[0.0] * from_zero, *map(self.positions, data)])
        positions = positions[np.isfinite(positions)]
        low, high = (positions.min(), positions.max()) if len(positions) else (0.0, 0.0)
        if low == high:
            return low - (abs(low) or 1), high + (abs(high) or 1)
        room = _ROOM * (high - low)
        return 0 if from_zero and low == 0 else low - room, high + room


class Frame(NamedTuple):
    """Two axes, and the area of the page that they span."""

    x: Scale
    y: Scale
    area: Box

    def at_shares(self, across: Any, up: Any) -> Floats:
        """Return the points that lie at these shares of the area's width and height."""
        area, (across, up) = self.area, np.broadcast_arrays(across, up)
        return np.stack([area.left + area.width * across, area.bottom - area.height * up], axis=-1)

    def at(self, x: Any, y: Any) -> Floats:
        """Return the points of these values. An infinite one lies far outside the area."""
        return self.at_shares(
            *(one.shares(one.positions(v)) for one, v in ((self.x, x), (self.y, y)))
        )

    def finite_at(self, x: Any, y: Any) -> Floats:
        """Return the points of these values, with NaN for any that has no place on the axes."""
        is_finite = np.isfinite(self.x.positions(x)) & np.isfinite(self.y.positions(y))
        return np.where(is_finite[:, None], self.at(x, y), np.nan)

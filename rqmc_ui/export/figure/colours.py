"""Plotly's colours and colour scales, as Matplotlib's rows of red, green, blue and opacity."""

import re
from collections.abc import Sequence

import numpy as np
from matplotlib.colors import to_rgba
from numpy.typing import ArrayLike

from rqmc_core.arrays import Floats

NONE = "rgba(0, 0, 0, 0)"
GRID = "#E3E5E8"
AXIS = "#9AA1AA"


def rgba(colour: str, opacity: float = 1) -> Floats:
    """Read a colour such as "#1F7FC4" or "rgba(31, 127, 196, 0.5)", and fade it by `opacity`."""
    if colour.startswith("rgb"):
        parts = [*map(float, re.findall(r"[\d.]+", colour)), 1][:4]
        return np.array(parts) * [1 / 255, 1 / 255, 1 / 255, opacity]
    return np.array(to_rgba(colour)) * [1, 1, 1, opacity]


def on_scale(
    values: ArrayLike, scale: Sequence[tuple[float, str]], low: float, high: float
) -> Floats:
    """Colour values by a scale that runs from `low` to `high`. A NaN is transparent."""
    values = np.asarray(values, float)
    shares = (values - low) / (high - low) if high > low else np.full(values.shape, 0.5)
    stops, colours = [stop for stop, _ in scale], np.array([rgba(name) for _, name in scale])
    found = np.stack([np.interp(shares, stops, channel) for channel in colours.T], axis=-1)
    return np.where(np.isnan(values)[..., None], 0, found.clip(0, 1))

"""The "Drag" view, in which the user moves a lattice's shift and sees the error follow.

This module writes its words, and prepares the data for `drag.js`.
"""

import math
from typing import Any

import numpy as np
from plotly.colors import hex_to_rgb

from rqmc_core.experiments.lattice_error.geometry import ShiftErrors
from rqmc_core.experiments.shared.pictures import image_of
from rqmc_ui.kit import browser, words
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.framework.blocks import Chart, HandsOn, Scale
from rqmc_ui.topics.lattice_error import exactness, verdicts
from rqmc_ui.topics.lattice_error.geometry_charts import DIVERGING, shifted_points
from rqmc_ui.topics.lattice_error.settings import ACROSS, UP


def draggable(found: ShiftErrors, reach: float = 0.0) -> HandsOn:
    """Make the block that shows the picture. A `reach` replaces that of its own colour scale."""
    reach = reach or _reach(found)
    still = Chart(_still, found, reach)
    scale = Scale(lambda: [reach], lambda reaches: draggable(found, *reaches))
    script = "topics/lattice_error/drag.js"
    return HandsOn(script, _browser_data, found, reach, still=still, scale=scale)


def verdict(found: ShiftErrors) -> str:
    """Give the range of the error over all the shifts that can be reached."""
    low, high = found.errors.min(), found.errors.max()
    if exactness.is_flat(found.errors, found.rounding_level):
        return exactness.flat_verdict(found.errors, found.centre, found.rounding_level)
    return (
        f"The shift alone decides the error: over the {found.errors.size:,} shifts that you can "
        f"reach, it runs **from {words.number(low, 2)} to {words.number(high, 2)}**."
    )


def caption(found: ShiftErrors) -> str:
    return (
        f"{words.name(found.f)}, m = {len(found.points)}. "
        "Drag in either square, or use the arrow keys. "
        "Pale points are the lattice before its shift, and the shading is f. The surface repeats, "
        f"since a shift by a lattice point changes nothing. {verdicts.stand_in(found.centre)}"
    )


def _reach(found: ShiftErrors) -> float:
    """Return the error at the ends of the colour scale. Rounding must not look like a pattern."""
    if verdict(found) == exactness.EXACT:
        return max(abs(found.centre.value), 1.0)
    return float(np.abs(found.errors).max())


def _start(found: ShiftErrors) -> list[int]:
    """Return the places in `found.axis` of the shift that the picture opens with."""
    return [int(np.abs(found.axis - one.default).argmin()) for one in (ACROSS, UP)]


def _still(found: ShiftErrors, reach: float) -> list[Figure]:
    """Picture the points under the opening shift, and that shift on the error surface."""
    across, up = _start(found)
    shift, error = found.axis[[across, up]], words.number(found.errors[up, across], 2)
    points = shifted_points("The shifted points", found.points, (found.points + shift) % 1, shift)
    title = f"<b>The error, against the shift</b><br>at the ring: {error}"
    surface = style.unit_square(title, "The error against the shift", style.HEIGHT)
    scale = style.colour_scale(DIVERGING)
    surface.add_heatmap(
        x=found.axis, y=found.axis, z=found.errors, zmin=-reach, zmax=reach, colorscale=scale
    )
    ring = {"symbol": "circle-open", "size": 16, "color": style.HIGHLIGHT, "line_width": 3}
    return [points, surface.add_scatter(x=shift[:1], y=shift[1:], mode="markers", marker=ring)]


def _browser_data(found: ShiftErrors, reach: float) -> dict[str, Any]:
    """Prepare the data for `drag.js`. The errors are divided by `reach`, to lie within ±1."""
    places = 2 - math.floor(math.log10(_reach(found)))
    if shading := browser.shading(image_of(found.f)):
        shading["colour"] = hex_to_rgb(style.ACCENT)
    return {
        "points": found.points.tolist(),
        "stops": found.axis.tolist(),
        "start": _start(found),
        "errors": browser.packed(found.errors / reach),
        "reach": reach,
        "centre": found.centre.value,
        "places": places,
        "shading": shading,
        "colour": style.BLUE,
        "scale": [hex_to_rgb(colour) for colour in DIVERGING],
    }

"""Drawing a heat map, and the bar that explains its colours."""

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_ui.export.figure import colours, text, ticks
from rqmc_ui.export.figure.box import Box
from rqmc_ui.export.figure.page import Page
from rqmc_ui.export.figure.scales import Frame, Scale
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts.figure import Properties

_MOST_CELLS = 1100  # A finer map is an image, which keeps the file small.
_BAR_GAP, _BAR_WIDTH = 8, 10


def edges(trace: Properties, axis: str) -> Floats:
    """Return where the cells begin and end along the axis "x" or "y"."""
    count = np.shape(trace["z"])[axis == "x"]
    if axis not in trace:
        return trace.get(f"{axis}0", 0) + trace.get(f"d{axis}", 1) * (np.arange(count + 1) - 0.5)
    given = np.asarray(trace[axis], float)
    if len(given) > count:
        return given
    between = (given[1:] + given[:-1]) / 2
    return np.r_[2 * given[0] - between[0], between, 2 * given[-1] - between[-1]]


def draw(page: Page, frame: Frame, trace: Properties) -> None:
    low, high = _limits(trace)
    inks = colours.on_scale(trace["z"], trace["colorscale"], low, high)
    x, y = frame.at(edges(trace, "x"), [1])[:, 0], frame.at([1], edges(trace, "y"))[:, 1]
    is_smooth = bool(trace.get("zsmooth"))
    is_even = all(np.allclose(np.diff(side, 2), 0, atol=1e-3) for side in (x, y))
    if is_even and (is_smooth or np.size(trace["z"]) > _MOST_CELLS):
        page.image(inks, Box(x[0], y[-1], x[-1], y[0]), is_smooth)
    else:
        across, down = trace.get("xgap", 0) / 2, trace.get("ygap", 0) / 2
        cells = [
            Box(x[j] + across, y[i + 1] + down, x[j + 1] - across, y[i] - down).corners
            for i, j in np.ndindex(inks.shape[:2])
        ]
        page.fill(cells, inks.reshape(-1, 4), frame.area)
    if labels(frame, trace):
        ramp = colours.on_scale(np.linspace(0, 1, 256)[:, None], trace["colorscale"], 0, 1)
        page.image(ramp, _bar(frame.area))


def labels(frame: Frame, trace: Properties) -> list[Label]:
    """Place the numbers beside the colour bar. There are none if the map has no such bar."""
    low, high = _limits(trace)
    if not trace.get("showscale", True) or low == high:
        return []
    bar, scale = _bar(frame.area), Scale({"range": [low, high], **trace.get("colorbar", {})}, [])
    marks = ticks.marks_on(scale, 5).items()
    return text.kept_apart(
        [Label(name, bar.right + 4, bar.bottom - at * bar.height, 12, 0) for at, name in marks]
    )


def _bar(area: Box) -> Box:
    return area._replace(left=area.right + _BAR_GAP, right=area.right + _BAR_GAP + _BAR_WIDTH)


def _limits(trace: Properties) -> tuple[float, float]:
    """Return the values at the two ends of the colour scale."""
    z = np.asarray(trace["z"], float)
    z = z[np.isfinite(z)] if np.isfinite(z).any() else np.zeros(1)
    return trace.get("zmin", z.min()), trace.get("zmax", z.max())

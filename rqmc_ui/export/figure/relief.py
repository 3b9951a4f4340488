"""A surface in three dimensions, seen from its figure's camera without perspective."""

import itertools
from typing import Any

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_ui.export.figure import colours, ticks
from rqmc_ui.export.figure.box import Box
from rqmc_ui.export.figure.page import Page
from rqmc_ui.export.figure.scales import Scale
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts.figure import Figure

_CUBE = np.array(list(itertools.product((0, 1), repeat=3)))
_TICK_DISTANCE, _TITLE_DISTANCE = 8, 34


class Relief:
    """A figure whose one trace is a surface. It is placed and drawn as a `Plot` is.

    The surface stands in a box. A point in that box is given by its share of each axis.
    """

    def __init__(self, figure: Figure) -> None:
        (self._trace,), scene = (one.properties for one in figure.traces), figure.layout["scene"]
        self._scales = [
            Scale({"range": _ends(self._trace[name]), **scene[f"{name}axis"]}, []) for name in "xyz"
        ]
        sides, eye = (
            np.array([given[name] for name in "xyz"])
            for given in (scene["aspectratio"], scene["camera"]["eye"])
        )
        right = np.cross([0, 0, 1], eye)
        directions = np.array([right, np.cross(right, eye), eye])
        # Its rows give how far a point is to the right, downwards, and towards the camera.
        self._view = sides * directions / np.linalg.norm(directions, axis=1, keepdims=True)
        self._near = (eye[:2] > 0).astype(float)  # The corner of the floor nearest the camera.
        width, height = np.ptp(_CUBE @ self._view[:2].T, axis=0)
        self.aspect: float | None = height / width

    def labels(self, area: Box) -> list[Label]:
        """Place the ticks and the title of each axis, on the outer side of its edge of the box."""
        found = []
        for k, (scale, (start, end)) in enumerate(zip(self._scales, self._edges(), strict=True)):
            first, last = self._on_page([start, end], area)
            outwards = (last - first)[::-1] * (1, -1) / np.hypot(*(last - first))
            outwards *= np.sign(outwards @ ((first + last) / 2 - area.centre))
            anchor = (1 - outwards / np.abs(outwards).max()) / 2
            for at, name in ticks.marks_on(scale, 3).items():
                x, y = first + at * (last - first) + _TICK_DISTANCE * outwards
                if k != 1 or abs(at - self._near[1]) > 0.1:  # The x axis labels the near corner.
                    found.append(Label(name, x, y, 12, *anchor))
            title = scale.axis["title"]["text"]
            x, y = (first + last) / 2 + _TITLE_DISTANCE * outwards
            found.append(
                Label(title, x, y, 14, *anchor)
                if k < 2
                else Label(title, last[0], last[1] - 10, 14, 0.5, 1)
            )
        return found

    def draw(self, page: Page, area: Box) -> None:
        floor = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 0)]
        for path in (floor, self._edges()[2]):
            page.line(self._on_page(path, area), colours.rgba(colours.AXIS), 1)
        trace = self._trace
        values = *np.meshgrid(trace["x"], trace["y"]), np.asarray(trace["z"], float)
        grid = np.stack([one.shares(v) for one, v in zip(self._scales, values, strict=True)], -1)
        tiles, heights = _tiles(grid), _tiles(values[2][..., None]).mean(axis=(1, 2))
        # Nearer tiles are drawn later, and hide those behind them.
        order = np.argsort(tiles.mean(axis=1)[:, :2] @ self._view[2, :2])
        order = order[np.isfinite(heights[order])]
        inks = colours.on_scale(heights[order], trace["colorscale"], trace["cmin"], trace["cmax"])
        page.fill(self._on_page(tiles[order], area), inks, seamless=True)
        page.write(self.labels(area))

    def _edges(self) -> list[Floats]:
        """Return the edges that carry the axes: the floor's two in front, and the leftmost post."""
        (x, y), post = self._near, _CUBE[np.argmin(_CUBE @ self._view[0])][:2]
        return list(
            np.array([[(0, y, 0), (1, y, 0)], [(x, 0, 0), (x, 1, 0)], [(*post, 0), (*post, 1)]])
        )

    def _on_page(self, points: Any, area: Box) -> Floats:
        outline = _CUBE @ self._view[:2].T
        seen = np.asarray(points) @ self._view[:2].T - outline.min(axis=0)
        return area.corners[0] + seen * area.width / np.ptp(outline[:, 0])


def _ends(values: Any) -> list[float]:
    return [np.nanmin(values), np.nanmax(values)]


def _tiles(grid: Floats) -> Floats:
    """Gather the four corners of each cell of a grid of points."""
    corners = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.stack(corners, axis=2).reshape(-1, 4, grid.shape[-1])

"""A lattice in the plane, its equivalent shifts, and its error surface."""

import itertools

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_core.experiments.lattice_error.geometry import ErrorSurface, ShiftGeometry
from rqmc_core.stats import scale
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.topics.lattice_error.exactness import is_exact

DIVERGING = ["#2166AC", "#92C5DE", "#F1F1EE", "#F4A582", "#B2182B"]
_HEIGHT = 400


def shifts(found: ShiftGeometry) -> list[Figure]:
    """Picture a shift, and the equivalent shifts within the parallelogram and within the slice."""
    m, (a, b) = len(found.points), found.basis / len(found.points)
    parallelogram = np.array([0 * a, a, a + b, b])
    strip = np.array([(0, 0), (1, 0), (1, 1 / m), (0, 1 / m)])
    points = found.points, found.shifted
    figures = [
        shifted_points("The shift U", *points, found.shift),
        shifted_points("Within the parallelogram", *points, found.in_parallelogram, parallelogram),
        shifted_points("Within the slice", *points, found.in_slice, strip),
    ]
    for k, vector in enumerate((a, b), start=1):
        style.arrow(figures[1], vector, style.GREY)
        figures[1].add_annotation(
            x=vector[0], y=vector[1], text=f"v<sub>{k}</sub>", showarrow=False, xshift=13, yshift=8
        )
    corners = np.vstack([parallelogram, (0, 0), (1, 1)])
    low, high = corners.min() - 0.06, corners.max() + 0.03
    for figure in figures:
        figure.update_layout(xaxis_range=[min(corners[:, 0]) - 0.03, high], yaxis_range=[low, high])
    return figures


def shifted_points(
    title: str, before: Floats, after: Floats, shift: Floats, region: Floats | None = None
) -> Figure:
    """Picture the lattice and its shifted points, with an arrow for `shift` and `region` shaded."""
    place = "({:.3f}, {:.3f})".format(*shift).replace("-", "−")
    figure = style.unit_square(f"<b>{title}</b><br>{place}", title, _HEIGHT)
    if region is not None:
        outline = style.guide(
            *np.vstack([region, region[:1]]).T, color=style.ACCENT, width=1, dash=None
        )
        figure.add_trace(
            outline.update(fill="toself", fillcolor=style.translucent(style.ACCENT, 0.25))
        )
    figure.add_trace(style.dots(before, style.GREY).update(marker_symbol="circle-open"))
    figure.add_trace(style.dots(after, style.BLUE, largest=11))
    style.arrow(figure, shift, style.HIGHLIGHT)
    return figure


def _colour_range(surface: ErrorSurface) -> tuple[float, dict]:
    """Return the value at the ends of the colour scale, and the options that both charts use."""
    reach = float(np.abs(surface.values).max())
    if is_exact(surface):  # Rounding must not be magnified into a pattern.
        reach = max(abs(surface.centre.value), 1.0)
    scale = style.colour_scale(DIVERGING)
    return reach, {"colorscale": scale, "hovertemplate": "m·g = %{z:.3g}<extra></extra>"}


def heat_map(surface: ErrorSurface) -> Figure:
    m, places = surface.values.shape[:2]
    (reach, colours), step = _colour_range(surface), 1 / (m * places)
    figure = style.unit_square(
        "m·g(u), against the shift u", "The error as a heat map", _HEIGHT + 20
    )
    figure.update_layout(margin_r=70)
    return figure.add_heatmap(
        z=_compact(surface.values.reshape(m * places, -1).T),
        x0=step / 2,
        dx=step,
        y0=step / 2,
        dy=step,
        zmin=-reach,
        zmax=reach,
        colorbar={"thickness": 10, "outlinewidth": 0, "exponentformat": "power"},
        **colours,
    )


def relief(surface: ErrorSurface) -> Figure:
    """Draw the error against the shift as a surface in three dimensions.

    A gap between the small squares keeps a jump from being drawn as a slope.
    """
    (m, places), (reach, colours) = surface.values.shape[:2], _colour_range(surface)
    kept = np.unique(np.linspace(0, places - 1, min(places, max(2, 64 // m))).round().astype(int))
    heights = np.pad(
        surface.values[:, kept][..., kept], [(0, 0), (0, 1)] * 2, constant_values=np.nan
    )
    axis = [
        (square + u) / m for square, u in itertools.product(range(m), [*surface.within[kept], 1])
    ]
    figure = style.canvas(
        "The error as a surface", {}, {}, height=_HEIGHT + 20, margin=dict.fromkeys("lrtb", 0)
    )
    z = _compact(heights.reshape(len(axis), -1).T)
    figure.add_surface(x=axis, y=axis, z=z, cmin=-reach, cmax=reach, showscale=False, **colours)
    titles = {
        f"{name}axis": {"title_text": text, "nticks": 3}
        for name, text in zip("xyz", ("u₁", "u₂", "m·g"), strict=True)
    }
    if is_exact(surface):
        titles["zaxis"]["range"] = [-reach, reach]
    camera = {"eye": {"x": -0.95, "y": -1.7, "z": 1.15}, "center": {"z": -0.15}}
    return figure.update_layout(
        scene=titles | {"camera": camera, "aspectratio": {"x": 1, "y": 1, "z": 0.5}}
    )


def _compact(z: np.ndarray) -> np.ndarray:
    """Convert to float32, which halves the bytes sent, unless the values are too large or small."""
    return z.astype(np.float32) if scale.unit_of(z) == 1 else z

"""The look that all charts share. Every colour reads on both the light and the dark theme."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from plotly.colors import hex_to_rgb

from rqmc_core import Mixed, Sampler
from rqmc_core.catalogue import POINT_SETS
from rqmc_core.sampling.mixed import unmixed
from rqmc_core.stats.intervals import METHODS
from rqmc_ui.kit import words
from rqmc_ui.kit.charts.figure import Figure, Trace

GREY = "#8A929C"
BLUE, GREEN = "#1F7FC4", "#009E73"
ACCENT = "#E69F00"
HIGHLIGHT = "#E0249A"
ALARM = "#D55E00"
HEIGHT = 385
SIGMA = "σ<sub>m</sub>"
RIGHT: dict[str, Any] = {"xaxis": "x2", "yaxis": "y2", "showlegend": False}

Axes = tuple[dict[str, Any], dict[str, Any]]

# After Okabe and Ito. Markers and dashes repeat the distinction, so colour is never the only cue.
_PALETTE = (BLUE, "#56B4E9", ALARM, ACCENT, "#CC79A7", "#8F7AE5", GREEN)
_MARKERS = (
    "circle",
    "square",
    "diamond",
    "triangle-up",
    "triangle-down",
    "star",
    "hexagon",
    "pentagon",
    "bowtie",
    "cross",
    "hourglass",
    "hexagram",
)


def colour(sampler: Sampler) -> str:
    """Return the colour that a sampler has on every page."""
    if sampler.is_monte_carlo:
        return GREY
    mixed = isinstance(sampler.point_set, Mixed)
    variant = sampler.point_set.randomizations.index(sampler.randomization) if sampler.varies else 0
    interlaced = sampler.point_set.interlacing > 1
    steps = 2 * _catalogue_position(sampler) + variant + sampler.baker + 6 * mixed + 5 * interlaced
    return _PALETTE[steps % len(_PALETTE)]


def backdrop(samplers: Iterable[Sampler]) -> str:
    """Choose a colour for shading, on which these samplers' points stand out."""
    return BLUE if ACCENT in map(colour, samplers) else ACCENT


def nth_colour(k: int) -> str:
    """Return the colour of the kth series, for series that are not samplers."""
    return (BLUE, ALARM, GREEN, "#8F7AE5", ACCENT, "#CC79A7", "#56B4E9", GREY)[k % 8]


def nth_marker(k: int) -> str:
    return _MARKERS[k % len(_MARKERS)]


def method_look(method: str) -> dict[str, str]:
    """Return the colour and the symbol of an interval method's marker."""
    k = list(METHODS).index(method)
    return {"color": HIGHLIGHT if method == "median" else nth_colour(k), "symbol": nth_marker(k)}


def marker(sampler: Sampler) -> str:
    """Return the marker symbol that a sampler has on every page."""
    mixed = isinstance(sampler.point_set, Mixed)
    return "x" if sampler.is_monte_carlo else nth_marker(_catalogue_position(sampler) + mixed)


def hollow_unless(symbol: str, sound: Iterable[bool]) -> list[str]:
    """List a marker for each value: filled if it is `sound`, hollow if its margin is in doubt."""
    return [symbol if filled else f"{symbol}-open" for filled in sound]


def _catalogue_position(sampler: Sampler) -> int:
    """The position of the sampler's point set in the catalogue. An upload comes after them all."""
    points = unmixed(sampler.point_set)
    return len(POINT_SETS) if points.name else list(POINT_SETS).index(points.key)


def translucent(colour: str, opacity: float) -> str:
    return "rgba({}, {}, {}, {})".format(*hex_to_rgb(colour), opacity)


def colour_scale(colours: Sequence[str]) -> list[tuple[float, str]]:
    """Make a Plotly colour scale with these colours at even steps."""
    return [(k / (len(colours) - 1), colour) for k, colour in enumerate(colours)]


def canvas(description: str, x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    """Make an empty figure in the common style, with the axes `x` and `y`.

    Screen readers read out `description`. Further keywords replace entries of Plotly's layout.
    """
    return Figure(
        {
            "meta": description,
            "height": HEIGHT,
            # Plotly widens a margin that is too narrow, but then draws everything again.
            "margin": {
                "l": 76,
                "r": 16,
                "t": 48 if layout.get("showlegend", True) else 30,
                "b": 61,
            },
            "font": {"size": 14},
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "yanchor": "bottom",
                "font_size": 14,
                "traceorder": "normal",
            },
            "hoverlabel": {"font_size": 14, "namelength": -1},
            "xaxis": x,
            "yaxis": y,
        }
        | layout
    )


def two_panels(description: str, left: Axes, right: Axes, **layout: Any) -> Figure:
    """Make an empty figure with two panels side by side, each from its pair of axes (x, y).

    To put a trace in the second panel, update it with `RIGHT`.
    """
    return canvas(
        description,
        left[0] | {"domain": [0, 0.45]},
        left[1],
        xaxis2=right[0] | {"domain": [0.56, 1], "anchor": "y2"},
        yaxis2=right[1] | {"anchor": "x2"},
        **layout,
    )


def axis(title: str, **options: Any) -> dict[str, Any]:
    """Make an axis in the common style. The options are those of a Plotly axis."""
    return {
        "title": {"text": title, "font_size": 15, "standoff": 14},
        "tickfont_size": 14,
        "exponentformat": "power",
        "zeroline": False,
    } | options


def log_axis(title: str, values: ArrayLike, **options: Any) -> dict[str, Any]:
    """Make a logarithmic axis that spans the positive values, with up to about 8 round ticks."""
    shown = np.asarray(values, dtype=float)
    shown = np.log10(shown[np.isfinite(shown) & (shown > 0)])
    low, high = (shown.min(), shown.max()) if len(shown) else (0.0, 0.0)
    room = max(0.06 * (high - low), 0.04)
    low, high = low - room, high + room
    span = high - low
    leading = (
        [1] if span > 3 else [1, 2, 5] if span > 0.75 else [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8]
    )
    stride = math.ceil(span / 8)
    decades = range(math.floor(low / stride) * stride, min(math.ceil(high), 307) + 1, stride)
    ticks = [digit * 10.0**k for k in decades for digit in leading]
    text = [words.power(10, k) for k in decades] if span > 5 else list(map(words.number, ticks))
    return axis(title, type="log", range=[low, high], tickvals=ticks, ticktext=text, **options)


def size_axis(
    sizes: Iterable[int], title: str = "points m", most_ticks: int = 14, **options: Any
) -> dict[str, Any]:
    """Make a logarithmic axis that spans the sizes, with its ticks at powers of two."""
    powers = sorted(map(math.log2, sizes))
    first, last = round(powers[0]), round(powers[-1])
    ticks = range(first, last + 1, 1 + (last - first) // most_ticks)
    return axis(
        title,
        type="log",
        range=[math.log10(2) * (powers[0] - 0.5), math.log10(2) * (powers[-1] + 0.5)],
        tickvals=[2**k for k in ticks],
        ticktext=[f"2<sup>{k}</sup>" for k in ticks],
        tickangle=0,
        **options,
    )


def square_axes() -> tuple[dict[str, Any], dict[str, Any]]:
    """Make the two axes of the unit square, on equal scales."""
    side = {"range": [-0.01, 1.01], "tickvals": [0, 1], "showgrid": False, "constrain": "domain"}
    return axis("", **side), axis("", scaleanchor="x", **side)


def series(
    sampler: Sampler, x: ArrayLike, y: ArrayLike, margin: ArrayLike | None = None, **options: Any
) -> Trace:
    """Make the trace of a sampler's measurements, with its own label, colour and marker."""
    return measured(sampler.label, colour(sampler), marker(sampler), x, y, margin, **options)


def measured(
    name: str,
    colour: str,
    symbol: str,
    x: ArrayLike,
    y: ArrayLike,
    margin: ArrayLike | None = None,
    /,
    **options: Any,
) -> Trace:
    """Make a trace of markers joined by lines, with error bars if a 95 % `margin` is given.

    A bar reaches down by at most 90 % of its value, so that it stays on a log axis. It is
    marked as symmetric, so that `Answer.data` gives the whole margin for both arms.
    """
    trace = Trace(
        x=x,
        y=y,
        name=name,
        legendgroup=name,
        mode="lines+markers",
        line={"color": colour, "width": 2.2},
        marker={"color": colour, "symbol": symbol, "size": 9},
        hovertemplate="%{y:.3g} at %{x:,}",
    )
    if margin is not None:
        below = np.minimum(np.asarray(margin), 0.9 * np.abs(y))
        trace.update(error_y={"array": margin, "arrayminus": below, "width": 0, "thickness": 1.5})
        trace.update(meta={"symmetric": True})
    return trace.update(**options)


def guide(x: ArrayLike, y: ArrayLike, name: str = "", **line: Any) -> Trace:
    """Make a line to compare with, such as a curve from theory, by default grey and dashed."""
    return Trace(
        x=x,
        y=y,
        name=name,
        showlegend=bool(name),
        mode="lines",
        line={"color": GREY, "width": 2, "dash": "dash"} | line,
        hoverinfo="skip",
    )


def legend_entry(name: str, dash: str = "dash") -> Trace:
    """Make a trace that draws nothing, and only adds a kind of line to the legend."""
    return guide([math.nan], [math.nan], name, dash=dash)


def dots(points: np.ndarray, colours: Any, largest: float = 9) -> Trace:
    """Make a scatter of points in the plane. The more points there are, the smaller the dots."""
    size = float(np.clip(85 / math.sqrt(len(points)), 2, largest))
    return Trace(
        x=points[:, 0].astype(np.float32),
        y=points[:, 1].astype(np.float32),
        mode="markers",
        marker={"color": colours, "size": size},
        showlegend=False,
        hovertemplate="(%{x:.4f}, %{y:.4f})<extra></extra>",
        cliponaxis=False,
    )


def arrow(figure: Figure, tip: Any, colour: str, tail: Any = (0, 0), **options: Any) -> None:
    """Add an arrow from `tail` to `tip`, both in the coordinates of the axes."""
    ends = {"x": tip[0], "y": tip[1], "ax": tail[0], "ay": tail[1], "axref": "x", "ayref": "y"}
    figure.add_annotation(text="", arrowhead=2, arrowwidth=2, arrowcolor=colour, **ends, **options)


def unit_square(title: str, description: str, height: int) -> Figure:
    """Make an empty figure that shows the outline of the unit square."""
    outline = {"x0": 0, "y0": 0, "x1": 1, "y1": 1, "line": {"color": GREY, "width": 1}}
    return canvas(
        description,
        *square_axes(),
        height=height,
        title=heading(title),
        shapes=[outline | {"type": "rect"}],
        margin=fixed_margins(left=26, right=12, top=56, bottom=32),
    )


def fixed_margins(left: int, right: int, top: int, bottom: int) -> dict[str, Any]:
    """Make margins, in pixels, that Plotly does not adjust.

    For a chart that keeps its aspect ratio, Plotly takes up to five drawings to find its own.
    """
    return {"l": left, "r": right, "t": top, "b": bottom, "autoexpand": False}


def heading(text: str) -> dict[str, Any]:
    """Make the centred title of a figure."""
    return {
        "text": text,
        "font": {"size": 15, "weight": 400},
        "x": 0.5,
        "xanchor": "center",
        "y": 1,
        "yanchor": "top",
        "pad": {"t": 18},
    }

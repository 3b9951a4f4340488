"""The page that lines, markers and text are drawn on, and that Matplotlib writes as a file."""

import io
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox, TransformedBbox
from numpy.typing import ArrayLike

from rqmc_core.arrays import Floats
from rqmc_ui.export.figure import fonts
from rqmc_ui.export.figure.box import Box
from rqmc_ui.export.figure.colours import rgba
from rqmc_ui.export.figure.text import Label

_SETTINGS: Any = {
    "pdf.fonttype": 42,  # TrueType. Many journals refuse the default, Type 3.
    "svg.fonttype": "none",  # Text stays text.
    "svg.hashsalt": "rqmc",  # The same figure then gives the same file.
    "text.hinting": "no_hinting",  # Hinting would change the widths that were measured.
    "image.composite_image": False,
    "path.snap": False,
}
_DASHES: dict[str, Any] = {
    "solid": "solid",
    "dash": (0, (3.5, 2.5)),
    "dot": (0, (1, 1.8)),
    "dashdot": (0, (3.5, 1.8, 1, 1.8)),
    "longdash": (0, (6, 3)),
    "longdashdot": (0, (6, 2, 1, 2)),
}
_BOWTIE = np.array([(1, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)])
_MARKERS: dict[str, tuple[Any, float]] = {
    "circle": ("o", 1),
    "square": ("s", 1),
    "diamond": ("D", 0.92),
    "triangle-up": ("^", 1.15),
    "triangle-down": ("v", 1.15),
    "star": ("*", 1.45),
    "hexagon": ("h", 1.1),
    "pentagon": ("p", 1.1),
    "bowtie": (_BOWTIE, 1),
    "hourglass": (_BOWTIE[:, ::-1], 1),
    "hexagram": ((6, 1, 0), 1.35),
    "cross": ("P", 1.2),
    "x": ("X", 1.15),
}
"""Matplotlib's marker for each of Plotly's, and the factor that makes it as large."""
_POINTS_PER_INCH = 72
_turn = threading.Lock()


@contextmanager
def own_settings() -> Iterator[None]:
    """Use our settings of Matplotlib within a `with` block, and then put the user's back.

    Those settings are global, and some are read only as a file is written. So threads take turns.
    """
    with _turn, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


class Page:
    """A page that is `width` pixels and `inches` wide. What is drawn later lies on top.

    Use it only within `own_settings`. Points are arrays of shape (n, 2), in pixels.
    """

    def __init__(self, width: float, inches: float) -> None:
        self.figure = Figure()
        self._axes = self.figure.add_axes((0, 0, 1, 1), autoscale_on=False)
        self._axes.set_axis_off()
        self._width, self._pixel = width, _POINTS_PER_INCH * inches / width
        self._written = {False: "", True: ""}  # All the text so far, by whether it is bold.

    def line(
        self,
        points: ArrayLike,
        colour: Floats,
        width: float,
        dash: str = "solid",
        within: Box | None = None,
    ) -> None:
        """Join the points by a line, which breaks at a NaN."""
        x, y = np.reshape(points, (-1, 2)).T
        look: dict[str, Any] = {"color": tuple(colour), "linestyle": _DASHES[dash]}
        if width:
            line = Line2D(x, y, linewidth=self._pixel * width, solid_capstyle="butt", **look)
            self._place(self._axes.add_artist(line), within)

    def fill(
        self, shapes: Any, colours: Floats, within: Box | None = None, seamless: bool = False
    ) -> None:
        """Fill polygons, in one colour or in one each.

        Viewers show faint seams between polygons that touch. `seamless` outlines hide them.
        """
        edges = colours if seamless else "none"
        polygons = PolyCollection(shapes, facecolors=colours, edgecolors=edges, linewidths=0.3)
        self._place(self._axes.add_collection(polygons, autolim=False), within)

    def markers(
        self, points: Floats, symbol: str, sizes: Floats, colours: Floats, outline: float
    ) -> None:
        """Draw one kind of marker at each point. `outline` is the line width of a hollow one."""
        marker, factor = _MARKERS[symbol.removesuffix("-open")]
        look: dict[str, Any] = {"facecolors": colours, "linewidths": 0}
        if symbol.endswith("-open"):
            look = {"facecolors": "none", "edgecolors": colours, "lw": self._pixel * outline}
        areas = (self._pixel * factor * sizes) ** 2
        self._place(self._axes.scatter(points[:, 0], points[:, 1], areas, marker=marker, **look))

    def image(self, colours: Floats, box: Box, is_smooth: bool = False) -> None:
        """Stretch a grid of colours over the box. Its first row is at the bottom."""
        image = self._axes.imshow(
            colours,
            extent=(box.left, box.right, box.bottom, box.top),
            origin="lower",
            aspect="auto",
            interpolation="bilinear" if is_smooth else "none",
        )
        self._place(image)

    def write(self, labels: Iterable[Label]) -> None:
        for label in labels:
            for run in label.runs():
                font = FontProperties(
                    family=fonts.FAMILIES,
                    weight="bold" if run.is_bold else "normal",
                    size=self._pixel * run.size,
                    fname=fonts.file(run.is_bold),
                )
                text = Text(
                    run.x, run.y, run.text, color=tuple(rgba(label.colour)), fontproperties=font
                )
                text.set(rotation=90 * label.upright, rotation_mode="anchor", parse_math=False)
                self._place(self._axes.add_artist(text))
                self._written[run.is_bold] += run.text

    def cut(self, top: float, bottom: float) -> None:
        """Set where the page begins and ends, once it is known how much there is on it."""
        self._axes.set(xlim=(0, self._width), ylim=(bottom, top))
        size = np.array([self._width, bottom - top]) * self._pixel / _POINTS_PER_INCH
        self.figure.set_size_inches(*size)

    def content(self, kind: str, dots_per_inch: int, title: str, caption: Sequence[str]) -> bytes:
        """Return the page as a "pdf", "svg" or "png" file.

        The caption also goes into the file's properties, where it can be copied without its breaks.
        """
        about = "Subject" if kind == "pdf" else "Description"
        metadata: dict[str, Any] = {"Title": title, about: "\n".join(caption)}
        metadata |= {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind, {})
        file = io.BytesIO()
        self.figure.savefig(file, format=kind, dpi=dots_per_inch, metadata=metadata)
        if kind != "svg":
            return file.getvalue()
        rules = "".join(fonts.embedded(text, bold) for bold, text in self._written.items() if text)
        return file.getvalue().replace(b"</style>", f"{rules}</style>".encode(), 1)

    def _place(self, artist: Artist, within: Box | None = None) -> None:
        """Put an artist above those before it, and cut off any part that is not `within` a box."""
        artist.set(zorder=1, clip_on=within is not None, clip_path=None)
        if within:
            artist.set_clip_box(TransformedBbox(Bbox(within.corners[[3, 1]]), self._axes.transData))

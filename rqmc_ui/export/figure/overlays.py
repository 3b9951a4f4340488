"""Drawing the shapes, annotations and arrows that a figure's layout lays over its traces."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from rqmc_core.arrays import Floats
from rqmc_ui.export.figure import colours, text
from rqmc_ui.export.figure.page import Page
from rqmc_ui.export.figure.scales import Frame, Scale
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit.charts.figure import Properties

_ANCHORS = {"left": 0, "center": 0.5, "right": 1, "top": 0, "middle": 0.5, "bottom": 1}
_RECTANGLE = re.compile(r"M([^,]+),([^H]+)H([^V]+)V([^H]+)H[^Z]+Z")


def is_on_axis(item: Properties, axis: str) -> bool:
    """Whether a shape or annotation is placed by the axis, and not as a share of the plot."""
    reference = item.get(f"{axis}ref", axis)
    return reference != "paper" and not reference.endswith("domain")


def draw_shape(page: Page, frame: Frame, shape: Properties) -> None:
    def share(axis: str, scale: Scale, values: Sequence[Any]) -> Any:
        return scale.shares(scale.positions(values)) if is_on_axis(shape, axis) else values

    outlines = [
        frame.at_shares(share("x", frame.x, x), share("y", frame.y, y)) for x, y in _outlines(shape)
    ]
    if "fillcolor" in shape:
        page.fill(outlines, colours.rgba(shape["fillcolor"]), frame.area)
    line = shape.get("line", {})
    colour, dash = colours.rgba(line.get("color", text.INK)), line.get("dash", "solid")
    for outline in outlines:
        # A second pass along the first side closes the corner at which a solid outline began.
        path = np.vstack([outline, outline[1:2]]) if dash == "solid" else outline
        page.line(path, colour, line.get("width", 2), dash, frame.area)


def _outlines(shape: Properties) -> list[tuple[list[float], list[float]]]:
    """Return the x and the y of each outline in a shape. A path must be made of rectangles."""
    kind = shape.get("type", "rect")
    if kind == "line":
        return [([shape["x0"], shape["x1"]], [shape["y0"], shape["y1"]])]
    if kind == "rect":
        boxes = [[shape[name] for name in ("x0", "y0", "x1", "y1")]]
    elif kind == "path" and not _RECTANGLE.sub("", shape["path"]):
        boxes = [list(map(float, box)) for box in _RECTANGLE.findall(shape["path"])]
    else:
        raise NotImplementedError(f"A saved figure cannot show this shape of type {kind}.")
    return [([x0, x1, x1, x0, x0], [y0, y0, y1, y1, y0]) for x0, y0, x1, y1 in boxes]


def labels(frame: Frame, annotations: Sequence[Properties]) -> list[Label]:
    """Place the text of the annotations whose points are in view."""
    return text.kept_apart([_label(frame, note) for note in _in_view(frame, annotations)])


def draw_arrows(page: Page, frame: Frame, annotations: Sequence[Properties]) -> None:
    for note, label in zip(_in_view(frame, annotations), labels(frame, annotations), strict=True):
        tip, tail = _tip(frame, note), _tail(frame, note)
        if not (length := float(np.hypot(*(tip - tail)))):
            continue
        direction, width = (tip - tail) / length, note.get("arrowwidth", 1.5)
        # The arrow begins where it leaves the box of its text.
        way = tail + np.outer(np.arange(0, length), direction)
        start = max(label.box.holds(way).sum() - 1, note.get("startstandoff", 0))
        tail, tip = tail + start * direction, tip - note.get("standoff", 0) * direction
        head = min(3 + 3 * width, length)
        base, sideways = tip - head * direction, 0.4 * head * direction[::-1] * (1, -1)
        colour = colours.rgba(note.get("arrowcolor", text.INK))
        page.line([tail, base], colour, width)
        page.fill([[tip, base + sideways, base - sideways]], colour)


def _in_view(frame: Frame, annotations: Sequence[Properties]) -> list[Properties]:
    return [
        note
        for note in annotations
        if frame.area.holds(_tip(frame, note))
        or not (is_on_axis(note, "x") or is_on_axis(note, "y"))
    ]


def _tip(frame: Frame, note: Properties) -> Floats:
    """Return the point that an annotation is about."""
    across = frame.x.shares(note["x"]) if is_on_axis(note, "x") else note["x"]
    up = frame.y.shares(note["y"]) if is_on_axis(note, "y") else note["y"]
    return frame.at_shares(across, up) + np.array([note.get("xshift", 0), -note.get("yshift", 0)])


def _tail(frame: Frame, note: Properties) -> Floats:
    """Return where an annotation's text stands, which is at the tail of its arrow if it has one."""
    tip = _tip(frame, note)
    if not note.get("showarrow", True):
        return tip
    given = note.get("ax", -10), note.get("ay", -30)
    on_axes = frame.at_shares(frame.x.shares(given[0]), frame.y.shares(given[1]))
    is_in_pixels = [note.get(name, "pixel") == "pixel" for name in ("axref", "ayref")]
    return np.where(is_in_pixels, tip + given, on_axes)


def _label(frame: Frame, note: Properties) -> Label:
    def anchor(axis: str) -> float:
        if f"{axis}anchor" in note:
            return _ANCHORS[note[f"{axis}anchor"]]
        # Text that is placed near a side of the plot extends inwards from there.
        side = 0.5 if is_on_axis(note, axis) else (int(np.clip(3 * note[axis], 0, 2))) / 2
        return side if axis == "x" else 1 - side

    (x, y), font = _tail(frame, note), note.get("font", {})
    colour, upright = font.get("color", text.INK), {0: False, -90: True}[note.get("textangle", 0)]
    size = text.FROM_SCREEN * font.get("size", 14)
    return Label(note["text"], x, y, size, anchor("x"), anchor("y"), colour, upright)

"""The ticks of an axis, and their labels."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rqmc_ui.export.figure import text
from rqmc_ui.export.figure.scales import Frame, Scale
from rqmc_ui.export.figure.text import Label
from rqmc_ui.kit import words

SIZE = 13
_GAP = 7  # Between an axis and its labels.
_SPACING_ACROSS, _SPACING_UP = 64, 34  # The least distance between ticks that we choose.


class Tick(NamedTuple):
    """How far along its axis a tick is, from 0 to 1, and its label."""

    share: float
    label: Label


def across(frame: Frame) -> list[Tick]:
    """Choose the ticks of the x axis. Names that are too wide for their places are wrapped."""
    area, marks = frame.area, marks_on(frame.x, frame.area.width / _SPACING_ACROSS)
    if _are_names(marks):
        room = area.width * np.abs(np.diff(list(marks))).min(initial=1) - 8
        marks = {at: _between_words(name, room) for at, name in marks.items()}
    return _legible(
        marks,
        lambda at, name: Label(name, area.left + at * area.width, area.bottom + _GAP, SIZE, down=0),
    )


def up(frame: Frame) -> list[Tick]:
    """Choose the ticks of the y axis."""
    area, marks = frame.area, marks_on(frame.y, frame.area.height / _SPACING_UP)
    return _legible(
        marks,
        lambda at, name: Label(name, area.left - _GAP, area.bottom - at * area.height, SIZE, 1),
    )


def marks_on(scale: Scale, most: float) -> dict[float, str]:
    """Return the text of each tick by its share of the axis. About `most` are chosen, or fewer."""
    axis = scale.axis
    if not axis.get("visible", True):
        return {}
    if "tickvals" in axis:
        positions = scale.positions(axis["tickvals"])
        names = axis["ticktext"] if "ticktext" in axis else map(words.exact, axis["tickvals"])
    elif scale.categories:
        positions, names = np.arange(len(scale.categories), dtype=float), scale.categories
    else:
        low, high = sorted([scale.start, scale.end])
        step = axis.get("dtick") or _round_step(low, high, axis.get("nticks", most))
        step = math.ceil(step) if scale.is_log else step
        positions = step * np.arange(math.floor(low / step), math.ceil(high / step) + 1.0)
        names = [_written(position, step, scale) for position in positions]
    pairs = zip(scale.shares(positions).tolist(), map(str, names), strict=True)
    return {at: name for at, name in pairs if -1e-9 <= at <= 1 + 1e-9}


def _round_step(low: float, high: float, most: float) -> float:
    """Choose a step of 1, 2 or 5 times a power of ten, for about `most` ticks but at least three.

    >>> _round_step(0, 1, 8), _round_step(-4.5, 4.5, 2)
    (0.2, 2.0)
    """
    power = 10.0 ** math.floor(math.log10(high - low) - 2)
    steps = [digit * power * 10**k for k in range(3) for digit in (1, 2, 5)]
    enough = [step for step in steps if math.floor(high / step) - math.ceil(low / step) >= 2]
    return next((step for step in enough if step * most >= high - low), max(enough or steps))


def _written(position: float, step: float, scale: Scale) -> str:
    """Write a tick's value, with as many digits as the step between ticks needs."""
    if scale.is_log:
        return words.power(10, round(position))
    if {"": False, "~%": True, ".0%": True}[scale.axis.get("tickformat", "")]:
        return words.level(position).replace("-", "−")
    if 1e-4 <= step <= 1e5:
        return words.fixed(position, max(0, -math.floor(math.log10(step) + 1e-9)))
    return words.exact(position)


def _are_names(marks: dict[float, str]) -> bool:
    return any(re.search("[A-Za-z]{3}", re.sub("<.*?>", "", name)) for name in marks.values())


def _between_words(name: str, room: float) -> str:
    longest_word = max(text.extent(word, SIZE)[0] for word in name.split(" "))
    return text.wrapped(name, SIZE, max(room, longest_word + 1))


def _legible(marks: dict[float, str], label: Callable[[float, str], Label]) -> list[Tick]:
    """Label the ticks so that none overlap. Numbers are thinned out, but every name is kept."""
    shares, labels = list(marks), [label(*mark) for mark in marks.items()]
    if _are_names(marks):
        return list(map(Tick, shares, text.kept_apart(labels)))
    stride = 1
    while text.overlap(labels[::stride], gap=6):
        stride += 1
    # The thinning keeps the tick at 0, if there is one.
    first = next((k for k, name in enumerate(marks.values()) if not name.strip("0.")), 0) % stride
    if text.overlap(labels[first::stride], gap=6):
        first = 0
    return list(map(Tick, shares, labels))[first::stride]

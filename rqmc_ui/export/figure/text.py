"""Measuring, wrapping and placing text that is written in Plotly's markup.

The markup is <b>, <sub>, <sup>, <br> and entities such as &lt;. Anything else is plain text.
Matplotlib's own mathematics is never used, so a `$` or a backslash in a user's formula is safe.
"""

import html
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from rqmc_ui.export.figure import fonts
from rqmc_ui.export.figure.box import Box

INK = "#1D2733"
FROM_SCREEN = 0.88
"""The factor for a type size that a chart gives, since our typeface is larger than the screen's."""
LINE_HEIGHT = 1.25  # This and the next three are in units of the font's size.
_BASELINE = 0.97
_SCRIPT_SIZE = 0.72
_RISES = {"sub": -0.2, "sup": 0.33}
_TOKEN = re.compile(r"</?(?:b|sub|sup)>|<br>|&#?\w+;|.", re.DOTALL)
_TAG = re.compile(r"<(/?)(b|sub|sup)>")
_BREAK = re.compile(r"(?<![=±]) (?![=±%])|&")
_SHRINKING = np.arange(1, 0.49, -0.05)


class Style(NamedTuple):
    """How some characters are set: their weight, their relative size, and how far they rise."""

    is_bold: bool
    size: float
    rise: float


class _Token(NamedTuple):
    """One character or tag of the markup, with the text that it shows."""

    source: str
    shown: str
    style: Style

    @property
    def width(self) -> float:
        return _width(self.shown, self.style)


class Run(NamedTuple):
    """Characters in one style, with the place where their baseline begins."""

    text: str
    x: float
    y: float
    size: float
    is_bold: bool


class Label(NamedTuple):
    """Some markup at a place on the page.

    `across` and `down` say which point of its box lies at (x, y): 0 is the left side or the top,
    and 1 is the right side or the bottom. An `upright` label reads from the bottom up.
    """

    markup: str
    x: float
    y: float
    size: float
    across: float = 0.5
    down: float = 0.5
    colour: str = INK
    upright: bool = False

    @property
    def box(self) -> Box:
        width, height = extent(self.markup, self.size)[:: -1 if self.upright else 1]
        left, top = self.x - self.across * width, self.y - self.down * height
        return Box(left, top, left + width, top + height)

    def runs(self) -> Iterator[Run]:
        """Split the label into the pieces that Matplotlib can set, each with its place."""
        box, size = self.box, self.size
        length, alignment = (box.height, 0.5) if self.upright else (box.width, self.across)
        for number, line in enumerate(_lines(self.markup)):
            along = alignment * (length - size * sum(token.width for token in line))
            for style, tokens in groupby(line, lambda token: token.style):
                text = "".join(token.shown for token in tokens)
                start = along + size * (_width(text, style) - _width(text.lstrip(), style))
                drop = size * (number * LINE_HEIGHT + _BASELINE - style.rise)
                x, y = (drop, box.height - start) if self.upright else (start, drop)
                if shown := text.strip():
                    yield Run(shown, box.left + x, box.top + y, size * style.size, style.is_bold)
                along += size * _width(text, style)


def escaped(plain: str) -> str:
    """Turn plain text into markup that shows it as it is."""
    return html.escape(plain, quote=False)


def extent(markup: str, size: float) -> tuple[float, float]:
    """Measure the width and the height of some markup. Empty markup takes no room."""
    return size * _widest_line(markup), size * LINE_HEIGHT * len(_lines(markup)) * bool(markup)


def wrapped(markup: str, size: float, width: float) -> str:
    """Break the markup into lines that are no wider than `width`.

    A line ends at a space, though not within "s = 2", or after an & in a link. A formula may have
    neither, and is then broken wherever the line is full. No hyphen is added, since it would read
    as a minus sign.

    >>> wrapped("a <b>bold</b> word", 10, 45), wrapped("u1*u2*u3*u4", 10, 45)
    ('a <b>bold</b><br>word', 'u1*u2*u<br>3*u4')
    """
    rows = [row for line in _lines(markup) for row in _broken(line, width / size)]
    return "<br>".join("".join(token.source for token in row).rstrip(" ") for row in rows)


def _broken(line: Sequence[_Token], width: float) -> Iterator[Sequence[_Token]]:
    """Cut one line into rows that are as full as its places to break allow."""
    reached = np.cumsum([0, *(token.width for token in line)])
    letters = "".join(token.shown[:1] or "\0" for token in line)
    # A word is the tokens between two breaks. The space that ends it takes no room at a row's end.
    breaks = [*(found.end() for found in _BREAK.finditer(letters)), len(line)]
    start = 0
    for begin, end in pairwise([0, *breaks]):
        right = reached[end - letters[begin:end].endswith(" ")] - 1e-9
        if right - reached[start] > width >= right - reached[begin]:
            yield line[start:begin]
            start = begin
        while right - reached[start] > width:
            full = max(int(np.searchsorted(reached, reached[start] + width)) - 1, start + 1)
            yield line[start:full]
            start = full
    yield line[start:]


def overlap(labels: Sequence[Label], gap: float = 3) -> bool:
    """Whether any two labels overlap, or stand side by side with less than `gap` between them."""
    boxes = np.array([label.box for label in labels if label.markup]).reshape(-1, 4)
    left, top, right, bottom = boxes.T
    slack = 0.1 * LINE_HEIGHT * min((label.size for label in labels), default=0)
    begins_before_end = (left[:, None] < right + gap) & (top[:, None] < bottom - slack)
    return bool(np.triu(begins_before_end & begins_before_end.T, 1).any())


def kept_apart(labels: Sequence[Label]) -> list[Label]:
    """Shrink the labels alike, by at most a half, until they do not overlap.

    If even that does not part them, they keep their size.
    """
    for factor in _SHRINKING:
        smaller = [label._replace(size=factor * label.size) for label in labels]
        if not overlap(smaller):
            return smaller
    return list(labels)


def _width(text: str, style: Style) -> float:
    return style.size * sum(map(fonts.widths(style.is_bold).__getitem__, text))


@lru_cache(maxsize=1024)
def _widest_line(markup: str) -> float:
    return max(sum(token.width for token in line) for line in _lines(markup))


@lru_cache(maxsize=1024)
def _lines(markup: str) -> list[list[_Token]]:
    """Split markup into its lines, and each line into tokens."""
    lines: list[list[_Token]] = [[]]
    open_tags: list[str] = []
    for source in _TOKEN.findall(markup):
        if source == "<br>":
            lines.append([])
            continue
        tag = _TAG.fullmatch(source)
        if tag and not tag[1]:
            open_tags.append(tag[2])
        elif tag and tag[2] in open_tags:
            open_tags.remove(tag[2])
        rise = sum(_RISES.get(name, 0) for name in open_tags)
        style = Style("b" in open_tags, _SCRIPT_SIZE if rise else 1, rise)
        characters = "" if tag else re.sub(r"[\t\n\r]", " ", html.unescape(source))
        shown = "".join(fonts.legible(character, style.is_bold) for character in characters)
        lines[-1].append(_Token(source, shown, style))
    return lines

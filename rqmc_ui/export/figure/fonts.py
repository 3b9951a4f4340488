"""The typeface, DejaVu Sans. It comes with Matplotlib, so a figure is alike on every computer."""

import base64
import io
from functools import cache
from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.ttLib import TTFont

FAMILIES = ["DejaVu Sans", "Verdana", "sans-serif"]
"""The typeface, and then those for an SVG editor that ignores embedded fonts."""


def file(is_bold: bool) -> Path:
    name = "DejaVuSans-Bold.ttf" if is_bold else "DejaVuSans.ttf"
    return Path(matplotlib.get_data_path(), "fonts", "ttf", name)


@cache
def widths(is_bold: bool) -> dict[str, float]:
    """Return the width of each character that the font has, in units of the font's size."""
    with TTFont(file(is_bold)) as font:
        unit, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[name][0] / unit for code, name in font.getBestCmap().items()}


def legible(character: str, is_bold: bool) -> str:
    """Return the character, or its Unicode number if the font would show an empty box for it.

    >>> legible("ₘ", False), legible("価", False)
    ('ₘ', '[U+4FA1]')
    """
    return character if character in widths(is_bold) else f"[U+{ord(character):04X}]"


def embedded(text: str, is_bold: bool) -> str:
    """Write a CSS rule that holds as much of the font as this text needs."""
    options = subset.Options(hinting=False, layout_features=["kern"])
    options.drop_tables += ["FFTM", "MATH"]
    subsetter, content = subset.Subsetter(options), io.BytesIO()
    subsetter.populate(text=text)
    with TTFont(file(is_bold), recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.save(content)
    return (
        f"@font-face {{font-family: '{FAMILIES[0]}'; font-weight: {700 if is_bold else 400}; "
        f"src: url(data:font/ttf;base64,{base64.b64encode(content.getvalue()).decode()})}}"
    )

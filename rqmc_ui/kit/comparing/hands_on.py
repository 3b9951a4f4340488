"""Showing the hands-on pictures of several cases, each under its label."""

from collections.abc import Sequence
from copy import copy
from html import escape
from itertools import zip_longest

from rqmc_ui.kit import words
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.blocks import Block, Caption, Chart, Columns, HandsOn


def pictures(cases: Sequence[Answer], has_common_axes: bool) -> list[Block]:
    """Set the cases' pictures in columns, or one under another if they are wide."""
    scales = (one.scale for case in cases for one in case.each(HandsOn) if has_common_axes)
    each = (scale.reaches() for scale in scales if scale)
    reaches = [max(of_an_axis) for of_an_axis in zip_longest(*each, fillvalue=0.0)]
    columns: list[list[Block]] = [
        [Caption(f"**{words.escaped(case.label)}**", "centred"), *own]
        for case in cases
        if (own := [_of_case(one, case.label, reaches) for one in case.each(HandsOn)])
    ]
    is_wide = any(isinstance(block, HandsOn) for case in cases for block in case.blocks)
    if is_wide:  # The view itself gives the picture the page's whole width.
        return [block for column in columns for block in column]
    return [Columns(columns[k : k + 2]) for k in range(0, len(columns), 2)]


def _of_case(picture: HandsOn, label: str, reaches: list[float]) -> HandsOn:
    """Copy a picture, with the common `reaches` if there are any, and a still that has a label."""
    picture = picture.scale.redrawn(reaches) if picture.scale and reaches else copy(picture)
    if picture.still:
        picture.still = Chart(_labelled, picture.still, label)
    return picture


def _labelled(still: Chart, label: str) -> list[Figure]:
    figures = list(map(copy, still.figures))
    for figure in figures:
        lines = escape(label, quote=False), figure.saved_title
        figure.saved_title = "<br>".join(filter(None, lines))
    return figures

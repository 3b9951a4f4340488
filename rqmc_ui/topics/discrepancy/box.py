"""The "Drag a box" view, in which the user looks for the box that decides D*.

This module writes its words, and prepares the data for `box.js`.
"""

from typing import Any

import numpy as np

from rqmc_core import Sampler
from rqmc_core.discrepancy.gaps import BoxGaps
from rqmc_ui.kit import browser, words
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.framework.blocks import Chart, HandsOn
from rqmc_ui.topics.discrepancy import charts

CAPTION = (
    "Drag a corner, or use the arrow keys. The gap is the box's share of the points less its area. "
    "Points on its edge count if that widens the gap, and the edge is then solid."
)


def draggable(sampler: Sampler, found: BoxGaps) -> HandsOn:
    still = Chart(charts.worst_box, sampler, found.points, found.worst)
    return HandsOn("topics/discrepancy/box.js", _browser_data, sampler, found, still=still)


def verdict(boxes: dict[Sampler, BoxGaps]) -> str:
    """Challenge the user to beat each sampler's star discrepancy."""
    each = [f"**{words.number(one.worst.value)}** for {key.label}" for key, one in boxes.items()]
    return f"Can you find a box with a wider gap than D\\*? It is {words.listed(each)}."


def _browser_data(sampler: Sampler, found: BoxGaps) -> dict[str, Any]:
    stops, worst = (found.across, found.up), found.worst
    return {
        "label": sampler.label,
        "colour": style.colour(sampler),
        "points": found.points.tolist(),
        "stops": [axis.tolist() for axis in stops],
        "start": [int(np.searchsorted(axis, 0.6)) for axis in stops],
        "worst": [int(np.searchsorted(a, x)) for a, x in zip(stops, worst.corner, strict=True)],
        "counts": browser.packed(found.counts, "uint16"),
        "gaps": browser.packed(found.gaps),
    }

"""Draw, the hands-on picture that replays the trials behind a coverage, and its words.

The picture has a side for the chosen sampler, and one for Monte Carlo unless that is the chosen
one. `browser/draw.js` paints it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from plotly.colors import hex_to_rgb

from rqmc_core.experiments.coverage.draws import Draws, Replay
from rqmc_core.experiments.shared import pictures
from rqmc_core.stats.intervals import METHODS
from rqmc_ui.kit import browser, words
from rqmc_ui.kit.charts import style, trials
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.framework.blocks import Chart, HandsOn, Scale
from rqmc_ui.kit.words.coverage_words import NO_SPREAD, is_wrong_value

_LARGEST = 1e30  # Beyond this a single-precision number would overflow.
_TRIALS_IN_A_STILL = 100


def draw(found: Draws, reaches: Sequence[float] = ()) -> HandsOn:
    """Make the block that shows the picture. `reaches` replace the half-lengths of its axes."""
    rows = [
        {
            "chart": "Intervals being made",
            "series": f"Tally of {replay.design.sampler.label}",
            "coverage": replay.coverage.value if replay.resolved else math.nan,
            "margin": replay.coverage.margin if replay.resolved else math.nan,
            "width": replay.width.value,
        }
        for replay in found.replays
    ]
    still = Chart(lambda: [_still(found, replay) for replay in found.replays])
    scale = Scale(lambda: list(map(_half_axis, found.replays)), partial(draw, found))
    return HandsOn(
        "kit/browser/draw.js",
        _browser_data,
        found,
        reaches,
        rows=pd.DataFrame(rows),
        still=still,
        scale=scale,
    )


def _still(found: Draws, replay: Replay) -> Figure:
    """Chart the first intervals of one side, under the tally that its replay ends on."""
    every, first = replay.intervals, slice(_TRIALS_IN_A_STILL)
    shown = replace(
        every, estimate=every.estimate[first], low=every.low[first], high=every.high[first]
    )
    figure = trials.intervals(shown, replay.resolved, found.f.mean)
    tally = f"covers in {_tally(replay)} of all trials"
    tally = (
        NO_SPREAD if not replay.resolved else "the tally is unreliable" if replay.doubts else tally
    )
    figure.saved_title = f"<b>{replay.design.sampler.label}</b><br>{tally}"
    figure.saved_note = (
        f"Each sampler's first {len(shown.low)} trials of the {words.level(found.level)} "
        f"{METHODS[found.method].label} interval at m = {found.m:,}, r = {found.r:,} are shown on "
        "a scale of their own. "
        f"{trials.note(found.replays[0].design)}"
    )
    return figure


def verdict(found: Draws) -> str:
    """Say where each side's tally ends, or why it has no figure."""
    ours, plain = found.replays[0], found.replays[-1]
    if not ours.resolved:
        text = "The replicates have no spread, so there is **no coverage to count**."
        if is_wrong_value(ours.replicates[0, 0], found.f.mean):
            text = "The replicates have no spread: they agree **on a wrong value**, and miss μ."
    elif ours.doubts:
        text = "**The tally is unreliable** here."
    else:
        name = f"{words.level(found.level)} {METHODS[found.method].label} interval"
        count = len(ours.replicates)
        text = f"In the end, the {name} **covers μ in {_tally(ours)}** of {count:,} trials."
    if plain is ours:
        return text
    if not plain.resolved:
        return f"{text} Monte Carlo's replicates have no spread."
    if plain.doubts:
        return f"{text} Monte Carlo's tally is unreliable{' too' if ours.doubts else ''}."
    if ours.doubts or not ours.resolved:
        return f"{text} Monte Carlo's interval covers μ in {_tally(plain)}."
    return f"{text} Monte Carlo's covers it in {_tally(plain)}{_width_comparison(ours, plain)}."


def caption(found: Draws) -> str:
    """Explain how to read the picture, and what stands in for μ if anything does."""
    ours, zoom = found.replays[0], pictures.zoom_for(found.m, found.f.s)
    parts = [
        f"Each draw averages f over m = {found.m:,} points, and every r = {found.r} draws make an "
        "interval. A × marks one that misses. Estimates beyond the axis pile up at its ends."
    ]
    if zoom > 1:
        parts.append(f"Only the corner within 1/{zoom} of the origin is shown.")
    if ours.design.mode == "pooled":
        parts.append("The draws are picked from a pool, as the map's are.")
    if any(replay.design.aims_at_pool for replay in found.replays):
        parts.append("Where it says μ ≈, the mean of the pool stands in for μ.")
    elif found.f.mean is None:
        estimate = words.with_margin(ours.intervals.target.value, ours.intervals.target.margin)
        parts.append(f"No exact μ is known: an estimate of it, {estimate}, stands in.")
    return " ".join(parts)


def _tally(replay: Replay) -> str:
    """Write the share of intervals that covered μ, as a percentage with its margin."""
    value, margin = 100 * replay.coverage.value, 100 * replay.coverage.margin
    return f"{value:.1f}\xa0±\xa0{margin:.1f}\xa0%"


def _width_comparison(ours: Replay, plain: Replay) -> str:
    """Write a clause on how wide Monte Carlo's interval is beside ours, if that can be told."""
    if not (0 < ours.width.value < math.inf and 0 < plain.width.value < math.inf):
        return ""
    ratio = plain.width.over(ours.width)
    if ratio.relative_error > 0.1:  # A few very wide intervals decide it.
        return ""
    if abs(ratio.value - 1) <= max(ratio.margin, 0.05):
        return ", and is about as wide"
    return f", and is about {words.number(ratio.value, 2)} times as wide"


def _browser_data(found: Draws, reaches: Sequence[float]) -> dict[str, Any]:
    """Gather all that `draw.js` shows."""
    samplers = [replay.design.sampler for replay in found.replays]
    is_whole = pictures.zoom_for(found.m, found.f.s) == 1
    shading = browser.shading(pictures.image_of(found.f)) if is_whole else None
    if shading:
        shading["colour"] = hex_to_rgb(style.backdrop(samplers))
    reaches = reaches or list(map(_half_axis, found.replays))
    sides = list(map(partial(_side_data, found), found.replays, reaches))
    count = len(found.replays[0].replicates)
    return {"r": found.r, "trials": count, "shading": shading, "sides": sides}


def _side_data(found: Draws, replay: Replay, reach: float) -> dict[str, Any]:
    """Gather what `draw_side.js` shows for one sampler, on an axis that runs `reach` each way."""
    sampler, intervals, target = replay.design.sampler, replay.intervals, replay.intervals.target
    places = _decimal_places(replay)

    def along_the_axis(values: np.ndarray) -> str:
        """Encode values as distances from μ, in units of half the axis."""
        units = (values - target.value) / reach
        return browser.packed(np.where(np.isinf(units), units, units.clip(-_LARGEST, _LARGEST)))

    tick = _round_below(0.75 * reach)
    truth = words.exact(round(target.value, places))
    is_exact = not target.error and round(target.value, places) == target.value
    caveat = "unreliable" if replay.doubts else ""
    return {
        "label": sampler.label,
        "colour": style.colour(sampler),
        "about": _points_caption(found),
        "truth": f"μ {'=' if is_exact else '≈'} {truth}",
        "resolved": replay.resolved,
        "caveat": caveat if replay.resolved else "No spread",
        "centre": target.value,
        "reach": reach,
        "places": places,
        "ticks": [
            (-tick / reach, words.number(-tick)),
            (0, "μ"),
            (tick / reach, f"+{words.number(tick)}"),
        ],
        "errors": along_the_axis(replay.replicates),
        "low": along_the_axis(intervals.low),
        "high": along_the_axis(intervals.high),
        "missed": browser.packed(intervals.missed, "uint8"),
        "points": {place: browser.packed_points(u) for place, u in replay.points.items()},
    }


def _points_caption(found: Draws) -> str:
    """Say which of a replicate's points and coordinates the square shows."""
    points = words.counted(found.m, "point")
    if pictures.zoom_for(found.m, found.f.s) > 1:
        points = f"A corner of {points}"
    if found.f.s == 1:
        return f"{points}, stacked in order"
    return points if found.f.s == 2 else f"{points}: 2 of {found.f.s} coordinates"


def _half_axis(replay: Replay) -> float:
    """Choose how far the axis runs on each side of μ.

    It has room for nearly all the errors, and for most intervals unless those are far wider.
    """
    intervals, centre = replay.intervals, replay.intervals.target.value
    errors = np.abs(replay.replicates - centre)
    bulk = np.quantile(errors, 0.99) or errors.max()
    ends = np.maximum(centre - intervals.low, intervals.high - centre)
    reach = 1.1 * max(bulk, min(np.quantile(ends, 0.8, method="lower"), 3 * bulk))
    return float(reach if replay.resolved else max(2 * reach, 1e-12 * abs(centre)) or 1.0)


def _decimal_places(replay: Replay) -> int:
    """Choose enough decimal places to tell the ends of a typical interval apart."""
    widths = replay.intervals.high - replay.intervals.low
    typical = min(float(np.quantile(widths, 0.25, method="lower")), _half_axis(replay))
    scale = typical if replay.resolved and typical else _half_axis(replay)
    return 2 - math.floor(math.log10(scale))


def _round_below(value: float) -> float:
    """Round down to 1, 2 or 5 times a power of ten.

    >>> _round_below(0.037), _round_below(740)
    (0.02, 500.0)
    """
    power = 10.0 ** math.floor(math.log10(value))
    return max(digit * power for digit in (1, 2, 5) if digit == 1 or digit * power <= value)

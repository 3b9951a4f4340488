"""The "Scrub m" view, in which a slider moves the error's histogram through the sizes m.

This module prepares the data for `scrub.js`, and judges whether the error's law settles.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from rqmc_core import Integrand, Sampler
from rqmc_core.experiments.error_distribution.distribution import ErrorDistribution
from rqmc_core.experiments.error_distribution.settling import Settling
from rqmc_core.sampling.sizes import digit_bases
from rqmc_core.stats.shape import standardized
from rqmc_core.stats.trends import trend
from rqmc_core.theory.law import DiscreteLaw
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.framework.blocks import Chart, HandsOn
from rqmc_ui.kit.words.courses import Course, told
from rqmc_ui.topics.error_distribution import charts, verdicts

MOST_REPLICATES = 100_000
_EDGES = np.linspace(-4, 4, 66)  # In standard deviations. An odd count puts 0 within a bar.
_USUAL_LARGEST_M = 1024
_FEWEST_SIZES = 3
_MATTERS = 0.02  # The least change in a distance that is worth a word.
_STALLED = 0.85  # A fall has stopped if the later half of the sizes leaves this share of it.


def sizes(f: Integrand, sampler: Sampler, m: int, r: int) -> tuple[int, ...]:
    """Choose the sizes on the slider: m, divided and multiplied by powers of the points' base.

    They go down as far as possible. A small m is also extended upwards, to at most 1,024, as far as
    the cost of f and the point set allow.
    """
    bases = set(digit_bases(sampler.point_set, f.s))
    base, found = bases.pop() if len(bases) == 1 else 2, [m]
    while found[0] >= base:
        found.insert(0, found[0] // base)
    while found[-1] * base <= min(
        f.affordable(_USUAL_LARGEST_M * r) // r, sampler.point_set.capacity
    ):
        found.append(found[-1] * base)
    return tuple(found)


def scrubbable(found: Settling, m: int) -> HandsOn:
    """Make the interactive histogram, with its slider starting at m."""
    (start,) = (one for one in found.laws if one.m == m)
    still = Chart(_still, start) if start.shape else None
    return HandsOn("topics/error_distribution/scrub.js", _browser_data, found, m, still=still)


def _still(result: ErrorDistribution) -> Figure:
    figure = charts.histogram(result)
    figure.saved_title = f"m = {result.m:,}"
    return figure


def verdict(found: Settling) -> str:
    """Say whether the error's law settles, or else how its distance from the limit moves with m."""
    if not found.measured:
        return f"At m = {found.laws[-1].m:,}: {verdicts.verdict(found.laws[-1])}"
    text, last = _settled(found) if found.settled_from else _unsettled(found), found.measured[-1]
    if last is not found.laws[-1]:
        text += f" Beyond m = {last.m:,}, its spread is zero or too near rounding level to judge."
    return text


def _limit_name(last: ErrorDistribution) -> str:
    if isinstance(last.law, DiscreteLaw):
        return "one discrete law"
    return f"its {last.law.name} limit law" if last.law else "the normal law"


def _settled(found: Settling) -> str:
    """Write the verdict for an error that agrees with its limit from some m on."""
    last, r = found.measured[-1], len(found.laws[0].errors)
    agreeing = [one for one in found.measured if one.m >= (found.settled_from or 0)]
    where = f"from m = {agreeing[0].m:,} to" if len(agreeing) > 1 else "at m ="
    evidence = f"{where} {last.m:,}, {r:,} replicates show no difference"
    if r < verdicts.FEWEST_TO_TELL:
        return (
            f"**Too few to tell**: {evidence} from {_limit_name(last)}, but could miss a large one."
        )
    # With no theory behind it, a short run may be one swing of a zigzag.
    if last.doubts or (last.law is None and len(agreeing) < _FEWEST_SIZES):
        return f"The error **may be settling on {_limit_name(last)}**: {evidence}."
    return f"The error **settles on {_limit_name(last)}**: {evidence}."


def _unsettled(found: Settling) -> str:
    """Write the verdict for an error that still differs from its limit at the largest m."""
    last = found.measured[-1]
    if isinstance(last.law, DiscreteLaw):
        if len(found.measured) == 1:
            return f"At m = {last.m:,}: {verdicts.verdict(last)}"
        return (
            f"The error **does not settle**: up to m = {last.m:,} it takes only a few values, "
            "and their law keeps changing with m."
        )
    opening = f"The error **has not settled on {_limit_name(last)}**"
    if last.law is None and last.normal_distance <= last.noise:
        return f"{opening}: at m = {last.m:,} its bulk fits, but its skewness or its tails do not."
    by_size = {
        one.m: distance
        for one in found.measured
        if (distance := one.law_distance if last.law else one.normal_distance) is not None
    }
    return f"{opening}. The distance {_distance_trend(by_size, len(last.errors))}."


def _distance_trend(by_size: dict[int, float], r: int) -> str:
    """Describe how a Kolmogorov distance moves as m grows, as the predicate of a sentence."""
    sizes, values = list(by_size), [round(distance, 3) for distance in by_size.values()]

    def read(part: list[float]) -> Course:
        # A sample's distribution function has a standard error of at most 1/(2√r) anywhere.
        found = trend(part, 0.5 / math.sqrt(r), matters=_MATTERS)
        return Course(found.kind, tuple(part), (False,) * len(part), found.steady)

    half = len(values) // 2
    whole, late = read(values), read(values[half:])
    # An early fall must not pass for progress that goes on.
    has_stalled = late.kind == "flat" and values[-1] > _STALLED * values[half]
    if whole.kind == "falling" and half > 1 and (has_stalled or late.kind == "zigzag"):
        return f"falls at first, but from m = {sizes[half]:,} it {told([late])}"
    return told([whole])


def caption(found: Settling) -> str:
    """State the problem, and what the chart's dotted line stands for."""
    level = "99.9" if _is_judged_by_a_law(found) else "95"
    return (
        f"{verdicts.caption(found.laws[-1])} "
        f"Noise alone stays below the dotted line {level} % of the time or more."
    )


def _is_judged_by_a_law(found: Settling) -> bool:
    """Tell whether the verdict compares the error with a known limit law, and not the normal."""
    return bool(found.measured and found.measured[-1].law)


def distances(found: Settling) -> Figure:
    """Chart the error's Kolmogorov distance from the normal and from its limit law, against m."""
    laws = [one for one in found.laws if one.shape]
    every, first = [one.m for one in found.laws], found.laws[0]
    noise = first.law_noise if _is_judged_by_a_law(found) else first.noise
    normal = [one.normal_distance for one in laws]
    limits = {one.m: one.law_distance for one in laws if one.law_distance}
    figure = style.canvas(
        "The error's distance from the normal law and from its limit law, against m",
        style.size_axis(every, most_ticks=8),
        style.log_axis("Kolmogorov distance", [*normal, *limits.values(), noise]),
    )
    symbols = style.hollow_unless("circle", (not one.doubts for one in laws))
    at = [one.m for one in laws]
    figure.add_trace(
        style.measured("normal", style.GREY, "circle", at, normal, marker_symbol=symbols)
    )
    if limits:
        is_exact = any(isinstance(one.law, DiscreteLaw) for one in laws)
        name = "its own discrete law" if is_exact else "limit law"
        figure.add_trace(
            style.measured(name, style.ACCENT, "square", list(limits), list(limits.values()))
        )
    return figure.add_trace(
        style.guide([every[0] / 2, 2 * every[-1]], [noise] * 2, "noise", dash="dot")
    )


def _browser_data(found: Settling, m: int) -> dict[str, Any]:
    return {
        "colour": style.colour(found.laws[0].sampler),
        "reach": _EDGES[-1],
        "normal": (np.diff(special.ndtr(_EDGES)) / np.diff(_EDGES)).tolist(),
        "start": [one.m for one in found.laws].index(m),
        "frames": list(map(_frame, found.laws)),
    }


def _frame(result: ErrorDistribution) -> dict[str, Any]:
    """Prepare one position of the slider: its label, verdict, bars and limit law."""
    said = " ".join([*result.doubts[:1], verdicts.verdict(result).replace("**", "")])
    frame: dict[str, Any] = {"label": f"m = {result.m:,}", "said": said, "bars": [], "law": []}
    if result.shape is None:
        return frame
    z, sigma = standardized(result.errors)
    counts = np.histogram(z, _EDGES)[0]
    frame["bars"] = (counts / len(z) / np.diff(_EDGES)).tolist()
    if beyond := len(z) - counts.sum():
        frame["said"] += f" Off the axis: {words.counted(beyond, 'replicate')}."
    if law := result.law:
        shares = np.diff(law.cdf(result.errors.mean() + sigma * _EDGES))
        frame["law"] = (shares / np.diff(_EDGES)).tolist()
        frame["name"] = "discrete law" if isinstance(law, DiscreteLaw) else f"{law.name} law"
    return frame

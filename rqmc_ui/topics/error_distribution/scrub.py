"""The error's histogram as m is scrubbed: what `scrub.js` needs, and whether the law settles."""

from typing import Any

import numpy as np
from scipy import special

from rqmc_core import Integrand, Sampler
from rqmc_core.experiments.error_distribution.distribution import ErrorDistribution
from rqmc_core.experiments.error_distribution.settling import Settling
from rqmc_core.sampling.sizes import digit_bases
from rqmc_core.stats.shape import standardized
from rqmc_core.theory.law import DiscreteLaw
from rqmc_ui.kit import style, words
from rqmc_ui.kit.answer import HandsOn
from rqmc_ui.kit.figure import Figure
from rqmc_ui.topics.error_distribution import verdicts

MOST_REPLICATES = 100_000
_EDGES = np.linspace(-4, 4, 66)  # In standard deviations. An odd count puts 0 within a bar.
_AT_LEAST = 1024


def sizes(f: Integrand, sampler: Sampler, m: int, r: int) -> tuple[int, ...]:
    """Down from m by the points' own base, and up from a small m."""
    bases = set(digit_bases(sampler.point_set, f.s))
    base, found = bases.pop() if len(bases) == 1 else 2, [m]
    while found[0] >= base:
        found.insert(0, found[0] // base)
    while found[-1] * base <= min(f.affordable(_AT_LEAST * r) // r, sampler.point_set.capacity):
        found.append(found[-1] * base)
    return tuple(found)


def scrubbable(found: Settling, m: int) -> HandsOn:
    return HandsOn("topics/error_distribution/scrub.js", _prepared, found, m)


def verdict(found: Settling) -> str:
    last = found.laws[-1]
    if last.shape is None:
        return f"At m = {last.m:,}: {verdicts.verdict(last)}"
    law = f"its {last.law.name} limit law" if last.law else "the normal law"
    if settled := found.settled_from:
        return (
            f"The error **settles on {law}**: from m = {settled:,} to {last.m:,}, "
            f"{len(last.errors):,} replicates show no difference."
        )
    distance = words.fixed(last.law_distance or last.normal_distance, 3)
    return (
        f"The error **has not settled on {law}**: at m = {last.m:,}, {len(last.errors):,} "
        f"replicates still tell the two apart, at a distance of {distance}."
    )


def distances(found: Settling) -> Figure:
    laws = [one for one in found.laws if one.shape]
    every, noise = [one.m for one in found.laws], found.laws[0].noise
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
        figure.add_trace(
            style.measured("limit law", style.ACCENT, "square", list(limits), list(limits.values()))
        )
    return figure.add_trace(
        style.guide([every[0] / 2, 2 * every[-1]], [noise] * 2, "noise", dash="dot")
    )


def _prepared(found: Settling, m: int) -> dict[str, Any]:
    return {
        "colour": style.colour(found.laws[0].sampler),
        "reach": _EDGES[-1],
        "normal": (np.diff(special.ndtr(_EDGES)) / np.diff(_EDGES)).tolist(),
        "start": [one.m for one in found.laws].index(m),
        "frames": list(map(_frame, found.laws)),
    }


def _frame(result: ErrorDistribution) -> dict[str, Any]:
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

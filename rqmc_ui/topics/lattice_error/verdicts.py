"""The verdicts, key numbers and captions of the Lattice error page."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from rqmc_core import Integrand
from rqmc_core.experiments.lattice_error.decomposition import Decomposition, SquareMeans
from rqmc_core.experiments.lattice_error.dimensions import GrowingDimension
from rqmc_core.experiments.lattice_error.dual import DualSeries
from rqmc_core.experiments.lattice_error.expansion import Expansion
from rqmc_core.experiments.lattice_error.geometry import ErrorSurface, ShiftGeometry
from rqmc_core.experiments.lattice_error.network import Estimator
from rqmc_core.stats import scale
from rqmc_core.stats.estimate import Z95, Estimate
from rqmc_core.stats.trends import Trend, trend
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.blocks import KeyNumber
from rqmc_ui.kit.words.phrases import joined
from rqmc_ui.topics.lattice_error import exactness
from rqmc_ui.topics.lattice_error.exactness import EXACT

_NAMES = {"E1": "E₁", "E2": "E₂", "E3": "E₃"}
_CLEARLY = 3  # Standard errors.
_VISIBLE = 0.01  # The least change worth a word in a distance from normal, or in the ratio.
_ABOUT_THE_SAME = 1.5  # A variance is only roughly measured, so a smaller factor is no finding.


def _vector(values: np.ndarray) -> str:
    return "(" + ", ".join(f"{x:g}" for x in values.round(3) + 0).replace("-", "−") + ")"


def shifts(found: ShiftGeometry) -> str:
    return (
        f"The shift {_vector(found.shift)} gives the same points as "
        f"**{_vector(found.in_parallelogram)}** in the parallelogram and "
        f"**{_vector(found.in_slice)}** in the slice, each of area 1/{len(found.points)}."
    )


def shift_caption(found: ShiftGeometry) -> str:
    first, second = (f"{_vector(vector)}/{len(found.points)}" for vector in found.basis)
    return (
        "Hollow points are the lattice, and solid ones its shift. "
        f"A reduced basis is v₁ = {first} and v₂ = {second}."
    )


def surface(found: ErrorSurface) -> str:
    """Say whether the error jumps between the small squares, and how its variance is shared.

    The figures are those of the grid drawn, since near a pole a finer grid would give others.
    """
    if exactness.is_flat(found.values, found.rounding_level):
        m = len(found.values)
        return exactness.flat_verdict(found.values / m, found.centre, found.rounding_level / m)
    jump = found.largest_jump
    text = "m·g is **continuous** across the edges of the small squares"
    if jump > max(1e-5 * np.ptp(found.values) / 2, 8 * found.rounding_level):
        text = f"m·g **jumps by up to {words.number(jump, 2)}** at the edges of the small squares"
    between = words.percent(found.share_between, 0)
    return (
        f"On this grid, {text}, and **{between}** of its variance lies between them rather than "
        "within."
    )


def stand_in(centre: Estimate) -> str:
    """Write a sentence on the estimate that stands in for μ, or "" if μ is exact."""
    estimate = words.with_margin(centre.value, centre.margin)
    return (
        f"No exact μ is known: a much larger RQMC run, {estimate}, stands in."
        if centre.error
        else ""
    )


def is_rounding(result: Expansion) -> np.ndarray:
    """Tell for each order whether the remainder is mere rounding.

    The chart draws such a remainder at the rounding level.
    """
    return result.remainders <= 8 * result.rounding_level


def expansion(result: Expansion) -> str:
    """Give the order of the error in 1/m, and say how much of it the expansion misses."""
    if exactness.is_flat(result.exact, result.rounding_level):
        return exactness.flat_verdict(result.exact, result.centre, result.rounding_level)
    if result.partial_sums is None:
        return (
            "f is **not smooth enough on [0, 1], and has no expansion**: only its error is drawn."
        )
    if not result.leading_order:
        return "**Every term is zero**, so the expansion misses all of the error."
    gaps, order = result.remainders, len(result.partial_sums) - 1
    start = f"The error is of order **{words.power('m', -result.leading_order)}**"
    if order < result.leading_order:
        return f"{start}, so the expansion to order {order} is **still zero**."
    if is_rounding(result)[-1]:
        return f"{start}, and the expansion to order {order} is **exact**."
    if gaps[-1] <= exactness.least_measurable(result.centre, result.rounding_level):
        return f"{start}, and the expansion to order {order} fits it **as well as μ is known**."
    missed = [f"{words.number(100 * gap / gaps[0], 2)} %" for gap in gaps]
    if gaps[-1] > gaps[0] and missed[-1] != missed[0]:
        text = (
            f"{start} for large m, but here the expansion to order {order} is **worse than none**: "
            f"it is off by {missed[-1]} of the error."
        )
    else:
        text = f"{start}; to order {order}, the expansion misses **{missed[-1]}** of the error."
    best = int(gaps.argmin())
    if best and missed[best] != missed[-1]:
        text += f" Order {best} does best, missing {missed[best]}."
    return text


def dimensions(result: GrowingDimension) -> str:
    """Say how the distance from normal and the ratio of Proposition 6 move as s grows."""
    table = result.table.dropna(subset="distance")
    if table.empty:
        return "The error has **no spread** at any s: the lattice is exact, or misses a rare event."
    last = table.iloc[-1]
    text = f"At s = {last.s:.0f} the error is **{last.distance:.3f} from normal**"
    if last.distance <= result.noise:
        text += ", which is **within noise**"
    if len(table) > 1 and (table.distance > result.noise).any():
        # The noise line bounds the error of a distance: its standard error is about half that.
        course = trend(table.distance, result.noise / Z95 / 2, matters=_VISIBLE)
        text += f"; as s grows, that distance {_describe_trend(table.distance, course, 3)}"
    if last.s < result.table.s.iloc[-1]:
        text += ". At larger s it has no spread"
    return f"{text}. {_describe_ratio(result)}."


def _describe_trend(values: pd.Series, course: Trend, places: int) -> str:
    """Describe a trend with its values to so many decimal `places`, as a sentence's predicate."""
    first, last, low, high = (
        words.fixed(values.iloc[k], places) for k in (0, -1, course.lowest, course.highest)
    )
    if course.kind in ("rising", "falling"):
        return f"{'rises' if course.kind == 'rising' else 'falls'} from {first} to {last}"
    if course.kind in ("hump", "dip", "zigzag"):
        return f"goes up and down between {low} and {high}"
    if course.kind == "too short":
        return f"is {last}"
    return f"stays at {last}" if low == high else f"stays between {low} and {high}"


def _describe_ratio(result: GrowingDimension) -> str:
    """Say how the ratio of Proposition 6 moves with s, and by which s it will have halved."""
    ratios = result.table.ratio.dropna()
    # Any smooth function of one coordinate is a sum, which says nothing of the problem's own s.
    if ratios.empty or (len(result.table) > 1 and result.table.s[ratios.index].max() == 1):
        return (
            "Proposition 6 does not apply: it needs a smooth sum, and a projection-regular lattice"
        )
    text = (
        f"The ratio of Proposition 6 {_describe_trend(ratios, trend(ratios, matters=_VISIBLE), 2)}"
    )
    if (last := result.table.s[ratios.index].max()) < result.table.s.max():
        return f"{text} up to s = {last:.0f}, and is not defined beyond"
    outlook, half = result.outlook, ratios.iloc[-1] / 2
    if outlook is not None and len(below := np.flatnonzero(outlook.ratio <= half)):
        # The outlook takes long steps in s, so read between the two that straddle the half.
        steps = np.log(outlook.iloc[[below[0], below[0] - 1]])
        s = math.exp(np.interp(math.log(half), steps.ratio, steps.s))
        text += f", and will have halved by about **s = {words.number(s, 1)}**"
    return text


def smoothness_caveat(f: Integrand) -> str:
    """Warn that a verdict needs a smooth f, unless f's variation is known.

    E₂ comes from a quadrature rule, which a jump or a pole would silently mislead.
    """
    return " This holds only if f is smooth." if f.variation is None else ""


def terms(result: Decomposition, sizes: Sequence[int]) -> str:
    """Say which part of the error is the largest, over all m, and how large each is at the last."""
    total = result.tables["total"].set_index("m")
    if total.empty:
        return "At every m the error is **too small to measure**: the lattice may be exact for f."
    rms, errors = (
        pd.DataFrame(
            {name: result.tables[key].set_index("m")[column] for key, name in _NAMES.items()},
            total.index,
        ).fillna(0.0)
        for column in ("rms", "error")
    )
    m = total.index[-1]
    shares = joined(
        f"{name} is {words.number(100 * size / total.rms[m], 2)} %"
        if size
        else f"{name} is too small to measure"
        for name, size in rms.loc[m].items()
    )
    text = (
        f"{_largest_term(rms, errors)}. At m = {words.size(m)}, beside the whole error, {shares}."
    )
    if m < sizes[-1]:
        text += " At larger m the error is too small to measure."
    return text


def _largest_term(rms: pd.DataFrame, errors: pd.DataFrame) -> str:
    """Name the largest term at the last m, and any other that is larger at a smaller m.

    `rms` and its standard `errors` have a row for each m and a column for each term.
    """

    def near_the_top(m: float) -> set[str]:
        top = rms.loc[m].idxmax()
        noise = _CLEARLY * np.hypot(errors.loc[m], errors.loc[m, top])
        return set(rms.columns[rms.loc[m, top] - rms.loc[m] <= noise])

    tops = [near_the_top(m) for m in rms.index]
    last = sorted(tops[-1])
    if len(last) == 1:
        text = f"**{last[0]} is the largest part** at the last m"
    else:
        text = f"**No one part is the largest** at the last m: {joined(last)} are alike"
    earlier = sorted({name for top in tops if not top & tops[-1] for name in top})
    if earlier:
        return f"{text}, but {' or '.join(earlier)} is larger at some smaller m"
    if len(last) == 1 and len(tops) > 1:
        return f"**{last[0]} is the largest part**, and no other clearly passes it at any m"
    return text


def squares(result: SquareMeans, rounding: float) -> str:
    """Say what share of the variance E₂ carries, and how far E₁ moves the error.

    `rounding` is the level of rounding in one estimate, not scaled by m.
    """
    if exactness.is_flat(result.errors, len(result.means) * rounding):
        return "The error is **the same under every shift drawn**, so it has no variance to share."
    # The squares' means are exact, but the variance of the whole error is simulated.
    squared = (result.errors / scale.rms(result.errors)) ** 2
    share = Estimate.from_influence(100 * result.share, 100 * result.share * squared)
    carried = (
        words.with_margin(share.value, share.margin)
        if 0.5 < share.value < 100
        else f"about {share.value:.0f}"
    )
    reach = f"m·E₁ moves the error by up to {words.number(result.reach)}"
    return (
        f"The means over the small squares, E₂, carry **{carried} %** of the variance; "
        f"within a square, {reach if result.reach else 'E₁ is zero'}."
    )


def square_numbers(result: SquareMeans, rounding: float) -> list[KeyNumber]:
    def above_rounding(value: float) -> str:
        return words.number(value if value > 8 * len(result.means) * rounding else 0, 4)

    printed = (
        [f"printed: {value:.3f}" for value in result.printed]
        if result.printed
        else ["by Gauss's rule"] * 2
    )
    return [
        KeyNumber(
            "Range of m·E₂",
            above_rounding(result.span),
            printed[0],
            "From its first step to its last.",
        ),
        KeyNumber(
            "Largest gap",
            above_rounding(result.largest_gap),
            printed[1],
            "Between neighbouring steps.",
        ),
        KeyNumber(
            "Reach of m·E₁",
            words.number(result.reach),
            "either way",
            "Above the gaps, it blurs the steps.",
        ),
    ]


def dual(result: DualSeries) -> str:
    """Say how much variance the truncated Fourier series holds, and how well its law fits."""
    if result.captured is None:
        return EXACT
    fit = (
        "cannot be told from"
        if result.distance <= result.noise
        else f"is {result.distance:.3f} from"
    )
    value, margin = 100 * result.captured.value, 100 * result.captured.margin
    share = f"**{words.with_margin(value, margin)} %** of the variance"
    if value >= 100:  # Only the noise in the simulated variance can put it there.
        share = f"**all** of the variance, to within {words.number(margin, 1)} %"
    elif value < 1e-6:
        share = "**no part** of the variance"
    return (
        f"The {result.terms:,} terms of the series hold {share}, "
        f"and their law **{fit}** that of the error itself."
    )


def dual_caption(result: DualSeries) -> str:
    text = "A reduced basis of the dual lattice: " + ", ".join(map(_vector, result.basis)) + ". "
    if len(result.basis) > 2:
        text += "The first two coordinates are drawn. "
    return (
        text
        + "Larger dots have larger coefficients, and grey ones none. "
        + f"A distance below {result.noise:.3f} is noise."
    )


def network(found: dict[str, Estimator], x: float) -> str:
    """Give the chance that the project outlasts x, and what conditioning does to the variance."""
    crude, conditional = found["exceed"], found["conditional"]
    chance = words.with_margin(conditional.mean.value, conditional.mean.margin)
    text = f"The project outlasts x = {x:g} with probability **{chance}**"
    if not conditional.sigma:
        return f"{text} in every replicate: any other outcome is too rare to see."
    if not crude.sigma:
        return f"{text}; counting alone gives {words.number(crude.mean.value)} in every replicate."
    factor = (crude.sigma / conditional.sigma) ** 2
    effect = "makes little difference to the variance"
    if factor > _ABOUT_THE_SAME:
        effect = f"divides the variance by about **{words.number(factor, 2)}**"
    elif factor < 1 / _ABOUT_THE_SAME:
        effect = f"**multiplies** the variance by about {words.number(1 / factor, 2)}"
    return f"{text}; conditioning on eight arcs {effect}."


def network_numbers(found: dict[str, Estimator]) -> list[KeyNumber]:
    labels = {"mean": "E[T]", "exceed": "P(T > x), counted", "conditional": "P(T > x), conditional"}

    def gain(one: Estimator) -> str:
        if not one.sigma:
            return "no spread in this sample"
        if not one.monte_carlo_sigma:
            return "Monte Carlo's sample has no spread"
        factor = (one.monte_carlo_sigma / one.sigma) ** 2
        if max(factor, 1 / factor) <= _ABOUT_THE_SAME:
            return "variance much like Monte Carlo's"
        side = "below" if factor > 1 else "above"
        return (
            f"variance about {words.number(max(factor, 1 / factor), 2)} times {side} Monte Carlo's"
        )

    help = "The mean of the replicates, with a 95 % margin."
    return [
        KeyNumber(labels[key], words.with_margin(one.mean.value, one.mean.margin), gain(one), help)
        for key, one in found.items()
    ]

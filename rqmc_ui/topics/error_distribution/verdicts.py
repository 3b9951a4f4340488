"""The verdicts, key numbers and captions of the Error distribution page."""

import math

from rqmc_core.experiments.error_distribution.anova import EFFECTIVE_SHARE, Anova
from rqmc_core.experiments.error_distribution.distribution import ErrorDistribution
from rqmc_core.stats.shape import NORMAL_KURTOSIS, Shape
from rqmc_core.theory.law import DiscreteLaw
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.blocks import KeyNumber
from rqmc_ui.kit.words.shapes import CLOSE, shape_numbers

FEWEST_TO_TELL = 300  # Fewer replicates often take even a uniform error for a normal one.
# An error is "nearly normal" only if its skewness and excess kurtosis are below these in size.
_MILD_SKEWNESS, _MILD_EXCESS = 0.5, 1.0
_SLIGHT_EXCESS = 0.5  # An excess kurtosis smaller than this is never called heavy or short tails.
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def verdict(result: ErrorDistribution) -> str:
    """Say how the sample compares with the normal law, and with its limit law if one is known."""
    if result.shape is None:
        is_constant = any(doubt.kind == "all_equal" for doubt in result.doubts)
        return (
            f"All {len(result.errors):,} replicates agree to the last digits, with an error of "
            f"{words.number(result.errors.mean(), 2)}: **there is no spread** to have a law."
        ) + ("" if is_constant else " Unless f is constant, another m or sampler may give one.")
    text = _against_normal(result, result.shape)
    if result.law and result.law_distance is not None:
        name = result.law.name + (" law" if isinstance(result.law, DiscreteLaw) else " limit law")
        if result.follows_law:
            text += f". Within noise, it follows the **{name}**"
        else:
            text += f". At this m it is {'' if result.is_blurred else 'still '}"
            text += f"{words.number(result.law_distance, 2)} from its {name}"
    if result.is_blurred:
        text += ". Its spread is near rounding level, which blurs its shape"
    return text + "."


def _against_normal(result: ErrorDistribution, shape: Shape) -> str:
    """Classify the error as discrete, as good as normal, nearly normal or not normal."""
    if result.atoms:
        return f"**Discrete**: the error takes only {len(result.atoms[0])} values in this sample"
    if result.looks_normal:
        evidence = f"{len(result.errors):,} replicates show no difference"
        if len(result.errors) < FEWEST_TO_TELL:
            return f"**Too few to tell**: {evidence} from normal, but could miss a large one"
        if not shape.reliable:
            return f"**Normal only in appearance**: {evidence}, but they are in doubt"
        return f"**As good as normal**: {evidence}"
    # The distance sees the bulk, and is blind to a few large errors.
    is_near = (
        result.normal_distance < CLOSE
        and abs(shape.skewness.value) < _MILD_SKEWNESS
        and abs(shape.kurtosis.value - NORMAL_KURTOSIS) < _MILD_EXCESS
    )
    return f"**{'Nearly' if is_near else 'Not'} normal**: the error {_departure(shape, is_near)}"


def _departure(shape: Shape, is_near: bool) -> str:
    """Say how the error's skewness and tails differ from the normal law's.

    If the error `is_near` to normal, every difference is called slight.
    """
    skewness, excess = shape.skewness, shape.kurtosis.value - NORMAL_KURTOSIS
    traits = []
    if abs(skewness.value) > max(0.1, 1.5 * skewness.margin):
        side = "right" if skewness.value > 0 else "left"
        traits.append(f"leans {'slightly ' if is_near else ''}to the {side}")
    # Heavy tails widen the kurtosis's own margin, so a normal sample's scatter also counts.
    noise = min(1.5 * shape.kurtosis.margin, 3 * math.sqrt(24 / shape.count))
    if abs(excess) > max(0.2, noise):
        if is_near or abs(excess) < _SLIGHT_EXCESS:
            traits.append(f"has slightly {'heavier' if excess > 0 else 'shorter'} tails")
        else:
            traits.append("has heavy tails" if excess > 0 else "has short tails")
    return " and ".join(traits) or "has another shape, with no clear lean and ordinary tails"


def key_numbers(result: ErrorDistribution) -> list[KeyNumber]:
    if result.shape is None:
        return []
    numbers = shape_numbers(result.shape, ("sigma", "skewness", "kurtosis"))
    if result.doubts and (truth := result.true_sigma):
        value, margin = words.value_and_margin(truth.value, truth.margin)
        help = "From theory, or from the nested scramble, which has the same variance."
        numbers.insert(1, KeyNumber("True σₘ", value, margin or "exact", help))
    distance = KeyNumber(
        "From normal",
        words.fixed(result.normal_distance, 3),
        f"± {words.fixed(result.noise, 3)}" if result.shape.reliable else "unreliable",
        "The Kolmogorov distance: the largest gap between the two distribution functions.",
    )
    return [*numbers, distance]


def caption(result: ErrorDistribution) -> str:
    parts = [f"{words.name(result.f)}, s = {result.f.s}; {result.sampler.label}; m = {result.m:,}."]
    if result.f.mean is None:
        source = "the mean of the replicates" if result.sampler.unbiased else words.REFERENCE
        estimate = words.with_margin(result.centre.value, result.centre.margin)
        parts.append(f"No exact μ is known: {source}, {estimate}, stands in.")
    if result.shape and result.shape.rests_on_outliers:
        parts.append("Few replicates carry the skewness and the kurtosis, so they are rough.")
    if result.no_law:
        parts.append(f"No limit law is known: {result.no_law}.")
    return " ".join(parts)


def anova(shares: Anova | None) -> str:
    """Say how much of the variance single coordinates carry, and give the effective dimension."""
    if shares is None:
        return "The integrand does not vary."
    low, high = shares.truncation_dimension
    j = _leading_coordinate(shares)
    total, first = (
        words.with_margin(100 * x.value, 100 * x.margin)
        if x.margin > 1e-4
        else words.number(100 * x.value)
        for x in (shares.first_order, shares.alone[j])
    )
    if shares.doubts:
        return "The shares of the variance are **unreliable**."
    gap = shares.first_order.value - EFFECTIVE_SHARE
    superposition = "1" if gap > 0 else "above 1"
    if abs(gap) < shares.first_order.margin:
        superposition = "perhaps 1"
    return (
        f"Single coordinates carry **{total} %** of the variance of f, "
        f"and u{str(j + 1).translate(_SUBSCRIPTS)} alone {first} %. "
        f"At {words.level(EFFECTIVE_SHARE)}, the effective dimension is "
        f"**{low if low == high else f'{low} to {high}'}** by truncation, "
        f"and {superposition} by superposition."
    )


def _leading_coordinate(shares: Anova) -> int:
    """Return the index of the coordinate that carries the most variance.

    It is the first whose share is within noise of the largest, so that ties do not follow the seed.
    """
    top = max(shares.alone)
    return next(
        j for j, x in enumerate(shares.alone) if top.value - x.value <= 2 * (top.margin + x.margin)
    )

"""The moments of a sample in words: with a margin where it holds, and marked where it does not."""

from collections.abc import Iterable
from typing import NamedTuple

from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import Noisy
from rqmc_core.stats.shape import Shape
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.blocks import KeyNumber
from rqmc_ui.kit.framework.measures import IN_DOUBT, NO_SPREAD, ROUGH, Form

CLOSE = 0.015  # A distance from normal that a plot of the cdf barely shows.
MOMENTS = {
    "sigma": ("σₘ", "The standard deviation of one replicate. All margins are 95 %."),
    "third_ratio": ("β/σ³", "1.60 for a normal law. Few replicates understate it."),
    "skewness": ("Skewness", "0 for a normal law, as for any symmetric one."),
    "kurtosis": ("Kurtosis", "3 for a normal law; more means heavier tails. It cannot pass r."),
}


class _Measured(NamedTuple):
    name: str
    form: Form


MEASURED = {
    "sigma": _Measured("σₘ", "ratio"),
    "third_root": _Measured("third moment's root", "ratio"),
    "fourth_root": _Measured("fourth moment's root", "ratio"),
    "third_ratio": _Measured("β/σ³", "difference"),
    "skewness": _Measured("skewness", "difference"),
    "kurtosis": _Measured("kurtosis", "difference"),
}
"""How a verdict on several cases names each moment, and tells its change."""


def is_rough(shape: Shape, name: str) -> bool:
    """Whether the moment called `name` rests on too few replicates to be given a margin."""
    return not shape.reliable if name == "sigma" else shape.rests_on_outliers


def for_comparison(shape: Shape | None, name: str) -> Noisy | str:
    """Return the moment called `name` as a figure of a `Measure`, or why there is none."""
    if shape is None:
        return NO_SPREAD
    if is_rough(shape, name):
        return ROUGH if shape.reliable else IN_DOUBT
    value, error = getattr(shape, name)
    return Noisy(value, error, shape.patterns[name])


def marked(estimate: Estimate, rough: bool) -> str:
    """Write an estimate with its margin, or as "roughly …" with none if it is rough."""
    if rough:
        return f"roughly {words.number(estimate.value, 2)}"
    return words.with_margin(estimate.value, estimate.margin)


def shape_numbers(shape: Shape, names: Iterable[str]) -> list[KeyNumber]:
    """Make a key number for each of the named moments. The names are keys of `MOMENTS`."""
    numbers = []
    for name in names:
        (label, help), estimate = MOMENTS[name], getattr(shape, name)
        if is_rough(shape, name):
            value = words.number(estimate.value, 2)
            remark = "rough" if shape.reliable else "unreliable"
            help += " Too few replicates carry it here for a margin."
        else:
            value, remark = words.value_and_margin(estimate.value, estimate.margin)
        numbers.append(KeyNumber(label, value, remark, help))
    return numbers

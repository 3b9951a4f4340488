import math

import pandas as pd

from rqmc_core.experiments.pitfalls.false_bars import FalseBars
from rqmc_core.experiments.pitfalls.points import MisusedPoints
from rqmc_core.stats.estimate import Estimate
from rqmc_ui.kit import words

_UNFAIR = "These runs give **no fair comparison** of the two ways."
_NOT_FINITE = (
    "f is not finite at one of these points, so the estimate is **infinite or undefined**."
)
_DUE = 0.05


def points(found: MisusedPoints) -> str:
    wrong, right = (found.tables[way].iloc[-1] for way in ("wrong", "right"))
    if math.isinf(wrong.rmse):
        return _NOT_FINITE
    if not (wrong.reliable and right.reliable):
        return _UNFAIR
    opening = f"With {words.counted(wrong.points, 'point')}, "
    if not wrong.resolved:
        return opening + "the error is too small to measure, so this mistake has **no cost here**."
    error, proper = words.number(wrong.rmse, 2), words.number(right.rmse, 2)
    if not right.resolved:
        return (
            opening
            + f"it **errs by {error}**, where the right way's error is too small to measure."
        )
    against = f"{error} against {proper}"
    if wrong.points != right.points:
        against += f" with {right.points:,}"
    ratio = found.rmse("wrong").over(found.rmse("right"))
    if abs(ratio.value - 1) <= ratio.margin:
        return opening + f"it has **no clear cost here**: the error is {against}."
    slopes = [found.slope(way) for way in ("wrong", "right")]
    text = opening + f"the error is **{_times(ratio)} as large**: {against}."
    if slopes[0] and slopes[1]:
        ours, theirs = (
            words.with_margin(one.value, max(one.margin, 0.01)) for one in slopes if one
        )
        text += f" Its slope is {ours}, against {theirs}."
    return text


def error_bars(found: FalseBars) -> str:
    wrong, right = found.tables["wrong"], found.tables["right"]
    if not wrong.finite.all():
        return _NOT_FINITE
    if not wrong.resolved.any():
        return "Every estimate is exact to the last digits, so this mistake has **no cost here**."
    fair = wrong.resolved & wrong.reliable & right.reliable
    if not fair.any():
        return _UNFAIR
    wrong, right = wrong[fair], right[fair]
    return _misses(wrong, right) if wrong.rmse.isna().all() else _size(wrong.iloc[-1])


def _size(wrong: pd.Series) -> str:
    claimed, true = (
        Estimate(wrong.claimed, wrong.claimed_error),
        Estimate(wrong.rmse, wrong.rmse_error),
    )
    opening = (
        f"With n = {wrong.n:,}, a typical run claims an error of {words.number(claimed.value, 2)}, "
    )
    opening += f"and the true one is {words.number(true.value, 2)}: "
    if not (claimed.value and true.value):
        return opening + "**one says nothing of the other**."
    ratio = claimed.over(true)
    # The median of a sound claim from 8 replicates is itself about 5 % low.
    if abs(ratio.value - 1) <= ratio.margin + 0.1:
        size = "**about right**"
    elif ratio.value > 1:
        size = f"**{_times(ratio)} too large**"
    else:
        size = f"**{_times(true.over(claimed))} too small**"
    return f"{opening}{size}. Its error bar misses μ in {_missed(wrong)} of runs."


def _misses(wrong: pd.DataFrame, right: pd.DataFrame) -> str:
    """At the largest n, or if it is sound there, at the smallest n where it is not."""
    failing = wrong[wrong.missed > _DUE + 3 * wrong.missed_error]
    if failing.empty:
        return (
            "The error bar misses μ **no more often than is due**, within noise, at any of these "
            "sizes. This integrand forgives the mistake."
        )
    place = wrong.index[-1] if wrong.index[-1] in failing.index else failing.index[0]
    ours, theirs = wrong.loc[place], right.loc[place]
    text = f"With n = {ours.n:,}, the error bar **misses μ in {_missed(ours)} of runs**"
    text += ", and has zero width." if ours.claimed == 0 else "."
    if theirs.declined < 0.5:
        return f"{text} The right way misses in {_missed(theirs)}."
    text += f" The right way declines to give one in {words.percent(theirs.declined, 0)} of runs"
    if (later := right[(right.n > theirs.n) & (right.declined < 0.5)]).empty:
        return f"{text}, and asks for more points."
    return f"{text}; at n = {later.n.iloc[0]:,} it answers, and misses in {_missed(later.iloc[0])}."


def _times(ratio: Estimate) -> str:
    if not ratio.error:
        return f"{words.number(ratio.value, 2)} times"
    if ratio.margin > ratio.value / 3:  # So wide a margin would be lopsided.
        return f"very roughly {words.number(ratio.value, 1 if ratio.value > 3 else 2)} times"
    return f"{words.with_margin(ratio.value, ratio.margin)} times"


def _missed(row: pd.Series) -> str:
    share = Estimate(100 * row.missed, 100 * row.missed_error)
    return f"{words.with_margin(share.value, share.margin)}\xa0%"


def caption(found: MisusedPoints | FalseBars) -> str:
    parts = [
        f"{words.name(found.f)}, s = {found.f.s}; {found.runs:,} runs at each size.",
        "The code needs `np`, `stats`, `stats.qmc` and a NumPy generator `rng`. Where it takes "
        "SciPy's scramble for granted, the charts use the nested one. The variance is the same, "
        "but SciPy's error bars are more erratic, and may miss more or less often: see Linear.",
    ]
    if found.f.mean is None:
        estimate = words.with_margin(found.centre.value, found.centre.margin)
        parts.append(f"μ has no closed form: {words.REFERENCE}, {estimate}, stands in.")
    return " ".join(parts)

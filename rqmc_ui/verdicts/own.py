import math

import numpy as np
import pandas as pd

from rqmc_core import checks
from rqmc_core.experiments.own_run import RunCheck
from rqmc_core.experiments.tolerance import FEWEST_R, Integration
from rqmc_core.files.replicates import Reading
from rqmc_core.stats.intervals import METHODS
from rqmc_ui import words
from rqmc_ui.verdicts import KeyNumber

EXAMPLE = "An example, until you paste your own: an Asian option on a shifted lattice."
_SEEING = 0.9  # The power at which finding no skew starts to mean something.


def integration(result: Integration, level: float) -> str:
    last = next(result.trace.tail(1).itertuples())
    value = f"**{words.with_margin(result.estimate, last.half_width)}**"
    spent = f"{last.spent:,} evaluations"
    if result.stopped == "no spread":
        return (
            f"After {spent} the replicates all give {value}, so there is **no interval**. "
            "Either the points integrate f exactly, or they miss a rare event."
        )
    sizes = f"at {words.level(level)}, from m = {words.size(last.m)} and r = {last.r:,}"
    if result.stopped == "tolerance":
        return f"The integral is {value} {sizes}. **The tolerance is met**, after {spent}."
    state = "unconfirmed" if 0 < last.half_width <= last.target else "not met"
    return (
        f"**The budget is spent** and the tolerance {state}. The last stage gave {value} {sizes}."
    )


def trace_caption(result: Integration) -> str:
    most = int(result.trace.r.max())
    raised = f" Here r was raised to {most:,}." * (most > FEWEST_R)
    return (
        f"m grows with r = {FEWEST_R} until a stage looks narrow enough. A fresh stage, with a "
        f"larger r if the replicates were skewed, then gives the interval.{raised}"
    )


def trace_table(result: Integration) -> pd.DataFrame:
    rows = {
        f"Stage {k}" + ", fresh" * row.confirming: {
            "m": words.size(row.m),
            "r": f"{row.r:,}",
            "Estimate": words.with_margin(row.estimate, row.half_width),
            "Evaluations so far": f"{row.spent:,}",
        }
        for k, row in enumerate(result.trace.itertuples(), start=1)
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def what_was_read(reading: Reading) -> str:
    """Plain text: it quotes the user."""
    found = reading.replicates
    runs = list(found.values()) if isinstance(found, dict) else [found]
    sizes = f" at {len(runs)} values of m" * (len(runs) > 1)
    return (
        f"Read {sum(map(len, runs)):,} replicates{sizes} from {checks.shown(reading.column)}. "
        f"The first is {runs[0][0]:.10g}."
    )


def check(result: RunCheck) -> str:
    r, (low, high) = len(result.values), result.intervals.loc["student"]
    value = words.with_margin(result.values.mean(), (high - low) / 2)
    if result.shape is None:
        return (
            f"All {r:,} replicates equal {value}, so there is **no error bar**. Check that each "
            "used a new randomization. If so, f is integrated exactly or a rare event was missed."
        )
    opening = f"The estimate is **{value}**, by Student's interval. "
    if result.skewed:
        advice = "Use more replicates, or the bootstrap-t interval."
        return (
            opening + f"The {r:,} replicates are **skewed**, so it may cover too seldom. {advice}"
        )
    if result.power < _SEEING:
        return opening + (
            f"No skew shows, but **{r:,} replicates cannot rule it out**: a skewness of 2 would go "
            f"unseen {words.percent(1 - result.power, 0)} of the time, and cut the coverage to "
            f"{words.percent(result.skewed_coverage, 0)}."
        )
    return (
        opening + f"**No skew shows** in {r:,} replicates, which are enough to reveal a strong one."
    )


def check_numbers(result: RunCheck) -> list[KeyNumber]:
    if result.shape is None:
        return []
    shape, r = result.shape, len(result.values)
    # With few replicates the delta method understates what even a normal law gives.
    skewness = max(shape.skewness.margin, 1.96 * math.sqrt(6 * (r - 2) / ((r + 1) * (r + 3))))
    numbers = [
        KeyNumber(
            "σₘ",
            words.number(shape.sigma.value),
            f"from r = {r:,}",
            "One replicate's standard deviation.",
        ),
        KeyNumber(
            "Skewness",
            words.fixed(shape.skewness.value, 2),
            f"± {skewness:.2f}",
            "0 for a normal law.",
        ),
        KeyNumber(
            "β/σ³",
            words.fixed(shape.third_ratio.value, 2),
            f"± {shape.third_ratio.margin:.2f}",
            "1.60 for a normal law. Few replicates understate it.",
        ),
        KeyNumber(
            "Kurtosis",
            words.fixed(shape.kurtosis.value, 2),
            f"± {shape.kurtosis.margin:.2f}",
            "3 for a normal law. It cannot come out above r.",
        ),
    ]
    if rate := result.rate:
        help = "σₘ falls like m^(−α*). Monte Carlo has 0.5."
        numbers.append(
            KeyNumber("Rate α*", words.fixed(-rate.value, 2), f"± {rate.margin:.2f}", help)
        )
    return numbers


def check_caption(result: RunCheck) -> str:
    r = len(result.values)
    size = f"All but the rate is for m = {result.m:,}. " if result.m else ""
    return (
        f"{size}In the middle chart a normal sample stays within the grey band. Replicates cannot "
        f"show a bias, nor a large error that occurs less than about once in {max(r // 3, 2):,}."
    )


def interval_table(result: RunCheck) -> pd.DataFrame:
    widths = result.intervals.high - result.intervals.low
    scale = max(np.abs(result.values).max(), 1e-300)
    digits = min(3 + math.ceil(math.log10(scale / (widths.student or scale))), 15)
    rows = {
        METHODS[method].label: {
            "From": words.number(row.low, max(digits, 3)),
            "To": words.number(row.high, max(digits, 3)),
            "Width": words.number(widths[method]),
            "Guaranteed": "yes" if METHODS[method].guaranteed else "no",
        }
        for method, row in result.intervals.iterrows()
    }
    return pd.DataFrame.from_dict(rows, orient="index")

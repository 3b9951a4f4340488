from collections.abc import Iterable

import numpy as np
import pandas as pd

from rqmc_core.experiments.coverage.study import CoverageStudy
from rqmc_core.stats import median
from rqmc_core.stats.estimate import Z95
from rqmc_core.stats.intervals import METHODS
from rqmc_ui.kit import words
from rqmc_ui.kit.answer import KeyNumber

INFINITE = (
    "A resample of equal values has no spread, so its t is infinite. With few or tied replicates "
    "so are some bootstrap-t limits, which then say nothing."
)
NONE_RELIABLE = "**No coverage measured here can be trusted.**"
NO_SPREAD = "The replicates agree to the last digits, so the usual intervals have **zero width**."


def too_few(level: float) -> str:
    fewest = median.fewest_replicates(level)
    return f"At {words.level(level)}, the median's interval needs r = {fewest} or more."


def on_the_median(counts: Iterable[int], level: float) -> str:
    each = (f"{words.percent(median.attainable_level(r, level))} at r = {r}" for r in counts)
    return (
        "The median's interval aims at the replicates' median, which is μ only if the error is "
        f"symmetric. It attains {', '.join(each)}."
    )


def worst_cell(study: CoverageStudy, method: str) -> tuple[int, int]:
    cells = study.cells(method)
    k = np.lexsort((cells.coverage, ~cells.reliable, ~cells.resolved))[0]
    return int(cells.m.iloc[k]), int(cells.r.iloc[k])


def coverage(study: CoverageStudy, method: str) -> str:
    cells = study.cells(method)
    if not cells.resolved.any():
        return NO_SPREAD
    if not cells.reliable.any():
        return NONE_RELIABLE
    cells = cells[cells.reliable]
    kind = "reliable cell" if study.doubts else "cell"
    name = f"The {words.level(study.level)} {METHODS[method].label} interval"
    short, over = (cells.verdict < 0).sum(), (cells.verdict > 0).sum()
    if short:
        worst = _row(study, method, worst_cell(study, method))
        return (
            f"{name} **falls short in {short} of {words.counted(len(cells), kind)}**; "
            f"at worst it covers {words.percent(worst.coverage)}, with {_place(worst)}."
        )
    text = f"{name} **falls short in no {kind}** by more than simulation noise"
    return text + (f", and covers too often in {over} of {len(cells)}." if over else ".")


def width(study: CoverageStudy, method: str) -> str:
    cells = study.cells(method)
    if not cells.resolved.any():
        return NO_SPREAD
    cells = cells[cells.resolved & cells.reliable]
    if cells.empty:
        return NONE_RELIABLE
    budget = cells.m.max() * cells.r.min() * 2
    sound = cells[(cells.m * cells.r <= budget) & (cells.verdict >= 0) & (cells.infinite == 0)]
    opening = f"Within a budget of n = {budget:,}, "
    if sound.empty:
        return opening + "**every cell of this map falls short** of nominal, or is infinitely wide."
    best = sound.loc[sound.width.idxmin()]
    return opening + (
        f"the narrowest interval that does not fall short has **{_place(best)}**, "
        f"and is {words.number(best.width, 2)} wide."
    )


def key_numbers(study: CoverageStudy, method: str, cell: tuple[int, int]) -> list[KeyNumber]:
    row = _row(study, method, cell)
    fair = f"{words.level(round((1 - row.get('attainable', study.level)) / 2, 4))} is due"
    return [
        KeyNumber(
            "Coverage in this cell",
            words.percent(row.coverage),
            f"± {words.percent(row.margin)}" if row.reliable else "unreliable",
            "The share of intervals that hold the true value, with a 95 % margin.",
        ),
        KeyNumber("Too low", words.percent(row.too_low), fair, "Wholly below the true value."),
        KeyNumber("Too high", words.percent(row.too_high), fair, "Wholly above the true value."),
        KeyNumber(
            "Mean width",
            words.number(row.width),
            f"{words.percent(row.infinite)} are infinite"
            if row.infinite
            else f"for a budget n = {row.m * row.r:,}",
            "The budget n = m·r counts evaluations of the integrand.",
        ),
    ]


def caption(study: CoverageStudy, method: str, cell: tuple[int, int], paths: bool) -> str:
    design, row = study.design, _row(study, method, cell)
    target = words.with_margin(row.target, Z95 * row.target_error)
    parts = [
        "Click a cell, then **Watch it happen** to see its intervals being made.",
        "▼ ▲ mark coverage below or above nominal by more than simulation noise.",
    ]
    if method == "median":
        parts.append(on_the_median(sorted(set(study.table.r)), study.level))
    if study.doubts:
        parts.append("A figure with a ? is unreliable.")
    if not design.sampler.unbiased:
        parts.append(
            f"**{design.mode.capitalize()} mode**, {design.trials:,} trials per cell. The points "
            f"are biased, so the intervals aim at μ = {target}, and not at their own mean."
        )
    elif design.mode == "pooled":
        parts.append(
            f"**Pooled mode**: {design.trials:,} trials per cell resample {design.pool:,} "
            "replicates. The true value is their own mean, or μ where outliers decide that mean: "
            f"here {target}."
        )
    else:
        parts.append(f"**Fresh mode**: {design.trials:,} trials per cell, each on new replicates.")
        if design.f.mean is None:
            parts.append(f"μ has no closed form: an estimate of it, {target}, stands in.")
    if not study.table.resolved.all():
        parts.append("Where replicates agree to the last digits, coverage means nothing: no mark.")
    if study.cells(method).infinite.any():
        parts.append(INFINITE)
    lines = "Dotted lines join equal budgets n = m·r, in steps of 4×."
    return " ".join([*parts, "Along a line, m = nᶜ; a row is a fixed r." if paths else lines])


def _row(study: CoverageStudy, method: str, cell: tuple[int, int]) -> pd.Series:
    cells = study.cells(method)
    return cells.iloc[list(zip(cells.m, cells.r, strict=True)).index(cell)]


def _place(row: pd.Series) -> str:
    return f"m = {words.size(row.m)} and r = {row.r}"

import pandas as pd

from rqmc_core.experiments.coverage import published as design
from rqmc_core.experiments.coverage.growth import FIRST_R, GrowthStudy
from rqmc_core.experiments.coverage.study import CoverageStudy
from rqmc_core.experiments.coverage.trials import Design
from rqmc_core.stats.estimate import Z95
from rqmc_core.stats.intervals import METHODS
from rqmc_core.stats.samples import RESAMPLES
from rqmc_ui.kit import words
from rqmc_ui.topics.coverage.verdicts import INFINITE, NO_SPREAD, NONE_RELIABLE, on_the_median

_PARTLY_RELIABLE = "Some of these coverages are unreliable, so **the methods cannot be ranked**."


def side_by_side(study: CoverageStudy) -> str:
    rows = pd.concat(study.cells(method) for method in study.table.method)
    if not rows.resolved.any():
        return NO_SPREAD
    if not rows.reliable.all():
        return NONE_RELIABLE if not rows.reliable.any() else _PARTLY_RELIABLE
    short, sound = rows[rows.verdict < 0], rows[(rows.verdict >= 0) & (rows.infinite == 0)]
    opening = f"With m = {words.size(rows.m.iloc[0])} and r = {rows.r.iloc[0]}, "
    if sound.empty:
        return opening + "**every method falls short** of nominal or has infinite limits."
    best = METHODS[sound.method[sound.width.idxmin()]].label
    level = words.level(study.level)
    if short.empty:
        return opening + f"no method falls short of {level}. The narrowest is **{best}**."
    return opening + (
        f"{len(short)} of the {len(rows)} methods fall{'s' * (len(short) < 2)} short of {level}. "
        f"The narrowest that does not is **{best}**."
    )


def caption(study: CoverageStudy) -> str:
    table, f = study.table, study.design.f
    parts = [
        f"Coverage stands beside each name, good to ± {words.percent(Z95 * table.error.max())}. "
        f"{_trials(study.design)} Each bootstrap draws {RESAMPLES:,} resamples or more."
    ]
    if any(METHODS[method].guaranteed for method in table.method):
        low, high = map(words.number, f.bounds)
        parts.append(f"Hoeffding's to betting are guaranteed, as f lies between {low} and {high}.")
    else:
        parts.append("The guaranteed methods need a bounded integrand.")
    if "median" in set(table.method):
        parts.append(on_the_median([table.r.iloc[0]], study.level))
    if share := table.infinite.max():
        parts.append(
            f"**{words.percent(share)} of bootstrap-t intervals are infinite.** {INFINITE}"
        )
    return " ".join(parts)


def growth(study: GrowthStudy) -> str:
    if not study.resolved:
        return NO_SPREAD
    if study.doubts:
        return NONE_RELIABLE
    finished = study.table[study.table.unfinished < 0.5]
    if finished.empty:
        return "Most trials reach **no threshold** within these stages. Widen the range of m."
    parts = [
        f"**{words.percent(row.coverage)}** at threshold {row.threshold:g}, "
        f"typically with r = {row.r}"
        for row in finished.iloc[[0, -1]].drop_duplicates().itertuples()
    ]
    return f"Stopping once β/(σ³√r) looks small, the normal interval covers {', and '.join(parts)}."


def growth_table(study: GrowthStudy) -> pd.DataFrame:
    rows = {
        f"Threshold {row.threshold:g}": {
            "Coverage, %": words.with_margin(100 * row.coverage, 100 * Z95 * row.error),
            "Mean width": words.number(row.width),
            "Median stop": f"m = {words.size(row.m)}, r = {row.r}",
            "Never reach it": words.percent(row.unfinished),
        }
        for row in study.table.itertuples()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def growth_caption(study: GrowthStudy) -> str:
    return (
        f"From r = {FIRST_R}, each stage doubles r and takes the next m, on new replicates. "
        f"A trial that never reaches the threshold stops at the last stage. "
        + _trials(study.design)
    )


def published(table: pd.DataFrame) -> str:
    counts = table.groupby("method", sort=False).fails.sum()
    parts = [f"**{count}** for {METHODS[method].label}" for method, count in counts.items()]
    return (
        f"Of {len(table) // len(counts)} cases, those that cover less than "
        f"{words.level(design.FAILURE)} number {', '.join(parts[:-1])} and {parts[-1]}."
    )


def published_caption(s: int, m: int) -> str:
    return (
        f"The design of L'Ecuyer, Nakayama, Owen and Tuffin (2023) at s = {s} and m = {m:,}: "
        f"{len(design.INTEGRANDS)} integrands, {len(design.SAMPLERS)} samplers, and "
        f"{design.TRIALS:,} trials per case from a pool of {design.POOL:,} replicates. A case that "
        "truly covers 95 % falls below the dashed line about once in a thousand."
    )


def _trials(plan: Design) -> str:
    return f"**{plan.mode.capitalize()} mode**, {plan.trials:,} trials."

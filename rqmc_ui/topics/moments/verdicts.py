import pandas as pd

from rqmc_core import Sampler
from rqmc_core.experiments.moments import BerryEsseen, BySize, Moments
from rqmc_core.stats.conditions import Conditions
from rqmc_core.stats.estimate import Z95, Estimate
from rqmc_core.stats.shape import NORMAL_THIRD_RATIO, Shape
from rqmc_ui.kit import words
from rqmc_ui.kit.shapes import MOMENTS, is_rough, marked

_SAME = 0.01  # Ratios that differ by less are the same to the eye.
_NO_SPREAD = "The replicates agree to the last digits, so there are no moments to compare."


def trends(result: Moments) -> str:
    shown = [s for s, shapes in result.items() if shapes and not s.is_monte_carlo]
    if not shown and (len(result) > 1 or not any(result.values())):
        return _NO_SPREAD
    parts = [f"{_trend(result[s])} for **{s.label}**" for s in (shown or list(result))[:3]]
    return f"As m grows, β/σ³ {words.listed(parts)}."


def _trend(shapes: dict[int, Shape]) -> str:
    first, last = shapes[min(shapes)].third_ratio, shapes[max(shapes)].third_ratio
    value, moved = words.number(last.value), last.value - first.value
    if shapes[max(shapes)].rests_on_outliers:
        value = marked(last, rough=True)
    if abs(last.value - NORMAL_THIRD_RATIO) < _SAME + min(1.5 * last.margin, 0.05):
        return "is at the normal law's 1.60"
    if abs(moved) <= _SAME + first.margin + last.margin:
        return f"stays near {value}" if last.relative_error < 0.05 else f"ends at {value}"
    return f"{'climbs' if moved > 0 else 'falls'} to {value}"


def summary(result: Moments) -> pd.DataFrame:
    rows = {}
    for sampler, shapes in result.items():
        if shapes:
            shape = shapes[max(shapes)]
            texts = {
                label: marked(getattr(shape, name), is_rough(shape, name))
                for name, (label, _) in MOMENTS.items()
            }
            rows[sampler.label] = {"m": words.size(max(shapes))} | texts
    return pd.DataFrame.from_dict(rows, orient="index")


def caption(result: Moments, sizes: tuple[int, ...]) -> str:
    parts = ["Error bars and margins are 95 %."]
    if any(shape.rests_on_outliers for shapes in result.values() for shape in shapes.values()):
        parts.append(
            "Hollow markers rest on few replicates, and the truth may be far higher: raise r."
        )
    if any(len(shapes) < len(sizes) for shapes in result.values()):
        parts.append("Sizes at which the spread is zero or mere rounding are left out.")
    return " ".join(parts)


def conditions(result: BySize[Conditions], r: int) -> str:
    last = {sampler: found[max(found)].lyapounov for sampler, found in result.items() if found}
    if not last:
        return _NO_SPREAD
    ranked = sorted(last, key=last.__getitem__)
    parts = [
        f"**{marked(last[s], (s, max(result[s])) in result.rough)}** for {s.label}"
        for s in dict.fromkeys([ranked[0], ranked[-1]])
    ]
    return (
        f"A normal limit needs these ratios near 0. With r = {r:,} and the largest m, "
        f"Lyapounov's is {' and '.join(parts)}."
    )


def berry_esseen(results: dict[Sampler, BerryEsseen], m: int) -> str:
    if not results:
        return _NO_SPREAD
    sampler = max(results, key=lambda sampler: results[sampler].table.distance.sum())
    row = next(row for row in results[sampler].table.itertuples() if row.r >= 8)
    shape = results[sampler].shape
    distance = marked(Estimate(row.distance, row.distance_margin / Z95), not shape.reliable)
    bound = marked(Estimate(row.bound, row.bound_margin / Z95), shape.rests_on_outliers)
    return (
        f"For **{sampler.label}** at m = {words.size(m)}, the mean of {row.r} replicates is "
        f"**{distance}** from normal, where the bound allows {bound}."
    )

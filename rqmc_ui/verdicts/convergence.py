import pandas as pd

from rqmc_core import Sampler
from rqmc_core.experiments.convergence import PRINTED_SLOPES, Convergence
from rqmc_core.stats.estimate import Z95
from rqmc_ui import words

_MONTE_CARLO_SLOPE = -0.5
_NEGLIGIBLE = 0.05  # Gains a factor of 1.4 in σ over a thousandfold m.


def slopes(result: Convergence, fit: tuple[int, int]) -> str:
    fitted = {sampler: result.slope(sampler, *fit) for sampler in _compared(result)}
    ranked = sorted(fitted, key=lambda s: slope.value if (slope := fitted[s]) else 0)
    extremes = dict.fromkeys([ranked[0], ranked[-1]])
    return words.listed([_slope(result, sampler, fit) for sampler in extremes]) + "."


def _slope(result: Convergence, sampler: Sampler, fit: tuple[int, int]) -> str:
    slope, table = result.slope(sampler, *fit), result.tables[sampler]
    if slope is None:
        if table.m.between(*fit).sum() < 2:
            return f"**{sampler.label}** needs at least two sizes for a slope"
        return f"**{sampler.label}** has no slope to fit, as its spread is zero or mere rounding"
    value = words.with_margin(slope.value, slope.margin)
    gap = slope.value - _MONTE_CARLO_SLOPE
    if sampler.is_monte_carlo:
        return f"**{sampler.label}** has slope {value}, where theory says −1/2"
    if abs(gap) <= slope.margin + _NEGLIGIBLE:
        pace = "about as slowly as" if slope.margin < 0.15 else "at a rate not told apart from"
    else:
        pace = "faster than" if gap < 0 else "more slowly than"
    return f"**{sampler.label}** converges {pace} Monte Carlo, with slope {value}"


def gain(result: Convergence, timed: bool) -> str:
    column = "efficiency" if timed else "reduction"
    last = {sampler: result.tables[sampler].iloc[-1] for sampler in _compared(result)}
    best = max(last, key=lambda sampler: last[sampler].fillna(float("inf"))[column])
    row = last[best]
    opening = f"At m = {words.size(row.m)}, **{best.label}** "
    if pd.isna(row[column]):
        return opening + "has no measurable variance left, so the gain has no finite value."
    return opening + (
        f"divides Monte Carlo's {'variance' if best.unbiased else 'mean squared error'} "
        f"by **{words.number(row[column], 2)}** "
        f"for the same {'computing time on this machine' if timed else 'number of points'}."
    )


def summary(result: Convergence, fit: tuple[int, int]) -> pd.DataFrame:
    rows = {}
    for sampler, table in result.tables.items():
        slope, last = result.slope(sampler, *fit), table.iloc[-1]
        printed = PRINTED_SLOPES.get((result.f, sampler))
        rows[sampler.label] = {
            "Slope": slope and words.with_margin(slope.value, slope.margin),
            "Printed by Tuffin": printed and words.number(printed),
            f"σₘ at m = {words.size(last.m)}": _sigma(last),
        }
        if not sampler.unbiased:
            rows[sampler.label] |= {
                "Bias": words.with_margin(last.bias, Z95 * last.bias_error),
                "RMSE": words.with_margin(last.rmse, Z95 * last.rmse_error),
            }
        if pd.notna(last.reduction):
            rows[sampler.label] |= {
                "Variance reduction": words.with_margin(last.reduction, Z95 * last.reduction_error),
                "Efficiency": words.number(last.efficiency, 2),
            }
    return pd.DataFrame(list(rows.values()), list(rows)).dropna(axis=1, how="all").fillna("—")


def _sigma(row: pd.Series) -> str:
    if row.resolved:
        return words.with_margin(row.sigma, Z95 * row.sigma_error)
    return "rounding level" if row.sigma else "0"


def _compared(result: Convergence) -> list[Sampler]:
    """All but Monte Carlo, unless it is alone."""
    return list(result.tables)[:-1] or list(result.tables)

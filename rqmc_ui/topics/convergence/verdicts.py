import math
from typing import NamedTuple

import pandas as pd

from rqmc_core import Sampler
from rqmc_core.experiments.convergence import PRINTED_SLOPES, Convergence
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_core.stats.estimate import Z95
from rqmc_core.stats.slopes import Slope
from rqmc_ui.kit import words

_UNRELIABLE = "unreliable"
_MONTE_CARLO_SLOPE = -0.5
_NEGLIGIBLE = 0.05  # Gains a factor of 1.4 in σ over a thousandfold m.


def slopes(result: Convergence, fit: tuple[int, int]) -> str:
    def steepness(sampler: Sampler) -> float:
        slope = _true_slope(result, sampler, fit) or result.slope(sampler, *fit)
        return slope.value if slope else 0

    ranked = sorted(result.compared, key=steepness)
    extremes = dict.fromkeys([ranked[0], ranked[-1]])
    return words.listed([_slope(result, sampler, fit) for sampler in extremes]) + "."


def _true_slope(result: Convergence, sampler: Sampler, fit: tuple[int, int]) -> Slope | None:
    """Where the sample's own is in doubt."""
    if result.tables[sampler].reliable.all():
        return None
    return result.true_slope(sampler, *fit)


def true_slope_text(result: Convergence, sampler: Sampler, fit: tuple[int, int]) -> str | None:
    slope = _true_slope(result, sampler, fit)
    if slope is None:
        return None
    if result.tables[sampler].true_sigma_error.max() == 0:
        return words.fixed(slope.value, 2)
    return words.with_margin(slope.value, slope.margin)


def _slope(result: Convergence, sampler: Sampler, fit: tuple[int, int]) -> str:
    slope, table = result.slope(sampler, *fit), result.tables[sampler]
    if truth := true_slope_text(result, sampler, fit):
        text = f"**{sampler.label}** has the true slope {truth}"
        if apparent := result.apparent_slope(sampler, *fit):
            text += f", where its replicates suggest {words.fixed(apparent.value, 1)}"
        return text
    if slope is None:
        if table.m.between(*fit).sum() < 2:
            return f"**{sampler.label}** needs at least two sizes for a slope"
        if not table.reliable.all():
            return f"**{sampler.label}** has too few reliable figures for a slope"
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
    last = {sampler: _last_row(result, sampler) for sampler in result.compared}
    opening = f"At m = {words.size(result.tables[MONTE_CARLO].m.iloc[-1])}, "
    gains = {sampler: row.gains[timed] for sampler, row in last.items() if row.gains}
    if not gains:
        return opening + "**no gain can be trusted**."
    best = max(gains, key=lambda sampler: math.inf if pd.isna(gains[sampler]) else gains[sampler])
    opening += f"**{best.label}** "
    if pd.isna(gains[best]):
        return opening + "has no measurable variance left, so the gain has no finite value."
    variance = "variance" if best.unbiased else "mean squared error"
    return opening + (
        f"{'' if last[best].row.reliable else 'truly '}divides Monte Carlo's {variance} "
        f"by **{words.number(gains[best], 2)}** "
        f"for the same {'computing time on this machine' if timed else 'number of points'}."
    )


class _Last(NamedTuple):
    row: pd.Series
    gains: tuple[float, float] | None
    """The reduction and the efficiency, by the true σ_m if need be. None if both are in doubt."""


def _last_row(result: Convergence, sampler: Sampler) -> _Last:
    row, plain = result.tables[sampler].iloc[-1], result.tables[MONTE_CARLO].iloc[-1]
    if plain.reliable and row.reliable:
        return _Last(row, (row.reduction, row.efficiency))
    if plain.reliable and pd.notna(row.true_reduction):
        return _Last(row, (row.true_reduction, row.true_reduction * plain.seconds / row.seconds))
    return _Last(row, None)


def summary(result: Convergence, fit: tuple[int, int]) -> pd.DataFrame:
    rows = {}
    for sampler in result.tables:
        slope, (last, gains) = result.slope(sampler, *fit), _last_row(result, sampler)
        printed, sigma = PRINTED_SLOPES.get((result.f, sampler)), f"σₘ at m = {words.size(last.m)}"
        cells = rows[sampler.label] = {
            "Slope": slope and words.with_margin(slope.value, slope.margin),
            "Printed by Tuffin": printed and words.number(printed),
            sigma: _sigma(last),
        }
        if not sampler.unbiased:
            cells["Bias"] = _figure(last.bias, last.bias_error, last.reliable)
            cells["RMSE"] = _figure(last.rmse, last.rmse_error, last.reliable)
        if pd.notna(last.reduction):
            sound = bool(gains) and last.reliable
            cells["Variance reduction"] = _figure(last.reduction, last.reduction_error, sound)
            cells["Efficiency"] = words.number(last.efficiency, 2) if sound else _UNRELIABLE
        if gains and not last.reliable:
            rows[f"{sampler.label}: true"] = {
                "Slope": true_slope_text(result, sampler, fit),
                sigma: _figure(last.true_sigma, last.true_sigma_error, True),
                "Variance reduction": words.number(gains[0], 2),
                "Efficiency": words.number(gains[1], 2),
            }
    return pd.DataFrame(list(rows.values()), list(rows)).dropna(axis=1, how="all").fillna("—")


def caption(result: Convergence, r: int) -> str:
    text = (
        f"{words.name(result.f)}, s = {result.f.s}; r = {r:,} replicates at each m. "
        "Error bars and margins are 95 %."
    )
    if not all(table.resolved.all() for table in result.tables.values()):
        text += " Sizes at which σₘ has sunk to rounding level count in no slope."
    if result.doubts:
        text += " Hollow markers are unreliable, and count in no slope or ranking."
    return text


def _figure(value: float, error: float, reliable: bool) -> str:
    if not reliable:
        return f"{words.number(value, 1)}, {_UNRELIABLE}"
    return words.with_margin(value, Z95 * error) if error else words.number(value)


def _sigma(row: pd.Series) -> str:
    if row.resolved or not row.reliable:
        return _figure(row.sigma, row.sigma_error, row.reliable)
    return "rounding level" if row.sigma else "0"

"""The figures by which the cases of the Discrepancy page are compared."""

import math
from collections.abc import Mapping

import pandas as pd

from rqmc_core import Sampler
from rqmc_core.discrepancy.star import StarDiscrepancy
from rqmc_core.experiments.discrepancy import KoksmaHlawka, ShiftEffect
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import Noisy, pattern_of
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.measures import Measure, by_size

_STAR = "D\\*"
_LOWER_BOUND = "only a lower bound"
_ONE_DRAW = "in one draw of the points, so perhaps by luck"


def of_curves(measured: Mapping[Sampler, pd.DataFrame], curve: pd.DataFrame) -> list[Measure]:
    """Measure each sampler's D* at every N, and Niederreiter's bound at the largest N."""
    stars = [
        _of_one_draw(_STAR, one, {row.m: _exact(row.value, row.exact) for row in x.itertuples()})
        for one, x in measured.items()
    ]
    last = curve.iloc[-1]
    bound = _exact(last.bound, True) if 0 < last.bound < math.inf else "too large to compute"
    return [*stars, Measure("bound", {f"N = {words.number(last.n)}": bound}, "ratio")]


def of_boxes(worst: Mapping[Sampler, StarDiscrepancy]) -> list[Measure]:
    """Measure each sampler's D* in the square."""
    return [
        Measure(_STAR, {"": _exact(x.value, x.exact)}, "ratio", one.label, caveat=_caveat(one))
        for one, x in worst.items()
    ]


def of_shifts(effects: Mapping[Sampler, ShiftEffect]) -> list[Measure]:
    """Measure each sampler's D*, averaged over the shifts."""

    def mean(effect: ShiftEffect) -> Noisy | str:
        estimate = Estimate.from_influence(effect.after.mean(), effect.after)
        return Noisy(*estimate, pattern_of(effect.after)) if effect.exact else _LOWER_BOUND

    name = f"mean {_STAR} after a shift"
    return [
        Measure(name, {"": mean(effect)}, "ratio", one.label, caveat=_caveat(one))
        for one, effect in effects.items()
    ]


def of_errors(result: KoksmaHlawka) -> list[Measure]:
    """Measure each sampler's error, and its Koksma–Hlawka bound, at every N."""
    floor = max(result.rounding_level, 3 * result.centre.margin)
    errors, bounds = [], []
    for sampler, table in result.tables.items():
        found: dict[int, Noisy | str] = {
            row.m: Noisy(row.error, result.centre.error)
            if row.error > floor
            else "too small to measure"
            for row in table.itertuples()
        }
        errors.append(_of_one_draw("error", sampler, found))
        found = {
            row.m: _exact(row.bound, row.exact) if 0 < row.bound < math.inf else "of no use"
            for row in table.itertuples()
        }
        bounds.append(_of_one_draw("bound", sampler, found))
    return errors + bounds


def _of_one_draw(name: str, sampler: Sampler, figures: Mapping[int, Noisy | str]) -> Measure:
    return Measure(name, by_size(figures, "N"), "ratio", sampler.label, caveat=_caveat(sampler))


def _exact(value: float, is_exact: bool) -> Noisy | str:
    return Noisy(float(value), 0.0) if is_exact else _LOWER_BOUND


def _caveat(sampler: Sampler) -> str:
    """The page draws random points only once, which shows nothing of their noise."""
    return _ONE_DRAW if sampler.varies else ""

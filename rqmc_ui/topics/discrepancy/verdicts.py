import math

import pandas as pd

from rqmc_core import Sampler
from rqmc_core.discrepancy.star import StarDiscrepancy
from rqmc_core.experiments.discrepancy import SHIFTS, Bound, KoksmaHlawka, ShiftEffect
from rqmc_ui.kit import words
from rqmc_ui.kit.answer import KeyNumber

_HOLLOW = "Hollow markers are lower bounds, found by search where the exact D* is out of reach."


def bound(bound: Bound) -> str:
    def reaches(limit: int) -> str:
        return f"{limit:,}" if limit < 10**6 else words.number(limit)

    return (
        f"In dimension {bound.s}, the bound beats the trivial D\\* ≤ 1 for good only "
        f"from **N = {reaches(bound.useful_from)}** on. "
        f"With a million points it promises D\\* ≤ {words.number(bound.at(10**6))}."
    )


def key_numbers(bound: Bound, measured: dict[Sampler, pd.DataFrame]) -> list[KeyNumber]:
    n = int(next(iter(measured.values())).m.iloc[-1])
    help = "The largest gap between a box's share of the points and its volume."
    numbers = [KeyNumber("Bound", words.number(bound.at(n)), f"at N = {words.size(n)}", help)]
    for sampler, table in measured.items():
        last = table.iloc[-1]
        value = words.number(last.value) if last.exact else f"≥ {words.number(last.value)}"
        remark = "exact D*" if last.exact else "lower bound on D*"
        numbers.append(KeyNumber(sampler.label, value, remark, help))
    return numbers


def caption(bound: Bound, measured: dict[Sampler, pd.DataFrame]) -> str:
    parts = [] if all(table.exact.all() for table in measured.values()) else [_HOLLOW]
    parts.append(
        f"The bound is for any ({bound.t}, {bound.s})-sequence in base {bound.base}; "
        "other points need not obey it."
    )
    if bound.impossible:
        parts.append("No such sequence exists, since t = 0 needs a base of at least s.")
    return " ".join(parts).replace("*", "\\*")


def printed(bound: Bound) -> tuple[pd.DataFrame, str] | None:
    """Tuffin's table beside our values, and whether they agree."""
    table = bound.printed()
    if table.empty:
        return None
    rows = {
        "Computed here": [words.number(value, 4) for value in table.computed],
        "Printed by Tuffin (2004)": list(map(words.number, table.printed)),
    }
    remark = "The printed values agree with the formula."
    if not table.agrees.all():
        remark = (
            f"The formula reproduces {table.agrees.sum()} of the {len(table)} printed values. "
            f"The lesson stands: the bound is {words.number(table.computed.iloc[-2])} "
            f"at N = {words.number(table.n.iloc[-2])}."
        )
    return pd.DataFrame(rows, index=[f"N = {words.number(n)}" for n in table.n]).T, remark


def worst_boxes(found: dict[Sampler, StarDiscrepancy], n: int) -> str:
    best, worst = (pick(found, key=lambda s: found[s].value) for pick in (min, max))
    text = f"Of {words.counted(n, 'point')} in the plane, the worst box is off by "
    text += f"**{words.number(n * found[best].value)} points** for {best.label}"
    if worst != best:
        text += f" and by **{words.number(n * found[worst].value)}** for {worst.label}"
    return text + "."


def box_caption(found: StarDiscrepancy, n: int) -> str:
    edge = "With" if found.closed else "Without"
    return (
        f"{edge} its edge, the box holds {words.counted(found.count, 'point')}; "
        f"its area calls for {n * found.volume:,.1f}."
    )


def shift_effect(effects: dict[Sampler, ShiftEffect]) -> str:
    ratios = [after / effect.before for effect in effects.values() for after in effect.after]
    first = next(iter(effects.values()))
    return (
        f"A random shift multiplied D\\* by **{words.number(min(ratios), 2)} to "
        f"{words.number(max(ratios), 2)}**; the bound allows a factor of "
        f"**{words.number(first.bound / first.before, 4)}**."
    )


def shift_caption(effects: dict[Sampler, ShiftEffect], n: int, s: int) -> str:
    text = f"Each dot is one of {SHIFTS} shifts of the same {words.counted(n, 'point')}, s = {s}."
    exact = all(effect.exact for effect in effects.values())
    return text if exact else text + " All values are lower bounds, found by search."


def koksma_hlawka(result: KoksmaHlawka) -> str:
    if result.f.variation is None:
        return "This integrand's Hardy–Krause variation is **unknown, and so is the bound**."
    if math.isinf(result.f.variation):
        return (
            "This integrand's Hardy–Krause variation is **infinite, and so is the bound**, "
            "whatever the real error does."
        )
    sampler, table = next(iter(result.tables.items()))
    last = table.iloc[-1]
    bound = ("" if last.exact else "at least ") + words.number(last.bound, 2)
    text = f"For {sampler.label}, at N = {words.size(last.m)}, the bound is {bound} "
    if last.error <= result.rounding_level:
        return text + "and the real error is **zero, up to rounding**."
    return text + (
        f"and the real error {words.number(last.error, 2)}: "
        f"the bound is **{words.number(last.bound / last.error, 2)} times the error**."
    )


def error_caption(result: KoksmaHlawka) -> str:
    parts = [f"{words.name(result.f)}, s = {result.f.s}. Errors too small to measure are left out."]
    if result.f.mean is None:
        estimate = words.with_margin(result.centre.value, result.centre.margin)
        parts.append(f"μ has no closed form: a much larger RQMC run, {estimate}, stands in.")
    elif not all(table.exact.all() for table in result.tables.values()):
        parts.append(_HOLLOW.replace("*", "\\*"))
    return " ".join(parts)

import pandas as pd

from rqmc_core.experiments.allocation.advisor import Advice, Choice
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.intervals import METHODS
from rqmc_ui.kit import words
from rqmc_ui.kit.shapes import marked


def verdict(advice: Advice, budget: int) -> str:
    opening, floor = f"For n = {words.size(budget)}, ", words.level(advice.floor)
    if best := advice.best:
        coverage = words.with_margin(100 * best.coverage.value, 100 * best.coverage.margin)
        return opening + (
            f"take **{_named(best)}**. On fresh replicates it covers {coverage} % and is "
            f"{words.number(best.width, 2)} wide."
        )
    if not advice.table.resolved.any():
        return opening + (
            "**nothing qualifies**: the replicates agree to the last digits. Either the points "
            "integrate f exactly, or they miss a rare event."
        )
    return opening + (
        f"**nothing qualifies**: no choice is shown to cover {floor} or more. "
        "Raise the budget or the tolerance, or try other points."
    )


def caption(advice: Advice) -> str:
    text = (
        f"{len(advice.table)} choices were screened in pooled mode. The advice is the narrowest "
        f"that then covered at least {words.level(advice.floor)} on fresh replicates, with 95 % "
        "confidence. The labels point to Student's interval."
    )
    failed = [f"{_named(one)} ({words.percent(one.coverage.value)})" for one in advice.rejected]
    return f"{text} Not confirmed: {words.listed(failed)}." if failed else text


def table(advice: Advice) -> pd.DataFrame:
    def cells(m: int, r: int, method: str, share: Estimate, width: float, reliable: bool) -> dict:
        best = advice.best
        return {
            "m": words.size(m),
            "r": f"{r:,}",
            "Interval": METHODS[method].label,
            "Coverage, %": marked(Estimate(100 * share.value, 100 * share.error), not reliable),
            "Mean width": words.number(width),
        } | ({"Against the advice": f"{words.number(width / best.width, 2)}×"} if best else {})

    rows = {
        name: cells(
            row.m, row.r, row.method, Estimate(row.coverage, row.error), row.width, row.reliable
        )
        for name, row in advice.at_landmarks.iterrows()
    }
    if best := advice.best:
        rows = {
            "Advice": cells(best.m, best.r, best.method, best.coverage, best.width, True)
        } | rows
    return pd.DataFrame.from_dict(rows, orient="index")


def _named(choice: Choice) -> str:
    method = METHODS[choice.method].label
    return f"m = {words.size(choice.m)}, r = {choice.r:,} and the {method} interval"

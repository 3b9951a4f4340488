import math

import pandas as pd

from rqmc_core.experiments.allocation.limits import LARGEST_M, Rules
from rqmc_core.experiments.allocation.paths import Paths
from rqmc_core.stats.estimate import Z95, Estimate
from rqmc_core.stats.intervals import METHODS
from rqmc_core.theory.allocation import COROLLARIES
from rqmc_ui.kit import words
from rqmc_ui.kit.shapes import marked

_NO_SPREAD = "The replicates agree to the last digits, so there is **no rate to estimate**."
_APPLIES = {True: "yes", False: "no", None: "unknown"}
_FORMULAS = {
    1: ("1", "α*"),
    2: ("(1−λ) / (2α*−1−λ)", "≈ 1"),
    3: ("1 / (2α*+1)", "2α* c"),
    4: ("1 / (2α*(1+2/b)+1)", "2α*(1+1/b) c"),
    5: ("1 / (4α*−3)", "(3α*−2) c"),
    6: ("1 / (4α*+1)", "3α* c"),
}


def limits(rules: Rules | None) -> str:
    if rules is None:
        return _NO_SPREAD
    alpha = rf"α\* = {words.with_margin(rules.alpha.value, rules.alpha.margin)}"
    if not rules.settled and (rules.beats_monte_carlo or not rules.ceiling):
        return _unsettled(rules)
    if not rules.beats_monte_carlo:
        return (
            f"{alpha} is **not clearly above 1/2**, as all six corollaries assume. At these sizes "
            "the points converge no faster than Monte Carlo, so a large m buys no better rate."
        )
    text = f"With {alpha}, {_ensured(rules)}."
    if rules.contradicts_variation:
        text += r" **But finite variation implies α\* ≥ 1**, so this rate cannot be the final one."
    return text


def _unsettled(rules: Rules) -> str:
    text = ""
    if rules.contradicts_variation:
        text = r"Finite variation implies α\* ≥ 1, so these m are too small to show it. "
    if rules.ceiling:
        return text + (
            rf"With these points α\* is at most {rules.ceiling:g}. To be safe, take that: "
            f"{_ensured(rules)}."
        )
    return text + (
        r"Every limit on c falls as α\* grows, so this estimate **ensures nothing**. "
        r"Type α\* in the sidebar to see what it would allow."
    )


def _ensured(rules: Rules) -> str:
    table = rules.table.dropna(subset="c")
    table = table[table.applies.astype(bool)]
    if table.empty:
        return "**no corollary is known to apply** to this integrand and sampler"
    valid = table[[COROLLARIES[k].valid_interval for k in table.index]]
    parts = [f"a normal limit for {_best(table)}"]
    parts += [f"a valid interval for {_best(valid)}"] if len(valid) else []
    return f"theory ensures {', and '.join(parts)}"


def _best(table: pd.DataFrame) -> str:
    """At the safe end of the margin."""
    k = table.c_low.idxmax()
    return f"**c < {words.fixed(table.c_low[k], 2)}** (Corollary {k})"


def limits_caption(rules: Rules) -> str:
    source = (
        rf"α\* is fitted to σₘ for m up to {LARGEST_M:,}, and the ranges carry its 95 % margin. "
    )
    return (
        f"{source if rules.alpha.error else ''}Filled markers are the corollaries that apply to "
        f"{words.name(rules.f)} with {rules.sampler.label}. Dashed curves ensure a valid interval. "
        "These conditions are sufficient, not necessary: the Advisor measures what works."
    )


def limits_table(rules: Rules) -> pd.DataFrame:
    def value(row: pd.Series, name: str) -> str:
        if math.isnan(row[name]):
            return "—"
        low, middle, high = (words.fixed(row[name + end], 2) for end in ("_low", "", "_high"))
        return middle if low == high else f"{middle} ({low}–{high})"

    rows = {
        f"Cor.\N{NO-BREAK SPACE}{k}": {
            "Ensures": "valid interval" if COROLLARIES[k].valid_interval else "normal limit",
            "Assumes": COROLLARIES[k].assumption,
            "Applies": _APPLIES[row.applies],
            "Limit on c": _FORMULAS[k][0],
            "c below": value(row, "c"),
            "v at that c": _FORMULAS[k][1],
            "Rate v": value(row, "v"),
        }
        for k, row in rules.table.iterrows()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def paths(result: Paths) -> str:
    last = _last_rows(result)
    if last.empty:
        return _NO_SPREAD
    last = last[last.reliable.astype(bool)]
    if last.empty:
        return "At the largest budget, **no path has figures that can be trusted**."
    best, safest = last.rmse.idxmin(), last.r.idxmax()
    parts = [
        f"**{name}** has an RMSE of {words.number(last.rmse[name], 2)} and covers "
        f"{words.percent(last.coverage[name])}"
        for name in dict.fromkeys([best, safest])
    ]
    return f"At the largest budget, {words.listed(parts)}."


def conditions(result: Paths) -> str:
    if _last_rows(result).empty:
        return _NO_SPREAD
    falling: list[str] = []
    others: list[str] = []
    for path, table in result.tables.items():
        if len(table) > 1:
            first, last = table.iloc[0], table.iloc[-1]
            noise = Z95 * math.hypot(first.lyapounov_error, last.lyapounov_error)
            falls = last.lyapounov < min(first.lyapounov / 2, first.lyapounov - noise)
            (falling if falls else others).append(words.path(path.c, path.r))
    parts = [f"**falls** for {', '.join(falling)}"] if falling else []
    parts += [f"**does not clearly fall** for {', '.join(others)}"] if others else []
    if not parts:
        return "A trend needs at least two budgets. Raise the budget."
    return f"A normal limit needs these ratios to vanish. Lyapounov's {', and '.join(parts)}."


def paths_table(result: Paths) -> pd.DataFrame:
    rows = {}
    for path, table in result.tables.items():
        measured, predicted = result.measured_rate(path), result.predicted_rate(path)
        for last in table.tail(1).itertuples():
            coverage = Estimate(100 * last.coverage, 100 * last.coverage_error)
            rows[words.path(path.c, path.r)] = {
                "Last (m, r)": f"{words.size(last.m)}, {last.r:,}",
                "Measured rate": measured and words.with_margin(-measured.value, measured.margin),
                "Predicted v(α*, c)": predicted
                and words.with_margin(predicted.value, predicted.margin),
                "Coverage, %": marked(coverage, not last.reliable),
                "Lindeberg": marked(Estimate(last.lindeberg, last.lindeberg_error), last.rough),
                "Lyapounov": marked(Estimate(last.lyapounov, last.lyapounov_error), last.rough),
            }
    return pd.DataFrame.from_dict(rows, orient="index").fillna("—")


def paths_caption(result: Paths) -> str:
    alpha = result.alpha
    rate = rf" Over these m, α\* = {words.with_margin(alpha.value, alpha.margin)}." if alpha else ""
    return (
        f"{words.name(result.f)}, s = {result.f.s}; {result.sampler.label}.{rate} "
        "m is rounded to a size that suits the points. "
        f"Coverage is that of the {METHODS[result.method].label} interval, "
        "in **pooled mode**. Hollow markers rest on few replicates. "
        "Errors too rare to be in a pool would raise both ratios."
    )


def _last_rows(result: Paths) -> pd.DataFrame:
    rows = {words.path(p.c, p.r): t.iloc[-1] for p, t in result.tables.items() if len(t)}
    return pd.DataFrame.from_dict(rows, orient="index")

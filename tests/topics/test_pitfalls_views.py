import re
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats
from scipy.stats import qmc

from rqmc_core.experiments.coverage.trials import binomial_error
from rqmc_core.experiments.pitfalls import error_bars, points
from tests.by_hand import NestedSobol
from tests.topics.seeing import assert_all_examples_are_among, assert_shows, see

# What each example is there to show.
EXAMPLES = {
    "pitfalls?preset=skip": r"2\d\.\d ± \S+ times as large",
    "pitfalls?preset=burn-in": r"\d\d\S* ± \S+ times as large",
    "pitfalls?preset=thin": "0.65 against",
    "pitfalls?preset=round": "With 1,000 points.* times as large.* with 1,024",
    "pitfalls?preset=sd": r"[89]\d0 ± \S+ times too large",
    "pitfalls?preset=blocks": r"[78]\.\d ± \S+ times too large",
    "pitfalls?preset=seeds": "misses μ in 100 % of runs.*zero width",
    "pitfalls?preset=agree": r"misses μ in 2\d ±",
    "pitfalls?preset=linear": "00 times too small",
    "pitfalls?preset=peak": "declines to give one.* it answers",
    "pitfalls?preset=tail": r"misses μ in 3\d ±.*right way misses in \d\.",
    "pitfalls?preset=halton": r"\d\d ± \S+ times as large",
    "pitfalls?preset=origin": "0.11 against",
}
ODD_CASES = {
    "pitfalls?skipped=1024&m=1024": "no clear cost",
    "pitfalls?view=tail&m=16-64": "forgives the mistake",
    "pitfalls?view=sd&integrand=formula&formula=2&s=1&mean=2&m=4": "exact.*no cost",
    "pitfalls?view=round&integrand=step&a=0.5&m=128": "too small to measure",
    "pitfalls?view=seeds&integrand=formula&formula=log(u1)&s=1&m=4": "infinite or undefined",
    "pitfalls?integrand=formula&formula=u1^-0.7&s=1&m=4": "infinite variance.*no fair comparison",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)


RUNS = 100
SMALL = {"halton": "s=16&m=32", "peak": "m=16", "round": "m=128"}


def shown(key):
    """For the wrong and the right way: the code on the page, the integrand, and the figures."""
    answer = see(f"pitfalls?preset={key}&runs=1000&{SMALL.get(key, 'm=32')}")
    codes = re.findall("```python\n(.*?)```", " ".join(answer.captions), re.DOTALL)
    for code, table in zip(codes, answer.results[0].tables.values(), strict=True):
        yield code, answer.integrand, table.iloc[-1]


def ran(code, f, m, engines=qmc):
    """The errors and the margins of many runs."""
    names = {"np": np, "stats": stats, "qmc": engines, "f": f, "s": f.s, "m": int(m)}
    names["rng"], found = np.random.default_rng(0), []
    for _ in range(RUNS):
        exec(code, names)
        found.append((names["estimate"] - f.mean, names.get("margin", np.nan)))
    return np.transpose(found)


@pytest.mark.filterwarnings("ignore:The balance properties")
@pytest.mark.parametrize("key", points.MISTAKES)
def test_the_scipy_code_has_the_error_that_the_page_measures(key):
    for code, f, row in shown(key):
        squares = ran(code, f, row.m)[0] ** 2
        noise = np.hypot(stats.sem(squares), 2 * row.rmse * row.rmse_error)
        assert squares.mean() == pytest.approx(row.rmse**2, abs=4 * noise + 1e-12)


@pytest.mark.parametrize("key", error_bars.MISTAKES)
def test_the_scipy_code_has_the_error_bars_that_the_page_measures(key):
    for code, f, row in shown(key):
        errors, margins = ran(code, f, row.m)
        assert np.isfinite(errors).all()
        assert (margins >= 0).all()
        # The two scrambles share their variance, but not their law.
        if key != "linear" and "scramble=False" not in code:
            errors, margins = ran(code, f, row.m, SimpleNamespace(Sobol=NestedSobol))
        noise = np.hypot(binomial_error(row.missed, RUNS), row.missed_error)
        assert (np.abs(errors) > margins).mean() == pytest.approx(row.missed, abs=4 * noise)
        assert np.isinf(margins).mean() == pytest.approx(row.declined, abs=0.02)
        if 0 < row.claimed < np.inf:
            multiple = stats.t.ppf(0.975, 7) if "t.ppf" in code else {"sd": 1.96, "agree": 1}[key]
            below = (margins < multiple * row.claimed).mean()
            assert below == pytest.approx(0.5, abs=4 * np.sqrt(0.25 / RUNS + 0.25 / 1000))

"""The verdict on what changed from one case to another."""

import math
import re

import numpy as np
import pytest

from benchmarks.calibration import comparisons
from benchmarks.calibration.claims import MOST_MISSED
from rqmc_core.stats.pairing import Noisy, pattern_of
from rqmc_ui import compare
from rqmc_ui.kit.comparing.verdict import verdict
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.blocks import Measures
from rqmc_ui.kit.framework.measures import IN_DOUBT, Measure

INDEPENDENT = [pattern_of(x) for x in np.random.default_rng(0).normal(size=(2, 128))]


def said(before, after, form="ratio", error=0.01, **options):
    """The verdict on made-up figures at m = 1, 2, …, which have this relative error."""

    def case(label, values, pattern):
        figures = {
            f"m = {k}": x if isinstance(x, str) else Noisy(x, error * abs(x), pattern)
            for k, x in enumerate(values, start=1)
        }
        return Answer([Measures(lambda: [Measure("σₘ", figures, form, **options)])], label=label)

    cases = map(case, ("Old", "New"), (before, after), INDEPENDENT)
    return verdict(list(cases))[0].replace("\xa0", " ")


@pytest.mark.parametrize(
    ("before", "after", "pattern"),
    [
        ([8, 4], [2, 1], r"New's σₘ at m = 2 is \*\*4.00 ± 0.1\d times smaller\*\* than Old's\.$"),
        ([1, 1], [1, 3], r"\*\*3.00 ± 0.0\d times larger\*\*"),
        ([1, 1], [1.01, 0.99], r"is the same within noise as Old's \(to [34].?\d? %\)"),
        ([1] * 30, [1] * 29 + [1.035], r"is perhaps 1.0[34] ± 0.03 times larger than"),
        ([1, 1], [2, 0.5], r"times smaller\*\* than Old's, but \*\*larger\*\* at m = 1"),
        ([1, 1], [2, 1.001], r"within noise.*; beyond noise, it is \*\*larger\*\* at m = 1"),
        ([1] * 4, [2, 2, 2, 1.001], r"\*\*larger\*\* at 3 of the 4 sizes"),
        ([1, 1], [2, IN_DOUBT], r"at m = 1 is \*\*2.00"),
        ([IN_DOUBT], [1], r"not comparable, since it is in doubt for \*Old\*"),
    ],
)
def test_the_verdict_reads_every_size(before, after, pattern):
    assert re.search(pattern, said(before, after))


def test_a_map_counts_its_cells_both_ways_and_widens_the_margin_of_the_largest_change():
    before, after = [0.9] * 10, [0.9] * 6 + [0.8, 0.8, 0.5, 0.99]
    text = said(before, after, "share", places="cells")
    assert (
        "**lower** than Old's in 3 of the 10 cells, and higher in 1; most of all at m = 9" in text
    )
    margin = float(re.search(r"40 ± (\d+) points", text)[1])
    assert margin == round(2.81 * 100 * math.hypot(0.009, 0.005))  # Bonferroni's z for ten.


def test_a_ratio_with_a_wide_margin_is_given_as_a_range():
    low, high = map(float, re.search(r"(\d+) to (\d+) times", said([1], [40], error=0.2)).groups())
    assert math.sqrt(low * high) == pytest.approx(40, rel=0.03)
    assert math.log(high / low) / 2 == pytest.approx(2 * 0.2 * math.sqrt(2), rel=0.1)


def test_figures_without_a_measured_noise_are_never_in_bold():
    text = said([1], [5], error=0, caveat="in one draw")
    assert text == "New's σₘ at m = 1 is 5 times larger than Old's, in one draw."


def ratio_in(answer):
    found = re.search(r"is ([\d.]+)(?: ± ([\d.]+))? times (smaller|larger)", answer.verdict)
    return float(found[1]), float(found[2] or 0), found[3]


def test_a_known_ratio_with_a_shared_seed_and_without():
    """A shifted lattice's error on u is uniform, with σₘ = 1/(m√12)."""
    page = "error_distribution?integrand=formula&s=1&sampler=lattice-shift&r=1000&m=8"
    assert ratio_in(compare(f"{page}&formula=u1", f"{page}&formula=3*u1")) == (3, 0, "larger")
    ratio, margin, _ = ratio_in(compare(f"{page}&formula=u1", f"{page}&formula=3*u1&seed=2"))
    # With kurtosis 1.8, each log σ̂ has variance 0.2/r.
    assert margin == pytest.approx(3 * 1.96 * math.sqrt(2 * 0.2 / 1000), rel=0.2)
    assert abs(ratio - 3) < 2 * margin


def test_a_shared_seed_shows_a_change_that_two_margins_would_hide():
    page = "error_distribution?integrand=asian_option&s=2&sampler=sobol-nested&m=16&r=1000"
    both = compare(f"{page}&volatility=0.5", f"{page}&volatility=0.505")
    before, after = (one.shape.sigma for one in both.results)
    assert after.value - before.value < before.margin
    assert ratio_in(both)[2] == "larger"
    assert "perhaps" not in both.verdict.partition(". Its")[0]


def test_with_a_biased_sampler_the_verdict_leads_with_the_rmse():
    page = "convergence?integrand=rosca&m=16-32&r=30&d=3&sampler="
    both = compare(page + "halton-linear-mixed", page + "halton-none-mixed")
    assert re.match(r"For .*?, the RMSE at", verdict(both.cases)[0])


def test_another_seed_alone_is_seldom_called_a_change():
    page, runs = "convergence?integrand=sum_ueu&s=2&sampler=sobol-nested&m=4-32&r=100", 60
    cases = [compare(f"{page}&seed={k}", f"{page}&seed={k + runs}").cases for k in range(runs)]
    false = sum("**" in "".join(verdict(pair)) for pair in cases)
    assert false / runs < 0.05 + 3 * math.sqrt(0.05 * 0.95 / runs)


@pytest.mark.parametrize(
    "view",
    [
        ("convergence?view=reduction&m=4-16", "r=300", "r=100000"),
        ("coverage?view=coverage&m=4-8&r=3+10&pool=4096", "trials=1000", "trials=50000&mode=fresh"),
    ],
    ids=["reduction", "coverage"],
)
def test_the_margins_hold_and_are_not_much_wider_than_they_must_be(view):
    found = comparisons.outcomes(view, comparisons.CHANGES[4], range(40))
    (row,) = comparisons.summary(found).itertuples()
    assert row.figures >= 100
    assert row.missed <= MOST_MISSED
    assert row.excess < 1.5

import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "coverage?preset=median": "falls short in no cell.. by more than simulation noise\\.",
    "coverage?preset=median-skewed": r"at worst it covers 4\d.* r = 200",
    "coverage?preset=median-methods": "9 methods.*narrowest that does not is ..Median",
    "coverage?preset=asian": "falls short in [23]. of 36",
    "coverage?preset=cholesky": "Student interval",
    "coverage?preset=uniform": "Normal interval ..falls short .* covers 6[4-7].* r = 2",
    "coverage?preset=product": "Berry–Esseen interval ..falls short in",
    "coverage?preset=nested": "falls short in no cell",
    "coverage?preset=linear": "covers too often",
    "coverage?preset=paths&m=16-64": "falls short",
    "coverage?preset=methods": "of the 8 methods.*narrowest that does not is ..(Student|Normal)",
    "coverage?preset=skewed": "every method falls short",
    "coverage?preset=ties": "3 of the 8 methods.*narrowest that does not is ..Student",
    "coverage?preset=growth": r"covers ..7\d.* 0.6, .* r = 4, and ..9[2-5]",
    "coverage?preset=study": r"Of 120 cases.* ..\d.. for Student, ..[6-9]\d.. for Percentile",
}
ODD_CASES = {
    "coverage?preset=uniform&method=bootstrap_t&r=2&trials=100&view=width": "infinitely wide",
    "coverage?integrand=step&a=0.5&sampler=lattice&view=growth": "zero width",
    "coverage?integrand=capped_sum&sampler=faure-nested&step=3": "of 24 cells|no cell",
    "coverage?integrand=step&a=0.5&sampler=lattice": "zero width",
    "coverage?integrand=step&a=0.5&sampler=lattice&view=width": "zero width",
    "coverage?preset=uniform&mode=fresh&m=16&r=2": "1 of 1 cell",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)

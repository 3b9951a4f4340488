import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows, see

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "discrepancy?preset=shift": "allows a factor of ..64",
    "discrepancy?preset=table-1": r"N = 3,350\*\*.* 0.0214",
    "discrepancy?preset=table-2&m=1-32": "N = 1.32×10³⁰",
    "discrepancy?preset=plane": r"N = 10\*\*",
    "discrepancy?preset=drag": r"0.0521\*\* for Halton",
    "discrepancy?preset=box": "for Halton.* for Monte Carlo",
    "discrepancy?preset=koksma-hlawka": "times the error",
}
ODD_CASES = {
    "discrepancy?view=error&integrand=formula&m=1-8": "unknown, and so is the bound",
    "discrepancy?view=error&integrand=below_diagonal": "infinite, and so is the bound",
    "discrepancy?dimension=360&base=1000&t=5000&m=1-4": "×10¹⁵⁰⁰⁰|×10¹[⁰¹²³⁴⁵⁶⁷⁸⁹]{4}",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)


def test_both_rows_of_tuffins_second_table_are_shown():
    answer = see("discrepancy?preset=table-2&m=1-32")
    assert answer.tables[0]["N = 10²¹"].tolist()[:2] == ["527.5", "5,220"]
    assert any("reproduces 0 of the 5" in caption for caption in answer.captions)

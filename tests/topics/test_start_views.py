import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "start?preset=smooth": "times as accurate",
    "start?preset=jump": "times as accurate",
    "start?preset=option": "times as accurate",
}
ODD_CASES = {
    "start?integrand=step&a=0.5": "no spread",
    "start?sampler=mc&integrand=square&m=1": "Both sides are Monte Carlo",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)

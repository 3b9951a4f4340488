import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "your_problem?preset=smooth": r"0.23232.*tolerance is met",
    "your_problem?preset=option": r"0.083[23].*tolerance is met",
    "your_problem?preset=jump": "budget is spent.. and the tolerance not met",
    "your_problem?preset=run": r"An example.*estimate is ..13.28",
}
ODD_CASES = {
    "your_problem?formula=1": "no interval",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)

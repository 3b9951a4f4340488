import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "mixed_sequences?preset=figure-1": r"err by ..1\.\d.*7.1.* equal cost .* ..4\.\d",
    "mixed_sequences?preset=figure-2": "ten times the work",
    "mixed_sequences?preset=third": r"best mixture has ..d = [4-9]\*",
    "mixed_sequences?preset=option&r=100": "best mixture",
    "mixed_sequences?preset=limit": r"removes ..1[3-7]\.",
    "mixed_sequences?preset=counter-example": "false.*0.80, but .* in (..0|at most ..1) of 200",
    "mixed_sequences?preset=power": "0.052.. for Halton",
    "mixed_sequences?preset=normal": "for Sobol'",
    "mixed_sequences?preset=start": r"K = 16 .* covers ..0.%.*no bias, and covers ..9[3-6]",
}
ODD_CASES = {
    "mixed_sequences?sampler=mc": "mixing changes nothing",
    "mixed_sequences?view=theorem&dimension=2&n=16&epsilon=0.9": "does not refute it",
    "mixed_sequences?view=dimension&against=beta(2,2)&s=3&r=10&m=100": "best mixture",
    "mixed_sequences?view=limit&integrand=bernoulli_sum&s=2&d=1&coefficients=1,0": "L = 0",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)

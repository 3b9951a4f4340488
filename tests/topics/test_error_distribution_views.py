import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "error_distribution?preset=scrub": "settles on its uniform limit law",
    "error_distribution?preset=scrub-skewed": "has not settled on the normal law",
    "error_distribution?preset=example-13": r"Not normal.*follows the ..spline",
    "error_distribution?preset=example-7": r"still 0.0.* uniform.*follows the ..uniform",
    "error_distribution?preset=stratified": r"uniform.*As good as normal.*normal limit",
    "error_distribution?preset=example-8": r"follows the ..square-root.*follows the ..uniform",
    "error_distribution?preset=example-8-odd": r"follows the ..square-root",
    "error_distribution?preset=example-9": r"8,192.*follows the ..square-root",
    "error_distribution?preset=example-10": r"follows the ..Bernoulli degree-3",
    "error_distribution?preset=example-11": r"only 2 values.*follows the ..discrete",
    "error_distribution?preset=staircase": r"only 4 values.*follows the ..discrete",
    "error_distribution?preset=example-12": r"Not normal.*to the right",
    "error_distribution?preset=example-14": r"follows the ..summed degree-2",
    "error_distribution?preset=example-16": r"2\* ..Not.*20\* ..(Nearly|As good)",
    "error_distribution?preset=example-16-halving": r"s = 20.{3,4}Not normal",
    "error_distribution?preset=example-17": r"s = 20.{3,4}Not normal.*uniform",
    "error_distribution?preset=example-17-most": r"2\* ..Not.*20\* ..(Nearly|As good)",
    "error_distribution?preset=example-20": r"A peak barely seen .s = 20.*Not normal.*heavy",
    "error_distribution?preset=asian&r=1000": r"Cholesky.*As good as normal.*PCA.*to the right",
    "error_distribution?preset=asian-pp&r=1000": r"s = 20.{3,4}Not normal.*to the right",
    "error_distribution?preset=asian-anova&r=300": r"carry ..6[67].*u₁ alone 98",
    "error_distribution?preset=figure-17": r"(Nearly|As good as) normal",
    "error_distribution?preset=figure-18&r=1000": r"x = 30.{3,4}Discrete.*x = 100.{3,4}Discrete",
    "error_distribution?preset=conditional&versus=none": "Not normal",
    "error_distribution?preset=figure-19&r=1000": r"Searched for m = 8,191",
    "error_distribution?preset=spike": "heavy tails",
}
ODD_CASES = {
    "error_distribution?view=anova&integrand=bernoulli_sum&coefficients=0": "does not vary",
    "error_distribution?integrand=step&a=0.5": "no spread",
    "error_distribution?integrand=square&m=1": "still 0.* from its uniform limit law",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)

import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "convergence?preset=capped": "nested.* faster than .*shift.* faster than",
    "convergence?preset=sqrt": "SQRT.* faster than .*Hammersley.* about as slowly as",
    "convergence?preset=slow": "about as slowly as Monte Carlo, with slope −0.5",
    "convergence?preset=smooth": "faster than Monte Carlo, with slope −1.[89]",
    "convergence?preset=baker": r"baker.*slope −(2.0|1.99).*slope −(1.0|0.99)",
    "convergence?preset=scrambling": r"nested.*slope −1.(5|49).*digital.*slope −(1.0|0.99)",
    "convergence?preset=asian&m=16-1024": "faster than",
    "convergence?preset=mixed": "Mixed Halton.* about as slowly as Monte Carlo",
}
ODD_CASES = {
    "convergence?integrand=step&a=0.5&sampler=lattice": "no slope to fit",
    "convergence?integrand=bernoulli&degree=12&sampler=lattice&view=efficiency": "no measurable",
    "convergence?m=64": "at least two sizes",
    "convergence?sampler=": "Monte Carlo.. has slope",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)

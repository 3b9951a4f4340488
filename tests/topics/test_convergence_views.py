import pytest

import rqmc_core as rq
from rqmc_ui.topics.convergence import medians
from tests.topics.seeing import assert_all_examples_are_among, assert_shows

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "convergence?preset=median": r"\d{3} times as accurate.*slope −2\.[78] against −1.5",
    "convergence?preset=median-nested": "gains nothing.*slope −1.5 against −1.5",
    "convergence?preset=median-biased": "slope −2.0 against −2.0. It is ..biased",
    "convergence?preset=interlaced": "order 3.*slope −3.3",
    "convergence?preset=interlaced-rounding": "order 4.*slope −3",
    "convergence?preset=interlaced-dimension": "^(?!.*slope −[2-9]).*faster than",
    "convergence?preset=interlaced-kink": "order [23].*slope −(2.0|1.9)",
    "convergence?preset=capped": "nested.* faster than .*shift.* faster than",
    "convergence?preset=sqrt": "SQRT.* faster than .*Hammersley.* about as slowly as",
    "convergence?preset=slow": "about as slowly as Monte Carlo, with slope −0.5",
    "convergence?preset=smooth": "faster than Monte Carlo, with slope −1.[89]",
    "convergence?preset=baker": r"baker.*slope −(2.0|1.99).*slope −(1.0|0.99)",
    "convergence?preset=scrambling": r"nested.*slope −1.(5|49).*digital.*slope −(1.0|0.99)",
    "convergence?preset=asian&m=16-1024": "faster than",
    "convergence?preset=bridge&m=16-1024": "faster than",
    "convergence?preset=genz": "faster than",
    "convergence?preset=keister": "faster than",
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


def test_an_rmse_from_theory_shows_only_digits_that_are_right():
    """The variance within each cell, summed in 50-digit arithmetic, gives 1.990646056×10⁻⁶."""
    linear = rq.Sampler(rq.Sobol(), "linear")
    result = rq.convergence(rq.integrands.sum_ueu(4), [linear], [4096], r=300, median_of=11)
    assert medians.table(result, (4096, 4096))["RMSE, mean"][linear.label] == "1.99×10⁻⁶"

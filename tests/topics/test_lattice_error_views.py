import pytest

from tests.topics.seeing import assert_all_examples_are_among, assert_shows, see

# What each example is there to show. Links that need seconds are made smaller.
EXAMPLES = {
    "lattice_error?preset=drag": "from −0.087 to 0.082",
    "lattice_error?preset=example-1": r"\(0.061, 0.108\).*\(0.061, 0.108\)",
    "lattice_error?preset=example-3": r"jumps by up to 2\*.* ..0 %",
    "lattice_error?preset=example-4": r"jumps.* ..(9[5-9]|100) %",
    "lattice_error?preset=example-5": r"jumps.* ..5. %",
    "lattice_error?preset=example-6": r"continuous",
    "lattice_error?preset=example-7": r"order ..m⁻¹.*misses",
    "lattice_error?preset=example-8": r"order ..m⁻².*is ..exact",
    "lattice_error?preset=example-9": r"order ..m⁻².*misses",
    "lattice_error?preset=example-12": r"no expansion",
    "lattice_error?preset=example-14": r"from 1.38 to 0.31.*s = 80\*",
    "lattice_error?preset=example-15": r"within noise",
    "lattice_error?preset=example-15-halving": r"is ..0.0[23]. from normal..; .*to 0.96",
    "lattice_error?preset=example-17": r"is ..0.0[56]. from normal..; .*stays.*s = .×10⁸",
    "lattice_error?preset=terms": r"E₂ is the largest part.*E₃ is 0.0",
    "lattice_error?preset=figure-11": r"up to 0.417",
    "lattice_error?preset=figure-11-top": r"carry ..(9\d.\d ± \d.\d|about 100) %.*E₁ is zero",
    "lattice_error?preset=example-18": r"The 8 terms .* ..8[5-8]",
    "lattice_error?preset=example-19": r"The 48 terms",
    "lattice_error?preset=example-21&r=10000": r"The 59,048 terms .*is 0.0",
    "lattice_error?preset=example-21-smooth&r=10000": r"The 242 terms",
    "lattice_error?preset=network": r"probability ..0.0655",
}
ODD_CASES = {
    "lattice_error?preset=example-15&integrand=formula&formula=u3&s=5&m=16&r=30": "normal|apply",
    "lattice_error?preset=example-7&integrand=step&a=0.5": "integrates f ..exactly",
    "lattice_error?preset=terms&integrand=bernoulli_sum&coefficients=0": "too small to measure",
    "lattice_error?preset=example-15&integrand=asian_option&s=3&m=64": "does not apply",
}


def test_every_example_is_listed():
    assert_all_examples_are_among(EXAMPLES)


@pytest.mark.parametrize(("link", "pattern"), (EXAMPLES | ODD_CASES).items())
def test_verdict(link, pattern, released):
    assert_shows(link, pattern, released)


def test_the_ratio_at_one_dimension_is_not_given_as_that_of_a_function_that_is_no_sum():
    link = "lattice_error?preset=own&view=dimensions&integrand=formula&formula=exp(sum(u)/s)&s=3"
    assert "Proposition 6 does not apply" in see(f"{link}&m=16&r=100").verdict

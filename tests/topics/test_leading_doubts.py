"""A page leads with its doubts, and never says what they deny."""

import re
from urllib.parse import quote

import pytest

from tests.topics.seeing import notices, said, see

PEAK = quote("exp(-1000*sum((u-0.5)^2))*(1000/pi)^3")
SINGULAR = "integrand=formula&formula=(1-u1)%5E-0.8*u2&s=2"

# A link, the cause that it must lead with, and what it must not go on to say.
DOUBTFUL = [
    (f"your_problem?formula={PEAK}&s=6&tolerance=0.01", "A peak barely seen", "is met|at 95"),
    (f"your_problem?formula={PEAK}&s=6&mean=1&tolerance=0.01", "A peak barely seen", "Check it"),
    ("your_problem?formula=1/u1&s=1&tolerance=2", "Signs of an infinite mean", "is met|±"),
    (
        "convergence?integrand=square&sampler=sobol-linear+sobol-nested&m=16-16384&r=200",
        "Hidden variance",
        "fastest",
    ),
    (f"start?{SINGULAR}", "Signs of infinite variance", "times"),
    (f"convergence?{SINGULAR}&m=16-256", "Signs of infinite variance", "±"),
    (f"error_distribution?{SINGULAR}", "Signs of infinite variance", "As good as normal"),
    (f"moments?{SINGULAR}&m=16-256", "Signs of infinite variance", "bounded"),
    (f"coverage?{SINGULAR}&m=16-64", "Signs of infinite variance", "nominal in all"),
    (f"allocation?{SINGULAR}", "Signs of infinite variance", "Theory ensures"),
    (f"mixed_sequences?{SINGULAR}&d=1", "Signs of infinite variance", "is met"),
]


@pytest.mark.parametrize(("link", "cause", "denied"), DOUBTFUL)
def test_a_verdict_leads_with_its_doubt_and_a_picture(link, cause, denied):
    answer = see(link)
    lead = rf'class="verdict">\s*<div class="doubt"><span><b>{cause}:</b>.*?</span><svg'
    assert re.search(lead, said(answer)), said(answer)[:400]
    verdict = re.search(r'class="verdict">.*</svg></div>(.*?)</div>', said(answer))[1]
    assert not re.search(denied, verdict + notices(answer)), verdict


@pytest.mark.parametrize(
    "page", ["start", "convergence", "error_distribution", "coverage", "your_problem"]
)
def test_a_default_view_has_no_doubt(page):
    assert 'class="doubt"' not in said(see(page))


def test_the_integral_is_given_to_the_digits_asked_for():
    answer = see("your_problem?formula=exp(u1)&s=1&sampler=lattice-baker&tolerance=1e-9")
    assert re.search(r"The integral is \*\*1\.71828182[89]\d*\s±", said(answer)), said(answer)


def test_a_spent_budget_quotes_no_confidence_level():
    verdict = see("your_problem?preset=jump").verdict
    assert "The budget is spent" in verdict
    assert "at 95" not in verdict


def test_the_spike_is_put_down_to_dependent_cells():
    answer = see("error_distribution?preset=spike")
    texts = " ".join(answer.captions)
    assert "stratified along each axis, but their cells are not independent" in texts

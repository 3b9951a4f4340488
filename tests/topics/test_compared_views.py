"""Every view can be shown with another case of itself."""

import re

import pytest

from rqmc_ui import compare
from rqmc_ui.kit.framework.blocks import Verdict
from rqmc_ui.topics import GROUPS, TOPICS
from tests.topics.seeing import assert_plotly_agrees, link_to, see

SMALL = {
    "discrepancy": "m=4-16&n=8&dimension=2",
    "convergence": "m=4-16&r=100",
    "error_distribution": "m=8&r=1000",
    "moments": "m=4-8&r=1000",
    "coverage": "m=4-16&r=5&trials=300&pool=1024&cell=8x5",
}


@pytest.mark.parametrize(
    ("address", "key"),
    [(address, key) for address in GROUPS["Experiments"] for key in TOPICS[address].views],
)
def test_every_view_of_the_main_pages_says_what_changed(address, key):
    page = f"{address}?view={key}&{SMALL[address]}"
    if key == "study":  # It takes seconds, so it is computed once.
        cases = [see("coverage?view=study")] * 2
    elif address == "discrepancy":
        cases = [see(f"{page}&sampler={one}") for one in ("halton-none", "sobol-none")]
    else:
        cases = [see(f"{page}&sampler=sobol-nested&integrand=sum_ueu&s={s}") for s in (1, 3)]
    both = compare(*cases)
    lead = next(one.text for one in both.each(Verdict) if one.text)
    assert re.search(r"\d times|\d (points )?(lower|higher)|the same", lead), lead
    assert_plotly_agrees(both)


@pytest.mark.parametrize(
    "link",
    [
        link_to(topic, key)
        for topic in TOPICS.values()
        for key in topic.views
        if topic.address not in GROUPS["Experiments"]
    ],
)
def test_every_other_view_keeps_each_cases_verdict_and_numbers(link):
    alone = see(link)
    both = compare(alone, alone)
    assert_plotly_agrees(both)
    assert len(alone.figures) <= len(both.figures) <= 2 * len(alone.figures)
    assert len(both.data) == 2 * len(alone.data)
    last = [one.text for one in alone.each(Verdict)][-1]
    assert sum(last in one.text for one in both.each(Verdict)) == 2

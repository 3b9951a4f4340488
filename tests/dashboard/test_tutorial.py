"""The tutorial, followed in a browser by its words. Its links must lead where its words do."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from rqmc_ui.topics import parse_link
from tests.dashboard.visitor import choose, fill, finish, follow, open_link, problem, verdict
from tools.browsing import ROOT

STEPS = re.split(r"^## \d\. ", (ROOT / "docs/tutorial.md").read_text("utf-8"), flags=re.M)[1:]
STATED = "Problem: max(x) with each coordinate from expon on [0, ∞), mean 1; s = 4."


class Reader:
    """Does only what the step says, with the names that it gives."""

    def __init__(self, tab, step):
        self.tab, self.text = tab, " ".join(step.split())

    def reads(self, *words):
        assert all(one in self.text for one in words), words

    def _then(self, action, *arguments):
        before = self.tab.url
        action(self.tab, *arguments)
        expect(self.tab).not_to_have_url(before)
        finish(self.tab)

    def opens(self):
        (page,) = re.findall(r"Open \*\*(?:\w+ → )?(.*?)\*\*", self.text)
        self._then(follow, page)
        expect(problem(self.tab)).to_have_text(STATED)

    def chooses(self, label, option):
        self.reads(f"**{label}** to **{option}**")
        self._then(choose, label, option)

    def types(self, label, text):
        self.reads(f"**{label}**", f"`{text}`")
        self._then(fill, label, text)

    def clicks(self, words):
        self.reads(f"**{words}**")
        self._then(lambda tab: tab.get_by_role("link", name=words).click())

    def presses(self, words):
        self.reads(f"**{words}**")
        self._then(lambda tab: tab.get_by_role("button", name=re.compile(f"{words}$")).click())

    def sees_the_picture(self, pattern):
        (pictured,) = re.findall(r"\]\((http://localhost\S*)\)", self.text)
        assert urlsplit(self.tab.url).path == urlsplit(pictured).path
        assert parse_link(self.tab.url).query == parse_link(pictured).query
        self.sees(pattern)

    def sees(self, pattern):
        expect(self.tab.locator(".verdict", has_text=re.compile(pattern))).to_be_visible()
        expect(self.tab.locator(".notice")).to_have_count(0)


def test_the_tutorial_by_its_words(server, tab):
    start, points, what_if, error, coverage, budget, answer = (Reader(tab, step) for step in STEPS)
    # On a busy machine a page rightly asks first.
    run_it = tab.get_by_role("button", name="Run it")
    tab.add_locator_handler(run_it, lambda button: button.click())
    open_link(tab, server)

    start.chooses("Integrand", "Your formula")
    start.types("Formula", "max(x)")
    start.chooses("Domain", "Independent distributions")
    start.types("Distributions", "expon")
    start.types("Dimension s", "4")
    expect(problem(tab)).to_have_text(STATED)
    start.reads("**Draw**", "**+ 100**", "about six times as wide")
    tab.get_by_role("button", name="Draw", exact=True).click()
    tab.get_by_role("button", name="+ 100").click()
    start.sees_the_picture(r"about (5\.[5-9]|6\.[0-4]) times as wide")

    points.opens()
    for sampler in ("Sobol', nested scramble", "Lattice, shift + baker"):
        points.reads(f"**{sampler}**")
        expect(verdict(tab)).to_contain_text(f"{sampler} converges faster")
    points.sees_the_picture(r"slope −0\.9.*slope −0\.9")

    what_if.presses("Pin")
    what_if.types("Dimension s", "2")
    what_if.sees_the_picture("times smaller than for s.=.4")
    what_if.types("Dimension s", "4")
    what_if.presses("Unpin all")

    error.opens()
    expect(tab.get_by_role("combobox", name="Points")).to_have_value("Sobol'")
    error.sees_the_picture("Not normal: the error leans to the right")

    coverage.opens()
    coverage.chooses("Interval", "Normal")
    coverage.sees_the_picture(r"falls short .* covers (6[89]|7[0-2])\.\d.%, .* r.=.2")
    coverage.chooses("Interval", "Student")
    coverage.sees("falls short in no cell")
    coverage.chooses("Example", "Asian option, PCA: skewed")
    coverage.sees(r"Student interval falls short in \d")
    coverage.clicks("Back to your problem")
    expect(problem(tab)).to_have_text(STATED)

    budget.opens()
    expect(tab.get_by_role("radio", name="Advisor")).to_be_checked()
    budget.sees_the_picture("take .* On fresh replicates it covers")
    cell = re.search(r"m.=.[\d,]+, r.=.\d+", verdict(tab).inner_text())[0].replace("\xa0", " ")
    budget.clicks("See its cell on the coverage map")
    expect(tab.get_by_role("combobox", name="Cell")).to_have_value(cell)

    answer.opens()
    answer.types("Tolerance", "1e-4")
    answer.sees_the_picture(r"is 2\.083[34]\d.±.0\.0001\d .* tolerance is met")
    answer.types("Formula", "exp(0.7*max(x))")
    answer.sees("Signs of infinite variance")
    tab.remove_locator_handler(run_it)

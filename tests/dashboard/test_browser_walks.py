"""The user's problem in a real browser: on random walks, and under quick hands."""

import random
import re
import sys
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from rqmc_core.catalogue import FORMULA, INTEGRANDS
from rqmc_core.integrands.typed import DOMAINS
from rqmc_ui.topics import TOPICS
from tests.dashboard.problems import MODELS, random_problem
from tests.dashboard.visitor import choose, fill, finish, follow, open_link, problem, verdict
from tools.browsing import serving

STEPS = 10
LABELS = {parameter.name: parameter.label for parameter in FORMULA.parameters}
# The other pages take seconds, and are walked without a browser.
PAGES = ["start", "lessons", "convergence", "coverage", "pitfalls", "estimators", "your_problem"]
BOX = "integrand=formula&formula=x1*x2&s=2&domain=box&low=0&high=2"
CONTROLS = """() => Object.fromEntries(
    [...document.querySelectorAll('[data-testid="stSidebar"] input[aria-label]')].map((box) => [
        box.ariaLabel, box.type == "checkbox" ? box.checked : box.ariaValueText ?? box.value,
    ]))"""


def query(tab):
    return {name: x for name, (x,) in parse_qs(urlsplit(tab.url).query, True).items()}


def controls(tab):
    """Their values, once the browser has fetched the code for each kind of control."""
    expect(tab.get_by_test_id("stSkeleton")).to_have_count(0)
    return tab.evaluate(CONTROLS)


def changing(tab, action):
    before = tab.url
    action()
    expect(tab).not_to_have_url(before)
    finish(tab)


def pose(tab, posed):
    for name, value in posed.controls.items():
        if query(tab).get(name) == str(value):
            continue
        if name == "integrand":
            label = INTEGRANDS[value].label if value in INTEGRANDS else value.partition(".")[2]
            changing(tab, lambda label=label: choose(tab, "Integrand", label))
        elif name == "domain":
            changing(tab, lambda value=value: choose(tab, "Domain", DOMAINS[value]))
        else:
            changing(tab, lambda name=name, value=value: fill(tab, LABELS[name], str(value)))


def walk(tab, server, pick, posed):
    def page():
        here = urlsplit(tab.url).path[1:] or "start"
        topic = TOPICS[pick.choice([address for address in PAGES if address != here])]
        changing(tab, lambda: follow(tab, topic.short or topic.title))

    def view():
        tabs = tab.locator(".st-key-tabs").get_by_role("radio", checked=False)
        others = [one for one in tabs.all() if one.inner_text() != "A published study"]
        if others:
            changing(tab, pick.choice(others).click)

    def control():
        if (baker := tab.get_by_text("Baker", exact=True)).is_visible():
            before = controls(tab)
            changing(tab, baker.click)
            assert controls(tab) == before | {"Baker": not before["Baker"]}

    def reload():
        before = tab.url, controls(tab)
        tab.reload()
        finish(tab)
        assert (tab.url, controls(tab)) == before

    def there_and_back():
        before = tab.url
        page()
        changing(tab, tab.go_back)
        assert tab.url == before

    open_link(tab, server)
    pose(tab, posed)
    answered = 0
    for step in pick.choices([page, page, view, view, control, reload, there_and_back], k=STEPS):
        step()
        assert {name: query(tab).get(name) for name in posed.controls} == {
            name: str(value) for name, value in posed.controls.items()
        }
        if verdict(tab).count() and "view=check" not in tab.url:
            answered += 1
            assert all(part in problem(tab).inner_text() for part in posed.said), tab.url
    assert answered


@pytest.mark.parametrize("seed", [0, 1])
def test_a_walk(server, tab, seed):
    pick = random.Random(seed)
    walk(tab, server, pick, random_problem(pick, with_models=False))


def test_a_walk_with_models(tab, tmp_path):
    (path := tmp_path / "walked.py").write_text(MODELS)
    command = [sys.executable, "-m", "rqmc_ui.cli.main", "--integrands", path, "--no-browser"]
    pick = random.Random(2)
    problems = iter(lambda: random_problem(pick, with_models=True), None)
    posed = next(one for one in problems if one.controls["integrand"] == "model.cost")
    with serving([*command, "--port"]) as server:
        walk(tab, server.url, pick, posed)


def test_what_is_typed_counts_even_if_a_link_or_a_tab_is_clicked_next(server, tab):
    open_link(tab, f"{server}/convergence?{BOX}&mean=4&m=16-64&r=30")
    formula = tab.get_by_role("textbox", name="Formula")
    formula.fill("x1")
    tab.get_by_role("radio", name="Gain over Monte Carlo").click(delay=60)
    expect(tab).to_have_url(re.compile("view=reduction"))
    finish(tab)
    expect(problem(tab)).to_have_text("Problem: x1 over the box [0, 2] × [0, 2]; s = 2.")
    formula.fill("x1^2*x2")
    follow(tab, "Your problem")
    expect(verdict(tab)).to_contain_text(re.compile(r"The integral is 5\.33"))


def test_a_mended_formula_finds_the_other_controls_as_they_were(server, tab):
    open_link(tab, f"{server}/convergence?{BOX}&m=16-64&r=30&seed=7")
    before = query(tab)
    changing(tab, lambda: fill(tab, "To", "two"))
    expect(tab.locator(".notice")).to_contain_text("A high end cannot be 'two'")
    expect(tab.locator(".verdict, .js-plotly-plot")).to_have_count(0)
    for end in ("3", "2"):
        changing(tab, lambda end=end: fill(tab, "To", end))
    assert query(tab).items() >= before.items()
    expect(tab.get_by_role("slider", name="Points m").first).to_have_attribute(
        "aria-valuetext", "16"
    )


def test_back_and_the_way_back_after_an_example_on_another_page(server, tab):
    link = f"{server}/error_distribution?{BOX}&m=16&r=100"
    open_link(tab, link)
    for returning in (tab.go_back, tab.get_by_role("link", name="Back to your problem").click):
        changing(tab, lambda: choose(tab, "Example", "Examples 1 and 2: shifts"))
        expect(tab).to_have_url(f"{server}/lattice_error?preset=example-1")
        if returning != tab.go_back:
            tab.reload()
            finish(tab)
        changing(tab, returning)
        expect(problem(tab)).to_contain_text("x1*x2 over the box")
        expect(tab.locator(".notice")).to_have_count(0)


def test_quick_presses_leave_a_slider_in_step_with_the_page(server, tab):
    open_link(tab, f"{server}/error_distribution?m=2&r=1000")
    slider = tab.get_by_role("slider", name="Points m")
    for pause in (20, 60, 120):
        for key in ("ArrowRight", "ArrowLeft"):
            for _ in range(6):
                slider.press(key)
                tab.wait_for_timeout(pause)
            m = "128" if key == "ArrowRight" else "2"
            expect(tab.get_by_text(f"; m = {m}.")).to_be_visible()
            finish(tab)
            assert (slider.get_attribute("aria-valuetext"), query(tab)["m"]) == (m, m)


def test_a_formula_and_a_pages_settings_wait_for_the_users_return(server, tab):
    open_link(tab, f"{server}/your_problem?preset=own&{BOX}&mean=4&tolerance=0.01")
    for action in (
        lambda: choose(tab, "Integrand", "Square u²"),
        lambda: follow(tab, "Lessons"),
        lambda: follow(tab, "Your problem"),
        lambda: choose(tab, "Integrand", "Your formula"),
    ):
        changing(tab, action)
    expect(problem(tab)).to_contain_text("x1*x2 over the box [0, 2] × [0, 2]; s = 2; given μ = 4.")
    assert query(tab)["tolerance"] == "0.01"


@pytest.mark.parametrize(("label", "delay"), [("Data", 120), ("Python", 0), ("Figure", 0)])
def test_a_download_straight_after_typing_is_of_what_was_typed(server, tab, label, delay):
    open_link(tab, f"{server}/your_problem?preset=own&{BOX}")
    tab.get_by_role("textbox", name="Formula").fill("x1+x2")
    with tab.expect_download() as pending:
        tab.locator(".st-key-exports").get_by_role("button", name=label).first.click(delay=delay)
        if label == "Figure":
            tab.get_by_role("button", name="SVG, slide").click()
    assert "x1+x2 over the box" in pending.value.path().read_text("utf-8")

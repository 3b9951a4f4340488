"""The Find box: what it knows, how it ranks that, and where a hit leads."""

import json
import os
import re
import shutil

import pytest
from playwright.sync_api import expect

from rqmc_ui.dashboard.find import destination, index
from rqmc_ui.kit.browser import address
from rqmc_ui.topics import TOPICS, parse_link
from tests.dashboard.visitor import finish, open_link, problem
from tools.browsing import ROOT

BOX = "integrand=formula&formula=x1*x2&s=2&domain=box&low=0&high=2"
TOP_HITS = {
    "effective dimension": "View/error_distribution/anova",
    "Dimensions, effective": "View/error_distribution/anova",
    "eff dim": "View/error_distribution/anova",
    "Cranley–Patterson": "View/lattice_error/shift",
    "cranley-patterson rotations": "View/lattice_error/shift",
    "Owen scrambling": "Example/convergence/scrambling",
    "Owen’s scramble": "Example/convergence/scrambling",
    "tent": "Example/convergence/baker",
    "t-value": "View/point_sets/measures",
    "what is the t value": "View/point_sets/measures",
    "Brownian bridge": "Example/convergence/bridge",
    "Gaussian points": "Example/mixed_sequences/normal",
    "QQ": "View/error_distribution/qq",
    "pre-integration": "View/estimators/preintegration",
    "randomisation": "View/point_sets/randomized",
    "ROSCA": "View/mixed_sequences/contest",
    "Sobol": "View/point_sets/randomized",
    "CLT": "View/error_distribution/histogram",
    "figure 14": "Example/error_distribution/asian-pp",
    "why error bounds fail": "Lesson/lessons/bounds",
}
SEARCH = """async ([module, index, texts]) => texts.map((await import(module)).searcher(index))
    .map(({hits, isExact}) => ({ids: hits.map(({entry}) => entry.id), isExact}))"""


def searched(tab, texts):
    listed = json.loads(index.as_json())
    return tab.evaluate(SEARCH, [address("dashboard/find/search.js"), listed, list(texts)])


def test_a_term_finds_what_shows_it_however_it_is_spelled(tab):
    found = searched(tab, TOP_HITS)
    assert dict(zip(TOP_HITS, (one["ids"][0] for one in found), strict=True)) == TOP_HITS
    assert all(one["isExact"] for one in found)
    slip, nothing = searched(tab, ["Brownain bridge", "xyzzy"])
    assert (slip["ids"][0], slip["isExact"]) == ("Example/convergence/bridge", False)
    assert nothing["ids"] == []
    assert "View/estimators/quantile" not in searched(tab, ["t-value"])[0]["ids"]  # Value at risk.


def test_everything_is_among_the_first_hits_for_its_own_title(tab):
    entries = index.entries()
    found = searched(tab, (entry.title for entry in entries))
    assert [e.id for e, one in zip(entries, found, strict=True) if e.id not in one["ids"][:3]] == []


def test_every_view_has_keywords():
    assert all(view.keywords for topic in TOPICS.values() for view in topic.views.values())


def test_a_hit_on_a_view_keeps_the_problem_and_one_on_an_example_loads_it():
    here = parse_link(f"coverage?{BOX}&mean=4&sampler=halton-nested")
    for entry in index.entries():
        kind, page, key = entry.id.split("/")
        link = destination.of(entry.id, here, {}, {})
        assert link.address == page
        if kind == "Example":
            assert link.query == {"preset": key}
        else:
            assert (link.view if kind == "View" else link.query["lesson"]) == key
            assert link.following == here.following, entry.id
    assert destination.of("View/coverage/nowhere", here, {}, {}) is None


def test_a_hit_opens_a_view_as_its_tab_would():
    here = parse_link("coverage?preset=uniform")
    link = destination.of("View/coverage/methods", here, {"cell": "64x10"}, {})
    assert link.query == {"preset": "uniform", "cell": "64x10", "view": "methods", "median": "1"}
    assert destination.of("View/pitfalls/bits", here, {}, {}).query == {"preset": "bits"}
    left = {"moments": parse_link(f"moments?{BOX}&seed=7")}
    link = destination.of("View/moments/bound", parse_link(f"start?{BOX}"), {}, left)
    assert link.query["seed"] == "7"


def test_pins_stay_for_an_example_of_their_own_page_only():
    here = parse_link("convergence?pin=preset%3Dasian")
    assert destination.of("Example/convergence/bridge", here, {}, {}).query["pin"] == "preset=asian"
    assert "pin" not in destination.of("Example/coverage/asian", here, {}, {}).query


def test_a_lecturers_lessons_are_listed_as_they_are_saved(tmp_path, monkeypatch):
    monkeypatch.setenv("RQMC_LESSONS", str(tmp_path))
    path = shutil.copy(ROOT / "rqmc_ui/lessons/tours/1-bounds.toml", tmp_path / "week-3.toml")
    (tmp_path / "faulty.toml").write_text("title = ")
    assert "Lesson/lessons/week-3" in index.as_json()
    path.write_text(path.read_text("utf-8").replace("Why error bounds fail", "Week three"), "utf-8")
    os.utime(path, (0, 0))
    assert "Week three" in index.as_json()


def test_a_title_stays_text(tab):
    title = "<img src=x> **Week** 3"
    data = json.dumps([index.Entry("Lesson/lessons/week", title, "", "", [], "")])
    mount = (
        "async ([url, data]) => (await import(url)).default({data, parentElement: document.body})"
    )
    tab.evaluate(mount, [address("dashboard/find/box.js"), data])
    tab.get_by_role("combobox").fill("week")
    expect(tab.get_by_role("option").locator("b")).to_have_text(title)
    tab.get_by_role("combobox").fill("<u>xyzzy")
    expect(tab.get_by_role("status")).to_contain_text("Nothing matches “<u>xyzzy”")


def test_finding_by_keyboard_takes_along_what_was_just_typed(server, tab):
    open_link(tab, f"{server}/convergence?{BOX}&m=16-64&r=30")
    box, formula = (
        tab.get_by_role("combobox", name="Find"),
        tab.get_by_role("textbox", name="Formula"),
    )
    links, place = tab.locator("nav .row > *").last.bounding_box(), box.bounding_box()
    assert links["x"] + links["width"] < place["x"]
    assert place["y"] == pytest.approx(links["y"], abs=2)
    tab.keyboard.press("/")
    expect(box).to_be_focused()
    tab.keyboard.type("tent")
    tab.keyboard.press("Escape")
    expect(tab.get_by_role("option")).to_have_count(0)

    formula.press("End")
    tab.keyboard.type("/4")
    tab.keyboard.press("Control+k")
    tab.keyboard.type("cdf")
    expect(problem(tab)).to_contain_text("x1*x2/4")  # The page is redrawn under the box.
    expect(box).to_have_value("cdf")
    expect(box).to_be_focused()
    for key in ("ArrowDown", "ArrowDown", "ArrowUp"):
        tab.keyboard.press(key)
    active = tab.get_by_role("option", selected=True)
    expect(active).to_have_id("find-hit-1")
    expect(box).to_have_attribute("aria-activedescendant", "find-hit-1")
    box.fill("q-q")
    tab.keyboard.press("Enter")
    expect(tab.get_by_role("radio", name="Q-Q plot")).to_be_checked()
    expect(problem(tab)).to_contain_text("x1*x2/4 over the box")
    finish(tab)
    tab.go_back()
    expect(tab).to_have_url(re.compile("/convergence.*x2%2F4"))


def test_on_a_phone_a_tap_opens_a_hit_in_presentation_size(server, tab):
    tab.set_viewport_size({"width": 390, "height": 780})
    open_link(tab, f"{server}/error_distribution?present=1")
    tab.get_by_role("combobox", name="Find").fill("tent")
    expect(tab.get_by_role("listbox")).to_be_in_viewport(ratio=1)
    tab.get_by_role("option").first.click()
    expect(tab).to_have_url(f"{server}/convergence?preset=baker&present=1")

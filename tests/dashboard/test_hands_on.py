"""Drawing and dragging in a real browser: in the dashboard, and from a file with no server."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import rqmc_core as rq
from rqmc_ui import view
from tests.dashboard.visitor import open_link, settle

POINTS = '[data-part="points"] .own'


@pytest.fixture
def exported(browser, tmp_path):
    """Opens a view's HTML file, offline."""
    contexts, problems = [], []

    def opened(link, **options):
        (path := tmp_path / "view.html").write_text(view(link).to_html(), "utf-8")
        contexts.append(browser.new_context(offline=True, **options))
        tab = contexts[-1].new_page()
        tab.on("pageerror", lambda error: problems.append(error))
        tab.goto(path.as_uri())
        return tab

    yield opened
    for context in contexts:
        context.close()
    assert problems == []


def part(tab, name):
    return tab.locator(f'[data-part="{name}"]').first


def press(tab, name, times=1):
    for _ in range(times):
        tab.get_by_role("button", name=name, exact=True).press("Enter")


def numbers(node):
    return [float(x) for x in re.findall(r"-?\d+\.?\d*", node.inner_text().replace("−", "-"))]


def test_draws_become_an_interval_with_no_word_to_the_server(server, tab):
    sent = []
    tab.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    open_link(tab, f"{server}/?m=64&r=3")
    replay, before, pictures = view("start?m=64&r=3").results[1].replays[0], len(sent), set()
    press(tab, "Reset")
    expect(part(tab, "count")).to_have_text("No interval yet")
    for k in range(2):
        press(tab, "Draw")
        expected = [k + 1, 3, replay.replicates[0, k], 1]
        assert numbers(part(tab, "latest")) == pytest.approx(expected, abs=1e-4)
        pictures.add(tab.locator(POINTS).first.get_attribute("d"))
    press(tab, "Draw")
    ends = [replay.intervals.low[0], replay.intervals.high[0], 1]
    assert numbers(part(tab, "latest")) == pytest.approx(ends, abs=1e-4)
    assert [picture.count("M") for picture in pictures] == [64, 64]
    press(tab, "+ 1 interval")
    press(tab, "+ 100")
    expect(tab.locator('[data-part="count"]')).to_contain_text(["of 102 cover"] * 2)
    assert 0 < before == len(sent)
    tab.get_by_text("The mathematics and its sources").click()
    expect(tab.locator(".katex").first).to_be_attached()
    expect(part(tab, "count")).to_contain_text("of 102 cover")


def test_the_tally_ends_on_the_figure_of_the_chosen_cell(server, tab):
    link = "coverage?preset=uniform&trials=1000&cell=64x3"
    open_link(tab, f"{server}/{link}")
    figure = tab.locator(".key-numbers dd").first.inner_text()
    tab.get_by_role("radio", name="Watch it happen").click()
    press(tab, "Draw", 2)
    press(tab, "+ 100", 10)
    expect(part(tab, "count")).to_contain_text("of 1,000 cover")
    expect(part(tab, "share")).to_have_text(figure)
    expect(part(tab, "ended")).to_contain_text("That was the last")
    settle(tab)


@pytest.mark.parametrize("motion", ["reduce", "no-preference"])
def test_play_and_pause_and_reduced_motion(exported, motion):
    tab = exported("start?m=16&r=2", reduced_motion=motion)
    tab.clock.install()
    press(tab, "Reset")
    press(tab, "Play")
    moves = tab.locator(".newest").first.evaluate("bar => getComputedStyle(bar).animationName")
    assert (moves == "none") == (motion == "reduce")
    tab.clock.run_for(8000)
    press(tab, "Pause")
    tally = numbers(part(tab, "count"))
    tab.clock.run_for(8000)
    assert numbers(part(tab, "count")) == tally
    assert (tally[1] < 20) == (motion == "reduce")
    press(tab, "Play")
    tab.clock.run_for(60_000)
    expect(part(tab, "count")).to_contain_text("of 2,000 cover")
    expect(part(tab, "play")).to_have_text("Play")


def test_a_shift_follows_the_mouse_a_finger_and_the_keys(exported):
    tab, f = exported("lattice_error?preset=drag", has_touch=True), rq.integrands.twisted_square()

    def shown():
        shift, (_, error) = np.array(numbers(part(tab, "shift"))), numbers(part(tab, "error"))
        points = (np.outer(range(8), [1, 3]) / 8 + shift) % 1
        assert error == pytest.approx(f(points).mean(), abs=2e-4)  # Both show four decimals.
        side = part(tab, "points").bounding_box()["width"]
        drawn = re.findall(r"M([\d.]+) ([\d.]+)", tab.locator(POINTS).get_attribute("d"))
        np.testing.assert_allclose(np.float64(drawn) / side, [0, 1] + points * [1, -1], atol=1e-3)
        ring = part(tab, "surface").locator(".handle")
        assert float(ring.get_attribute("cx")) / side == pytest.approx(shift[0], abs=1e-3)
        return shift

    def place(name, across, up):
        box = part(tab, name).bounding_box()
        return box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]

    tab.mouse.move(*place("points", 0.1, 0.1))
    tab.mouse.down()
    tab.mouse.move(*place("points", 0.8, 0.3), steps=3)
    assert shown() == pytest.approx([0.8, 0.3], abs=0.01)
    tab.mouse.up()
    tab.mouse.move(*place("points", 0.5, 0.5))
    assert shown() == pytest.approx([0.8, 0.3], abs=0.01)
    finger = tab.context.new_cdp_session(tab)
    for kind, spot in (("touchStart", (0.5, 0.2)), ("touchMove", (0.2, 0.9))):
        touch = dict(zip("xy", place("surface", *spot), strict=True))
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [touch]})
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert (before := shown()) == pytest.approx([0.2, 0.9], abs=0.01)
    part(tab, "surface").press("ArrowRight")
    part(tab, "surface").press("Shift+ArrowDown")
    assert shown() - before == pytest.approx([1 / 192, -10 / 192], abs=2e-4)


def test_the_worst_box_of_a_small_lattice(exported):
    tab = exported("discrepancy?preset=drag&sampler=lattice-none&lattice=typed&vector=1,3&n=8")
    assert numbers(part(tab, "holds")) == [4, 8, 0.5, 0.36]  # With (0, 0), (1, 3), (3, 1), (4, 4).
    part(tab, "square").press("Shift+ArrowLeft")
    expect(part(tab, "best")).to_contain_text(re.compile(r"Your best: \d\d %"))
    press(tab, "Show the worst")
    assert abs(numbers(part(tab, "gap"))[0]) == 0.25
    expect(part(tab, "best")).to_have_text("No box is worse.")


def test_scrubbing_m(exported):
    tab = exported("error_distribution?preset=scrub")
    expect(part(tab, "said")).to_contain_text("follows the uniform limit law")
    last = tab.locator(".hands-on .bars").get_attribute("d")
    tab.get_by_role("slider").press("Home")
    expect(part(tab, "label")).to_have_text("m = 1")
    expect(part(tab, "said")).to_contain_text("leans to the right")
    assert tab.locator(".hands-on .bars").get_attribute("d") != last

"""Charts in a real browser: themes, narrow windows, clicks and animation."""

import itertools
import re

from playwright.sync_api import expect

from tests.dashboard.visitor import choose, open_link, settle


def test_charts_follow_the_theme_and_the_window(server, tab):
    open_link(tab, f"{server}/convergence")
    tab.emulate_media(color_scheme="dark")
    expect(tab.locator(".xtitle")).to_have_css("fill", "rgb(230, 235, 241)")
    tab.set_viewport_size({"width": 900, "height": 720})
    tab.wait_for_function("document.querySelector('.main-svg').clientWidth < 600")


def test_two_panels_part_in_a_narrow_window_and_join_again(server, tab):
    open_link(tab, f"{server}/allocation")
    drop = """Math.round(document.querySelector('.x2title').getBoundingClientRect().top
        - document.querySelector('.xtitle').getBoundingClientRect().top)"""
    tab.set_viewport_size({"width": 420, "height": 900})
    tab.wait_for_function(f"{drop} > 200")
    tab.set_viewport_size({"width": 1280, "height": 720})
    tab.wait_for_function(f"{drop} == 0")


def test_a_chart_seen_before_comes_back_in_the_present_theme(server, tab):
    open_link(tab, f"{server}/convergence")
    first = tab.locator(".js-plotly-plot").element_handle()
    choose(tab, "Example", "The baker's transformation")
    expect(tab.locator(".legend")).to_contain_text("baker")
    tab.emulate_media(color_scheme="dark")
    expect(tab.locator(".xtitle")).to_have_css("fill", "rgb(230, 235, 241)")
    tab.go_back()
    expect(tab.locator(".legend")).to_contain_text("SQRT")
    expect(tab.locator(".xtitle")).to_have_css("fill", "rgb(230, 235, 241)")
    assert first.evaluate("plot => plot.isConnected")


def test_clicking_a_cell_shows_its_intervals(server, tab):
    open_link(tab, f"{server}/coverage?preset=uniform")
    # Cells run through r within m, and there are six rows.
    cell = tab.locator(".cell:first-child .points .point").nth(2 * 6 + 3)
    expect(tab.locator(".cell:last-child .errorbar")).to_have_count(100)
    cell.hover(force=True)
    expect(tab.locator(".hovertext")).to_contain_text("m = 64, r = 10")
    # Plotly defers a hover by up to 50 ms, and one that lands during a press cancels the click.
    tab.wait_for_timeout(300)
    tab.mouse.down()
    tab.mouse.up()
    expect(tab).to_have_url(re.compile("cell=64x10"))
    expect(tab.get_by_text("for a budget n = 640")).to_be_visible()
    settle(tab)
    expect(tab.locator(".cell:last-child .errorbar")).to_have_count(100)
    expect(tab.locator(".cell:last-child .legend")).to_contain_text(re.compile(r"\d+ miss"))


def test_playing_reveals_the_points_in_order(server, tab):
    open_link(tab, f"{server}/point_sets?preset=order&sampler=sobol-none")
    visible = tab.locator('.point:not([style*="fill-opacity: 0;"])')
    expect(visible).to_have_count(32)
    tab.get_by_text("Play", exact=True).click(force=True)
    expect(tab.get_by_text(re.compile(r"points shown: [2-9]$"))).to_be_visible()
    tab.get_by_role("button", name="Pause the points").press("Enter")
    tab.wait_for_function(
        """() => document.querySelectorAll('.point:not([style*="fill-opacity: 0;"])').length
            == document.querySelector('.slider-label').textContent.split(': ')[1]"""
    )
    assert visible.count() < 32


def test_the_numbers_of_a_wide_map_stay_apart_on_a_phone(server, tab):
    tab.set_viewport_size({"width": 390, "height": 800})
    open_link(tab, f"{server}/coverage?preset=uniform&view=width&m=2-2048&r=5&trials=100&pool=1024")
    numbers = tab.locator(".cell:first-child .textpoint text")
    expect(numbers).to_have_count(11)
    boxes = numbers.evaluate_all("all => all.map(one => one.getBoundingClientRect().toJSON())")
    assert min(b["left"] - a["right"] for a, b in itertools.pairwise(boxes)) >= 3

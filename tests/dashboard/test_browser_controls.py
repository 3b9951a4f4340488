"""Changing settings in a real browser, and waiting for the work that they start."""

import re

from playwright.sync_api import expect

from tests.dashboard.visitor import choose, follow, open_link, settle, verdict


def test_an_integrands_other_parameters_open_on_request(server, tab):
    open_link(tab, f"{server}/?integrand=asian_option&s=2&strike=80")
    tab.get_by_text("Its other parameters").click()
    strike = tab.get_by_role("spinbutton", name="Strike")
    expect(strike).to_have_value("80")
    strike.fill("90")
    strike.press("Enter")
    expect(tab).to_have_url(re.compile("strike=90"))


def test_controls_reach_the_url_and_survive_reload_and_back(server, tab):
    open_link(tab, f"{server}/convergence")
    choose(tab, "Integrand", "Sine product")
    expect(tab.get_by_text("Sine product, s = 2;")).to_be_visible()
    settle(tab)
    tab.get_by_role("slider", name="Fit slopes over m").first.press("ArrowRight")
    expect(tab).to_have_url(re.compile("integrand=sine_product.*fit=32-16384"))
    settle(tab)
    shown = verdict(tab).inner_text()
    tab.reload()
    expect(verdict(tab)).to_have_text(shown, use_inner_text=True)
    expect(tab.get_by_role("combobox", name="Example")).to_have_value("Your own settings")
    choose(tab, "Example", "The baker's transformation")
    expect(tab).to_have_url(f"{server}/convergence?preset=baker")
    expect(verdict(tab)).to_contain_text("Lattice, shift + baker")
    tab.go_back()
    expect(verdict(tab)).to_have_text(shown, use_inner_text=True)


def test_integrand_and_sampler_follow_from_page_to_page(server, tab):
    open_link(tab, f"{server}/error_distribution")
    choose(tab, "Integrand", "Square u²")
    expect(verdict(tab)).to_contain_text("uniform limit law")
    tab.get_by_text("Baker", exact=True).click()
    expect(verdict(tab)).to_contain_text("square-root limit law")
    settle(tab)
    follow(tab, "Convergence")
    expect(verdict(tab)).to_contain_text(re.compile(r"Lattice, shift \+ baker.*slope −(2.0|1.99)"))
    expect(tab.get_by_text("Square, s = 1;")).to_be_visible()


def test_a_sampler_is_built_and_added(server, tab):
    open_link(tab, f"{server}/convergence?preset=slow&m=16-64&r=30")
    tab.get_by_text("Build another sampler").click()
    # Playwright would scroll the panel while it unfolds, and scrolling shuts an open menu.
    expect(tab.get_by_role("button", name="Add Sobol'")).to_be_in_viewport()
    tab.get_by_role("combobox", name="Points").click()
    tab.get_by_role("option", name="Halton").click()
    tab.get_by_text("Baker", exact=True).click()
    tab.get_by_role("button", name="Add Halton, linear scramble + baker").click()
    expect(tab).to_have_url(re.compile(r"sampler=hammersley-shift\+halton-linear-baker$"))
    expect(tab.get_by_test_id("stMultiSelect")).to_contain_text("Halton, linear scramble + baker")


def test_long_work_asks_first_shows_progress_and_stops_when_a_control_changes(server, tab):
    tab.goto(f"{server}/error_distribution?integrand=asian_option&m=1048576&r=1000000")
    expect(tab.locator(".notice")).to_contain_text(re.compile(r"would take about \d+"))
    expect(tab.get_by_text("A draft from r = 10,")).to_be_visible()
    tab.get_by_role("button", name="Run it").click()
    expect(tab.get_by_text(re.compile("Computing: about .* left"))).to_be_visible()
    choose(tab, "Example", "Example 10: Bernoulli laws")
    expect(verdict(tab)).to_contain_text("degree-3 limit law")
    settle(tab)


def test_a_draft_gives_way_to_the_final_drawing(server, tab):
    # On a busy machine the page rightly asks first.
    run_it = tab.get_by_role("button", name="Run it")
    tab.add_locator_handler(run_it, lambda button: button.click())
    tab.goto(f"{server}/error_distribution?integrand=asian_option&m=8192&r=5000")
    expect(tab.get_by_text("r = 5,000", exact=True)).to_be_visible()
    settle(tab)
    tab.remove_locator_handler(run_it)
    expect(tab.locator(".js-plotly-plot")).to_have_count(1)
    expect(tab.get_by_text("A draft from")).to_have_count(0)


def test_a_short_vector_is_refused_and_can_be_mended_in_place(server, tab):
    tab.goto(f"{server}/error_distribution?lattice=typed&vector=1")
    expect(tab.locator(".notice")).to_contain_text("stops at dimension 1, but s = 2. Add entries")
    box = tab.get_by_role("textbox", name="Vector z")
    box.fill("1, 275")
    box.press("Enter")
    expect(verdict(tab)).to_contain_text("spline limit law")
    expect(tab.locator(".notice")).to_have_count(0)

"""The dashboard in a real browser, used as a visitor would."""

import re

import numpy as np
from playwright.sync_api import expect

import rqmc_core as rq
from rqmc_ui.topics import LESSONS, START, TOPICS
from tools.browsing import PICTURE

FOCUSED = """() => {
    const node = document.activeElement;
    if (node == document.body) return "";
    return node.ariaLabel || node.querySelector("p")?.innerText || node.innerText;
}"""

# Visible controls that Tab would pass over. Within a group, the arrow keys reach the rest.
UNREACHABLE = """() => [...document.querySelectorAll("a[href], button, input, textarea, summary")]
    .filter((node) => node.checkVisibility() && node.tabIndex < 0 && !node.disabled)
    .filter((node) => !node.closest('[role="radiogroup"], [role="toolbar"], .js-plotly-plot'))
    .filter((node) => !node.closest(".stElementContainer")?.querySelector(
        ':is(input, button):not([tabindex="-1"])'))
    .map((node) => node.outerHTML.slice(0, 200))"""


def verdict(tab):
    return tab.locator(".verdict").first


def settle(tab):
    expect(tab.locator(PICTURE).first).to_be_visible()
    expect(tab.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def open_link(tab, link):
    tab.goto(link)
    settle(tab)


def choose(tab, label, option):
    tab.get_by_role("combobox", name=label).click()
    tab.keyboard.type(option)
    tab.get_by_role("option", name=option, exact=True).click()


def follow(tab, title):
    row = tab.locator("nav .row")
    if (menu := row.locator("details", has_text=title)).count():
        menu.locator("summary").click()
    row.get_by_text(title, exact=True).click()


def test_a_deep_link_as_the_first_request_to_a_fresh_server(fresh_server, tab):
    open_link(tab, f"{fresh_server}/error_distribution?integrand=periodic_cubic&m=64&view=cdf")
    expect(verdict(tab)).to_contain_text("square-root limit law")
    expect(tab.get_by_text("Periodic cubic, s = 1; Lattice, shift; m = 64.")).to_be_visible()
    expect(tab.get_by_text("share of errors below")).to_be_visible()
    expect(tab.get_by_text("Page not found")).to_have_count(0)
    expect(tab.get_by_test_id("stSidebarNav")).to_have_count(0)


def walk_through(tab, page):
    follow(tab, page.short or page.title)
    expect(tab.get_by_role("heading", level=1)).to_have_text(page.question)
    settle(tab)
    views = tab.locator(f".st-key-{page.address}-view").get_by_role("radio")
    expect(views.nth(1)).to_have_count(int(page is not START))
    others = [view for view in views.all() if not view.is_checked()]
    for view in [None, *others]:
        if view:
            before = tab.url
            view.click()
            expect(tab).not_to_have_url(before)
            settle(tab)
        expect(verdict(tab)).to_be_in_viewport(ratio=1)
        expect(tab.locator(PICTURE).first).to_be_in_viewport(ratio=1)
        expect(tab.locator('.notice, [data-testid="stException"]')).to_have_count(0)
        assert tab.evaluate(UNREACHABLE) == []
    tab.get_by_text("The mathematics and its sources").click()
    expect(tab.locator(".st-key-mathematics .katex").first).to_be_attached()
    expect(tab.locator(".katex-error")).to_have_count(0)
    tab.get_by_text("The mathematics and its sources").click()
    expect(tab.locator(".st-key-mathematics .katex")).to_have_count(0)
    tab.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")


def test_every_page_and_view_shows_its_chart_on_the_first_screen(server, tab):
    tab.goto(server)
    pages = (page for page in TOPICS.values() if page is not LESSONS)
    for page in pages:
        walk_through(tab, page)


def test_the_links_take_one_line_and_open_the_plainest_view(server, tab):
    open_link(tab, f"{server}/moments")
    main = ["Discrepancy", "Convergence", "Distribution", "Coverage"]
    expect(tab.locator("nav a:visible")).to_have_text(["RQMC Lab", "Lessons", *main])
    assert tab.locator("nav .row").evaluate("row => row.scrollWidth <= row.clientWidth")
    assert tab.locator("nav").bounding_box()["height"] < 45
    tab.get_by_text("Theory ").first.press("Enter")
    expect(tab.get_by_role("link", name="Lattice error")).to_be_visible()
    tab.keyboard.press("Escape")
    expect(tab.get_by_role("link", name="Lattice error")).to_be_hidden()
    follow(tab, "Lessons")
    expect(tab.get_by_role("heading", level=1)).to_have_text("Your first error bar")
    tab.set_viewport_size({"width": 390, "height": 780})
    tab.reload()
    tab.get_by_text("Pages: Lessons").click()
    expect(tab.locator("nav a:visible")).to_have_count(len(TOPICS) - 1)
    tab.get_by_role("link", name="Allocation").click()
    expect(tab.get_by_role("radio", name="Advisor")).to_be_checked()
    expect(tab.locator("nav a:visible")).to_have_count(0)


def test_a_lesson_by_keyboard_in_presentation_size(server, tab):
    def press(name):
        """Tab to the control with this name, and use it."""
        for _ in range(80):
            tab.keyboard.press("Tab")
            if tab.evaluate(FOCUSED) == name:
                return tab.keyboard.press("Space" if name == "Presentation" else "Enter")
        raise AssertionError(f"The keyboard cannot reach {name}.")

    tab.goto(f"{server}/lessons?lesson=no-faster")
    expect(tab.get_by_text("How fast does the error fall as m grows?")).to_be_visible()
    expect(tab.locator(".js-plotly-plot")).to_have_count(0)
    press("Like 1/m")
    expect(tab.locator(".st-key-explanation")).to_contain_text("Not quite.")
    settle(tab)
    expect(tab.locator(".js-plotly-plot")).to_be_in_viewport(ratio=1)
    expect(tab.get_by_text("More settings")).to_be_hidden()
    press("Presentation")
    expect(tab.locator(".xtitle")).to_have_css("font-size", "20px")
    expect(verdict(tab).locator("p")).to_have_css("font-size", "21.6px")
    settle(tab)
    press("Full page")
    expect(tab).to_have_url(f"{server}/convergence?preset=slow&present=1")


def test_the_keyboard_reaches_the_meaning_of_a_symbol(server, tab):
    open_link(tab, f"{server}/coverage")
    tab.locator(".symbols abbr").first.focus()
    tab.keyboard.press("Tab")
    shown = tab.evaluate("getComputedStyle(document.activeElement, '::after').content")
    assert shown == '"The points in one randomization"'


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
    tab.add_locator_handler(tab.get_by_role("button", name="Run it"), lambda button: button.click())
    tab.goto(f"{server}/error_distribution?integrand=asian_option&m=8192&r=5000")
    expect(tab.get_by_text("r = 5,000", exact=True)).to_be_visible()
    settle(tab)
    expect(tab.locator(".js-plotly-plot")).to_have_count(1)
    expect(tab.get_by_text("A draft from")).to_have_count(0)


def test_a_mangled_link_is_explained_and_its_text_stays_text(server, tab):
    open_link(tab, f"{server}/error_distribution?m=0&integrand=<b>**x**:smile:</b>&samp")
    notices = tab.locator(".notice")
    expect(notices).to_contain_text(
        ["'<b>**x**:smile:</b>'. Use one of", "cannot be 0. Use a whole number", "'samp'"]
    )
    expect(notices.locator("b, strong")).to_have_count(0)
    expect(verdict(tab)).to_contain_text("spline limit law")


def test_a_short_vector_is_refused_and_can_be_mended_in_place(server, tab):
    tab.goto(f"{server}/error_distribution?lattice=typed&vector=1")
    expect(tab.locator(".notice")).to_contain_text("stops at dimension 1, but s = 2. Add entries")
    box = tab.get_by_role("textbox", name="Vector z")
    box.fill("1, 275")
    box.press("Enter")
    expect(verdict(tab)).to_contain_text("spline limit law")
    expect(tab.locator(".notice")).to_have_count(0)


def upload(tab, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    tab.locator("input[type=file]").set_input_files(file)


def download(tab, label):
    with tab.expect_download() as pending:
        tab.get_by_test_id("stDownloadButton").get_by_role("button", name=label).click()
    return pending.value.path()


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


def test_an_uploaded_net_joins_the_samplers_on_every_page(server, tab):
    open_link(tab, f"{server}/point_sets?view=boxes&m=9&sampler=mc")
    upload(tab, "net.txt", "# dnet\r\n3\r\n2\r\n9\r\n2\r\n3 1\r\n3 4\r\n".encode("utf-16"))
    expect(verdict(tab)).to_contain_text("1 of 2 samplers, every box of area 1/9")
    settle(tab)
    upload(tab, "<b>cut.txt", b"# lattice\n3\n64\n1\n19\n")
    expect(tab.locator(".notice")).to_contain_text(
        "<b>cut.txt could not be read. Line 5: the file ends"
    )
    settle(tab)
    follow(tab, "Distribution")
    expect(tab.locator(".notice")).to_contain_text("only 9 points. Lower m")
    tab.get_by_text("More settings").click()
    tab.get_by_role("spinbutton", name="Exact number of points").fill("9")
    tab.keyboard.press("Enter")
    expect(tab.get_by_text("Your file, linear scramble; m = 9.")).to_be_visible()


def test_downloaded_points_are_the_samplers_and_can_be_measured_again(server, tab):
    open_link(tab, f"{server}/point_sets?sampler=sobol-nested&m=32&dimension=3&seed=7")
    path, points = download(tab, "Sobol'"), rq.Sampler(rq.Sobol(), "nested").points(32, 3, 7)
    np.testing.assert_array_equal(rq.read_points(path), points)
    upload(tab, "points.csv", path.read_bytes())
    value = rq.star_discrepancy(points).value
    expect(verdict(tab)).to_have_text(f"Your 32 points in dimension 3 have D* = {value:.3g}.")


def test_a_built_lattice_downloads_as_a_lattice_file(server, tab):
    open_link(tab, f"{server}/point_sets?preset=lattice&size=1021&weights=0.5^j")
    expected = rq.Lattice(weights=0.5 ** np.arange(1, 6)).generating_vector(1021, 5)
    assert rq.read_point_set(download(tab, "Lattice file")) == rq.Lattice(expected)


def test_an_example_on_the_other_page_is_one_choice_away(server, tab):
    open_link(tab, f"{server}/error_distribution")
    choose(tab, "Example", "Examples 1 and 2: shifts")
    expect(tab).to_have_url(f"{server}/lattice_error?preset=example-1")
    settle(tab)
    tab.get_by_role("slider", name="Shift up").press("ArrowRight")
    expect(verdict(tab)).to_contain_text("(0.061, 0.109) in the slice")


def test_a_typed_formula_is_typeset_follows_the_user_and_can_be_taken_away(server, tab):
    open_link(tab, f"{server}/your_problem")
    tab.get_by_role("textbox", name="Formula").fill("u1 + u2^2")
    tab.keyboard.press("Enter")
    expect(verdict(tab)).to_contain_text("0.8333")
    expect(tab.locator(".st-key-typeset annotation")).to_contain_text("u_{1} + u_{2}^{2}")
    settle(tab)
    follow(tab, "Convergence")
    expect(tab.get_by_text("Your formula, s = 5;")).to_be_visible()
    settle(tab)
    files = {}
    for label in ("SVG", "PNG", "Data", "HTML", "Python"):
        with tab.expect_download() as pending:
            tab.locator(".st-key-exports").get_by_role("button", name=label).first.click()
        files[label] = pending.value.path().read_bytes()
    assert re.match(rb"<svg .*standard deviation", files["SVG"], re.DOTALL)
    assert files["PNG"].startswith(b"\x89PNG")
    assert b"Monte Carlo" in files["Data"]
    assert b"rq.formula('u1 + u2^2', s=5)" in files["Python"]
    tab.goto("about:blank")
    tab.set_content(files["HTML"].decode())
    expect(tab.locator(".legend")).to_contain_text("Monte Carlo")


def test_an_uploaded_run_asks_for_its_column(server, tab):
    open_link(tab, f"{server}/your_problem?view=check")
    upload(tab, "run.csv", "value;**time**\r\n1,5;9,5\r\n2,5;8,25\r\n".encode("utf-16"))
    expect(tab.locator(".notice")).to_contain_text("could hold the replicates: 'value', '**time**'")
    choose(tab, "Column", "value")
    expect(verdict(tab)).to_contain_text("The estimate is 2 ± 6")

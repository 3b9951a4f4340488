"""Reaching every page and view in a real browser: by link, menu and keyboard."""

from playwright.sync_api import expect

from rqmc_ui.topics import LESSONS, START, TOPICS, parse_link
from tests.dashboard.visitor import choose, follow, open_link, settle, turn_to, verdict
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


def walk_through(tab, page):
    follow(tab, page.short or page.title)
    expect(tab.get_by_role("heading", level=1)).to_have_text(page.question)
    settle(tab)
    opened = parse_link(tab.url).view
    for view in dict.fromkeys([opened, *(key for keys in page.groups.values() for key in keys)]):
        if page is not START:
            turn_to(tab, page, view)
            settle(tab)
        assert parse_link(tab.url).view == view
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


def test_an_example_on_the_other_page_is_one_choice_away(server, tab):
    open_link(tab, f"{server}/error_distribution")
    choose(tab, "Example", "Examples 1 and 2: shifts")
    expect(tab).to_have_url(f"{server}/lattice_error?preset=example-1")
    settle(tab)
    tab.get_by_role("slider", name="Shift up").press("ArrowRight")
    expect(verdict(tab)).to_contain_text("(0.061, 0.109) in the slice")


def test_a_mangled_link_is_explained_and_its_text_stays_text(server, tab):
    open_link(tab, f"{server}/error_distribution?m=0&lattice=<b>**x**:smile:</b>&samp")
    notices = tab.locator(".notice")
    expect(notices).to_contain_text(
        ["'<b>**x**:smile:</b>'. Use one of", "cannot be 0. Use a whole number", "'samp'"]
    )
    expect(notices.locator("b, strong")).to_have_count(0)
    expect(verdict(tab)).to_contain_text("spline limit law")

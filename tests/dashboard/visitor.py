"""What a visitor does in a real browser."""

from playwright.sync_api import expect

from tools.browsing import PICTURE

_IS_DRAWN = """() => {
    const drawn = document.querySelector("nav[data-link]")?.dataset.link.split("?");
    const query = (text) => String(new URLSearchParams(text));
    return drawn?.[0] == (location.pathname.slice(1) || "start")
        && query(drawn[1]) == query(location.search)
        && document.querySelector('[data-test-script-state="notRunning"]');
}"""


def verdict(tab):
    return tab.locator(".verdict").first


def settle(tab):
    expect(tab.locator(PICTURE).first).to_be_visible()
    expect(tab.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def open_link(tab, link):
    tab.goto(link)
    settle(tab)


def problem(tab):
    return tab.locator(".problem")


def finish(tab):
    """Waits for the page to be drawn for its URL, with an answer or with a message."""
    tab.wait_for_function(_IS_DRAWN)


def fill(tab, label, text):
    box = tab.get_by_label(label, exact=True).and_(tab.locator("input"))
    box.fill(text)
    box.press("Enter")


def choose(tab, label, option):
    tab.get_by_role("combobox", name=label).click()
    tab.keyboard.type(option)
    tab.get_by_role("option", name=option, exact=True).click()


def turn_to(tab, topic, view):
    """Clicks the view's tab and then its place in the switch, unless they are chosen already."""
    found = topic.views[view]
    for name in filter(None, (found.group, found.label)):
        button = tab.locator(".st-key-tabs").get_by_role("radio", name=name, exact=True)
        if not button.is_checked():
            before = tab.url
            button.click()
            expect(tab).not_to_have_url(before)
            finish(tab)


def follow(tab, title):
    row = tab.locator("nav .row")
    if (menu := row.locator("details", has_text=title)).count():
        menu.locator("summary").click()
    row.get_by_text(title, exact=True).click()

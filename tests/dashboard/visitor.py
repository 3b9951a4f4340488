"""What a visitor does in a real browser."""

from playwright.sync_api import expect

from tools.browsing import PICTURE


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

"""Fixtures for a real browser and a real server."""

import os
import shutil
import sys
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tools.browsing import CHROMIUM, WINDOW, launched, serving

PATIENCE = 90  # Seconds. A first run compiles its kernels.

# The shell is Chromium without its own toolbars and menus, which nobody sees here.
PROGRAM = shutil.which("chromium-headless-shell") or CHROMIUM


@pytest.fixture(scope="session")
def server(browser):
    with serving([sys.executable, "-m", "rqmc_ui.cli.main", "--no-browser", "--port"]) as server:
        yield server.url


@pytest.fixture(scope="session")
def browser():
    if PROGRAM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no Chromium on PATH.")
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        yield launched(playwright, PROGRAM)


@pytest.fixture(scope="session")
def lasting_tab(browser):
    """It keeps Streamlit's and Plotly's scripts compiled, which takes a new tab seconds."""
    tab = browser.new_page(viewport=WINDOW)
    tab.set_default_timeout(1000 * PATIENCE)
    return tab


@pytest.fixture
def tab(lasting_tab):
    """A blank tab that must end with no traceback, having asked nothing of the network."""
    tab, hosts = lasting_tab, set()

    def note_host(request):
        hosts.add(urlsplit(request.url).hostname)

    tab.on("request", note_host)
    yield tab
    tracebacks = tab.get_by_test_id("stException").count()
    tab.remove_listener("request", note_host)
    tab.goto("about:blank")
    tab.unroute_all()
    tab.set_viewport_size(WINDOW)
    tab.emulate_media(color_scheme="light")
    assert tracebacks == 0
    assert hosts <= {"localhost", None}

"""Fixtures for a real browser and a real server."""

import os
import sys
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tools.browsing import CHROMIUM, WINDOW, launched, serving

PATIENCE = 90  # Seconds. A first run compiles its kernels.
COMMANDS = {
    "rqmc-lab": "rqmc_ui.cli.main --no-browser --port",
    "streamlit": "streamlit run app.py --server.headless=true --server.port",
}


def started(name):
    return serving([sys.executable, "-m", *COMMANDS[name].split()])


@pytest.fixture(scope="session")
def server(browser):
    with started("rqmc-lab") as server:
        yield server.url


@pytest.fixture(params=COMMANDS)
def fresh_server(browser, request):
    with started(request.param) as server:
        yield server.url


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no Chromium on PATH.")
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        yield launched(playwright)


@pytest.fixture(scope="session")
def window(browser):
    return browser.new_context(viewport=WINDOW)


@pytest.fixture
def tab(window):
    """A browser tab that must end with no traceback, having asked nothing of the network."""
    tab, hosts = window.new_page(), set()
    tab.set_default_timeout(1000 * PATIENCE)
    tab.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    yield tab
    tracebacks = tab.get_by_test_id("stException").count()
    tab.close()
    assert tracebacks == 0
    assert hosts <= {"localhost", None}

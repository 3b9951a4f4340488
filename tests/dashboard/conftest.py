import math
import os
import re
import sys
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright
from streamlit.testing.v1 import AppTest

from rqmc_ui import exports, running
from rqmc_ui.sitemap import PAGES
from tools.browsing import CHROMIUM, ROOT, WINDOW, launched, serving

PATIENCE = 90  # Seconds. A first run compiles its kernels.
COMMANDS = {
    "rqmc-lab": "rqmc_ui.cli.main --no-browser --port",
    "streamlit": "streamlit run app.py --server.headless=true --server.port",
}


def started(name):
    return serving([sys.executable, "-m", *COMMANDS[name].split()])


def read_out(app):
    assert not app.exception, (
        app.query_params,
        app.exception[0].stack_trace,
        app.exception[0].value,
    )
    texts = " ".join(text.value for text in app.main.markdown)
    app.verdict = " ".join(re.sub("</?abbr[^>]*>", "", texts).replace("&#42;", "\\*").split())
    app.notices = " ".join(n.proto.body for n in app.main.get("html") if "role=" in n.proto.body)
    app.charts = sum(map(len, app.session_state.drawings))
    return app


def figures(app):
    return exports.figures(app.session_state.drawers)


@pytest.fixture
def visit(monkeypatch):
    """Runs a page's script without a browser: `visit("coverage?m=16-64")`."""
    # Each AppTest would search all installed packages for components, of which the app has none.
    scan = "streamlit.components.v2.manifest_scanner.scan_component_manifests"
    monkeypatch.setattr(scan, lambda *_, **__: [], raising=False)

    # Whether a page asks first depends on the machine's load, and has tests of its own.
    monkeypatch.setattr(running, "INTERACTIVE_SECONDS", math.inf)

    def visit(link):
        address, _, query = link.partition("?")
        app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE)
        app.switch_page(PAGES[address].script)
        app.query_params.update(parse_qs(query, keep_blank_values=True))
        return read_out(app.run())

    return visit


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

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright
from streamlit.testing.v1 import AppTest

from rqmc_ui import exports
from rqmc_ui.sitemap import PAGES

ROOT = Path(__file__).parents[2]
PATIENCE = 90  # Seconds. A first run compiles its kernels.
QUIET = [
    "--disable-gpu",
    "--enable-unsafe-swiftshader",  # WebGL without a graphics card, for the 3-D surface.
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def read_out(app):
    assert not app.exception, (
        app.query_params,
        app.exception[0].stack_trace,
        app.exception[0].value,
    )
    texts = " ".join(text.value for text in app.main.markdown)
    app.verdict = " ".join(re.sub("</?abbr[^>]*>", "", texts).replace("&#42;", "\\*").split())
    app.notices = " ".join(n.proto.body for n in app.main.get("html") if "role=" in n.proto.body)
    app.charts = len(app.session_state.drawings)
    return app


def figures(app):
    return exports.figures(app.session_state.drawers)


@pytest.fixture
def visit(monkeypatch):
    """Runs a page's script without a browser: `visit("coverage?m=16-64")`."""
    # Each AppTest would search all installed packages for components, of which the app has none.
    scan = "streamlit.components.v2.manifest_scanner.scan_component_manifests"
    monkeypatch.setattr(scan, lambda *_, **__: [], raising=False)

    def visit(link):
        address, _, query = link.partition("?")
        app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE)
        app.switch_page(PAGES[address].script)
        app.query_params.update(parse_qs(query, keep_blank_values=True))
        return read_out(app.run())

    return visit


@contextmanager
def serving():
    with socket.socket() as probe:
        probe.bind(("localhost", 0))
        port = probe.getsockname()[1]
    command = ["streamlit", "run", "app.py", f"--server.port={port}", "--server.headless=true"]
    process = subprocess.Popen([sys.executable, "-m", *command], cwd=ROOT)
    try:
        deadline = time.monotonic() + PATIENCE
        while not listening(port):  # A bare connection, so that a page is the first request.
            assert process.poll() is None, "The server stopped."
            assert time.monotonic() < deadline, "The server did not start."
            time.sleep(0.1)
        yield f"http://localhost:{port}"
    finally:
        process.kill()
        process.wait()


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("localhost", port)) == 0


@pytest.fixture(scope="session")
def server(browser):
    with serving() as url:
        yield url


@pytest.fixture
def fresh_server(browser):
    with serving() as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    names = "chromium", "chromium-browser", "google-chrome"
    chromium = next(filter(None, map(shutil.which, names)), None)
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("There is no Chromium on PATH.")
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="session")
def window(browser):
    return browser.new_context(viewport={"width": 1280, "height": 720})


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

"""The `rqmc-lab` command as a server, from start to stop."""

import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import plotly
import psutil
import pytest
from packaging.version import Version
from playwright.sync_api import expect
from streamlit.web.server.starlette import starlette_server

import rqmc_core as rq
from rqmc_ui.cli import serve
from rqmc_ui.cli.main import main
from tests.dashboard.visitor import open_link, verdict
from tools.browsing import CHART, ROOT, serving

COMMAND = [sys.executable, "-m", "rqmc_ui.cli.main", "--port"]
CAPTURED = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}

# The server listens on loopback only, and any wish to reach another host is reported and denied.
WITHOUT_A_NETWORK = """
import socket, sys
from rqmc_ui.cli.main import main

def deny(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        host = arguments[1][0] if event == "socket.connect" else arguments[0]
        if host not in ("localhost", "127.0.0.1", "0.0.0.0", "::1", None):
            print("Reached for", host, flush=True)
            raise OSError("There is no network.")

bind = socket.socket.bind
socket.socket.bind = lambda self, address: bind(self, ("127.0.0.1", address[1]))
sys.addaudithook(deny)
main()
"""


def test_serving_a_class_asks_nothing_of_the_internet_and_ctrl_c_ends_its_work_quietly(tab):
    command = [sys.executable, "-c", WITHOUT_A_NETWORK, "--host", "0.0.0.0", "--port"]
    with serving(command, env=os.environ | {"BROWSER": "echo opened %s"}, **CAPTURED) as server:
        tab.goto(f"{server.url}/error_distribution?integrand=asian_option&m=1048576&r=1000000")
        tab.wait_for_selector(CHART)
        tab.get_by_role("button", name="Run it").click()
        expect(tab.get_by_text("Computing: about")).to_be_visible()
        server.process.send_signal(signal.SIGINT)
        output, _ = server.process.communicate(timeout=60)
    assert server.process.returncode == 0
    assert f"RQMC Lab is at {server.url}." in output
    assert f"opened {server.url}\n" in output
    assert "Reached for" not in output
    assert "Traceback" not in output


def test_plotly_is_fetched_once_by_the_shell_and_may_be_kept(server, tab):
    fetched = []
    tab.on("response", lambda response: fetched.append(response))
    tab.goto(f"{server}/moments")
    tab.wait_for_selector(CHART)
    (script,) = (response for response in fetched if "plotly" in response.url.lower())
    assert script.url == f"{server}/plotly-{plotly.__version__}.min.js"
    assert "immutable" in script.headers["cache-control"]


@pytest.fixture
def home_of_a_coder(tmp_path):
    (tmp_path / ".cursor").mkdir()
    return os.environ | {"HOME": str(tmp_path), "BROWSER": "echo opened %s", "DISPLAY": ":0"}


def assert_a_first_deep_link_opens_with_no_pop_up(tab, url):
    open_link(tab, f"{url}/error_distribution?integrand=periodic_cubic&m=64&view=cdf")
    expect(verdict(tab)).to_contain_text("square-root limit law")
    expect(tab.get_by_text("Periodic cubic, s = 1; Lattice, shift; m = 64.")).to_be_visible()
    expect(tab.get_by_text("share of errors below")).to_be_visible()
    expect(tab.get_by_text("Page not found")).to_have_count(0)
    expect(tab.get_by_test_id("stSidebarNav")).to_have_count(0)
    assert not tab.get_by_text(re.compile("agents|skills", re.IGNORECASE)).count()


def test_a_fresh_server_from_the_readmes_command(tab, home_of_a_coder):
    # This environment stands in for the one that `make` would build.
    folder = Path(sys.executable).parents[1]
    command = ["make", "run", f"VENV={folder}", f"--assume-old={folder}/has-app"]
    make = psutil.Popen(command, cwd=ROOT, env=home_of_a_coder, **CAPTURED)
    try:
        opened = next(line for line in make.stdout if line.startswith("opened"))
        assert_a_first_deep_link_opens_with_no_pop_up(tab, opened.split()[1])
    finally:
        for process in (*make.children(recursive=True), make):
            process.kill()
        make.wait()


def test_a_fresh_server_under_streamlit_run(tab, home_of_a_coder):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=false"]
    with serving([*command, "--server.port"], env=home_of_a_coder) as server:
        assert_a_first_deep_link_opens_with_no_pop_up(tab, server.url)


def test_a_base_path(tab, tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text('[server]\nbaseUrlPath = "/lab/"\n')
    environment = os.environ | {"HOME": str(tmp_path), "BROWSER": "echo opened %s"}
    with serving(COMMAND, env=environment, **CAPTURED) as server:
        opened = next(line for line in server.process.stdout if line.startswith("opened"))
        assert opened.split()[1] == f"{server.url}/lab"
        for address in ("", "/moments"):
            tab.goto(f"{server.url}/lab{address}")
            tab.wait_for_selector(CHART)
        tab.get_by_role("link", name="Coverage").first.click()
        expect(tab).to_have_url(re.compile("/lab/coverage"))


def test_a_failed_fetch_of_plotly_is_told_and_tried_again(server, tab):
    script, told = re.compile(r"plotly.*\.min\.js"), tab.get_by_text("could not be fetched").first
    tab.route(script, lambda route: route.abort())
    tab.goto(server)
    expect(told).to_be_visible()
    tab.unroute(script)
    tab.wait_for_selector(CHART)
    expect(told).to_be_hidden()


def test_connections_send_without_delay(monkeypatch):
    monkeypatch.setattr(starlette_server, "_bind_socket", starlette_server._bind_socket)
    serve._send_without_delay()
    with starlette_server._bind_socket("127.0.0.1", 0, 1) as listening:
        listening.settimeout(10)
        with socket.create_connection(listening.getsockname()), listening.accept()[0] as accepted:
            assert accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_the_version_is_that_of_the_package(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"rqmc-lab {rq.__version__}\n"
    assert Version(rq.__version__) > Version("0.1.0")

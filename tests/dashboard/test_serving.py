"""The `rqmc-lab` command as a server, from start to stop."""

import os
import signal
import subprocess
import sys

import plotly
from playwright.sync_api import expect

from tools.browsing import CHART, serving

COMMAND = [sys.executable, "-m", "rqmc_ui.cli.main", "--port"]


def test_it_opens_a_browser_and_ctrl_c_ends_it_quietly_in_the_midst_of_work(tab):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with serving(COMMAND, env=os.environ | {"BROWSER": "echo opened %s"}, **options) as server:
        tab.goto(f"{server.url}/error_distribution?integrand=asian_option&m=1048576&r=1000000")
        tab.get_by_role("button", name="Run it").click()
        expect(tab.get_by_text("Computing: about")).to_be_visible()
        server.process.send_signal(signal.SIGINT)
        output, _ = server.process.communicate(timeout=60)
    assert server.process.returncode == 0
    assert f"opened {server.url}\n" in output
    assert "Traceback" not in output


def test_plotly_is_fetched_once_by_the_shell_and_may_be_kept(server, tab):
    fetched = []
    tab.on("response", lambda response: fetched.append(response))
    tab.goto(f"{server}/moments")
    tab.wait_for_selector(CHART)
    (script,) = (response for response in fetched if "plotly" in response.url.lower())
    assert script.url == f"{server}/plotly-{plotly.__version__}.min.js"
    assert "immutable" in script.headers["cache-control"]

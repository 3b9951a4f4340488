import math
import re
from urllib.parse import parse_qs

import pytest
from streamlit.testing.v1 import AppTest

from rqmc_ui.dashboard import running
from rqmc_ui.topics import TOPICS
from tests.browsers import PATIENCE
from tools.browsing import ROOT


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
    # Rows of charts, and hands-on pictures. The Find box is a component too.
    app.pictures = len(app.main.get("bidi_component")) - 1
    return app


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
        app.switch_page(TOPICS[address].script)
        app.query_params.update(parse_qs(query, keep_blank_values=True))
        return read_out(app.run())

    return visit

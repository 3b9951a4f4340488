"""Many users on one server."""

import contextlib
import re

import pytest

from rqmc_ui import lanes
from rqmc_ui.memory import Memory
from rqmc_ui.sitemap import PAGES
from tests.dashboard.conftest import ROOT, read_out


class WouldWaitError(Exception):
    pass


def refuse_to_wait():
    raise WouldWaitError


def test_long_requests_cannot_fill_the_quick_lane(monkeypatch):
    monkeypatch.setattr(lanes, "QUICK_SECONDS", -1)
    with contextlib.ExitStack() as running:
        for _ in range(2):
            running.enter_context(lanes.lane(False, refuse_to_wait))()
        with pytest.raises(lanes.CrowdedError), lanes.lane(False, refuse_to_wait) as move_over:
            move_over()
        with pytest.raises(WouldWaitError), lanes.lane(True, refuse_to_wait):
            pass
        for _ in range(3):
            running.enter_context(lanes.lane(False, refuse_to_wait))
        with pytest.raises(WouldWaitError), lanes.lane(False, refuse_to_wait):
            pass
    with lanes.lane(True, refuse_to_wait), lanes.lane(True, refuse_to_wait):
        pass


def test_one_users_data_is_not_anothers(visit):
    mine = visit("your_problem?view=check")
    mine = read_out(mine.text_area(key="pasted").set_value("777.1 777.2 777.3").run())
    assert "777.2" in mine.verdict
    assert "777" not in visit("your_problem?view=check").verdict
    assert "777" not in str(mine.query_params)


@pytest.mark.parametrize("page", PAGES.values(), ids=PAGES)
def test_a_page_waits_for_the_core_before_it_imports_any_part(page):
    """Otherwise two first visitors could deadlock."""
    source = (ROOT / page.script).read_text("utf-8")
    assert re.search(r"^(?:from|import) (rqmc\S+)", source, re.MULTILINE)[1] == "rqmc_core"


def test_memory_forgets_the_oldest_and_counts_what_the_keys_hold():
    memory, third = Memory(megabytes=1), bytes(2**20 // 3 + 1)
    for key in ("a", "b"):
        memory.keep(key, third)
    assert memory.get("a") == third
    memory.keep(("c", third), 1)
    assert (memory.get("a"), memory.get("b"), memory.get(("c", third))) == (third, None, 1)
    assert memory.keep("too large", third * 3) == third * 3
    assert (memory.get("too large"), memory.get("a")) == (None, third)


def test_the_same_link_draws_each_users_own_data(visit):
    def drawn(pasted):
        app = visit("your_problem?view=check").text_area(key="pasted").set_value(pasted).run()
        return app.session_state.drawings

    mine = drawn("1 2 4")
    assert drawn("1 2 5") != mine
    assert drawn("1 2 4")[0] is mine[0]

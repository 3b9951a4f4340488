"""The user's models on a page: noticing when their file is saved, and planning for slow ones."""

from functools import lru_cache

import streamlit as st

from rqmc_ui.dashboard import running, state
from rqmc_ui.dashboard.memory import Memory
from rqmc_ui.kit import models, rehearsal, words
from rqmc_ui.kit.link import Link
from rqmc_ui.kit.rehearsal import Plan
from rqmc_ui.kit.topic import Topic

_plans: Memory[Plan] = Memory(megabytes=4)


def watch() -> None:
    """Runs the page again when the file is saved."""
    shown = models.current()
    if shown.saved:
        _forget_before(shown)
        st.fragment(lambda: shown.is_current or st.rerun(), run_every=1)()


@lru_cache(maxsize=1)
def _forget_before(_: models.Models) -> None:
    """Once for each version of the file."""
    running.forget_all()
    _plans.forget_all()


def planned(topic: Topic, link: Link) -> Plan | None:
    """None unless the link uses a model."""
    found = models.current()
    if not (found.integrands and any(map(models.is_model, link.query.values()))):
        return None
    key = link.address, *link.query.items()
    allowed = running.INTERACTIVE_SECONDS
    return _plans.get(key) or _plans.keep(
        key, rehearsal.plan(topic, link, state.objects(), allowed)
    )


def on_lowering(plan: Plan) -> str:
    sizes = ", ".join(f"{name} = {text}" for name, text in plan.link.lowered.items())
    return (
        f"At this page's usual sizes your model would take at least "
        f"{words.duration(plan.usual_seconds)}, so it uses {sizes}. Raise them in the sidebar."
    )

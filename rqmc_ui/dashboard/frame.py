"""What surrounds every page: styles, navigation, shared controls, downloads and notes."""

import itertools
import math
from collections.abc import Callable
from functools import partial
from importlib.resources import files

import streamlit as st

from rqmc_core import Integrand
from rqmc_core.compiled import ahead
from rqmc_ui.dashboard import (
    example_menu,
    links,
    own_models,
    own_problem,
    plot,
    presenting,
    state,
    widgets,
)
from rqmc_ui.dashboard.asking import InteractiveAsk
from rqmc_ui.dashboard.screen import Screen
from rqmc_ui.dashboard.streamlit_internals import Container
from rqmc_ui.export import files as exported
from rqmc_ui.export.script import as_script
from rqmc_ui.kit import browser, words
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.settings import Choice
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.kit.framework.widget import Widget
from rqmc_ui.kit.user_models import models
from rqmc_ui.kit.words import symbols
from rqmc_ui.topics import START

_HERE, _KIT = files("rqmc_ui.dashboard"), files("rqmc_ui.kit.browser")
_SHEETS = _KIT / "answer.css", _HERE / "style.css", _HERE / "navigation.css"
_STYLE = "".join(path.read_text("utf-8") for path in _SHEETS) + browser.STYLE
_SCRIPT = (_HERE / "page.js").read_text("utf-8")
_PRESENT = Choice(
    "present", "Presentation", "Larger type and lines, for a projector.", "0", {"0": "", "1": ""}
)
_FILES = {
    "tex": ("LaTeX", "The tables and key numbers, with a caption."),
    "csv": ("Data", "The numbers in the charts, as CSV."),
    "html": ("HTML", "The verdict, live charts and numbers, offline."),
}
_REGULARITY = {
    "finite variation": "Its Hardy–Krause variation is finite",
    "bounded": "It is bounded, but not known to have finite Hardy–Krause variation",
    "finite moments": "It is unbounded, but has finite moments above the second",
    "unknown": "Its regularity is unknown",
}


def begin(topic: Topic) -> tuple[InteractiveAsk, Container]:
    """Draw the top of a page and of its sidebar.

    Return the `Ask` that will serve the page's view, and an empty container for its heading.
    """
    link = state.arrive(topic)
    title = topic.title if topic is START else f"{topic.title} · {START.title}"
    st.set_page_config(title, "🎯", layout="wide")
    st.html(f"<style>{_STYLE}{presenting.STYLE if state.presenting() else ''}</style>")
    # The loader goes out this early so that Plotly loads while the server computes.
    navigation = (
        f"{links.navigation(link)}<script>{plot.loader()}{_SCRIPT}{links.departure()}</script>"
    )
    st.container(key="navigation").html(navigation, unsafe_allow_javascript=True)
    heading = st.container()
    ask = InteractiveAsk(link, board=st.container())
    with st.sidebar.container(key="general"):
        is_on = ask.read(_PRESENT) == "1"
        switch = Widget(
            "toggle",
            "present",
            _PRESENT.label,
            _PRESENT.help,
            is_on,
            lambda on: {"present": "1" if on else None},
        )
        widgets.draw(switch, link)
        if len(topic.examples) > 1:
            widgets.draw(example_menu.widget(link), link)
        own_problem.offer(link)
        own_models.watch()
        own_models.offer_to_reload(link)
    if (problem := models.current().problem) and not models.is_model(link.problem.key):
        ask.tell("warning", problem)
    return ask, heading


def end(topic: Topic, answer: Answer, screen: Screen) -> None:
    """Draw the foot of a page: its downloads, the legend of symbols, and the mathematics."""
    axes = (drawing["axes"] for chart in screen.drawings for drawing in chart)
    with st.container(key="exports", horizontal=True, gap="xsmall", vertical_alignment="center"):
        if answer.calls:
            _offer_downloads(f"rqmc_{topic.address}", answer)
        st.html(symbols.legend(symbols.found_in([answer.verdict, *axes])))
    # Typesetting is slow, so it waits until someone looks.
    opened = state.on_change("mathematics")
    notes = st.expander("The mathematics and its sources", key="mathematics", on_change=opened)
    if notes.open:
        if f := answer.integrand if topic.views else None:
            notes.markdown(f"**The integrand.** {_description(f)}")
            notes.latex(f"f(u) = {f.formula}")
        notes.markdown(topic.notes)
    ahead.start()


def _offer_downloads(name: str, answer: Answer) -> None:
    """Draw the download buttons, for files called `name` with various endings.

    A file is made only when its button is pressed. The figure's six buttons are in a menu, which
    the browser does not draw until it is opened.
    """
    kinds = exported.kinds_for(answer)

    def offer(
        label: str, ending: str, content: Callable[[], str | bytes], help: str | None = None
    ) -> None:
        st.download_button(label, content, name + ending, help=help, on_click="ignore")

    st.html("<small>Take it away:</small>", width="content")
    if "pdf" in kinds:
        with st.popover("Figure"), st.container(key="figures"):
            for size, kind in itertools.product(exported.SIZES, exported.FIGURES):
                content = partial(exported.content, answer, kind, size)
                offer(f"{kind.upper()}, {size}", f"_{size}.{kind}", content)
    for kind, (label, help) in _FILES.items():
        if kind in kinds:
            offer(label, f".{kind}", partial(exported.content, answer, kind), help)
    offer("Python", ".py", partial(as_script, answer), "A script that computes and draws the same.")


def _description(f: Integrand) -> str:
    """Describe the integrand's dimension, bounds, mean and regularity in two sentences."""
    mean = "μ is not known exactly" if f.mean is None else f"μ = {words.number(f.mean, 6)}"
    low, high = map(words.number, f.bounds)
    variation = f", {words.number(f.variation)}" if f.variation and f.variation < math.inf else ""
    regularity = _REGULARITY[f.regularity]
    if f.variation == math.inf:
        regularity = regularity.replace("not known to have finite", "of infinite")
    return (
        f"{words.name(f)}, with s = {f.s}. Its values lie between {low} and {high}, and {mean}. "
        f"{regularity}{variation}."
    )

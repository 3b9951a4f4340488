"""Drawing a step of a tour, and the index."""

import importlib.util
from html import escape

import streamlit as st

from rqmc_ui import exports, links, notices, settings
from rqmc_ui.cli.serve import SITE
from rqmc_ui.lessons import claims
from rqmc_ui.lessons.tour import Lesson, Link, Step, index

# The embedded page draws no controls, but would leave their frames in the sidebar.
_ONLY_THE_MENU = """[data-testid="stSidebarUserContent"] > div > div > :nth-child(n + 3) {
  display: none;
}"""
_MARKS = {True: ":material/check:", False: ":material/close:"}


def step(lesson: Lesson, number: int, guess: int) -> None:
    """`guess` is the chosen option, or 0 until the learner has predicted."""
    current = lesson.steps[number - 1]
    if not guess:
        st.container(key="setting").markdown(current.setting)
    st.container(key="question").markdown(
        f"**{number} of {len(lesson.steps)}. {current.question}**"
    )
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        for k, option in enumerate(current.options, start=1):
            marked = guess and k in (guess, current.answer)
            st.button(
                option,
                key=f"option-{k}",
                icon=_MARKS[k == current.answer] if marked else None,
                help="Make this your prediction, and see the result.",
                on_click=settings.write,
                args=({"guess": str(k)},),
            )
        if guess:
            st.space("stretch")
            _onward(lesson, number)
    if guess:
        _reveal(current, guess, lesson.moral if number == len(lesson.steps) else "")


def papers() -> None:
    listed = index()
    for tab, entries in zip(st.tabs(list(listed)), listed.values(), strict=True):
        each = (
            links.link(page, f"<b>{escape(name)}</b> {escape(subject)}", query)
            for name, subject, (page, query) in entries
        )
        tab.html(links.listed("index", each))


def _onward(lesson: Lesson, number: int) -> None:
    page, query = Link.parse(lesson.steps[number - 1].link)
    st.html(
        links.link(page, "Full page", query, "This result, with all its controls."), width="content"
    )
    if number < len(lesson.steps):
        following = {"step": str(number + 1), "guess": None}
        help = "On to the next question."
        st.button("Next", type="primary", help=help, on_click=settings.write, args=(following,))


def _reveal(current: Step, guess: int, moral: str) -> None:
    outcome = "Right." if guess == current.answer else "Not quite."
    said = " ".join(claim.says for claim in current.claims)
    st.container(key="explanation").markdown(
        f"**{outcome}** {said}" + f" **{moral}**" * bool(moral)
    )
    page, query = Link.parse(current.link)
    st.html(f"<style>{_ONLY_THE_MENU}</style>")
    with settings.embedding(page.address, query):
        spec = importlib.util.spec_from_file_location(page.address, SITE / page.script)
        assert spec
        assert spec.loader
        spec.loader.exec_module(importlib.util.module_from_spec(spec))
    state = st.session_state
    for claim in claims.failing(current.claims, state.verdicts, exports.figures(state.drawers)):
        notices.post("warning", f"The result below does not bear out the lesson's “{claim.says}”")

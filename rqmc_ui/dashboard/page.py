"""A page of the dashboard. Every script in `pages/` comes here first."""

import streamlit as st

import rqmc_core  # noqa: F401  (Before any part of it: see `serve._prepare`.)
from rqmc_ui.dashboard import frame, lessons, links
from rqmc_ui.dashboard.find import box as find_box
from rqmc_ui.topics import LESSONS, START, TOPICS


def show(address: str) -> None:
    """Draw the whole page at this address, such as "coverage"."""
    topic = TOPICS[address]
    ask, heading = frame.begin(topic)
    find_box.show(ask)
    if topic is LESSONS:
        frame.end(topic, *lessons.show(ask, heading))
        return
    ask.beside_title = heading.container(key="heading", horizontal=True, wrap=False)
    ask.beside_title.title(topic.question, anchor=False)
    if topic.introduction:
        st.markdown(topic.introduction)
    answer = ask.present(topic)
    if topic is START:
        st.html(links.cards(ask.link))
    frame.end(topic, answer, ask.screen)

"""Links between the pages, as HTML.

Each `st.page_link` is a message and an element that the browser redraws at every change of a
control. These are one element however many there are, and `page.js` follows them in place.
"""

import json
from collections.abc import Iterable, Mapping
from html import escape
from urllib.parse import urlencode

import streamlit as st

from rqmc_ui.dashboard import state
from rqmc_ui.kit.framework import moves
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.topics import FOLDED, GROUPS, START, TOPICS


def href(address: str, query: Mapping[str, str]) -> str:
    """Return the relative URL of a page with this query. It keeps presentation mode on."""
    path = "./" if address == START.address else f"./{address}"
    query = {**query, **state.presenting()}
    return f"{path}?{urlencode(query)}" if query else path


def to(address: str, label: str, query: Mapping[str, str], title: str = "") -> str:
    """Return an `<a>` element that leads to a page. `label` is HTML, and `title` a tooltip."""
    tooltip = f' title="{escape(title)}"' if title else ""
    return f'<a class="page" href="{escape(href(address, query))}"{tooltip}>{label}</a>'


def navigation(here: Link) -> str:
    """Return the navigation bar: a row of links, and for a narrow window one menu of them."""

    def one(address: str, is_short: bool = False) -> str:
        topic = TOPICS[address]
        label = topic.short if is_short and topic.short else topic.title
        if address == here.address:
            return f'<span aria-current="page">{label}</span>'
        return _to_page(topic, label, here, topic.question)

    def in_the_row(name: str, group: tuple[str, ...]) -> str:
        if name in FOLDED:
            return _menu(name, "".join(map(one, group)), is_current=here.address in group)
        return listed("group", (one(address, is_short=True) for address in group))

    row = listed("row", (in_the_row(*entry) for entry in GROUPS.items()))
    whole = "".join(f"<b>{name}</b>{''.join(map(one, group))}" for name, group in GROUPS.items())
    narrow = listed("narrow", [_menu(f"Pages: {TOPICS[here.address].title}", whole)])
    return f'<nav aria-label="Pages" data-link="{escape(str(here))}">{row}{narrow}</nav>'


def go_to(address: str, query: Mapping[str, str]) -> None:
    """Have the browser open another page, once `departure` has been drawn.

    `st.switch_page` would first put the new query on the present page, and leave that in the
    history for Back to land on.
    """
    st.session_state.destination = href(address, query)


def departure() -> str:
    """Return JavaScript that opens the page that `go_to` named, or "" if it named none."""
    destination = st.session_state.pop("destination", None)
    return f"window.rqmcFollow({json.dumps(destination)});" if destination else ""


def cards(here: Link) -> str:
    """Return a grid of links to all the other pages, each with its question."""
    others = (topic for topic in TOPICS.values() if topic.address != here.address)
    return listed("cards", (_to_page(t, f"<b>{t.title} →</b> {t.question}", here) for t in others))


def opening(topic: Topic, here: Link) -> dict[str, str]:
    """Return the query with which the topic's page opens for a user who comes from `here`."""
    left = st.session_state.get("left", {}).get(topic.address)
    return state.with_pins(topic.address, moves.opening(topic, here.following, left))


def _to_page(topic: Topic, label: str, here: Link, title: str = "") -> str:
    return to(topic.address, label, opening(topic, here), title)


def _menu(label: str, entries: str, is_current: bool = False) -> str:
    summary = f"<summary{' class=current' if is_current else ''}>{label}</summary>"
    return f'<details>{summary}<div class="menu">{entries}</div></details>'


def listed(kind: str, links: Iterable[str]) -> str:
    """Wrap links in a `<div>` whose CSS class is `kind`."""
    return f'<div class="{kind}">{"".join(links)}</div>'

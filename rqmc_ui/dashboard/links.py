"""Links between the pages, as HTML.

Each `st.page_link` is a message and an element that the browser redraws at every change of a
control. These are one element however many there are, and `page.js` follows them in place.
"""

from collections.abc import Iterable, Mapping
from html import escape
from urllib.parse import urlencode

from rqmc_ui.dashboard import state
from rqmc_ui.kit.link import Link
from rqmc_ui.topics import GROUPS, START, TOPICS


def to(address: str, label: str, query: Mapping[str, str], title: str = "") -> str:
    """`label` is HTML."""
    path = "./" if address == START.address else f"./{address}"
    if query := {**query, **state.presenting()}:
        path += f"?{urlencode(query)}"
    tooltip = f' title="{escape(title)}"' if title else ""
    return f'<a class="page" href="{escape(path)}"{tooltip}>{label}</a>'


def navigation(here: Link) -> str:
    def one(address: str) -> str:
        topic = TOPICS[address]
        if address == here.address:
            return f'<span aria-current="page">{topic.short or topic.title}</span>'
        return to(address, topic.short or topic.title, here.following, topic.question)

    groups = (f"<div>{''.join(map(one, group))}</div>" for group in GROUPS)
    return f'<nav aria-label="Pages">{"".join(groups)}</nav>'


def cards(here: Link) -> str:
    others = (topic for topic in TOPICS.values() if topic.address != here.address)
    each = (to(t.address, f"<b>{t.title} →</b> {t.question}", here.following) for t in others)
    return listed("cards", each)


def listed(kind: str, links: Iterable[str]) -> str:
    return f'<div class="{kind}">{"".join(links)}</div>'

"""Links between the pages, as HTML.

Each `st.page_link` is a message and an element that the browser redraws at every change of a
control. These are one element however many there are, and `page.js` follows them in place.
"""

from collections.abc import Iterable, Mapping
from html import escape
from urllib.parse import urlencode

import streamlit as st

from rqmc_ui import settings
from rqmc_ui.sitemap import GROUPS, PAGES, START, Page


def link(page: Page, label: str, query: Mapping[str, str], title: str = "") -> str:
    """`label` is HTML."""
    query = {**query, **settings.presenting_link()}
    address = "./" + page.address * (page is not START) + f"?{urlencode(query)}" * bool(query)
    tooltip = f' title="{escape(title)}"' * bool(title)
    return f'<a class="page" href="{escape(address)}"{tooltip}>{label}</a>'


def navigation() -> str:
    following = settings.following()

    def one(page: Page) -> str:
        label = page.short or page.title
        if page.address == st.session_state.address:
            return f'<span aria-current="page">{label}</span>'
        return link(page, label, following, page.question)

    groups = (f"<div>{''.join(map(one, group))}</div>" for group in GROUPS)
    return f'<nav aria-label="Pages">{"".join(groups)}</nav>'


def cards() -> str:
    following = settings.following()
    pages = (page for page in PAGES.values() if page is not START)
    each = (link(page, f"<b>{page.title} →</b> {page.question}", following) for page in pages)
    return listed("cards", each)


def listed(kind: str, links: Iterable[str]) -> str:
    return f'<div class="{kind}">{"".join(links)}</div>'

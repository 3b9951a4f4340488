"""What a browser tab holds: the settings in its URL, and the objects that a URL cannot carry.

With each request the browser sends its URL and the value of every control, as it last knew them. A
request made before the answer to the last one has come in is out of date. Taken at its word, it
would undo that last change. So a control's callback only reports here that it has changed, and
`arrive` works out which changes are new.
"""

import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from rqmc_ui.dashboard import streamlit_internals
from rqmc_ui.kit.framework import moves, pins
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.problem import Problem
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.kit.framework.widget import Changes, Private

_LONGEST_LAG = 10.0  # The seconds for which the browser may still send an old value.


class _Echo(NamedTuple):
    """A value that the browser may report for a control that the user has not touched.

    When the server sets a control, the browser may go on sending the value from before or after
    that for a while. `until` is the time at which we stop expecting it.
    """

    key: str
    value: Any
    until: float


@dataclass
class _TabState:
    """What the server remembers about one browser tab between its requests.

    Any use of `st.session_state` or `st.query_params` may end a run, if a newer request has come.
    This is a plain object, so that a change is never left half made.
    """

    link: Link | None = None
    """The link of the latest run."""
    formula: Problem | None = None
    """The last problem that the user typed as a formula."""
    pinned: dict[str, Link] = field(default_factory=dict)
    """By address, each page that had pins when it was last shown, with the latest page last."""
    replaced: list[Mapping[str, str]] = field(default_factory=list)
    """Queries that the server has since rewritten, which the browser may still send as its URL."""
    reports: dict[str, Callable[[Any], Changes]] = field(default_factory=dict)
    """For the key of each control that has changed, the function from its value to `Changes`."""
    echoes: list[_Echo] = field(default_factory=list)
    lock: threading.Lock = field(default_factory=threading.Lock)
    """Two runs can overlap: a new one starts before the old one notices that it must stop."""

    def restoring_formula(self, changes: Changes) -> Changes:
        """Add the user's last formula to changes that choose “Your formula” again."""
        is_chosen = changes.get("integrand") == "formula"
        return {**changes, **self.formula.settings} if is_chosen and self.formula else changes

    def without_echoes(self, values: dict[str, Any]) -> dict[str, Any]:
        """Return those of the controls' new values that the user entered, and drop the echoes."""
        self.echoes = [echo for echo in self.echoes if echo.until > time.monotonic()]
        if len(values) == 1:  # A lone change must be what caused the request.
            return values
        echoed = [(echo.key, echo.value) for echo in self.echoes]
        return {key: value for key, value in values.items() if (key, value) not in echoed}


def arrive(topic: Topic) -> Link:
    """Return the link for this run: the URL's, with whatever the user has just changed.

    The browser's URL is rewritten to match it.
    """
    tab, kept = _tab(), objects()
    with tab.lock:
        sent = {name: " ".join(st.query_params.get_all(name)) for name in st.query_params}
        values = {key: st.session_state.get(key) for key in list(tab.reports)}
        reports, link = {key: tab.reports.pop(key) for key in values}, topic.link(sent)
        if tab.link is None or tab.link.address != topic.address or _is_navigation(values):
            values, tab.replaced = {}, []
        elif sent in tab.replaced and _is_from_a_browser():  # Its URL is out of date.
            link = tab.link
        else:
            tab.replaced = []
        before = link.query
        for key, value in tab.without_echoes(values).items():
            link = _changed(topic, link, tab.restoring_formula(reports[key](value)), kept)
        tab.link = link
        tab.pinned.pop(topic.address, None)
        if pins.listed(link.query):
            tab.pinned[topic.address] = link
        if link.has_own_problem and link.problem.key == "formula":
            tab.formula = link.problem
        if link.query != sent:
            tab.replaced.append(before)
            st.query_params.from_dict(link.query)
    return link


def _is_navigation(changed_controls: Mapping[str, Any]) -> bool:
    """Whether Back, Forward or a link started this run, so that its URL is what the user wants.

    If Streamlit does not say, any run in which no control has changed is taken for one.
    """
    known = streamlit_internals.is_history_navigation()
    return not changed_controls if known is None else known


def _is_from_a_browser() -> bool:
    """Whether a browser started this run. `AppTest` is none, and its URL is never out of date."""
    return st.context.url is not None


def on_change(key: str, changes: Callable[[Any], Changes] = lambda _: {}) -> Callable[[], None]:
    """Return a callback that reports a change of the control with this key to `arrive`.

    `changes` turns the control's new value into changes to the settings.
    """
    tab = _tab()
    return lambda: tab.reports.update({key: changes})


def bind(key: str, value: Any, changes: Callable[[Any], Changes]) -> Callable[[], None]:
    """Make the control with this key show `value`, and return its `on_change` callback."""
    tab, report = _tab(), on_change(key, changes)
    if (held := st.session_state.get(key, value)) != value:
        tab.echoes += [_Echo(key, one, time.monotonic() + _LONGEST_LAG) for one in (held, value)]
        st.session_state[key] = value

    def changed() -> None:
        if streamlit_internals.is_fragment_run():  # A timer caused this run, and not the user.
            st.session_state[key] = value
        else:
            report()

    return changed


def objects() -> dict[str, Any]:
    """Return this tab's settings that no link can hold, such as uploads and pasted data."""
    return st.session_state.setdefault("objects", {})


def presenting() -> dict[str, str]:
    """Return what a link's query needs to keep presentation mode on. It is empty if that is off."""
    return {"present": "1"} if st.query_params.get("present") == "1" else {}


def with_pins(address: str, query: Mapping[str, str]) -> dict[str, str]:
    """Give a query for this page the pins that the page had when the user last saw it."""
    others = {name: text for name, text in query.items() if name != pins.PIN.name}
    left = _tab().pinned.get(address)
    return {**others, **pins.carried(left.query)} if left else others


def last_pinned() -> Link | None:
    """Return the link of the page that the user last saw with pins, if any still has some."""
    return next(reversed(_tab().pinned.values()), None)


def _tab() -> _TabState:
    return st.session_state.setdefault("tab", _TabState())


def _changed(topic: Topic, link: Link, changes: Changes, kept: dict[str, Any]) -> Link:
    """Return the link after these changes. Values that no link can hold go into `kept` instead."""
    texts: dict[str, str | None] = {}
    for name, value in changes.items():
        kept.pop(name, None)
        if value is None or (isinstance(value, str) and not isinstance(value, Private)):
            texts[name] = value
        else:
            kept[name] = value
    if texts.keys() & link.query.keys() or any(text is not None for text in texts.values()):
        return topic.link(moves.after(topic, link, texts))
    return link

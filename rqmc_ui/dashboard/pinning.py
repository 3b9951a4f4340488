"""Pins on a page: their buttons, their answers, and the models and uploads that they used."""

import secrets
import threading
import zlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

import streamlit as st
from cachetools import LRUCache

from rqmc_core import Integrand
from rqmc_ui.dashboard import state, widgets
from rqmc_ui.kit import words
from rqmc_ui.kit.comparing.pinned import AS_SHOWN, Pin
from rqmc_ui.kit.framework import moves, pins
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.traits import of_objects
from rqmc_ui.kit.framework.widget import Changes, Widget
from rqmc_ui.kit.user_models import models
from rqmc_ui.topics import TOPICS

Objects = Mapping[str, Any]

# Models are the server's, so a pinned version outlasts a reload. Uploads stay with their user.
_pinned_models: LRUCache[str, Objects] = LRUCache(64)
_lock = threading.Lock()
_MOST_UPLOADS = 8
_MOST_ANSWERS = 12  # Enough for every pin on a few tabs.


class Computed(NamedTuple):
    """A pin's answer, with the serial numbers of the results behind it."""

    answer: Answer
    serials: list[int]


def remembered(pin: Pin, compute: Callable[[], Computed]) -> Computed:
    """Return a pin's answer as this user last saw it, or else compute it."""
    known = st.session_state.setdefault("pinned answers", LRUCache(_MOST_ANSWERS))
    key = str(pin.link), pin.held, pin.source
    if (found := known.get(key)) is None:
        found = known[key] = compute()
    return found


def objects_of(pin: Pin) -> Objects:
    """Return the models and uploads as they were pinned, or raise if a needed one is gone."""
    with _lock:
        held = _uploads().get(pin.held) or _pinned_models.get(pin.held)
    if held is None:
        pin.check_data()
    return held or {}


def _uploads() -> LRUCache[str, Objects]:
    return st.session_state.setdefault("pinned uploads", LRUCache(_MOST_UPLOADS))


def offer_to_pin(link: Link, present: Answer, settled: Mapping[str, str]) -> None:
    """Draw the button that pins the `present` answer. `settled` is what its view chose itself."""
    query = {"preset": link.example, **dict(parse_qsl(present.link.partition("?")[2], True))}
    uploads, digest = _uploads(), models.current().digest

    def pinned() -> Changes:
        held = _held(present.objects, uploads, digest)
        return {**settled, pins.ADD: pins.written({**query, **settled, **held})}

    is_full = len(pins.listed(link.query)) >= pins.MOST_PINS
    help = (
        f"{pins.MOST_CASES} cases are the most. Remove a pin first." if is_full else pins.PIN.help
    )
    clicked = state.on_change("pin", lambda _: pinned())
    st.button("Pin", "pin", help, clicked, icon=":material/keep:", disabled=is_full)


def offer_to_bring(link: Link) -> None:
    """On a page without pins, draw a button that pins the problems pinned on another page."""
    source = state.last_pinned()
    if source and not pins.listed(link.query) and (brought := moves.pins_brought(link, source)):
        widgets.button(
            f"Bring {words.counted(len(brought), 'pin')}",
            "bring",
            {pins.PIN.name: " ".join(brought)},
            help=f"Compares the problems that you pinned on {TOPICS[source.address].title}.",
            type="tertiary",
        )


def _held(objects: Objects, uploads: LRUCache[str, Objects], digest: str) -> dict[str, str]:
    """Keep the models and uploads of a new pin. Return the part of the pin that finds them."""
    if not objects:
        return {}
    has_uploads = not all(isinstance(x, Integrand) for x in objects.values())
    with _lock:
        store = uploads if has_uploads else _pinned_models
        same = (key for key, held in store.items() if of_objects(held) == of_objects(objects))
        store[key := next(same, secrets.token_hex(4))] = dict(objects)
    return {pins.HELD: key} if has_uploads else {pins.HELD: key, pins.SOURCE: digest}


class Row:
    """The row that lists a page's pins. It is drawn only if there are any, or several cases.

    "Unpin all" is drawn at once, so that it is there even if the page stops for want of an answer.
    """

    def __init__(self, link: Link) -> None:
        self._link = link
        self._row = st.container(
            key="pins", horizontal=True, gap="xsmall", vertical_alignment="center"
        )
        if pins.listed(link.query):
            with self._row:
                widgets.button("Unpin all", "unpin", dict.fromkeys(pins.NAMES), type="tertiary")

    def fill(self, answer: Answer, labels: Mapping[str, str], has_common_axes: bool) -> None:
        """Add a button that removes each pin, and the switch for the axes."""
        with self._row:
            for pin, label in labels.items():
                widgets.button(
                    words.escaped(label),
                    f"unpin-{zlib.crc32(pin.encode())}",
                    {pins.REMOVE: pin},
                    icon=":material/close:",
                    icon_position="right",
                )
            if answer.cases:
                widgets.draw(_switch(has_common_axes), self._link)
            elif AS_SHOWN in labels.values():
                st.caption("Pinned. Now change any setting, or the integrand.", width="content")


def _switch(is_on: bool) -> Widget:
    return replace(
        pins.AXES.shown_as("toggle", is_on),
        changes=lambda on: pins.AXES.changes("common" if on else "own"),
    )

"""Streamlit's widgets, tied to the URL.

Streamlit's own `bind="query-params"` writes display labels into links, so rewording a label
would break them, and it drops a bad value without a word.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from rqmc_core import checks
from rqmc_core.checks import InputError
from rqmc_ui import settings, words

T = TypeVar("T")
Number = TypeVar("Number", int, float)

Changes = Mapping[str, str | None]

_shut = ContextVar("shut", default=False)


def show(draw: Callable[..., Any], key: str, value: T, changes: Callable[[Any], Changes]) -> T:
    """Draw a widget that holds `value`, and writes `changes(new value)` to the URL."""
    if settings.is_embedded() or _shut.get():
        return value
    key = f"{st.session_state.address}-{key}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    draw(key=key, on_change=lambda: settings.write(changes(st.session_state[key])))
    return value


@contextmanager
def drawn_when_open(label: str) -> Iterator[None]:
    """An expander whose controls read their settings, but cost the browser nothing while shut."""
    expander = st.expander(label, key=label, on_change="rerun")
    token = _shut.set(not expander.open)
    try:
        with expander:
            yield
    finally:
        _shut.reset(token)


def storing(name: str, clears: Iterable[str] = ()) -> Callable[[Any], Changes]:
    def changes(value: Any) -> Changes:
        text = " ".join(map(str, value)) if isinstance(value, list) else str(value)
        return {name: text} | dict.fromkeys(clears)

    return changes


def entries(text: str) -> list[str]:
    return re.findall(r"[^\s,+]+", text)


def parse_whole(text: str, low: int, high: int) -> int:
    value = int(text) if re.fullmatch(r"-?[0-9]{1,30}", text) else text
    return checks.whole("It", value, low, high)


def parse_real(text: str, low: float, high: float) -> float:
    if re.fullmatch(r"-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?", text) and low <= float(text) <= high:
        return float(text)
    raise InputError(f"It cannot be {checks.shown(text)}. Use a number from {low:g} to {high:g}.")


def read_whole(name: str, low: int, high: int, default: int) -> int:
    return settings.read(name, lambda text: parse_whole(text, low, high), default)


def choice(
    name: str,
    label: str,
    help: str,
    options: Mapping[str, str],
    default: str | None = None,
    widget: Callable[..., Any] = st.selectbox,
    clears: Iterable[str] = (),
) -> str:
    """`options` maps what the URL says to what the user sees. The first is the default."""
    parse = partial(checks.one_of, "It", options=options)
    value = settings.read(name, parse, default or next(iter(options)))
    draw = partial(widget, label, list(options), format_func=options.get, help=help)
    return show(draw, name, value, storing(name, clears))


def buttons(label: str, options: Sequence[Any], **keywords: Any) -> Any:
    return st.segmented_control(label, options, required=True, **keywords)


def whole(name: str, label: str, help: str, low: int, high: int, default: int) -> int:
    draw = partial(st.number_input, label, low, high, help=help)
    return show(draw, name, read_whole(name, low, high, default), storing(name))


def index(name: str, label: str, help: str, count: int, default: int) -> int:
    """One of 1 … count. Another control sets the count, so a value past it is no mistake."""
    value = min(read_whole(name, 1, checks.MAX_DIMENSION, default), count)
    return show(partial(st.number_input, label, 1, count, help=help), name, value, storing(name))


def real(name: str, label: str, help: str, low: float, high: float, default: float) -> float:
    value = settings.read(name, lambda text: parse_real(text, low, high), default)
    step = 1.0 if high > 40 else 0.01
    draw = partial(st.number_input, label, low, high, step=step, format="%g", help=help)
    return show(draw, name, value, lambda new: {name: f"{new:.12g}"})


def several(
    name: str,
    label: str,
    help: str,
    parse_one: Callable[[str], Number],
    offered: Sequence[Number],
    default: Sequence[Number],
    most: int,
    clears: Iterable[str] = (),
) -> tuple[Number, ...]:
    """Some numbers, in order. The URL may also name any that `parse_one` takes."""

    def parse(text: str) -> list[Number]:
        values = set(map(parse_one, entries(text)))
        if not 1 <= len(values) <= most:
            raise InputError(f"It lists {len(values)} values. Give from 1 to {most}.")
        return sorted(values)

    chosen: list[Number] = settings.read(name, parse, list(default))
    options, store = sorted({*offered, *chosen}), storing(name, clears)
    draw = partial(st.multiselect, label, options, max_selections=most, wrap=True, help=help)
    return tuple(show(draw, name, chosen, lambda new: store(new) if new else {name: None}))


def typed(name: str, label: str, help: str, default: str) -> str:
    """Kept as typed even when it is wrong, so that it can be mended."""
    draw = partial(st.text_input, label, help=help)
    return show(draw, name, settings.read(name, str, default), storing(name))


def ladder(
    name: str,
    label: str,
    help: str,
    steps: Sequence[int],
    default: int,
    text: Callable[[int], str] = words.size,
    high: int = 0,
) -> int:
    """A slider over `steps`. The URL may also name any whole number between, or up to `high`."""
    value = read_whole(name, steps[0], max(steps[-1], high), default)
    draw = partial(st.select_slider, label, sorted({*steps, value}), format_func=text, help=help)
    return show(draw, name, value, storing(name))

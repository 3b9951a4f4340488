"""Running an experiment for a page: remembered, with progress, and asking before a long wait."""

import hashlib
import itertools
import time
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from threadpoolctl import threadpool_limits

from rqmc_core import InputError
from rqmc_core.compiled.jit import kernels_ready
from rqmc_core.diagnostics.doubt import doubts_in
from rqmc_ui import exports, lanes, notices, settings, words
from rqmc_ui.memory import Memory

T = TypeVar("T")

# BLAS's own threads spin while they wait, and crawl when the cores are in use.
threadpool_limits(1, "blas")

INTERACTIVE_SECONDS = 10.0
_DRAFT_COORDINATES = 2 * 10**8


class _Known(NamedTuple):
    result: Any
    serial: int
    """It stands for the result in the keys of what is drawn from it."""


_results: Memory[_Known] = Memory(megabytes=128)
_serials = itertools.count()


def run(experiment: Callable[..., T], *arguments: Any, **options: Hashable) -> T:
    """The experiment's result, which all users share and none may change.

    If there is to be none, the page says why and stops here.
    """
    key, slot = _key(experiment, arguments, options), st.empty()
    exports.add_call(experiment, arguments, options)
    known = _results.get(key) or _computed(partial(experiment, *arguments, **options), key, slot)
    st.session_state.serials.append(known.serial)
    st.session_state.doubts += doubts_in(known.result)
    return known.result


def _computed(work: partial, key: Hashable, slot: DeltaGenerator) -> _Known:
    approved = st.session_state.setdefault("approved", set())
    try:
        with slot, st.spinner("Computing. The very first run also compiles its code."):
            known = _in_turn(work, key, slot, hash(key) in approved)
    except InputError as error:
        with slot:
            notices.show("error", str(error))
        st.stop()
    except _TooLong as forecast:
        with slot.container():
            notices.show(
                "note",
                f"This would take about {words.duration(forecast.seconds)}. "
                "Run it, or choose smaller sizes in the sidebar.",
            )
            st.button("Run it", type="primary", on_click=approved.add, args=(hash(key),))
        st.stop()
    slot.empty()
    return known


def _in_turn(work: partial, key: Hashable, slot: DeltaGenerator, approved: bool) -> _Known:
    bar = _Bar(slot)
    waiting = partial(bar.show, 0.0, "The server is busy. Your turn is coming.")
    with (lanes.LONG if approved else lanes.QUICK).place(waiting):
        if known := _results.get(key):  # A classmate asked for the same.
            return known
        result = work(progress=_Watch(bar, approved, _ends_soon(work)))
        return _results.keep(key, _Known(result, next(_serials)))


def _ends_soon(work: partial) -> bool:
    """Examples are known to. Data from the user is not in the link, and may be of any size."""
    return settings.is_example() and not any(isinstance(x, np.ndarray | dict) for x in work.args)


def recalled(experiment: Any, arguments: tuple, options: dict[str, Hashable]) -> _Known | None:
    return _results.get(_key(experiment, arguments, options))


def refining(
    experiment: Callable[..., T],
    calls: Callable[[int], list[tuple[Any, ...]]],
    r: int,
    coordinates: int,
) -> Iterator[list[T]]:
    """The results of `calls(r)`, to be drawn in a loop. If r replicates of so many coordinates
    will be slow, a draft from a few comes first, and the final drawing replaces it."""
    known = all(recalled(experiment, arguments, {}) for arguments in calls(r))
    few, waiting, draft = max(10, _DRAFT_COORDINATES // coordinates), st.container(), st.empty()

    def results(count: int) -> list[T]:
        with waiting:
            return [run(experiment, *arguments) for arguments in calls(count)]

    if not known and 4 * few <= r:
        st.session_state.draft = True
        rough = results(few)
        with draft.container():
            st.caption(f"A draft from r = {few:,}, until all {r:,} replicates are in.")
            yield rough
        st.session_state.draft = False
    final = results(r)
    draft.empty()
    yield final


def _key(experiment: Any, arguments: tuple[Any, ...], options: dict[str, Hashable]) -> Hashable:
    return experiment, *map(_hashable, arguments), *options.items()


def _hashable(x: Any) -> Hashable:
    if isinstance(x, dict):
        return tuple((key, _hashable(value)) for key, value in x.items())
    return (x.shape, hashlib.sha256(x.tobytes()).digest()) if isinstance(x, np.ndarray) else x


class _TooLong(Exception):
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds


class _Bar:
    """Drawing it raises if a control has changed, and that cancels the work."""

    def __init__(self, slot: DeltaGenerator) -> None:
        self._slot, self._shown, self._next = slot, (0.0, ""), time.perf_counter() + 0.3

    def show(self, fraction: float, text: str) -> None:
        st.session_state.get("address")  # This raises too, and costs the browser nothing.
        now, news = time.perf_counter(), (round(min(fraction, 1.0), 2), text)
        if now > self._next and news != self._shown:
            self._shown, self._next = news, now + 0.2
            self._slot.progress(*news)


class _Watch:
    """An experiment's `progress`, which forecasts how long it will take."""

    _LONGEST_STEP = 0.25  # A longer silence is a wait or a search, and says nothing of the pace.
    _TRIAL_SECONDS = 1.0

    def __init__(self, bar: _Bar, approved: bool, ends_soon: bool) -> None:
        self._bar, self._is_long, self._may_go_on = bar, approved, approved or ends_soon
        self._last, self._worked, self._kernels = time.perf_counter(), 0.0, kernels_ready()

    def __call__(self, fraction: float) -> None:
        now, text, kernels = time.perf_counter(), "Computing", kernels_ready()
        if fraction > 0 and kernels == self._kernels:  # Compiling is not part of the pace.
            self._worked += min(now - self._last, self._LONGEST_STEP)
        self._last, self._kernels = now, kernels
        if fraction > 0 and self._worked > self._TRIAL_SECONDS:
            left = self._worked * (1 - fraction) / fraction
            if left > INTERACTIVE_SECONDS and not self._may_go_on:
                raise _TooLong(self._worked + left)
            self._may_go_on = True
            text += f": about {words.duration(left)} left"
        self._bar.show(fraction, text)
        if self._is_long:
            lanes.QUICK.give_way()

"""Running an experiment for a page: remembered, with progress, and asking before a long wait."""

import hashlib
import itertools
import time
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from threadpoolctl import threadpool_limits

from rqmc_core import reuse
from rqmc_core.compiled.jit import kernels_ready
from rqmc_ui.dashboard import notices, queues
from rqmc_ui.dashboard.memory import Memory
from rqmc_ui.kit import words
from rqmc_ui.kit.answer import Call
from rqmc_ui.kit.rehearsal import Plan

# BLAS's own threads spin while they wait, and crawl when the cores are in use.
threadpool_limits(1, "blas")

INTERACTIVE_SECONDS = 10.0


class Known(NamedTuple):
    result: Any
    serial: int
    """It stands for the result in the keys of what is drawn from it."""


_results: Memory[Known] = Memory(megabytes=128)
_replicates: Memory[Any] = Memory(megabytes=64)
_serials = itertools.count()
_last_seconds: dict[Callable[..., Any], float] = {}
"""How long each experiment last took. A class mostly asks for the same sizes."""


def recalled(call: Call) -> Known | None:
    return _results.get(_key(call))


def forget_all() -> None:
    _results.forget_all()
    _replicates.forget_all()


def run(call: Call, slot: DeltaGenerator, is_example: bool, plan: Plan | None = None) -> Known:
    """The result, which all users share. If it would take too long, the page asks and stops.

    A `plan` tells beforehand how long the whole view takes, so that it asks at once, and once.
    """
    if known := recalled(call):
        return known
    approved, key = (
        st.session_state.setdefault("approved", set()),
        hash(str(plan.link) if plan else _key(call)),
    )
    # Examples are known to end soon. Data from the user is not in the link, and of any size.
    ends_soon = is_example and not any(isinstance(x, np.ndarray | dict) for x in call.arguments)
    try:
        if plan and plan.seconds > INTERACTIVE_SECONDS and key not in approved:
            raise _TooLong(plan.seconds)
        with slot, st.spinner("Computing. The very first run also compiles its code."):
            known = _in_turn(call, _Bar(slot), key in approved, ends_soon)
    except _TooLong as forecast:
        wait = words.duration(forecast.seconds) + (" or more" if plan else "")
        with slot.container():
            notices.show(
                "note",
                f"This would take about {wait}. Run it, or choose smaller sizes in the sidebar.",
            )
            st.button("Run it", type="primary", on_click=approved.add, args=(key,))
        st.stop()
    slot.empty()
    return known


def _in_turn(call: Call, bar: "_Bar", approved: bool, ends_soon: bool) -> Known:
    waiting = partial(bar.show, 0.0, "The server is busy. Your turn is coming.")
    lane = queues.LONG if approved else queues.QUICK
    with lane.place(waiting, _last_seconds.get(call.experiment, 0.0)):
        if known := recalled(call):  # A classmate asked for the same.
            return known
        watch, began = _Watch(bar, approved, ends_soon), time.perf_counter()
        with reuse.keeping(watch):
            result = call.experiment(*call.arguments, **call.options, progress=watch)
        _last_seconds[call.experiment] = time.perf_counter() - began
        return _results.keep(_key(call), Known(result, next(_serials)))


def _key(call: Call) -> Hashable:
    return call.experiment, *map(_hashable, call.arguments), *call.options.items()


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
        st.session_state.get("approved")  # This raises too, and costs the browser nothing.
        now, news = time.perf_counter(), (round(min(fraction, 1.0), 2), text)
        if now > self._next and news != self._shown:
            self._shown, self._next = news, now + 0.2
            self._slot.progress(*news)


class _Watch:
    """An experiment's `progress`, which forecasts how long it will take.

    It is also its store of replicates, since what is found there says nothing of the pace.
    """

    _LONGEST_STEP = 0.25  # A longer silence is a wait or a search, and says nothing of the pace.
    _TRIAL_SECONDS = 1.0

    def __init__(self, bar: _Bar, approved: bool, ends_soon: bool) -> None:
        self._bar, self._is_long, self._may_go_on = bar, approved, approved or ends_soon
        self._last, self._worked, self._kernels = time.perf_counter(), 0.0, kernels_ready()
        self._fraction, self._reused, self._has_found = 0.0, 0.0, False

    def get(self, key: Hashable) -> Any:
        found = _replicates.get(key)
        self._has_found = found is not None
        return found

    def keep(self, key: Hashable, value: Any) -> None:
        _replicates.keep(key, value)

    def __call__(self, fraction: float) -> None:
        if self._has_found:
            self._reused += max(fraction - self._fraction, 0.0)
        self._fraction, self._has_found = fraction, False
        now, text, kernels = time.perf_counter(), "Computing", kernels_ready()
        if fraction > 0 and kernels == self._kernels:  # Compiling is not part of the pace.
            self._worked += min(now - self._last, self._LONGEST_STEP)
        self._last, self._kernels = now, kernels
        computed = fraction - self._reused
        if computed > 1e-12 and self._worked > self._TRIAL_SECONDS:
            left = self._worked * (1 - fraction) / computed
            if left > INTERACTIVE_SECONDS and not self._may_go_on:
                raise _TooLong(self._worked + left)
            self._may_go_on = True
            text += f": about {words.duration(left)} left"
        self._bar.show(fraction, text)
        if self._is_long:
            queues.QUICK.give_way()

"""Running an experiment for a page: cached, with progress, and asking before a long wait."""

import itertools
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import streamlit as st
from threadpoolctl import threadpool_limits

from rqmc_core import reuse, threads
from rqmc_core.compiled.jit import kernels_ready
from rqmc_core.integrands.tile_function import TileFunction
from rqmc_ui.dashboard import notices, queues
from rqmc_ui.dashboard.background import BackgroundWork
from rqmc_ui.dashboard.memory import Memory
from rqmc_ui.dashboard.streamlit_internals import Container
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.answer import Call
from rqmc_ui.kit.framework.traits import hashable
from rqmc_ui.kit.user_models.rehearsal import Plan

# BLAS's own threads spin while they wait, and crawl when the cores are in use.
threadpool_limits(1, "blas")

INTERACTIVE_SECONDS = 10.0
"""Work that would take longer than this waits for the user to press "Run it"."""
STUCK_SECONDS = 10.0
"""A model that has not returned for this long is taken to be stuck, unless it is known as slow."""
_SLOWEST_CALL = 20  # A slow model is given the time that it takes for this many points.


class CachedResult(NamedTuple):
    result: Any
    serial: int
    """A number unique to this result, which stands for it in the cache keys of its charts."""


_results: Memory[CachedResult] = Memory(megabytes=128)
_replicates: Memory[Any] = Memory(megabytes=64)
_NUMPY_POOL = threads.Pool()
_serials = itertools.count()
_last_seconds: dict[Callable[..., Any], float] = {}
"""How long each experiment last took: a fair guess, since students mostly use the same sizes."""


def recalled(call: Call) -> CachedResult | None:
    """Return the call's cached result, or None."""
    return _results.get(_key(call))


def forget_all() -> None:
    _results.forget_all()
    _replicates.forget_all()


def run(call: Call, slot: Container, is_example: bool, plan: Plan | None = None) -> CachedResult:
    """Return the result of an experiment, from the cache that all users share or else computed.

    Progress shows in `slot`. If the work would take too long, the page offers a button to run it,
    and the script stops.

    Work on a user's model has a `plan`, which tells beforehand how long the whole view takes. The
    page can then ask at once, and only once for all the view's experiments.
    """
    if known := recalled(call):
        return known
    key = hash(str(plan.link) if plan else _key(call))
    is_approved = key in _approved()
    # Examples are known to end soon. Data from the user is not in the link, and of any size.
    ends_soon = is_example and not any(isinstance(x, np.ndarray | dict) for x in call.arguments)

    def experiment(forecaster: _Forecaster) -> Any:
        began = time.perf_counter()
        result = call.made(progress=forecaster)
        _last_seconds[call.experiment] = time.perf_counter() - began
        return result

    job = _Job(call, _key(call), experiment, plan is not None, is_approved, ends_soon)
    with _offering_to_run(slot, key, is_lower_bound=plan is not None):
        if plan and plan.seconds > INTERACTIVE_SECONDS and not is_approved:
            raise _TooLong(plan.seconds)
        with slot, st.spinner("Computing. The very first run also compiles its code."):
            known = _run_in_turn(job, _ProgressBar(slot))
    slot.empty()
    return known


def run_short_task(call: Call, board: Container, is_model: bool, key: Hashable = None) -> Any:
    """Return the cached or computed result of short work that reports no progress.

    Nothing shows on the `board` unless the work has to wait or lasts a while. `key` replaces the
    cache key that would be made from the call.
    """
    key = key or _key(call)
    if known := _results.get(key):
        return known.result
    slot, is_approved = board.empty(), hash(key) in _approved()
    job = _Job(call, key, lambda _: call.experiment(*call.arguments), is_model, is_approved, True)
    with _offering_to_run(slot, hash(key), is_lower_bound=True):
        known = _run_in_turn(job, _ProgressBar(slot))
    slot.empty()
    return known.result


def _approved() -> set[int]:
    """Return the hashes of the work for which this user has pressed "Run it"."""
    return st.session_state.setdefault("approved", set())


@contextmanager
def _offering_to_run(slot: Container, key: int, is_lower_bound: bool) -> Iterator[None]:
    """If the work in this block is too long or stuck, say so, offer "Run it", and stop the page.

    The button approves `key`, which lets the work run to its end. `is_lower_bound` says that the
    work may well take longer than its forecast.
    """
    try:
        yield
    except (_TooLong, _Stuck) as reason:
        with slot.container():
            if isinstance(reason, _Stuck):
                notices.show("error", str(reason))
            else:
                more = " or more" if is_lower_bound or reason.is_lower_bound else ""
                notices.show(
                    "note",
                    f"This would take about {words.duration(reason.seconds)}{more}. "
                    "Run it, or choose smaller sizes in the sidebar.",
                )
            st.button("Run it", type="primary", on_click=_approved().add, args=(key,))
        st.stop()


class _Job(NamedTuple):
    """Work to be queued, with what decides its lane and whether it may be stopped.

    `is_approved` means that the user has pressed "Run it". `ends_soon` means that the work is known
    to be short, so that it is never stopped for taking too long.
    """

    call: Call
    key: Hashable
    work: Callable[["_Forecaster"], Any]
    is_model: bool
    is_approved: bool
    ends_soon: bool


def _run_in_turn(job: _Job, bar: "_ProgressBar") -> CachedResult:
    """Wait for a place in the job's lane, then run it and cache its result."""
    waiting = partial(bar.show, 0.0, "The server is busy. Your turn is coming.")
    with queues.lane(job.is_model, job.is_approved).place(
        waiting, _last_seconds.get(job.call.experiment, 0.0)
    ):
        if known := _results.get(job.key):  # Another user computed it during the wait.
            return known
        result = _run_in_background(job, bar) if job.is_model else _run_here(job, bar)
        return _results.keep(job.key, CachedResult(result, next(_serials)))


def _run_here(job: _Job, bar: "_ProgressBar") -> Any:
    """Run a job that calls no user's model, from the page's own thread."""
    forecaster = _Forecaster(bar.show, job.is_approved, job.ends_soon)
    # Tasks in NumPy last far longer than compiled ones, which must not queue behind them.
    is_compiled = all(isinstance(f.function, TileFunction) for f in job.call.integrands)
    pool = None if is_compiled else _NUMPY_POOL
    with reuse.keeping(forecaster), threads.supervised(forecaster.step, pool):
        return job.work(forecaster)


def _run_in_background(job: _Job, bar: "_ProgressBar") -> Any:
    """Run a job on a user's model on other threads, while this one shows its progress.

    Raise `_Stuck` if a call of the model does not return in time and the job is not approved.
    """
    latest = [(0.0, "Computing")]
    forecaster = _Forecaster(
        lambda *news: latest.__setitem__(0, news), job.is_approved, job.ends_soon
    )
    paces = (f.seconds_per_point for f in job.call.integrands)
    patience = max(STUCK_SECONDS, _SLOWEST_CALL * max(paces, default=0.0))
    with (
        reuse.keeping(forecaster),
        BackgroundWork(lambda: job.work(forecaster), forecaster.step, patience) as background,
    ):
        while not background.wait_briefly():
            fraction, text = latest[0]
            silence = background.seconds_since_step
            if silence > patience / 4 and (place := background.model_position):
                where, source = place
                waited = words.duration(silence)
                if silence > patience and not job.is_approved:
                    raise _Stuck(
                        f"Your model seems stuck: it was still at {where} after {waited}, so it "
                        f"was stopped. Correct it, or if it is only slow, press Run it.\n{source}"
                    )
                text = f"Your model has not returned for {waited}. It is at `{where}`."
            bar.show(fraction, text)
        return background.future.result()


def _key(call: Call) -> Hashable:
    """Return the cache key of a call."""
    return call.experiment, *map(hashable, call.arguments), *call.options.items()


class _TooLong(Exception):
    """The work is expected to take `seconds`, too long to go on without asking the user."""

    def __init__(self, seconds: float, is_lower_bound: bool = False) -> None:
        self.seconds, self.is_lower_bound = seconds, is_lower_bound


class _Stuck(Exception):
    """A call of the user's model did not return."""


class _ProgressBar:
    """A progress bar that appears after a moment, and is redrawn at most five times a second.

    Streamlit raises within `show` if a control has changed, and that cancels the work.
    """

    def __init__(self, slot: Container) -> None:
        self._slot, self._shown, self._next = slot, (0.0, ""), time.perf_counter() + 0.3

    def show(self, fraction: float, text: str) -> None:
        # Like drawing, a read of the state lets Streamlit raise, but it costs the browser nothing.
        st.session_state.get("approved")
        now, news = time.perf_counter(), (round(min(fraction, 1.0), 2), text)
        if now > self._next and news != self._shown:
            self._shown, self._next = news, now + 0.2
            self._slot.progress(*news)


class _Forecaster:
    """An experiment's `progress` callback, which forecasts how long the work will take.

    It raises `_TooLong` if the forecast, or a time without progress, exceeds `INTERACTIVE_SECONDS`,
    unless the work is approved or known to end soon.

    It is also the experiment's `reuse.Store`. That lets it see which progress came from cached
    replicates, and so says nothing about the pace.
    """

    _LONGEST_STEP = 0.25  # A longer silence is a wait or a search, and says nothing of the pace.
    _TRIAL_SECONDS = 1.0  # No forecast is made until the work has run for this long.

    def __init__(self, show: Callable[[float, str], None], approved: bool, ends_soon: bool) -> None:
        self._show, self._is_long, self._text = show, approved, "Computing"
        self._may_go_on = self._may_stand_still = approved or ends_soon
        self._last_advance = time.perf_counter()
        self._last, self._seconds_worked, self._kernels = time.perf_counter(), 0.0, kernels_ready()
        self._fraction, self._reused, self._had_cache_hit = 0.0, 0.0, False

    def get(self, key: Hashable) -> Any:
        found = _replicates.get(key)
        self._had_cache_hit = found is not None
        return found

    def keep(self, key: Hashable, value: Any) -> None:
        _replicates.keep(key, value)

    def step(self) -> None:
        """Check for a standstill. This is called after every task, with or without progress."""
        if self._kernels != kernels_ready():  # Compiling is no standstill.
            self(self._fraction)
        still = time.perf_counter() - self._last_advance
        if still > INTERACTIVE_SECONDS and not self._may_stand_still:
            raise _TooLong(still, is_lower_bound=True)
        self._show(self._fraction, self._text)

    def __call__(self, fraction: float) -> None:
        """Record that this fraction of the work is done, and show the time that is left."""
        if fraction != self._fraction or self._kernels != kernels_ready():
            self._last_advance = time.perf_counter()
        if self._had_cache_hit:
            self._reused += max(fraction - self._fraction, 0.0)
        self._fraction, self._had_cache_hit = fraction, False
        now, text, kernels = time.perf_counter(), "Computing", kernels_ready()
        if fraction > 0 and kernels == self._kernels:  # Compiling is not part of the pace.
            self._seconds_worked += min(now - self._last, self._LONGEST_STEP)
        self._last, self._kernels = now, kernels
        computed = fraction - self._reused
        if computed > 1e-12 and self._seconds_worked > self._TRIAL_SECONDS:
            left = self._seconds_worked * (1 - fraction) / computed
            if left > INTERACTIVE_SECONDS and not self._may_go_on:
                raise _TooLong(self._seconds_worked + left)
            self._may_go_on = True
            text += f": about {words.duration(left)} left"
        self._text = text
        self._show(fraction, text)
        if self._is_long:
            queues.QUICK.give_way()

"""The integrands of the file that the server was started with, as it was last saved.

The file's name comes from the environment alone. A link can only choose among what it defines.
"""

import hashlib
import importlib
import os
import sys
import threading
import time
from collections import Counter
from concurrent.futures import Future, wait
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from rqmc_core import InputError, Integrand, threads
from rqmc_core.arrays import Floats
from rqmc_core.integrands import calling
from rqmc_core.integrands.tile_function import TileFunction
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_ui.kit.user_models import model_file
from rqmc_ui.kit.user_models.own_modules import Watcher, stamp

VARIABLE = "RQMC_INTEGRANDS"
THREADS = "RQMC_THREADS"
FIRST = "model"
"""In a link, `model.NAME` names one of the user's models, and `model` alone names the first."""

# When a model is timed: the seconds that a call should last, the seconds that are enough in any
# case, and the most points in a call.
_TIMED_FOR, _LONG = 0.02, 0.5
_MOST_TIMED = 2**14


@dataclass(frozen=True, eq=False)
class _Version:
    """One loading of the user's file. `number` counts those that succeeded, from 1."""

    number: int


_loadings: Counter[Path] = Counter()


@dataclass(frozen=True, eq=False)
class ModelFunction:
    """A function from the user's file, wrapped so that its errors name the line that failed."""

    function: Any
    path: Path
    shared_with: "_Version"
    """The same for all functions of one version of the file, since they may share work arrays."""

    def __call__(self, points: Floats) -> Floats:
        with model_file.failures_of(self.path):
            return calling.values_at(self.function, points)


@dataclass(eq=False)
class Models:
    """The models that one saved version of the user's file defines.

    Attributes
    ----------
    path : Path or None
        The file, or None if the server was started without one.
    integrands : dict of str to Integrand
        The models, by their names in links.
    problem : str
        The message that says why there are no models, if the file has not loaded.
    watcher : Watcher
        Notices when the file, or one of the user's modules, is saved again.
    loading : Future or None
        The loading of the file, if that happens on another thread.
    began : float
        When the loading began, by `time.monotonic`.
    digest : str
        Stands for the code of the file and of the user's modules that it imported when it loaded.
    """

    path: Path | None = None
    integrands: dict[str, Integrand] = field(default_factory=dict)
    problem: str = ""
    watcher: Watcher = field(default_factory=Watcher)
    loading: Future[None] | None = None
    began: float = field(default_factory=time.monotonic)
    digest: str = ""
    _timed: dict[str, Integrand] = field(default_factory=dict)

    def timed(self, key: str) -> Integrand:
        """Return the model `key` with its `seconds_per_point` set, which is measured only once."""
        if key not in self._timed:
            f = self.integrands[key]
            self._timed[key] = replace(
                f, seconds_per_point=f.seconds_per_point or _seconds_per_point(f)
            )
        return self._timed[key]


patience: float | None = None
"""The seconds for which `current` waits for the file to load. Only the dashboard sets a limit."""

_lock, _latest = threading.Lock(), Models()


def current() -> Models:
    """Return the user's models, loading their file again if it or one of their modules changed.

    The result is the same object for as long as those files stay as they are.
    """
    global _latest
    name = os.environ.get(VARIABLE, "")
    path = Path(name).resolve() if name else None
    with _lock:
        if _latest.path != path or _latest.watcher.has_seen_a_change:
            _latest.watcher.forget()
            _latest = _start_loading(path) if path else Models()
        models = _latest
    if models.loading is None or models.loading.done():
        return models
    left = None if patience is None else max(models.began + patience - time.monotonic(), 0)
    return models if wait([models.loading], left).done else _still_loading(models)


def forget() -> None:
    """Make `current` load the file afresh, as it must if the file reads data that has changed."""
    global _latest
    with _lock:
        _latest.watcher.forget()
        _latest = Models()


@lru_cache(maxsize=1)
def _still_loading(models: Models) -> Models:
    """Make an empty set of models, whose `problem` says that the file is still loading."""
    assert models.path is not None
    problem = f"{models.path.name} is still being loaded. If it is stuck, correct it and save it."
    return Models(models.path, problem=problem)


def is_model(key: str) -> bool:
    """Whether this value of an integrand's setting names one of the user's models."""
    return key.partition(".")[0] == FIRST


def version_of(f: Integrand) -> int:
    """Return which loading of the user's file made `f`, or 0 if it is no Python model of theirs."""
    return f.function.shared_with.number if isinstance(f.function, ModelFunction) else 0


def is_unnamed(f: Integrand) -> bool:
    """Whether `f` still has the default name that any function or formula is given."""
    return f.name.lower().startswith(("your function", "your formula"))


def _start_loading(path: Path) -> Models:
    """Load the file: at once in Python, or on another thread if `patience` is set."""
    models = Models(path)
    models.watcher.saved[path] = stamp(path)
    # Python's own cache of a module would miss a second save within one second.
    sys.dont_write_bytecode = True
    importlib.invalidate_caches()
    models.watcher.start()
    if patience is None:
        _load(models, path)
    else:
        models.loading = threads.started(lambda: _load(models, path))
    return models


def _load(models: Models, path: Path) -> None:
    """Run the file, and fill `models` with its public integrands or with what went wrong."""
    models.watcher.names.add(model_file.module_name(path))
    try:
        with threads.supervised(None), model_file.failures_of(path):
            names = vars(model_file.imported(path))
        found = {
            name: f for name, f in names.items() if isinstance(f, Integrand) and name[0] != "_"
        }
        _loadings[path] += 1
        version, models.digest = _Version(_loadings[path]), _digest_of(list(models.watcher.saved))
        models.integrands = {
            f"{FIRST}.{name}": _as_model(f, name, path, version) for name, f in found.items()
        }
        if not found:
            raise InputError(
                f"{path.name} defines no Integrand. Add one, as in f = rq.Integrand(function, s=2)."
            )
    except InputError as error:
        models.problem = str(error)
        # A module that was missing may be written next.
        models.watcher.saved[path.parent] = stamp(path.parent)


def _digest_of(paths: list[Path]) -> str:
    """Digest the contents of these files, whatever their order and line endings."""
    contents = sorted(one.read_bytes().splitlines() for one in paths if one.is_file())
    return hashlib.sha256(repr(contents).encode()).hexdigest()[:10]


def _as_model(f: Integrand, name: str, path: Path, version: _Version) -> Integrand:
    """Prepare an integrand of the file for use: name it, limit its threads, and note its origin."""
    is_compiled = isinstance(f.function, TileFunction)
    most = os.environ.get(THREADS, "")
    return replace(
        f.on_at_most(int(most) if most.isdecimal() else None),
        function=f.function if is_compiled else ModelFunction(f.function, path, version),
        name=name if is_unnamed(f) else f.name,
        origin=f"{name} in {path.name}",
        recipe=f"runpy.run_path({path.name!a})[{name!a}]",
    )


def _seconds_per_point(f: Integrand) -> float:
    """Measure how long `f` takes for each point. One of our compiled integrands counts as 0."""
    if isinstance(f.function, TileFunction):
        return 0.0
    f.evaluate(MONTE_CARLO.points(1, f.s))  # A first call may compile, or load data.

    def timed(count: int) -> float:
        points, began = MONTE_CARLO.points(count, f.s), time.perf_counter()
        f.evaluate(points)
        return time.perf_counter() - began

    # A few points may take long for other reasons: a fixed cost of each call, or a busy machine.
    # So go on until the time has grown with the count twice running, or is long anyway.
    count, seconds, growths = 1, 0.0, 0
    while count < _MOST_TIMED and seconds < _LONG and (seconds < _TIMED_FOR or growths < 2):
        count, before = 4 * count, seconds
        seconds = timed(count)
        growths = growths + 1 if seconds > 2 * before > 0 else 0
    return (min(seconds, timed(count)) if seconds < _LONG else seconds) / count

"""Replicates that all the processes of one test run share."""

import hashlib
import io
import os
import pickle

from rqmc_core.engine import Run
from rqmc_core.integrands.tile_function import TileFunction
from rqmc_ui.dashboard.memory import Memory

_WORTH_A_FILE = 0.005  # Seconds.


class Shelf(Memory):
    """The dashboard's store, which also keeps the runs of compiled integrands in a folder."""

    def __init__(self, folder):
        super().__init__(megabytes=256)
        self._folder = folder

    def get(self, key):
        if (path := self._path(key)) and path.exists():
            return pickle.loads(path.read_bytes())
        return super().get(key)

    def keep(self, key, value):
        if isinstance(value, Run) and value.seconds > _WORTH_A_FILE and (path := self._path(key)):
            unfinished = path.with_suffix(f".{os.getpid()}")
            unfinished.write_bytes(pickle.dumps(value))
            unfinished.replace(path)
        return super().keep(key, value)

    def _path(self, key):
        kind, f, *_ = key
        if kind != "replicates" or not isinstance(f.function, TileFunction):
            return None
        pickler = pickle.Pickler(file := io.BytesIO())
        pickler.fast = True  # Equal keys then give equal bytes.
        pickler.dump(key)
        return self._folder / hashlib.sha256(file.getvalue()).hexdigest()

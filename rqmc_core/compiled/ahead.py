"""Compiling every kernel into the disk cache before it is needed.

That is done by another process of low priority, since compiling would hold this one's GIL.
"""

import atexit
import os
import subprocess
import sys
from functools import cache
from pathlib import Path

from rqmc_core.compiled.jit import KERNELS

# It steps back before it imports anything, and lets the browser draw its first chart.
_COMMAND = """
import os, time
getattr(os, "nice", int)(19)
time.sleep(8)
from rqmc_core.compiled.ahead import compile_all
compile_all({parent})
"""


@cache
def start() -> None:
    """Once per process. RQMC_PRECOMPILE=0 turns it off."""
    if os.environ.get("RQMC_PRECOMPILE") != "0":
        command = [sys.executable, "-c", _COMMAND.format(parent=os.getpid())]
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(command, cwd=Path(__file__).parents[2], stdout=quiet, stderr=quiet)
        atexit.register(child.terminate)


def compile_all(parent: int) -> None:
    for kernel in KERNELS:
        if os.name == "posix" and os.getppid() != parent:
            return
        _ = kernel.compiled

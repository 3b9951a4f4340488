"""The main workloads with our kernels compiled for AVX2, which is what most laptops have."""

import os
import platform
import subprocess
import sys
from dataclasses import replace

from benchmarks import engine
from benchmarks.report import show, with_progress

# Given the name alone, Numba would still add this machine's own features.
_HASWELL = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": ""}
_FLOOR = 10.0


def main() -> bool:
    """In a process of its own, since Numba reads its target once."""
    if platform.machine() not in ("x86_64", "AMD64"):
        return True
    return (
        subprocess.run([sys.executable, "-m", __name__], env=os.environ | _HASWELL).returncode == 0
    )


def _measured() -> bool:
    rows = []
    for workload in with_progress(engine.main_workloads(), "Workloads"):
        peers = {name: (rival, _FLOOR) for name, (rival, _) in workload.peers.items()}
        rows += engine.compare(replace(workload, peers=peers))
    return show("Compiled for Haswell, in nanoseconds per coordinate", engine.HEADER, rows)


if __name__ == "__main__":
    sys.exit(not _measured())

"""`python -m benchmarks [part …]` prints the tables, and fails if a figure breaks its limit."""

import importlib
import platform
import sys

from rqmc_core.threads import CORES

PARTS = (
    "engine",
    "avx2",
    "samplers",
    "measures",
    "intervals",
    "memory",
    "pages",
    "reuse",
    "feel",
    "pins",
    "hands_on",
    "classroom",
    "calibration",
    "calibration.comparisons",
)

if __name__ == "__main__":
    chosen = sys.argv[1:] or PARTS
    if not set(chosen) <= set(PARTS):
        sys.exit(f"No such benchmark. Choose among: {', '.join(PARTS)}.")
    print(f"Python {platform.python_version()} on {platform.machine()}, {CORES} cores")
    met = [importlib.import_module(f"benchmarks.{part}").main() for part in chosen]
    sys.exit(0 if all(met) else "A figure broke its limit. See the rows marked NO.")

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest


@pytest.mark.slow
def test_another_process_fills_the_cache(tmp_path):
    environment = os.environ | {"RQMC_PRECOMPILE": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    code = "from rqmc_core.compiled import ahead; ahead.start(); input()"
    command, root = [sys.executable, "-c", code], Path(__file__).parents[2]
    with subprocess.Popen(command, cwd=root, env=environment, stdin=subprocess.PIPE) as parent:
        deadline = time.monotonic() + 300  # At its low priority, it waits for the other tests.
        while not any(tmp_path.rglob("*.nbi")) and time.monotonic() < deadline:
            time.sleep(0.2)
        parent.communicate(b"\n")
    assert any(tmp_path.rglob("*.nbi"))

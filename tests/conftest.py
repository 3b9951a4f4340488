import os
from contextlib import nullcontext
from pathlib import Path

import pytest
from hypothesis import settings

from rqmc_core import reuse
from rqmc_ui.dashboard.memory import Memory
from tests.release_record import ReleaseRecord

pytest_plugins = ["tests.browsers"]
os.environ["RQMC_PRECOMPILE"] = "0"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

REPLICATES = Memory(megabytes=256)


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("RQMC_REFERENCE_DATA")
    if not folder:
        pytest.skip("RQMC_REFERENCE_DATA does not name a folder of published data")
    return Path(folder)


@pytest.fixture(autouse=True)
def _shared_replicates(request):
    """Views and lessons open the same examples again and again, as the dashboard's users do."""
    shares = request.path.parent.name in ("topics", "lessons")
    with reuse.keeping(REPLICATES) if shares else nullcontext():
        yield


def pytest_addoption(parser):
    parser.addoption("--record-release", action="store_true", help="rewrite tests/released")


@pytest.fixture(scope="session")
def released(request):
    record = ReleaseRecord(request.config.getoption("--record-release"))
    yield record
    if record.recording:
        record.save()

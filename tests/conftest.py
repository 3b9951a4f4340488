import os
from pathlib import Path

import pytest
from hypothesis import settings

from rqmc_core import reuse
from tests.release_record import ReleaseRecord
from tests.shelf import Shelf

pytest_plugins = ["tests.browsers"]
os.environ["RQMC_PRECOMPILE"] = "0"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# These open the same examples again and again, as the dashboard's users do.
SHARING = {"topics", "lessons", "test_lessons", "test_settings", "test_site", "test_docs"}


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("RQMC_REFERENCE_DATA")
    if not folder:
        pytest.skip("RQMC_REFERENCE_DATA does not name a folder of published data")
    return Path(folder)


@pytest.fixture(scope="session")
def shelf(tmp_path_factory, worker_id):
    own = tmp_path_factory.getbasetemp()
    folder = (own if worker_id == "master" else own.parent) / "replicates"
    folder.mkdir(exist_ok=True)
    return Shelf(folder)


@pytest.fixture(scope="module", autouse=True)
def _shared_replicates(request, shelf):
    if SHARING.isdisjoint([request.path.parent.name, request.path.stem]):
        yield
        return
    with reuse.keeping(shelf), pytest.MonkeyPatch.context() as patch:
        patch.setattr("rqmc_ui.dashboard.running._replicates", shelf)
        yield


def pytest_addoption(parser):
    parser.addoption("--record-release", action="store_true", help="rewrite tests/released")


@pytest.fixture(scope="session")
def released(request):
    record = ReleaseRecord(request.config.getoption("--record-release"))
    yield record
    if record.recording:
        record.save()

import os
import uuid
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def field_data():
    """The folder of real files that may not be copied into the project."""
    folder = os.environ.get("H2_FIELD_DATA")
    if not folder:
        pytest.skip("H2_FIELD_DATA does not name a folder of field data")
    return Path(folder)


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    """No test meets the finished runs of another, or of the user."""
    folder = tmp_path_factory.getbasetemp() / f"cache-{uuid.uuid4().hex}"
    for module in ("h2lib.invest.batch.finished", "h2lib.scenario.archive"):
        monkeypatch.setattr(f"{module}.user_cache_dir", lambda _: folder)


@pytest.fixture(autouse=True)
def _no_real_service(monkeypatch):
    monkeypatch.setenv("H2_OFFLINE", "1")


@pytest.fixture
def services(_no_real_service, monkeypatch):
    """Fetching, switched on against a mock on loopback. `waits` has the pauses that were asked for and not made."""
    from tests.siting.services import Services

    with Services() as server:
        server.waits = []
        monkeypatch.setenv("H2_SERVICES_URL", server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("H2_OFFLINE")
        monkeypatch.delenv("H2_OPEN_METEO_KEY", raising=False)
        monkeypatch.setattr("h2lib.siting.fetching.sleep", server.waits.append)
        yield server
        server.shutdown()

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

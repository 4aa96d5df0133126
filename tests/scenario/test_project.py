import json
import shutil
import zipfile

import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.scenario import archive
from h2lib.scenario.assumptions import origin_of
from h2lib.scenario.project import open_project, save_project
from tests.batch.small import small, write_prices


@pytest.fixture
def saved(tmp_path):
    """A project whose scenario and pin use different files of one name. The files themselves are gone."""
    scenarios = []
    for level in (40, 90):
        (folder := tmp_path / "data" / str(level)).mkdir(parents=True)
        scenarios.append(small(price__file=write_prices(folder / "prices.csv", level)))
    save_project(scenarios[0], path := tmp_path / "site.h2project", {"Dear <b>": scenarios[1]})
    shutil.rmtree(tmp_path / "data")
    return path


def rewritten(path, **changes):
    with zipfile.ZipFile(path) as old:
        members = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(path, "w") as new:
        for name, content in (members | changes).items():
            new.writestr(name, content(members[name]) if callable(content) else content)
    return path


def test_a_project_holds_its_data_pins_and_assumptions(saved, tmp_path):
    project = open_project(saved, tmp_path / "opened")
    assert simulate(project.pins["Dear <b>"]).steps["price_per_mwh"].min() == 90
    assert simulate(saved).steps["price_per_mwh"].min() == 40
    assert origin_of(load_scenario(saved), "economics.wind_per_kw").kind == "sourced"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"../outside.csv": ""}, "cannot hold a file"),
        ({"scenario.yaml": lambda text: text.replace(b"data/1/prices.csv", b"../mine.csv")}, "does not hold"),
        ({"project.json": json.dumps({"format": 2})}, "later version"),
        ({"project.json": "[]"}, "not a whole project"),
    ],
)
def test_a_project_is_checked(saved, tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        open_project(rewritten(saved, **changes), tmp_path / "opened")


def test_a_project_that_is_too_large_or_cut_short_is_refused(saved, monkeypatch):
    monkeypatch.setattr(archive, "MOST_BYTES", 1000)
    with pytest.raises(InputError, match="too large"):
        load_scenario(saved)
    saved.write_bytes(saved.read_bytes()[:-40])
    with pytest.raises(InputError, match="damaged"):
        load_scenario(saved)

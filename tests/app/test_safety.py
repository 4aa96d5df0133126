import pytest

from h2lib import InputError, load_scenario
from h2lib.app.limits import limited_simulation
from h2lib.app.uploads import Uploads
from h2lib.base import progress
from h2lib.charts.operation import history
from h2lib.run.ledger_file import read_ledger
from h2lib.ui.session import Session
from tests.stations import island

PRICES = b"time_utc,GBP/MWh\n" + b"".join(b"2016-06-%02dT%02d:00Z,50\n" % (d, h) for d in (1, 2, 3) for h in range(24))


@pytest.fixture
def session():
    return Session(load_scenario(overrides={"time.start": "2016-06-02", "time.days": 1}), simulator=limited_simulation)


def test_a_page_cannot_be_made_to_read_a_path_on_the_server(session, tmp_path):
    (tmp_path / "private.csv").write_bytes(PRICES)
    for change in (
        {"price.file": tmp_path / "private.csv"},
        {"economics.carbon": {"file": str(tmp_path / "private.csv")}},
    ):
        session.change(change)
        assert "only the samples" in session.error
        session.undo()


@pytest.mark.parametrize("name", ["../../prices.csv", "C:\\Users\\me\\prices.csv", "/tmp/prices.csv"])
def test_a_path_in_a_name_means_the_upload_of_that_name(session, name):
    uploads = Uploads(session)
    path = uploads.add_data(name, PRICES)
    assert path.name == "prices.csv"
    assert path.parent.parent.name.startswith("h2-uploads-")
    text = f"time: {{start: 2016-06-02, days: 1}}\ncurrency: GBP\nprice: {{file: '{name}'}}"
    session.load(uploads.scenario(uploads.keep("s.yaml", text.encode())))
    assert session.result.steps.price_per_mwh.tolist() == [50] * 24


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"time.days": 7000}, "steps"),
        ({"time.days": 1000, "demand.cars_per_day": 1000}, "vehicles"),
        ({"time.days": 365, "control.strategy": "optimal", "control.horizon_hours": 5000}, "Each plan"),
    ],
)
def test_an_oversized_request_gets_a_message(session, change, message):
    session.change(change)
    assert message in session.error


def test_work_past_its_time_limit_is_stopped(monkeypatch):
    monkeypatch.setattr(progress, "_displays", [lambda *_: None])
    with pytest.raises(InputError, match=r"stopped after.*Do less"), progress.time_limit(-1, "Do less."):
        list(progress.tracked([1, 2], "Work"))


def test_a_saved_ledger_reads_back_on_the_local_clock(tmp_path):
    result = island(time__days=2)
    result.save(tmp_path)
    steps, hours, _, warnings = read_ledger(tmp_path / "steps.csv", "Europe/London")
    assert (str(steps.index[0]), hours, warnings) == ("2016-06-01 00:00:00", 0.25, [])
    for name in steps:
        assert steps[name].tolist() == pytest.approx(result.steps[name].tolist()), name
    (tmp_path / "prices.csv").write_bytes(PRICES)
    with pytest.raises(InputError, match="not a ledger"):
        read_ledger(tmp_path / "prices.csv", "UTC")


def test_a_stations_log_keeps_its_local_times_and_its_outage_is_named(tmp_path):
    rows = [f"2024-06-13 {hour:02}:00,100,{hour},2" for hour in (*range(6), *range(14, 24))]
    (tmp_path / "log.csv").write_text("\n".join(["Time,Electrolyser (kW),Storage kg,h2_produced_kg", *rows]))
    ledger = read_ledger(tmp_path / "log.csv", "America/Chicago")
    assert ledger.steps.index.hour.tolist() == ledger.steps.storage_kg.tolist()
    assert ledger.steps.h2_produced_kg.sum() == 32
    zone, outage, absent = ledger.warnings
    assert "America/Chicago" in zone
    assert "8 of its 24 steps, first at 2024-06-13 06:00" in outage
    assert "no h2_dispensed_kg or grid_import_kw" in absent
    assert [panel.title.text for panel in history(ledger.steps, "USD").vconcat] == ["Electrolyser", "Hydrogen in store"]

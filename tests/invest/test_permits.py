"""The hydrogen on site, the thresholds that it reaches, and sizing under one."""

import numpy as np
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.invest import size
from h2lib.invest.site_limit import room_under
from h2lib.run.permits import on_site_kg
from tests.stations import station


def summary_in(country, **keys):
    return simulate(station(site={"country": country}, demand={"kg_per_day": 1}, **keys)).summary


def test_trailers_and_tanks_count():
    assert on_site_kg(load_scenario("truck-stop")) == 4050
    assert on_site_kg(load_scenario("truck-stop", {"trailer.form": "liquid", "trailer.tank_kg": 2000})) == 5150


@pytest.mark.parametrize(
    ("country", "kg", "reached"),
    [("DE", 2999, []), ("DE", 3000, [3000]), ("FR", 6000, [1000, 5000]), ("US", 4050, []), (None, 9000, [])],
)
def test_the_thresholds_are_the_countrys(country, kg, reached):
    summary = summary_in(country, storage=[{"capacity_kg": kg}])
    assert (summary["h2_on_site_kg"], list(summary["permits"].values())) == (kg, reached)


def test_a_later_phase_that_reaches_a_threshold_is_named():
    phases = [{"year": 4, "set": {"storage.0.capacity_kg": 1200}}]
    notes = summary_in("FR", storage=[{"capacity_kg": 600}], phases=phases)["notes"]
    assert any(note.startswith("From year 4, the station can hold 1,200 kg") and "ICPE" in note for note in notes)


def overnight():
    """Power comes in six hours of the day only, so all 240 kg a day need a store of 180 kg."""
    return station(
        time={"start": "2021-01-04", "days": 20, "step_minutes": 60},
        demand={"kg_per_day": 240},
        price={"flat_per_mwh": 50},
        grid={"import_limit_kw": [3000] * 6 + [0] * 18},
        electrolyser={"type": "constant", "rated_kw": 2500, "kwh_per_kg": 50},
        storage=[{"capacity_kg": 300}],
        economics={"storage_per_kg": 1000, "electrolyser_per_kw": 1000},
    )


@pytest.mark.slow
def test_sizing_stays_under_the_limit():
    sizing = size(overnight(), 0.99, {"store": (50, 500)}, runs=12, whole_year=False, max_on_site_kg=120, workers=1)
    assert 110 < on_site_kg(sizing.scenario) < 120
    assert sizing.runs["store"].max() < 120
    assert not sizing.is_met
    assert any("at the limit of 120 kg" in warning for warning in sizing.warnings)


def test_two_sizes_share_the_room():
    room = room_under(load_scenario("truck-stop"), {"store": (200, 9000), "banks": (100, 1500)}, 3000)
    assert 2095 < room.fit(np.array([1900.0, 1500.0])).sum() < 3000 - 900
    assert room.fit(np.array([1000.0, 500.0])).tolist() == [1000, 500]


def test_a_limit_that_no_design_can_keep_is_refused():
    with pytest.raises(InputError, match="not varied holds 300 kg"):
        size(overnight(), ranges={"electrolyser": None}, whole_year=False, max_on_site_kg=120)

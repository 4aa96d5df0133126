"""Fleets: when their vehicles come, how they queue, and what is refused."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from h2lib import load_scenario, simulate
from h2lib.base.errors import InputError
from h2lib.conditions import load_conditions
from h2lib.conditions.demand.vehicles import expected_vehicle_kg
from h2lib.plant.build import build_plant
from h2lib.plant.cascade import cascade_floor_kg
from tests.plant.depots import BUSES, HOSES, banks, depot
from tests.stations import assert_balanced

CARS = {"name": "Taxis", "vehicles_per_day": 30, "pressure_bar": 700, "tank_kg": 5.6, "kg_per_fill": 4}
INSTANT_RAMP = {"ramp_bar_per_minute": 1e6}


def warned(scenario):
    return " ".join(simulate(scenario).summary["warnings"])


def test_a_window_crosses_midnight_and_every_day_has_its_buses():
    result = simulate(depot())
    times = result.cars.arrival_utc.dt.strftime("%H:%M").tolist()
    assert times[:7] == ["00:00", "00:12", "00:24", "00:36", "00:48", "21:00", "21:12"]
    fared = result.summary["fleets"]["Buses"]
    assert [fared[key] for key in ("arrived", "full_fill", "part_fill", "turned_away", "late")] == [60, 60, 0, 0, 0]
    assert (fared["demand_kg"], result.summary["service_level"]) == (pytest.approx(1200), 1)


def test_a_timetable_keeps_to_the_local_clock_when_it_changes():
    time = {"start": "2021-03-26", "days": 4, "timezone": "Europe/Berlin"}
    arrivals = simulate(depot(time=time)).cars.arrival_utc.dt.tz_convert("Europe/Berlin")
    assert (arrivals.dt.strftime("%H:%M") == "21:00").sum() == 4
    assert len(arrivals) == 80


def test_a_tank_and_a_fill_can_be_given_either_way():
    other = {"tank_litres": None, "tank_kg": 37.43, "kg_per_fill": None, "daily_km": 250, "kg_per_100km": 8}
    for scenario in (depot(), depot(buses=other)):
        cars = simulate(scenario).cars
        assert (cars.level_kg[0], cars.wanted_kg[0]) == pytest.approx((1.56 * 23.995 - 20, 20), abs=0.01)


def test_fractions_of_a_vehicle_and_quiet_days_add_up():
    buses = {"vehicles_per_day": 2.5, "from_hour": 8, "to_hour": 12, "weekday_factors": [1] * 5 + [0, 0]}
    cars = simulate(depot(14, buses | {"ready_by_hour": None})).cars
    assert len(cars) == 25
    assert cars.arrival_utc.dt.day_of_week.max() == 4


def test_random_vehicles_keep_to_their_window_and_profile_and_average_what_is_expected():
    weights = [1] * 22 + [3, 1]
    scenario = depot(400, {"arrivals": "random", "profile": weights, "fill_spread": 0.5})
    conditions = load_conditions(scenario)
    by_hour = conditions.vehicle_kg.reshape(-1, 24).mean(axis=0)
    shares = np.zeros(24)
    shares[[21, 22, 23, 0]] = np.array([1, 3, 1, 1]) / 6
    assert by_hour == pytest.approx(400 * shares, rel=0.1)
    assert expected_vehicle_kg(scenario, conditions.timeline)[:24] == pytest.approx(400 * shares)
    assert (conditions.arrivals.wanted_kg.min(), conditions.arrivals.wanted_kg.max()) == pytest.approx(
        (10, 30), abs=0.1
    )


def test_each_fleet_queues_for_its_own_hoses():
    taxis = CARS | {"from_hour": 21, "to_hour": 1}
    result = simulate(
        depot(
            fleets=[BUSES | {"to_hour": 21.5}, taxis],
            dispensers=[HOSES | {"count": 1}, {"pressure_bar": 700}],
            storage=[*banks(3000), *banks(300, 1, 950)],
        )
    )
    fleets = result.summary["fleets"]
    assert fleets["Buses"]["mean_wait_minutes"] > 60
    assert (fleets["Taxis"]["mean_wait_minutes"], fleets["Taxis"]["full_fill"]) == (0, 90)
    assert result.summary["cars_arrived"] == 150
    assert_balanced(result)


def test_fleets_of_one_pressure_share_its_hoses_in_order_of_arrival():
    early = BUSES | {"vehicles_per_day": 2, "from_hour": 8, "to_hour": 8.2, "ready_by_hour": 12}
    late = early | {"name": "Coaches", "from_hour": 8.05, "to_hour": 8.25}
    hose = HOSES | INSTANT_RAMP | {"count": 1, "max_g_per_s": 20000 / 420}  # Seven minutes, and three to handle.
    cars = simulate(depot(1, fleets=[early, late], dispensers=[hose])).cars
    assert cars.fleet.tolist() == ["Buses", "Coaches"] * 2
    assert cars.wait_minutes.tolist() == pytest.approx([0, 7, 14, 21])


def test_the_demand_sections_cars_are_one_more_fleet():
    sections = {"demand": {"cars_per_day": 10}, "dispensers": [HOSES, {"pressure_bar": 700}]}
    summary = simulate(depot(storage=banks(3000, bar=950), **sections)).summary
    assert list(summary["fleets"]) == ["Buses", "Cars"]
    assert sum(fleet["dispensed_kg"] for fleet in summary["fleets"].values()) == pytest.approx(
        summary["h2_dispensed_kg"]
    )


def test_vehicles_that_the_hoses_cannot_reach_in_time_are_late():
    # 20 kg raise the tank by 204 bar, so a turn takes 23.4 minutes. In two hours six begin, and five of them end.
    buses = {"vehicles_per_day": 8, "from_hour": 2, "to_hour": 2.1, "ready_by_hour": 4}
    summary = simulate(depot(1, buses, {"count": 1, "ramp_bar_per_minute": 10})).summary
    assert [summary["fleets"]["Buses"][key] for key in ("full_fill", "turned_away", "late")] == [6, 2, 3]
    assert "window is too short for the hoses" in " ".join(summary["warnings"])


def test_a_depots_vehicles_wait_for_a_trailer_where_others_leave():
    trailer = {"price_per_kg": 9, "load_kg": 900, "reorder_kg": 0, "lead_hours": 4}
    empty = [{"pressure_bar": 500, "capacity_kg": 900}]
    buses = {"vehicles_per_day": 2, "from_hour": 1, "to_hour": 2}
    waiting, leaving = (
        simulate(depot(1, buses | {"ready_by_hour": hour}, electrolyser=None, storage=empty, trailer=trailer)).cars
        for hour in (5, None)
    )
    assert (waiting.outcome.tolist(), waiting.late.sum(), waiting.wait_minutes[0]) == (["full fill"] * 2, 0, 180)
    assert (leaving.outcome.tolist(), leaving.late.sum()) == (["no hydrogen"] * 2, 0)


@pytest.mark.parametrize(
    ("count", "fill_heat", "least_kg"), [(3, False, 659), (3, True, 734), (1, False, 1166), (1, True, 1713)]
)
def test_the_least_store_for_a_depot_is_that_of_a_separate_calculation(count, fill_heat, least_kg):
    """With CoolProp, fills taken as instant, 18 kg/h put into the highest bank first, and 2.1 K a kg where it warms."""

    def shortfall(kg):
        return (
            0.99 - simulate(depot(30, storage=banks(kg, count), site={"fill_heat": fill_heat})).summary["service_level"]
        )

    assert brentq(shortfall, 300, 3000, xtol=2) == pytest.approx(least_kg, rel=0.03)


def log_of_fills(folder, kg=20, days=30):
    nights = pd.date_range("2021-01-03 21:01", periods=days + 1, freq="D", tz="UTC")
    times = [night + pd.Timedelta(minutes=12 * bus) for night in nights for bus in range(20)]
    pd.DataFrame({"Start time": times, "Amount (kg)": kg}).to_csv(folder / "fills.csv", index=False)
    return folder / "fills.csv"


def logged(file):
    return [{"name": "Buses", "pressure_bar": 350, "tank_litres": 1560, "file": file, "ready_by_hour": 5}]


def test_a_log_of_fills_goes_through_the_cascade(tmp_path):
    """The separate calculation has 325 kg serve 67 %, though it would do if pressure did not matter."""
    result = simulate(depot(30, fleets=logged(log_of_fills(tmp_path)), storage=banks(325)))
    assert result.summary["fleets"]["Buses"]["arrived"] == 600
    assert result.summary["service_level"] == pytest.approx(0.67, abs=0.03)
    assert_balanced(result)


def test_the_same_log_as_smooth_demand_says_how_little_of_the_store_is_of_use(tmp_path):
    demand = {"file": log_of_fills(tmp_path), "stamps": "events"}
    # Hydrogen at 15 °C has 24.0 kg/m³ at 350 bar, and 31.6 at 500.
    assert "only 79 of their 325 kg is above 350 bar" in warned(depot(fleets=[], demand=demand, storage=banks(325)))


def test_a_logged_fill_that_no_tank_could_take_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"a fill of 200 kg at 2021-01-04 00:01, but a tank holds 37\.4"):
        simulate(depot(fleets=logged(log_of_fills(tmp_path, 200))))


def test_smooth_demand_from_banks_below_the_dispenser_is_said_not_to_work():
    sections = {"fleets": [], "demand": {"kg_per_day": 50}, "dispensers": [{"pressure_bar": 700}]}
    assert "cannot work as shown: its banks reach only 500 bar" in warned(depot(**sections))


def test_a_sound_depot_has_no_warnings_and_a_cold_one_says_what_it_leaves_out():
    assert "fill" not in warned(depot(site={"fill_heat": True}))
    assert "heat of filling is left out" in warned(depot())
    assert "no vehicle leaves full" in warned(depot(site={"fill_heat": True}, storage=banks(3000, bar=360)))
    hot = depot(buses={"kg_per_fill": 35}, site={"fill_heat": True, "ambient_c": 40}, storage=banks(30000))
    assert "60 of 60 fills stop short as the tank reaches 85 °C" in warned(hot)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"hoses": {"pressure_bar": 700}}, "Buses fills at 350 bar, but there is no dispenser of that pressure"),
        ({"storage": banks(900, bar=300)}, "banks reach only 300 bar"),
        ({"storage": []}, "no bank to fill from"),
        ({"buses": {"vehicles_per_day": 200}}, "window is too short for the hoses: in 8 h, 2 at 350 bar .* most 114"),
        ({"buses": {"kg_per_fill": 40}}, "40 kg does not fit a tank that holds 37.4"),
        ({"buses": {"tank_kg": 37}}, "exactly one of tank_litres and tank_kg"),
        ({"buses": {"kg_per_fill": None, "daily_km": 200}}, "daily_km and kg_per_100km"),
        ({"buses": {"ready_by_hour": 23}}, "while vehicles are still coming"),
        ({"buses": {"arrivals": "file"}}, "there is no file"),
        ({"buses": {"arrivals": "random", "profile": [0] * 12 + [1] + [0] * 11}}, "no weight between"),
        ({"buses": {"weekday_factors": [1e6] * 7}}, "a run can hold 10,000,000"),
        ({"fleets": [], "demand": {"cars_per_day": 9, "month_factors": [1e9] * 12}}, "a run can hold"),
        ({"fleets": [BUSES, BUSES]}, "two fleets are called Buses"),
        ({"dispenser": {}}, "both a dispenser and a list"),
        ({"booster": {"rated_kw": 9}}, "booster has nothing to draw on"),
        ({"storage": [*banks(900), banks(90)[0] | {"role": "medium"}]}, "a booster empties"),
    ],
)
def test_an_impossible_station_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        simulate(depot(**changes))


@pytest.mark.slow
@pytest.mark.parametrize("preset", ["bus-depot", "truck-stop"])
def test_a_year_of_a_preset_balances_and_serves_its_fleets(preset):
    result = simulate(load_scenario(preset, {"control.strategy": "myopic"}))
    assert_balanced(result)
    assert result.summary["service_level"] > 0.99
    assert 58 < result.summary["kwh_per_kg"] < 70  # Whole plants take 58 to 64 kWh/kg before compression.


def test_the_usable_share_of_a_vast_store_is_found_at_once():
    """One bank at 500 bar (31.6 kg/m³) leaves a bus 95 % full at 22.8 kg/m³."""
    scenario = depot(storage=banks(1e15, 1))
    floor_kg = cascade_floor_kg(scenario, build_plant(scenario, load_conditions(scenario)))
    assert floor_kg == pytest.approx(1e15 * 0.95 * 23.99 / 31.64, rel=0.005)

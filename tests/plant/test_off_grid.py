"""PV, the station's load, the fuel cell, the battery and trailers, on days that can be worked by hand."""

import numpy as np
import pandas as pd
import pytest

from h2lib import load_scenario, simulate
from h2lib.base.bundled import SAMPLES
from h2lib.base.errors import InputError
from h2lib.conditions import load_conditions
from h2lib.plant.build import build_plant
from h2lib.plant.ledger import car_table, step_table
from h2lib.plant.records import new_set_points
from h2lib.plant.step import run_steps
from h2lib.run.figures import operating_figures
from h2lib.tables.flows import kwh_between_parts
from tests.stations import assert_balanced, random_station, station

# 100 kW from 06:00 to 18:00, and 50 kWh for each kilogram.
SUN = {"rated_kw": 100, "profile": [0] * 6 + [1] * 12 + [0] * 6}
ELECTROLYSER = {"type": "constant", "rated_kw": 200, "kwh_per_kg": 50}
STORE = [{"capacity_kg": 500, "initial_kg": 100}]
NIGHT, NOON = 2, 12
AMARILLO = {"rated_kw": 100, "sample": "texas", "latitude": 35.2, "longitude": -101.9}


def run(**sections):
    result = simulate(station(**sections))
    assert_balanced(result)
    return result


def hourly_file(folder, header, values):
    stamps = pd.date_range("2021-01-04", periods=len(values), freq="h").strftime("%Y-%m-%dT%H:%MZ")
    pd.DataFrame({"time": stamps, header: values}).to_csv(folder / "series.csv", index=False)
    return folder / "series.csv"


def test_a_daily_profile_is_scaled_to_the_rating_and_follows_the_local_clock():
    time = {"start": "2021-01-04", "days": 2, "step_minutes": 30, "timezone": "Asia/Tokyo"}
    steps = run(time=time, pv={"rated_kw": 80, "profile": [0] * 11 + [2, 4, 1] + [0] * 10}).steps
    assert steps.pv_kw.tolist() == 2 * ([0] * 22 + [40, 40, 80, 80, 20, 20] + [0] * 20)


def test_measured_output_is_scaled_to_the_rating(tmp_path):
    pv = {"rated_kw": 360, "file": hourly_file(tmp_path, "pv_kw", [0] * 12 + [3, 6] + [0] * 10), "file_rated": 6}
    assert run(pv=pv).steps.pv_kw[11:15].tolist() == [0, 180, 360, 0]


def test_a_level_array_in_texas_follows_the_irradiance():
    time = {"start": "2012-06-01", "days": 7, "step_minutes": 60, "timezone": "America/Chicago"}
    steps = run(time=time, site={"ambient_c": 25}, pv={**AMARILLO, "tilt": 0}).steps.set_index("time_utc")
    weather = pd.read_csv(SAMPLES / "texas-weather.csv.gz", index_col=0, parse_dates=True)
    ghi = weather["ghi_w_m2"].loc[steps.index]
    by_hand = 100 * 0.86 * ghi / 1000 * (1 - 0.004 * ghi / 31.84)  # Losses, and Faiman's rise above 25 °C.
    np.testing.assert_allclose(steps.pv_kw, by_hand, atol=0.3)


def test_output_from_irradiance_agrees_with_an_array_that_was_measured():
    time = {"start": "2013-01-01", "days": 365, "step_minutes": 60, "timezone": "America/Denver"}
    measured = run(time=time, pv={"rated_kw": 100, "sample": "pv-2013"}).steps.pv_kw
    site = {"column": "ghi_w_m2", "latitude": 39.74, "longitude": -105.18, "tilt": 45, "azimuth": 158}
    modelled = run(time=time, pv={"rated_kw": 100, "sample": "pv-2013", **site}).steps.pv_kw
    assert modelled.corr(measured) > max(0.9, *(modelled.shift(hours).corr(measured) for hours in (-1, 1)))
    assert modelled.mean() == pytest.approx(measured.mean(), rel=0.15)


def test_irradiance_needs_a_place(tmp_path):
    rows = "".join(f"2021-01-04T{hour:02}:00Z,{300 * (9 < hour < 15)}\n" for hour in range(24))
    (tmp_path / "sun.csv").write_text(f"time,ghi (W/m2)\n{rows}")
    with pytest.raises(InputError, match=r"pv\.latitude"):
        run(pv={"rated_kw": 100, "file": tmp_path / "sun.csv"})


def test_wind_and_pv_feed_the_electrolyser_together(tmp_path):
    wind = {"rated_kw": 150, "file": hourly_file(tmp_path, "output", [1] * 24), "file_rated": 1}
    summary = run(wind=wind, pv=SUN, electrolyser=ELECTROLYSER, storage=STORE).summary
    assert summary["h2_produced_kg"] == pytest.approx((12 * 150 + 12 * 200) / 50)
    assert summary["curtailed_kwh"] == pytest.approx(12 * 50)


def test_the_load_is_a_base_and_lighting_and_a_part_for_each_kilogram():
    load = {"base_kw": 2, "night_kw": 3, "dusk_hour": 19.5, "kwh_per_kg": 4}
    steps = run(station_load=load, demand={"kg_per_day": 12}, storage=STORE, fuel_cell={"rated_kw": 50}).steps
    assert steps.auxiliary_kw.tolist() == pytest.approx([7] * 6 + [4] * 13 + [5.5] + [7] * 4)


def test_a_load_from_a_file_adds_to_the_base(tmp_path):
    load = {"file": hourly_file(tmp_path, "load (W)", 500 * np.arange(24)), "base_kw": 1}
    steps = run(station_load=load, storage=STORE, fuel_cell={"rated_kw": 50}).steps
    assert steps.fuel_cell_kw.tolist() == pytest.approx(1 + 0.5 * np.arange(24))


def test_a_negative_load_is_refused(tmp_path):
    with pytest.raises(InputError, match="-2 kW"):
        run(station_load={"file": hourly_file(tmp_path, "load_kw", [1] * 23 + [-2])})


@pytest.mark.parametrize(
    ("strategy", "electrolyser_kw", "fuel_cell_kw"),
    [
        (1, 100, 10 + 100 / 50 * 2.708),
        (2, 100 / (1 + 2.708 / 50), 10),
        (3, 90 / (1 + 2.708 / 50), 0),
    ],
)
def test_each_strategy_gives_the_fuel_cell_its_loads(strategy, electrolyser_kw, fuel_cell_kw):
    # One stage from 13.79 to 350 bar at 298 K: 2.642 × 2,477.7 × (25.38^0.3785 − 1) J/mol / 0.8 is 2.708 kWh/kg.
    steps = run(
        pv=SUN,
        electrolyser={**ELECTROLYSER, "outlet_bar": 13.79},
        compressor={"rated_kw": 20, "stages": 1, "inlet_c": 24.85},
        storage=[{**STORE[0], "pressure_bar": 350}],
        station_load={"base_kw": 10},
        fuel_cell={"rated_kw": 50},
        control={"off_grid_strategy": strategy},
    ).steps
    assert steps.electrolyser_kw[NOON] == pytest.approx(electrolyser_kw, rel=1e-3)
    assert steps.fuel_cell_kw[NOON] == pytest.approx(fuel_cell_kw, rel=1e-3, abs=1e-9)
    assert (steps.electrolyser_kw[NIGHT], steps.fuel_cell_kw[NIGHT]) == (0, 10)


@pytest.mark.parametrize("strategy", [1, 2, 3])
def test_a_fuel_cell_asked_for_too_much_gives_its_peak_and_the_shortfall_is_reported(strategy):
    control = {"off_grid_strategy": strategy}
    result = run(station_load={"base_kw": 8}, storage=STORE, fuel_cell={"rated_kw": 5}, control=control)
    assert result.steps.fuel_cell_kw.tolist() == pytest.approx([5] * 24)
    assert result.summary["unserved_load_kwh"] == pytest.approx(3 * 24)
    assert any("72 kWh" in warning for warning in result.summary["warnings"])


@pytest.mark.parametrize("demand", [{"kg_per_day": 24}, {"cars_per_day": 20}])
def test_with_an_empty_store_and_no_sun_the_load_is_unserved_and_no_car_is_fuelled(demand):
    summary = run(
        pv={**SUN, "rated_kw": 0},
        electrolyser=ELECTROLYSER,
        station_load={"base_kw": 2},
        demand=demand,
        storage=[{"capacity_kg": 100, "reserve_kg": 5}],
        fuel_cell={"rated_kw": 50},
    ).summary
    assert (summary["unserved_load_kwh"], summary["h2_dispensed_kg"], summary["final_storage_kg"]) == (48, 0, 5)
    assert summary["h2_unmet_kg"] > 0


def test_a_station_with_hydrogen_but_no_power_serves_only_by_day():
    steps = run(pv=SUN, station_load={"base_kw": 2}, demand={"kg_per_day": 24}, storage=STORE).steps
    assert steps.h2_dispensed_kg.tolist() == pytest.approx(SUN["profile"])


def test_a_battery_charges_before_the_electrolyser_and_gives_before_the_fuel_cell():
    battery = {"power_kw": 20, "energy_kwh": 45, "efficiency": 0.81, "initial_charge": 0}
    steps = run(
        pv=SUN,
        electrolyser=ELECTROLYSER,
        storage=STORE,
        station_load={"base_kw": 9},
        fuel_cell={"rated_kw": 50},
        battery=battery,
    ).steps
    # It takes 45 / 0.9 = 50 kWh and gives 45 × 0.9 = 40.5.
    assert steps.battery_kw.tolist() == pytest.approx([0] * 6 + [-20, -20, -10] + [0] * 9 + [9, 9, 9, 9, 4.5, 0])
    assert steps.electrolyser_kw[6:10].tolist() == pytest.approx([71, 71, 81, 91])
    assert steps.fuel_cell_kw[18:].tolist() == pytest.approx([0, 0, 0, 0, 4.5, 9])


def test_a_battery_is_paid_for_by_its_energy_and_its_power():
    prices = {"battery_per_kwh": 400, "battery_per_kw": 250}
    assert run(battery={"power_kw": 20, "energy_kwh": 50}, economics=prices).summary["capital_cost"] == 25_000


def test_a_trailer_comes_after_its_lead_time_and_only_what_fits_is_paid_for():
    trailer = {"price_per_kg": 9, "load_kg": 300, "reorder_kg": 10, "lead_hours": 8}
    result = run(demand={"kg_per_day": 48}, storage=[{"capacity_kg": 60, "initial_kg": 20}], trailer=trailer)
    # At 2 kg an hour the store is at 10 kg at 05:00, empty at 10:00, and refilled at 13:00.
    assert result.steps.h2_delivered_kg.tolist() == pytest.approx([0] * 13 + [60] + [0] * 10)
    assert result.summary["h2_unmet_kg"] == pytest.approx(6)
    assert result.bill["deliveries"] == pytest.approx(540)
    assert result.summary["lcoh_per_kg"] == pytest.approx(9)  # What is left in store is credited.


def test_no_trailer_comes_while_production_keeps_up():
    trailer = {"price_per_kg": 9, "reorder_kg": 50}
    summary = run(pv=SUN, electrolyser=ELECTROLYSER, demand={"kg_per_day": 24}, storage=STORE, trailer=trailer).summary
    assert (summary["h2_delivered_kg"], summary["final_storage_kg"]) == (0, pytest.approx(100))


@pytest.mark.parametrize("seed", range(40))
def test_any_station_without_a_grid_balances_and_never_imports(seed):
    result = simulate(load_scenario(random_station(seed), {"grid": None}))
    assert_balanced(result)
    assert not result.steps[["grid_import_kw", "grid_export_kw"]].to_numpy().any()


@pytest.mark.parametrize("seed", range(40))
def test_what_flows_into_each_part_of_the_energy_diagram_flows_out(seed):
    flows = kwh_between_parts(simulate(random_station(seed)))
    assert min(flows.values()) > -1e-6
    for part in ("Electricity", "Electrolyser", "Hydrogen", "Fuel cell", "Battery"):
        out, into = (sum(kwh for pair, kwh in flows.items() if pair[end] == part) for end in (0, 1))
        assert out == pytest.approx(into, abs=1e-5), part


def test_bought_power_that_a_battery_sells_is_not_taken_off_own_generation():
    scenario = station(
        price={"flat_per_mwh": 50},
        grid={"export_limit_kw": 500},
        pv={"rated_kw": 10, "profile": [1] * 12 + [0] * 12},
        station_load={"base_kw": 20},
        battery={"power_kw": 200, "energy_kwh": 200, "efficiency": 1, "initial_charge": 0},
    )
    conditions = load_conditions(scenario)
    plant, set_points = build_plant(scenario, conditions), new_set_points(24)
    set_points["battery_kw"] = [0] * 12 + [-200, 200] + [0] * 10
    run_steps(plant, 0, set_points)
    steps, cars = step_table(plant, scenario, conditions.timeline), car_table(plant, scenario, conditions.timeline)
    # It uses 120 kWh of its own, and buys 120 by day, 220 by night and 200 for the battery, which sells 180.
    assert steps.grid_export_kw.sum() == pytest.approx(180)
    assert operating_figures(scenario, steps, cars)["renewable_share"] == pytest.approx(120 / 660)

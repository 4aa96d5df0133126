"""Optimising never costs service, in any currency and at any step."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.service_cases import random_station
from h2lib import load_scenario, simulate
from h2lib.conditions import load_conditions
from h2lib.control.loan import Loan
from h2lib.control.problem import make_site
from h2lib.control.reserve.stock import learnt_stock_kg
from h2lib.economics.result import simulate_conditions
from h2lib.plant.build import build_plant
from tests.control.cases import priced_station

OPTIMAL = {"control.strategy": "optimal", "control.forecast": "realistic"}
RISING = np.linspace(20, 100, 480)  # Selling now always looks better than it did, so nothing else fills the store.


def windy_then_calm(folder, **sections):
    """Ten days of steady wind, then four of none, which a full store just outlasts at 48 kg a day."""
    times = pd.date_range("2021-01-04", periods=18 * 24, freq="h").strftime("%Y-%m-%dT%H:%MZ")
    pd.DataFrame({"time": times, "wind": np.repeat([1, 0, 1], [240, 96, 96])}).to_csv(folder / "wind.csv", index=False)
    usual = {
        "wind": {"rated_kw": 500, "file": folder / "wind.csv", "file_rated": 1},
        "grid": {"import_limit_kw": 0, "export_limit_kw": 500},
        "storage": [{"capacity_kg": 200, "initial_kg": 200}],
        "control": {"strategy": "optimal", "forecast": "realistic"},
    }
    return priced_station(folder, RISING, days=16, **usual | sections)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"control.forecast": "perfect"},
        {"control.forecast": "noisy"},
        {"control.terminal": "free"},
        {"control.strategy": "tree_search", "control.search_expansions": 30},
        {"grid.import_limit_kw": 20},
        {"grid.import_limit_kw": 500, "control.hourly_matching": True},
    ],
)
def test_a_station_that_cannot_buy_enough_meets_a_calm_with_a_full_store(tmp_path, keys):
    assert simulate(windy_then_calm(tmp_path).changed(keys)).summary["h2_unmet_kg"] == pytest.approx(0, abs=1e-6)


def test_a_kept_store_is_explained_and_a_stated_penalty_frees_it(tmp_path):
    kept, free = (
        simulate(windy_then_calm(tmp_path).changed(keys)).summary for keys in ({}, {"control.unmet_penalty_per_kg": 30})
    )
    assert any("needs all of its store" in text for text in kept["warnings"])
    assert free["h2_unmet_kg"] > 10 and free["electricity_cost"] < kept["electricity_cost"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_a_random_station_serves_as_much_as_under_myopic_control(seed):
    scenario = random_station(seed, days=20).changed({"time.step_minutes": 60})
    myopic, optimal = simulate(scenario).summary, simulate(scenario.changed(OPTIMAL)).summary
    assert optimal["h2_unmet_kg"] <= myopic["h2_unmet_kg"] + 0.003 * myopic["h2_demand_kg"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(22, id="fills that come early in an hour"),
        pytest.param(73, id="wind that passes the minimum load within an hour"),
        pytest.param(146, id="a battery with hourly matching"),
    ],
)
def test_perfect_forecasts_cost_no_service_either(seed):
    scenario = random_station(seed)
    myopic, optimal = simulate(scenario).summary, simulate(scenario.changed({"control.strategy": "optimal"})).summary
    assert optimal["h2_unmet_kg"] <= myopic["h2_unmet_kg"] + 0.003 * myopic["h2_demand_kg"]
    assert "highs" not in optimal["solver"]


@pytest.mark.slow
def test_the_cap_on_imports_leaves_room_for_a_planned_minimum_load():
    summary = simulate(random_station(125).changed(OPTIMAL)).summary
    assert summary["solver"] == "guided"
    assert summary["h2_unmet_kg"] < 0.0005 * summary["h2_demand_kg"]


def test_the_store_is_filled_for_a_planned_stop_beyond_the_horizon(tmp_path):
    scenario = priced_station(
        tmp_path,
        np.linspace(90, 10, 400),
        days=12,
        control={"strategy": "optimal", "terminal": "free", "forecast": "realistic"},
    )
    up = np.repeat([1.0, 0, 1], [150, 45, 93])  # The stop takes 90 of the store's 100 kg.
    conditions = replace(load_conditions(scenario), electrolyser_up=up, electrolyser_planned_up=up)
    steps = simulate_conditions(scenario, conditions).steps
    assert steps.storage_kg[149] == pytest.approx(90, abs=0.01) and steps.storage_kg[100] < 1
    assert steps.h2_dispensed_kg.sum() == pytest.approx(12 * 48)


def test_failures_are_met_with_a_stock(tmp_path):
    # Repairs of 10 h draw 20 kg on average, so a stock of x loses 0.05 exp(-x / 20) of demand, and 0.002 more than a
    # full store's 0.00034 at 61 kg.
    keys = {"electrolyser.outages": {"forced_share": 0.05, "repair_hours": 10}, "control.horizon_hours": 24}
    scenario = priced_station(tmp_path, np.linspace(90, 10, 200), days=5).changed(keys | {"control.terminal": "free"})
    unbroken = replace(load_conditions(scenario), electrolyser_up=np.ones(120))
    assert simulate_conditions(scenario, unbroken).summary["final_storage_kg"] == pytest.approx(61.3, abs=0.6)


def test_a_loan_grows_through_the_year_and_each_kilogram_lost_takes_two_back():
    scenario = load_scenario("island-hydrogen", {"time.step_minutes": 60})
    conditions = load_conditions(scenario)
    site = make_site(scenario, conditions, build_plant(scenario, conditions))
    loan = Loan(site, kg_per_hour=4, most_kg=80)  # 0.25 % of 8,760 hours at 4 kg is 87.6 kg.
    dispensed_kg = site.plant.ledger["h2_dispensed_kg"]
    dispensed_kg[:] = simulate(scenario).steps["h2_dispensed_kg"]
    assert [80 - loan.withheld_kg(hour) for hour in (0, 4380, 8759)] == pytest.approx([43.8, 65.7, 80])
    dispensed_kg[100] -= 10
    assert [80 - loan.withheld_kg(hour) for hour in (100, 4380)] == pytest.approx([44.3, 45.7])
    dispensed_kg[200] -= 50
    assert loan.withheld_kg(4380) == 80


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_busy_cascade_on_spot_prices_keeps_its_service_with_a_lent_reserve(seed):
    keys = {"time": {"start": "2018-01-01", "days": 180, "step_minutes": 60}, "demand.seed": seed}
    keys |= {"price": {"sample": "germany-2018", "exchange_rate": 1}, "electrolyser.rated_kw": 300 + 150 * seed}
    myopic, optimal = (simulate(load_scenario("island-hydrogen", keys | each)).summary for each in ({}, OPTIMAL))
    assert optimal["h2_unmet_kg"] <= myopic["h2_unmet_kg"] + 0.003 * myopic["h2_demand_kg"]


def test_demand_with_no_model_keeps_what_the_worst_day_so_far_needed():
    lacking_kg = np.tile([-50.0, -50, 30, 10], 12)  # Four steps a day.
    stock_kg = learnt_stock_kg(lacking_kg, 4, usable_kg=80)
    assert stock_kg[:4].tolist() == [80] * 4
    assert stock_kg[40:44] == pytest.approx([20, 20, 1.25 * 40, 20])


@pytest.mark.parametrize("rate", [1e-3, 11, 1500, 27_000])
@pytest.mark.parametrize("extras", ["none", "start cost", "battery and peak"])
def test_answers_do_not_depend_on_the_currency(rate, extras):
    def summary(currency, rate):
        keys = {"currency": currency, "time.days": 6, "price.exchange_rate": rate, "grid.surcharge_per_mwh": 25 * rate}
        keys |= {"control.strategy": "optimal", "control.unmet_penalty_per_kg": 1000.0}  # As release 0.1.0 saved it.
        keys |= {"electrolyser.outages": None, "electrolyser.start_cost": 20 * rate * (extras == "start cost")}
        if extras == "battery and peak":
            keys |= {"grid.peak_charge_per_kw": 8 * rate, "battery": {"power_kw": 300, "energy_kwh": 600}}
        return simulate(load_scenario("starter", keys)).summary

    euros, other = summary("EUR", 1), summary("XXX", rate)
    assert other["h2_unmet_kg"] == pytest.approx(0, abs=1e-6)
    assert other["electricity_cost"] / rate == pytest.approx(euros["electricity_cost"], rel=2e-3)


def test_a_price_spike_does_not_turn_customers_away(tmp_path):
    scenario = priced_station(tmp_path, [50] * 20 + [40_000] * 4, storage=[{"capacity_kg": 2}])  # 2,000 a kg.
    assert simulate(scenario).summary["h2_unmet_kg"] == pytest.approx(0, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("forecast", ["perfect", "realistic"])
def test_starts_do_not_depend_on_the_step(forecast):
    keys = {
        "time.start": "2021-05-01",
        "electrolyser.outages": None,
        "storage.0.capacity_kg": 600,  # Small enough for there to be starts to count.
        "storage.0.initial_kg": 350,
        "time.days": 30,
        "control.strategy": "optimal",
        "control.forecast": forecast,
    }
    hourly, *finer = (
        simulate(load_scenario("starter", keys | {"time.step_minutes": each})).summary for each in (60, 15, 5)
    )
    for summary in finer:
        assert summary["electrolyser_starts"] == pytest.approx(hourly["electrolyser_starts"], rel=0.3)
        assert summary["electricity_cost"] == pytest.approx(hourly["electricity_cost"], rel=0.01)

"""Sizing for service that lasts: through the seasons, and through years of outages."""

import itertools
import json

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError, charts, load_scenario, simulate, tables
from h2lib.invest import cash_flow, parts, response, risk_ranges, size, sweep, uncertainty
from h2lib.invest.components import overrides_for, present_sizes
from h2lib.invest.search import Search
from h2lib.invest.sizing import COST, HELD, SERVICE
from h2lib.pages.verdicts.batches import design_table, frontier_table, sizing_method, sizing_verdict
from tests.economics.steady import KG, steady
from tests.stations import station

approx = pytest.approx


@pytest.fixture
def here(tmp_path):
    return {"workers": 1, "folder": tmp_path, "progress": lambda *_: None}


def windy(tmp_path, days):
    """100 kW all day until April and 50 kW after, into 48 kg a day at 50 kWh/kg: twice the turbine is needed."""
    index = pd.date_range("2021-01-01", periods=24 * days, freq="h", tz="UTC", name="time")
    pd.Series(np.where(index.month < 4, 100, 50), index, name="kW").to_csv(tmp_path / "wind.csv")
    return station(
        wind={"rated_kw": 100, "file": str(tmp_path / "wind.csv"), "file_rated": 100},
        demand={"kg_per_day": 48},
        electrolyser={"type": "constant", "rated_kw": 100, "kwh_per_kg": 50},
        storage=[{"capacity_kg": 60, "initial_kg": 60}],
        economics={"wind_per_kw": 1000, "lifetime": {"years": 1}},
    )


@pytest.mark.slow
def test_a_design_that_fails_the_year_is_sized_on_the_year(tmp_path, here):
    found = size(windy(tmp_path, 365), 1, {"turbine": (0, 400)}, runs=20, **here)
    assert found.sizes["turbine"] == approx(200, rel=0.03)
    assert found.scenario.time.days == found.overrides["time.days"] == 365
    assert "misses seasons" in found.warnings[0]


def test_without_a_year_of_data_starting_stock_still_does_not_count_and_seasons_are_named(tmp_path, here):
    found = size(windy(tmp_path, 20), 1, {"turbine": (0, 400)}, runs=20, **here)
    assert found.sizes["turbine"] == approx(100, rel=0.03)  # The day's demand is in the store already.
    assert any("seasons" in text for text in found.warnings)


@pytest.mark.slow
def test_a_store_holds_the_level_in_nine_years_of_ten_that_the_search_never_saw(here):
    outages = {"forced_share": 0.05, "repair_hours": 24}
    scenario = station(
        time={"start": "2021-01-01", "days": 60, "step_minutes": 60},
        price={"flat_per_mwh": 50},
        grid={},
        demand={"kg_per_day": 48},
        electrolyser={"type": "constant", "rated_kw": 200, "kwh_per_kg": 50, "outages": outages},
        storage=[{"capacity_kg": 400, "initial_kg": 400}],
        economics={"storage_per_kg": 1000, "lifetime": {"years": 10}},
    )
    found = size(scenario, 0.98, {"store": (10, 600)}, runs=16, whole_year=False, **here)
    assert found.is_met
    assert found.check.index.min() >= found.runs["years"].max() >= 30
    assert f"in {found.years_met} of 40 years" in sizing_verdict(found)
    json.dumps([found.summary, design_table(found), frontier_table(found), sizing_method(found)], allow_nan=False)

    def share_of_years_met(design):
        years = sweep(design, {"site.outage_seed": range(1000, 1050)}, **here)
        return (years[SERVICE] >= 0.98).mean()

    quartered = load_scenario(scenario, overrides_for(scenario, {"store": found.sizes["store"] / 4}))
    assert share_of_years_met(found.scenario) >= 0.82 > share_of_years_met(quartered)  # 0.9, less two standard errors.


def test_the_search_trades_a_store_for_a_second_unit():
    def evaluate(designs):  # Each unit quarters the store that is needed: 1 + 16, 2 × 2 + 4 = 8, 3 × 3 + 1.
        units, store, idle = designs.T
        return 10 + units**2 + store + idle, np.minimum(0.9 + 0.09 * store * 4**units / 64, 1)

    search = Search([1, 0, 0], [3, 20, 5], evaluate, [True, False, False])
    search.explore(4, [1, 17, 2])
    search.polish(0.99, 60)
    assert search.designs[search.best(0.99)] == approx([2, 4, 0], abs=0.15)


@pytest.mark.parametrize("preset", ["bus-depot", "truck-stop"])
def test_every_part_of_a_fleets_station_is_varied_and_takes_the_size_asked(preset):
    scenario = load_scenario(preset, {"time.days": 2})
    table = parts(scenario).query("varied")
    assert {"electrolyser", "units", "store", "compressor", "compressors", "grid"} <= set(table.index)
    assert table.index.str.startswith("hoses").any()
    for end in ("low", "high"):
        changed = load_scenario(scenario, overrides_for(scenario, table[end].to_dict()))
        assert {name: present_sizes(changed)[name] for name in table.index} == approx(table[end].to_dict())


def test_smooth_demand_does_not_size_what_only_vehicles_test():
    table = parts(load_scenario("starter", {"time.days": 2}))
    assert not table["varied"][["banks", "hoses"]].any()
    assert "smooth flow" in table["note"]["hoses"]


def test_a_locked_part_keeps_its_size(here):
    scenario = load_scenario("island-hydrogen", {"time.days": 2})
    found = size(scenario, 0.8, lock=["electrolyser"], runs=8, whole_year=False, **here)
    assert (list(found.sizes), found.scenario.electrolyser) == (["store"], scenario.electrolyser)


def test_cost_against_utilisation_a_key_and_a_part_by_hand(here):
    day = load_scenario(steady().scenario, {"time.days": 1})  # 5 a kg for power, and 10,000 a year for capital.
    by_use = response(day, "utilisation", [0.5, 1], **here)
    assert by_use[COST].tolist() == approx([5 + 20_000 / KG, 5 + 10_000 / KG])
    by_price = response(day, "economics.electrolyser_per_kw", **here)
    assert by_price[COST].tolist() == approx((5 + 10 * by_price["value"] / KG).tolist())
    assert (by_price.attrs["present"], by_price.attrs["unit"]) == (1000, "currency/kW")
    assert response(day, "electrolyser", [25], **here)[SERVICE].tolist() == approx([0.5])
    assert response(day, "electrolyser.type", **here)["value"].tolist() == ["pem", "alkaline", "constant"]


def test_a_depots_risk_takes_in_its_fleet_its_price_and_its_outages(here):
    depot = load_scenario("bus-depot", {"time.days": 6, "control": {"strategy": "myopic"}})
    ranges = risk_ranges(depot)["share"][["demand", "economics.price_per_kg"]].to_dict()
    risk = uncertainty(depot, ranges, draws=2, sobol=False, figure="h2_dispensed_kg", **here)
    whole_kg = simulate(depot).summary["h2_dispensed_kg"]
    assert risk.tornado.set_index("input").loc["demand", "at_low"] == approx(0.7 * whole_kg, rel=0.01)


def test_a_sweep_without_end_is_refused(here):
    with pytest.raises(InputError, match="over 1,000,000"):
        sweep("starter", {"wind.rated_kw": itertools.count()}, **here)


def failing(**control):
    """Ten days of an electrolyser that is out for a fifth of the time."""
    outages = {"forced_share": 0.2, "repair_hours": 6}
    return station(
        time={"start": "2021-01-01", "days": 10, "step_minutes": 60},
        price={"sample": "denmark-2021"},
        grid={},
        demand={"kg_per_day": 48},
        electrolyser={"type": "constant", "rated_kw": 300, "kwh_per_kg": 50, "outages": outages},
        storage=[{"capacity_kg": 60, "initial_kg": 60}],
        control=control,
        economics={"storage_per_kg": 1000, "lifetime": {"years": 3}},
    )


def assert_runs_as_reported(row, scenario):
    summary = cash_flow(simulate(scenario)).summary
    for name in (COST, SERVICE, HELD, "npv", "irr", "capital_cost"):
        assert row[name] == summary[name] or (pd.isna(row[name]) and summary[name] is None)


@pytest.mark.slow
def test_every_design_that_is_shown_runs_as_reported_under_its_planner(here):
    scenario = failing(strategy="optimal").changed({"time.days": 5})
    found = size(scenario, 0.9, {"store": (10, 200)}, runs=8, whole_year=False, **here)
    assert (found.is_met, found.scenario.control.strategy) == (True, "optimal")
    assert_runs_as_reported(found.summary["best"], found.scenario)
    assert_runs_as_reported(found.summary["before"], found.present)
    for _, row in found.finalists.iterrows():
        assert_runs_as_reported(row, found.present.changed(overrides_for(found.present, {"store": row["store"]})))
    simulated = {(round(100 * row[HELD], 3), row[COST]) for row in [*found.finalists.to_dict("records"), found.before]}
    drawn = {(row["x"], row["y"]) for row in json.loads(charts.frontier(found).data["values"])}
    assert (round(100 * found.best[HELD], 3), found.best[COST]) in drawn <= simulated
    assert set(tables.frontier(found)[COST]) <= {cost for _, cost in simulated}


@pytest.mark.slow
def test_a_planner_that_serves_nobody_well_is_not_hidden_behind_the_rule(here):
    careless = failing(strategy="optimal", unmet_penalty_per_kg=0.5)  # Less than making a kilogram costs.
    short = careless.changed({"time.days": 3, "economics.lifetime.years": 1})
    found = size(short, 0.9, {"store": (10, 200)}, runs=8, whole_year=False, **here)
    assert (found.is_met, found.scenario.control.strategy) == (False, "optimal")
    assert_runs_as_reported(found.best, found.scenario)


@pytest.mark.slow
def test_a_design_must_last_with_no_outages_too(here):
    """The stack takes 8.76 % more each year, so 21.9 % more halfway through its third."""
    changes = {"time.days": 2, "economics.stack.degradation_per_1000h": 0.01, "economics.lifetime.years": 3}
    found = size(steady().scenario.changed(changes), 1, {"electrolyser": (50, 100)}, runs=20, **here)
    assert found.sizes["electrolyser"] == approx(50 * (1 + 0.0876 * 2.5), rel=0.02)
    assert found.is_met
    assert_runs_as_reported(found.best, found.scenario)


@pytest.mark.slow
def test_the_search_goes_on_when_the_life_has_a_calmer_year_than_its_own(tmp_path, here):
    """The second year of the data has half the wind, which the search's estimates do not see."""
    index = pd.date_range("2021-01-01", "2022-01-05", freq="h", tz="UTC", name="time")
    scenario = windy(tmp_path, 4).changed({"time.start": "2021-01-01", "economics.lifetime.years": 2, "storage": []})
    pd.Series([100 if year == 2021 else 50 for year in index.year], index, name="kW").to_csv(tmp_path / "wind.csv")
    found = size(scenario, 0.9, {"turbine": (0, 400)}, runs=30, whole_year=False, **here)
    assert found.is_met
    assert found.sizes["turbine"] == approx(180, rel=0.12)
    assert_runs_as_reported(found.best, found.scenario)


@pytest.mark.slow
def test_a_winner_that_leans_on_many_units_is_told_what_that_assumes(here):
    found = size(failing().changed({"storage": []}), 0.97, {"units": (1, 4)}, runs=8, whole_year=False, **here)
    assert found.sizes == {"units": 4}
    assert sum("top of its range, 4" in text or "fail one at a time" in text for text in found.warnings) == 2


@pytest.mark.slow
def test_the_years_that_a_design_must_stand_have_the_wear_of_its_life(here):
    """The stack takes 8.76 % more each year, and all but two of the twenty must be served."""
    rare = {"forced_share": 1e-6, "repair_hours": 1}
    changes = {"time.days": 2, "electrolyser.outages": rare, "economics.stack.degradation_per_1000h": 0.01}
    scenario = load_scenario(steady().scenario, changes | {"economics.lifetime.years": 20})
    found = size(scenario, 1, {"electrolyser": (50, 200)}, runs=24, whole_year=False, **here)
    assert 50 * (1 + 0.0876 * 17.5) <= found.sizes["electrolyser"] <= 1.05 * 50 * (1 + 0.0876 * 19.5)

"""Zhao and Brouwer (2015): the paper's arithmetic and conclusions, and the study's own answers."""

import re

import numpy as np
import pandas as pd
import pytest

from h2lib import load_scenario, simulate
from h2lib.base.errors import InputError
from h2lib.charts.grids import box_figures
from h2lib.physics.electrolyser import zhao_pem_voltage
from h2lib.studies import findings_table, zhao
from h2lib.studies.zhao import designs, levelised, weekly, yearly
from h2lib.studies.zhao.stations import PRESETS, Station
from tests.shown import sent
from tests.stations import assert_balanced, station

PAGES = [name for name in zhao.__all__ if name not in ("study", "compare", "with_wind_and_sun")]
KINDS = pytest.mark.parametrize("kind", PRESETS)


@pytest.fixture(scope="module")
def study():
    return zhao.study(load_scenario("off-grid-wind"))


def assert_pages_are_whole(study):
    for name in PAGES:
        text = sent(getattr(zhao, name)(study))
        assert not re.search(r"\b(nan|inf|None(?! found| of))\b", text), name


@pytest.mark.slow
def test_the_sources_give_the_capacity_factors_of_the_year_that_is_studied(study):
    given = re.findall(r"Capacity factor ([\d.]+)", sent(zhao.sources(study)))
    weeks = 100 * study.table.groupby("generator", sort=False).capacity_factor.mean()
    assert list(map(float, given)) == pytest.approx(weeks.tolist(), abs=0.3)  # The weeks leave out one day.


def test_the_electrolyser_cell():
    volts = zhao_pem_voltage([0.5, 1.0, 1.35])
    assert volts == pytest.approx([1.7583, 2.0114, 2.1752], abs=2e-4)
    assert 910 * 135 * volts[-1] / 1000 == pytest.approx(267, abs=0.5)


def test_the_plant_makes_what_faradays_law_gives_for_910_cells_at_100_amperes():
    electrolyser = {"pem_cell": "zhao", "rated_kw": 910 * 135 * 2.1752 / 1000}
    pv = {"rated_kw": 910 * 100 * 2.0114 / 1000, "profile": [1] * 24}
    steps = simulate(station(pv=pv, electrolyser=electrolyser, storage=[{"capacity_kg": 500}])).steps
    assert steps.h2_produced_kg[0] == pytest.approx(910 * 100 * 3600 / (2 * 96485) * 2.016e-3, rel=1e-3)


@KINDS
def test_the_presets_have_the_papers_store_demand_and_load(kind):
    result = simulate(PRESETS[kind])
    steps, store = result.steps, result.scenario.storage[0]
    assert store.start_kg * 33.33 == pytest.approx(5012.8, rel=1e-3)
    ideal_bar = steps.storage_kg / 2.016e-3 * 8.3144 * 298 / 10 / 1e5  # In 10 m³.
    np.testing.assert_allclose(steps.storage_0_bar, ideal_bar, rtol=1e-3)
    assert result.summary["h2_dispensed_kg"] * 33.33 == pytest.approx(5340, rel=1e-3)
    assert (steps.station_kw + steps.dispensing_kw).sum() / 6 / (5340 / 33.33) == pytest.approx(5.18, abs=0.01)


@pytest.mark.parametrize(("kind", "efficiency", "cost"), [("wind", 0.587, 7.91), ("pv", 0.534, 19.71)])
def test_tables_6_and_7_give_the_cost_before_the_fuel_cell(kind, efficiency, cost):
    assert levelised.cost_per_kg(levelised.cost_items(kind, efficiency, 0)) == pytest.approx(cost, abs=0.01)


@pytest.mark.parametrize(
    ("kind", "conversion", "efficiency", "fuel_cell", "medium", "lowest"),
    [("wind", 0.592, 0.587, 0.5249, 8.01, 6.71), ("pv", 0.568, 0.534, 0.5324, 20.22, 9.14)],
)
def test_tables_4_to_7_give_the_published_costs(kind, conversion, efficiency, fuel_cell, medium, lowest):
    # The gap between Tables 5 and 6 is the hydrogen that the fuel cell burns. Their rounding is worth five cents.
    items = levelised.cost_items(kind, efficiency, (conversion - efficiency) * fuel_cell * 33.33 / efficiency)
    assert levelised.cost_per_kg(items) == pytest.approx(medium, abs=0.05)
    assert levelised.cost_per_kg(items, low=levelised.LOWERED[kind]) == pytest.approx(lowest, abs=0.05)


@KINDS
@pytest.mark.slow
def test_the_strategies_rank_as_in_the_paper(study, kind):
    results = study.runs[kind].weekly.by_strategy
    one, two, three = (weekly.efficiencies(results[number]) for number in (1, 2, 3))
    assert three["station"] > two["station"] > one["station"]
    assert one["conversion"] > two["conversion"] > three["conversion"]
    for result in results.values():
        assert_balanced(result)


@pytest.mark.parametrize(("kind", "factors"), [("wind", (0.41, 0.30, 0.20)), ("pv", (0.22, 0.14, 0.06))])
@pytest.mark.slow
def test_the_chosen_weeks_are_near_the_papers_and_the_preset_is_the_first(study, kind, factors):
    chosen = study.runs[kind].weekly.chosen
    assert [weekly.capacity_factor(week) for week in chosen] == pytest.approx(factors, abs=0.02)
    assert load_scenario(PRESETS[kind]).time == chosen[0].scenario.time


@pytest.mark.slow
def test_a_week_breaks_even_near_the_published_power(study):
    wind, pv = (weekly.break_even_kw(runs.weekly.table) for runs in study.runs.values())
    assert (wind, pv) == pytest.approx((54.6, 60.3), rel=0.05)


def test_the_break_even_leaves_out_weeks_that_fill_the_store():
    table = pd.DataFrame({"mean_kw": [30, 40, 60, 70, 80, 200], "net_yield_kg": [-60, -30, 30, 60, 90, 100]})
    table["is_limited"] = table["mean_kw"] > 100
    assert weekly.break_even_kw(table) == pytest.approx(50)
    assert weekly.break_even_kw(table.assign(net_yield_kg=table["net_yield_kg"] + 100)) is None


@KINDS
@pytest.mark.slow
def test_a_cell_of_the_map_is_a_plain_run_of_that_size_and_capacity_factor(study, kind):
    grid = study.runs[kind].weekly.yield_map
    changes = {f"{kind}.capacity_factor": grid.index[11], f"{kind}.rated_kw": grid.columns[8]}
    summary = simulate(load_scenario(PRESETS[kind], changes)).summary
    assert grid.shape == (20, 20)
    assert grid.iloc[11, 8] == pytest.approx(summary["final_storage_kg"] - 150.4)


def test_a_box_has_tukeys_whiskers():
    box = box_figures([1, 2, 3, 4, 5, 6, 7, 8, 30])
    assert [box[name] for name in ("from", "Lower quartile", "Median", "Upper quartile", "to")] == [1, 3, 5, 7, 8]


def steady_station(**sections):
    """Ten days on which a kW of PV makes 0.24 kg, all of it by day."""
    scenario = station(
        time={"start": "2021-01-04", "days": 10, "step_minutes": 60},
        pv={"rated_kw": 100, "profile": [0] * 6 + [1] * 12 + [0] * 6},
        electrolyser={"type": "constant", "rated_kw": 1000, "kwh_per_kg": 50},
        **sections,
    )
    return Station.load("pv", scenario)


def test_a_stores_first_filling_does_not_hide_failures():
    short = steady_station(demand={"kg_per_day": 30}, storage=[{"capacity_kg": 500, "initial_kg": 500}])
    year = yearly.run_year(short)
    assert (year.service, year.failed.sum(), year.longest_failure_days) == (pytest.approx(24 / 30), 10, 10)


@KINDS
@pytest.mark.slow
def test_the_cheapest_design_gives_its_service_year_after_year_and_a_smaller_one_does_not(study, kind):
    best = study.designs[kind].best

    def met(rated_kw):
        summary = yearly.run_year(Station.load(kind, best.scenario, {f"{kind}.rated_kw": rated_kw})).result.summary
        return summary["h2_dispensed_kg"] / summary["h2_demand_kg"]

    assert met(best.rated_kw) + 0.001 >= 0.99 > met(0.98 * best.rated_kw)


@pytest.mark.slow
def test_at_its_break_even_price_a_battery_leaves_the_cost_unchanged(study):
    plain, backed = study.designs["pv"].backups[:2]
    price = designs.break_even_per_kwh(plain, backed)
    prices = {"economics.battery_per_kwh": price, "economics.battery_per_kw": 0}
    assert simulate(backed.scenario.changed(prices)).summary["lcoh_per_kg"] == pytest.approx(study.cost_per_kg(plain))
    assert designs.break_even_per_kwh(backed, plain) is None


@pytest.mark.slow
def test_a_battery_saves_the_generation_that_the_round_trip_through_hydrogen_loses():
    design = steady_station(
        demand={"kg_per_day": 24},
        storage=[{"capacity_kg": 100, "initial_kg": 70}],
        station_load={"night_kw": 10},
        fuel_cell={"rated_kw": 50},
        economics={"pv_per_kw": 1000, "storage_per_kg": 100, "electrolyser_per_kw": 0},
    )
    plain, *_, battery_alone = designs.designs_for("pv", design.scenario, 0.99, None).backups
    # That service needs 99 kW in the 12 hours of sun. The night's 10 kW take 10 / 0.9 more through a battery, and
    # 10 / 0.64 × 50 / 33.33 through hydrogen, as the fuel cell is 64 % efficient at a fifth of its peak.
    assert (plain.rated_kw, battery_alone.rated_kw) == pytest.approx((122.4, 110.1), rel=0.005)


@pytest.mark.slow
def test_a_new_price_and_the_other_preset_repeat_no_week_and_a_free_battery_pays(study):
    free = zhao.study(load_scenario("off-grid-solar", {"economics.battery_per_kwh": 0, "economics.battery_per_kw": 0}))
    assert all(free.runs[kind] is study.runs[kind] for kind in PRESETS)
    assert sent(zhao.answer(free)).count(">Yes<") == 2


@pytest.mark.slow
def test_the_table_has_each_week_of_each_generator(study):
    weeks = study.table.set_index(["generator", "week"])
    assert weeks.index.is_unique and len(weeks) == 104
    assert weeks.mean_kw["wind"].tolist() == pytest.approx((200 * weeks.capacity_factor["wind"]).tolist())


@pytest.mark.slow
def test_the_fuel_cell_is_known_to_differ_and_every_page_draws(study):
    verdicts = findings_table(zhao.compare(study)).set_index("claim").verdict
    assert verdicts["Fuel cell efficiency under strategy 3"] == "differs"
    assert verdicts["The mean power at which a week breaks even"] == "agrees in size"
    assert_pages_are_whole(study)


@pytest.mark.slow
def test_a_hopeless_station_is_reported_without_missing_numbers():
    changes = {"time.step_minutes": 60, "electrolyser.rated_kw": 5, "wind.rated_kw": 1, "pv.rated_kw": 1}
    study = zhao.study(load_scenario(zhao.with_wind_and_sun("off-grid-wind"), changes))
    assert all(study.runs[kind].year.failed.all() and study.designs[kind].best is None for kind in PRESETS)
    assert_pages_are_whole(study)


@pytest.mark.parametrize(
    ("preset", "changes", "service", "message"),
    [
        ("island-hydrogen", {}, 0.99, "Remove the grid"),
        ("off-grid-wind", {"fuel_cell": None}, 0.99, "fuel_cell.rated_kw"),
        ("off-grid-wind", {"wind.rated_kw": 0}, 0.99, "wind.rated_kw"),
        ("off-grid-wind", {"wind.map_year": False}, 0.99, "a whole year"),
        ("off-grid-solar", {"pv.capacity_factor": 0.2}, 0.99, "Remove pv.capacity_factor"),
        ("off-grid-solar", {"demand.kg_per_day": 0}, 0.99, "customers"),
        ("off-grid-solar", {}, 99, "as 0.99"),
    ],
)
def test_an_unsuitable_scenario_is_refused(preset, changes, service, message):
    with pytest.raises(InputError, match=message):
        zhao.study(load_scenario(preset, changes), service)

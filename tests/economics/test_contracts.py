"""Power purchase agreements: their bill, what they match, and their keys."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from h2lib import charts, load_scenario, simulate, tables
from h2lib.base.errors import InputError
from h2lib.conditions import load_conditions
from h2lib.control.bound import least_running_cost
from h2lib.control.forecast import make_forecast
from h2lib.economics.carbon import footprint
from h2lib.economics.currency import in_currency
from h2lib.economics.levelised import capital_costs
from h2lib.invest import cash_flow, parts, size
from h2lib.invest.batch.weather import resampled, resampled_steps
from h2lib.invest.components import overrides_for
from h2lib.invest.ranges import named_parts
from h2lib.scenario.project import open_project, save_project
from h2lib.scenario.saving import to_yaml
from tests.stations import assert_balanced, random_station, station

FARM = {"name": "Hill farm", "kind": "wind", "rated_kw": 4000, "price_per_mwh": 70}
SAMPLE = {"sample": "denmark-2021", "map_year": True}
SUN = {"kind": "pv", "rated_kw": 1500, "price_per_mwh": 50, **SAMPLE}
BAND = {"kind": "baseload", "rated_kw": 400, "price_per_mwh": 90}


def hourly(path, column, values):
    times = pd.date_range("2021-01-04", periods=len(values), freq="h", tz="UTC")
    pd.DataFrame({"time": times, column: values}).to_csv(path, index=False)
    return str(path)


@pytest.fixture
def two_hours(tmp_path):
    """Twelve times over: 1 MW is drawn, the contract gives 3 MW and then none, and the price is 20 and then 100."""
    output = {"file": hourly(tmp_path / "farm.csv", "output (kW)", [3000, 0] * 12), "file_rated": 4000}
    return station(
        price={"file": hourly(tmp_path / "prices.csv", "price (EUR/MWh)", [20, 100] * 12)},
        grid={"surcharge_per_mwh": 25, "import_limit_kw": 1000},
        contracts=[FARM | output],
        electrolyser={"type": "constant", "rated_kw": 1000, "kwh_per_kg": 50, "min_load": 0, "rectifier_efficiency": 1},
        storage=[{"capacity_kg": 100}],
        demand={"kg_per_day": 480},
        economics={"wind_per_kw": 1500},
    )


def depot(*contracts, **keys):
    overrides = {key.replace("__", "."): value for key, value in keys.items()}
    return load_scenario("bus-depot", {"time.days": 7, "contracts": list(contracts), **overrides})


def test_the_two_hours_cost_320_and_match_half_by_the_hour_and_all_by_the_month(two_hours):
    result = simulate(two_hours)
    assert result.steps["grid_import_kw"].to_numpy() == approx(1000)
    assert result.summary["electricity_cost"] == approx(12 * 320)
    paid = {"contracted_electricity": 210, "grid_electricity": 100, "electricity_sales": -40, "surcharges": 50}
    assert {item: result.bill[item] / 12 for item in paid} == approx(paid)
    assert (result.summary["contracted_kwh"], result.summary["contract_surplus_kwh"]) == approx((36_000, 24_000))
    carbon = footprint(result.reprice(**{"carbon.grid_g_per_kwh": 400}))
    assert carbon.matched_share == approx({"year": 1, "month": 1, "hour": 0.5})
    assert carbon.kg_co2e_per_kg == approx(25 * 0.4)  # Half of each kilogram's 50 kWh are the grid's.
    assert tables.tariff(result).loc["Power from Hill farm"].tolist() == ["€70.00 a MWh", approx(12 * 210)]
    assert tables.monthly_bill(result)["contract_sales"].tolist() == approx([-12 * 40])
    assert charts.monthly_bill(result).to_dict()
    assert not capital_costs(two_hours)


def test_contracted_power_has_to_cross_the_connection(two_hours):
    result = simulate(two_hours.changed({"grid.import_limit_kw": 400}))
    assert result.steps["electrolyser_kw"].max() == approx(400)
    assert result.bill["contracted_electricity"] == approx(12 * 210)


def test_a_path_of_prices_leaves_the_contracts_price_alone(two_hours):
    keys = {"economics.paths.electricity": {2000: 2}, "economics.lifetime.years": 2}
    for quick in (True, False):
        table = cash_flow(simulate(two_hours.changed(keys)), quick=quick).table
        assert table["electricity"].iloc[-1] == approx(-365 * 12 * (210 + 2 * 110), rel=1e-3)


@pytest.mark.parametrize("strategy", ["myopic", "follow_generation", "optimal", "tree_search"])
def test_hourly_matching_runs_on_contracted_power_alone(two_hours, strategy):
    keys = {"control.hourly_matching": True, "control.strategy": strategy, "control.forecast": "perfect"}
    result = simulate(two_hours.changed(keys | {"storage.0.initial_kg": 0}))
    assert result.steps["electrolyser_kw"].tolist()[:22] == approx([1000, 0] * 11)
    assert not any("no electrolysis" in warning for warning in result.summary["warnings"])


def test_a_hedge_that_is_not_renewable_is_paid_for_and_matches_nothing(two_hours):
    hedge = two_hours.changed({"contracts": [BAND | {"renewable": False}]})
    result = simulate(hedge)
    assert result.summary["electricity_cost"] == approx(24 * (0.4 * 90 + 0.6 * 60 + 25))
    assert footprint(result).matched_share["year"] == 0
    assert footprint(simulate(hedge.changed({"contracts.0.renewable": True}))).matched_share["hour"] == approx(0.4)


def test_a_contract_gives_what_the_same_generator_would_on_the_site():
    mast = {"rated_kw": 900, "sample": "mast", "map_year": True, "hub_height_m": 80, "capacity_factor": 0.3}
    sun = {key: value for key, value in SUN.items() if key not in ("kind", "price_per_mwh")}
    known = load_conditions(depot(FARM | mast, SUN, BAND, wind=mast, pv=sun))
    assert known.wind_kw.mean() == approx(270)
    assert known.contracted_kw == approx(known.wind_kw + known.pv_kw + 400)


@pytest.mark.slow
def test_a_contract_changes_the_bill_and_not_the_plan_and_the_bound_moves_with_it():
    plain, hedged = (
        simulate(depot(*contracts, time__days=3, control={"strategy": "optimal", "forecast": "realistic"}))
        for contracts in ([], [FARM | SAMPLE, SUN])
    )
    assert hedged.steps["grid_import_kw"].to_numpy() == approx(plain.steps["grid_import_kw"].to_numpy())
    bounds = [least_running_cost(each.scenario, each.conditions, each.steps) for each in (plain, hedged)]
    assert bounds[1] - bounds[0] == approx(hedged.summary["electricity_cost"] - plain.summary["electricity_cost"])


def test_plans_see_a_contracts_forecast_as_they_see_a_turbines_and_not_its_future():
    own = {"rated_kw": 4000, **SAMPLE}
    scenario = depot(FARM | SAMPLE, BAND, wind=own, control={"strategy": "optimal", "forecast": "realistic"})
    known = load_conditions(scenario)
    ahead = make_forecast(scenario, known).window(30, 24)
    assert ahead.contracted_kw == approx(ahead.wind_kw + 400)
    assert not np.allclose(ahead.contracted_kw, known.contracted_kw[30:54])


def test_resampled_weather_moves_a_contract_with_the_price_and_a_factor_finds_only_its_own():
    before = load_conditions(depot(*[SUN] * 10, FARM | SAMPLE, time__days=35))
    steps = resampled_steps(before.timeline, 1)
    after = resampled(before, steps).scaled({"contracts.1": 2})
    assert after.price_per_mwh == approx(before.price_per_mwh[steps])
    assert after.sources["contracts.10"].kw == approx(before.sources["contracts.10"].kw[steps])
    assert after.sources["contracts.1"].kw == approx(2 * before.sources["contracts.1"].kw[steps])


@pytest.mark.parametrize("seed", range(12))
def test_balances_hold_and_the_bill_follows_its_equation(seed):
    grid = {"import_limit_kw": 150 + 40 * seed, "export_limit_kw": 50 * (seed % 3), "surcharge_per_mwh": 30}
    contracts = [FARM | SAMPLE | {"rated_kw": 60 * seed}, SUN | {"rated_kw": 200}, BAND | {"rated_kw": 20}]
    base = random_station(seed).changed({"grid": grid})
    result = simulate(base.changed({"contracts": contracts, "control.hourly_matching": seed % 2 == 1}))
    assert_balanced(result)
    steps, known = result.steps, result.conditions
    given = np.array([known.sources[f"contracts.{at}"].kw for at in range(3)])
    bought, mwh = steps["grid_import_kw"].to_numpy(), known.timeline.step_hours / 1000
    by_hand = [70, 50, 90] @ given + known.price_per_mwh * (bought - given.sum(axis=0) - steps["grid_export_kw"])
    assert result.summary["electricity_cost"] - result.bill["wind_electricity"] == approx(
        (by_hand + 30 * bought).sum() * mwh
    )
    if seed % 2:
        assert (steps["electrolyser_kw"] <= known.own_kw + given.sum(axis=0) + 1e-6).all()


def test_contracts_follow_a_change_of_currency_and_travel_in_a_project(two_hours, tmp_path):
    assert simulate(in_currency(two_hours, "USD", 2)).summary["electricity_cost"] == approx(2 * 12 * 320)
    save_project(two_hours, tmp_path / "station.h2project")
    (tmp_path / "farm.csv").unlink()
    opened = open_project(tmp_path / "station.h2project", tmp_path / "opened").scenario
    assert simulate(opened).summary["electricity_cost"] == approx(12 * 320)
    assert "tilt" not in to_yaml(opened)


def test_giving_a_contract_a_file_replaces_its_sample(tmp_path):
    file = hourly(tmp_path / "farm.csv", "output (kW)", [1] * 24)
    assert depot(FARM | SAMPLE).changed({"contracts.0.file": file}).contracts[0].sample is None


@pytest.mark.parametrize(
    ("contracts", "keys", "words"),
    [
        ([FARM], {}, "contracts.0: does not say where its values come from"),
        ([BAND | {"kind": "nuclear"}], {}, "contracts.0.kind: 'nuclear' does not fit"),
        ([{"kind": "baseload", "rated_kw": 5}], {}, "contracts.0.price_per_mwh is missing"),
        ([BAND | {"rated_kw": -1}], {}, "contracts.0.rated_kw"),
        ([BAND | {"name": "A"}] * 2, {}, "two contracts are called A"),
        ([BAND], {"grid": None}, "no grid section"),
        ([BAND], {"price": None, "grid__tariff": {"energy": [{"per_mwh": 90}]}}, "settled against the market's price"),
        ([BAND, FARM | {"sample": "atlantis"}], {}, r"^contracts\.1\.sample: there is no sample"),
        ([FARM | {"sample": "mast"}], {}, r"^contracts\.0: sample mast runs .* set contracts\.0\.map_year"),
    ],
)
def test_bad_contracts_are_refused_by_their_own_keys(contracts, keys, words):
    with pytest.raises(InputError, match=words):
        load_conditions(depot(*contracts, **keys))


def test_keys_that_a_contract_does_not_read_are_named():
    warnings = " ".join(load_conditions(depot(BAND | {"tilt": 10}, FARM | SAMPLE | {"hub_height_m": 99})).warnings)
    assert "contracts.0.tilt has no effect, as contracts.0.kind is baseload" in warnings
    assert "contracts.1.hub_height_m has no effect, as the series is output" in warnings


def test_a_contract_is_a_part_that_is_sized_on_request():
    one, two = depot(FARM | SAMPLE), depot(FARM | SAMPLE, BAND)
    assert not parts(one).loc["contract", "varied"]
    assert overrides_for(two, {"contract_2": 250}) == {"contracts.1.rated_kw": 250}
    named = [named_parts(two, name) for name in ("contract", "Hill farm", "contracts.1")]
    assert named == [["contract_1", "contract_2"], ["contract_1"], ["contract_2"]]
    with pytest.raises(InputError, match="no contract to size"):
        named_parts(depot(), "contract")


@pytest.mark.slow
def test_sizing_contracts_just_enough_to_match_every_hour(two_hours, tmp_path):
    """Baseload is dearer than the market, and the station needs 1,000 kW of it to run on nothing else."""
    keys = {"contracts": [BAND], "control.hourly_matching": True, "economics.lifetime.years": 1}
    found = size(two_hours.changed(keys), ranges={"contract": (0, 3000)}, whole_year=False, workers=1, folder=tmp_path)
    assert found.sizes["contract"] == approx(1000, rel=0.05)
    assert not any("capital cost" in warning for warning in found.warnings if "contract" in warning)

"""A price for each fleet, and surplus that is sold by trailer."""

import numpy as np
import pytest
from pytest import approx

from h2lib import InputError, load_scenario, simulate
from h2lib.invest import cash_flow
from tests.stations import assert_balanced, random_depot, random_station, station

ALL_KG, CHEAP_KG, COST = 194_448, 53_035, 14.036
YEAR = {"start": "2021-01-01", "days": 365, "step_minutes": 60}


def making(**sections):
    """It can make 30 kg an hour at 50 kWh a kg, and sells 10."""
    usual = {
        "price": {"flat_per_mwh": 100},
        "grid": {},
        "demand": {"kg_per_day": 240},
        "electrolyser": {"type": "constant", "rated_kw": 1500, "kwh_per_kg": 50, "rectifier_efficiency": 1},
        "storage": [{"capacity_kg": 500, "initial_kg": 500}],
    }
    result = simulate(station(**usual | sections))
    assert_balanced(result)
    return result


def two_fleets(first, second, **economics):
    """Their only cost is wages, of 14.036 for each of their 194,448 kg a year."""
    fleet = {"vehicles_per_day": 10, "pressure_bar": 350, "tank_kg": 60, "to_hour": 20}
    fleets = [
        fleet | {"name": "Vans", "kg_per_fill": CHEAP_KG / 3650, "price_per_kg": first},
        fleet | {"name": "Buses", "kg_per_fill": (ALL_KG - CHEAP_KG) / 3650, "price_per_kg": second},
    ]
    keys = {"time": YEAR, "demand": None, "fleets": fleets, "dispensers": [{"pressure_bar": 350, "count": 2}]}
    economics = {"labour_per_year": ALL_KG * COST, "payback_years": 2, "real_discount_rate": 0, **economics}
    return cash_flow(making(**keys, price={"flat_per_mwh": 0}, economics=economics))


def test_a_cheap_fleet_leaves_the_rest_more_to_pay():
    flow = two_fleets(6, None, price_per_kg=15)
    summary = flow.summary
    assert summary["lcoh_dispensed_per_kg"] == approx(COST, rel=1e-3)
    assert (summary["break_even_price_per_kg"], summary["price_is_for"]) == (approx(17.05, abs=0.02), "rest")
    assert flow.table["sales"].iloc[-1] == approx(6 * CHEAP_KG + 15 * (ALL_KG - CHEAP_KG), rel=1e-3)


def test_the_owners_own_fleet_pays_nothing():
    summary = two_fleets(0, None, price_per_kg=15).summary
    assert summary["break_even_price_per_kg"] == approx(COST * ALL_KG / (ALL_KG - CHEAP_KG), rel=1e-3)


def test_where_every_fleet_has_a_price_the_selling_price_is_their_mean():
    summary, sales = two_fleets(6, 20, price_per_kg=99).summary, 6 * CHEAP_KG + 20 * (ALL_KG - CHEAP_KG)
    assert (summary["price_per_kg"], summary["price_is_for"]) == (approx(sales / ALL_KG), "mean")
    assert summary["break_even_price_per_kg"] == approx(COST, rel=1e-3)
    assert summary["npv"] == approx(2 * (sales - COST * ALL_KG), rel=1e-2)


@pytest.mark.parametrize("quick", [False, True])
def test_surplus_is_a_credit_to_what_is_dispensed(quick):
    result = making(
        time=YEAR,
        price={"flat_per_mwh": 0},
        demand={"kg_per_day": (ALL_KG - CHEAP_KG) / 365},
        surplus={"price_per_kg": 6, "max_kg_per_day": CHEAP_KG / 365},
        economics={"labour_per_year": ALL_KG * COST, "payback_years": 2},
    )
    assert result.summary["h2_surplus_kg"] == approx(CHEAP_KG)
    assert result.summary["lcoh_per_kg"] == approx(17.05, abs=0.02)
    assert cash_flow(result, quick=quick).lcoh_per_kg == approx(17.05, abs=0.02)


@pytest.mark.parametrize(
    ("terms", "sold_kg"),
    [({}, 100), ({"price_per_kg": 4.9}, 0), ({"other_cost_per_kg": 0.2}, 0), ({"max_kg_per_day": 9999}, 20 * 24)],
)
def test_surplus_is_sold_only_where_it_covers_its_cost(terms, sold_kg):
    summary = making(surplus={"price_per_kg": 5.1, "max_kg_per_day": 100} | terms).summary
    assert summary["h2_surplus_kg"] == approx(sold_kg)
    assert summary["electricity_cost"] == approx(5 * (240 + sold_kg))
    assert any("No surplus is sold" in warning for warning in summary["warnings"]) == (not sold_kg)


def test_surplus_is_made_in_the_cheapest_hours():
    grid = {"surcharge_per_mwh": [10] * 3 + [0] * 2 + [10] * 19}
    steps = making(grid=grid, surplus={"price_per_kg": 9, "max_kg_per_day": 40}).steps
    assert steps.h2_surplus_kg.tolist() == approx([0] * 3 + [20] * 2 + [0] * 19)


def test_surplus_raises_no_demand_charge():
    result = making(grid={"peak_charge_per_kw": 20}, surplus={"price_per_kg": 9, "max_kg_per_day": 40})
    assert result.steps.grid_import_kw.max() == approx(500)


def test_a_surplus_with_nothing_to_fill_it_from_is_refused():
    with pytest.raises(InputError, match="surplus has nothing to fill it from"):
        load_scenario("truck-stop", {"electrolyser": None, "surplus": {"price_per_kg": 6, "max_kg_per_day": 9}})


@pytest.mark.parametrize("seed", range(20))
def test_surplus_balances_pays_and_never_comes_ahead_of_a_customer(seed):
    scenario, most_kg = (random_station, random_depot)[seed % 2](seed), 10 + 10 * seed
    without = simulate(scenario)
    result = simulate(scenario.changed({"surplus": {"price_per_kg": 2 + seed % 5, "max_kg_per_day": most_kg}}))
    assert_balanced(result)
    np.testing.assert_array_equal(result.steps.h2_dispensed_kg, without.steps.h2_dispensed_kg)
    assert sum(result.bill.values()) <= sum(without.bill.values()) + 1e-6
    assert result.steps.h2_surplus_kg.groupby(result.conditions.timeline.local.date).sum().max() <= most_kg + 1e-6

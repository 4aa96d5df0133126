"""Hydrogen that is bought: as gas in a trailer that feeds the compressor, and as liquid with a tank and a pump."""

import numpy as np
import pytest
from pytest import approx

from h2lib import InputError, load_scenario, simulate
from h2lib.invest import cash_flow, footprint
from h2lib.physics import gas
from h2lib.tables.costs import grouped_costs
from tests.stations import assert_balanced, random_depot, random_station, station

LIQUID = {"price_per_kg": 9, "load_kg": 900, "form": "liquid", "boil_off_per_day": 0}
GAS = {"price_per_kg": 9, "load_kg": 900, "form": "gas"}


def buying(trailer, days=10, **sections):
    """It sells 10 kg an hour from a full store, and power is free."""
    usual = {
        "time": {"start": "2021-01-04", "days": days, "step_minutes": 60},
        "demand": {"kg_per_day": 240},
        "storage": [{"capacity_kg": 100, "initial_kg": 100}],
        "price": {"flat_per_mwh": 0},
        "grid": {},
    }
    result = simulate(station(**usual | sections, trailer=trailer))
    assert_balanced(result)
    return result


def depot(trailer, **more):
    return simulate(load_scenario("bus-depot", {"time.days": 14, "trailer": trailer, **more}))


def about_deliveries(result):
    return " ".join(text for text in result.summary["warnings"] if text.startswith("Deliveries cannot keep up"))


@pytest.mark.parametrize("trailer", [LIQUID, GAS])
def test_what_is_lost_is_paid_for(trailer):
    summary = buying(trailer | {"loss_share": 0.15}).summary
    assert summary["lcoh_components_per_kg"] == {"deliveries": approx(10.588, abs=5e-4)}
    assert summary["h2_lost_kg"] == summary["delivery_lost_kg"] == approx(2400 / 0.85 - 2400)


def test_a_load_with_no_form_has_losses_and_a_fee_for_each_visit():
    trailer = {"price_per_kg": 9, "load_kg": 50, "reorder_kg": 60, "lead_hours": 0, "loss_share": 0.2}
    result = buying(trailer | {"fee_per_trip": 100}, days=1)
    # Each load stores 40 kg, which last four hours. The first comes as the fifth hour begins.
    assert result.steps.h2_delivered_kg.tolist() == approx([0] * 4 + [50, 0, 0, 0] * 5)
    assert result.bill["deliveries"] == approx(5 * (9 * 50 + 100))


def test_boil_off_is_bought_on_top():
    summary = buying(LIQUID | {"tank_kg": 2000, "boil_off_per_day": 0.01, "loss_share": 0.2}).summary
    assert summary["h2_delivered_kg"] == approx(2400 / 0.8 + 10 * 20)


def test_the_heel_goes_back_unpaid_but_makes_more_trips():
    result = buying(GAS | {"load_kg": 500, "heel_share": 0.2, "fee_per_trip": 300, "rent_per_month": 3650})
    assert result.summary["delivery_trips"] == approx(2400 / 400)
    assert (np.diff(result.steps.trailer_kg) > 0).sum() in (5, 6)
    assert result.bill["deliveries"] == approx(9 * 2400 + 6 * 300 + 12 * 3650 * 10 / 365, rel=1e-4)


def test_a_tank_and_a_pump_are_capital_and_deliveries_are_no_upkeep():
    result = buying(LIQUID, economics={"liquid_tank_per_kg": 200, "liquid_pump_each": 500_000})
    assert result.summary["capital_cost"] == 200 * 1350 + 500_000
    groups = grouped_costs(result.summary["lcoh_components_per_kg"])
    assert (groups["Deliveries"], groups["Upkeep"]) == approx((9, 0))


def test_a_kilogram_carries_the_emissions_of_what_was_lost_and_of_the_pump():
    trailer = LIQUID | {"loss_share": 0.2, "kg_co2e_per_kg": 4, "pump_kwh_per_kg": 0.5}
    carbon = footprint(buying(trailer, economics={"carbon": {"grid_g_per_kwh": 200}}))
    assert (carbon.with_deliveries_kg_co2e_per_kg, carbon.warnings) == (approx(4 / 0.8 + 0.1), [])


def test_rent_is_paid_in_full_in_a_year_of_low_sales():
    result = buying(GAS | {"rent_per_month": 1000}, economics={"lifetime": {"ramp_up": [0.5]}})
    flow = cash_flow(result, quick=True)
    assert -flow.table["deliveries"][1] == approx(12_000 + 9 * 120 * 365, rel=1e-3)
    assert flow.accounts.declared["deliveries"].group == "Deliveries"


@pytest.mark.parametrize("quick", [False, True])
def test_hydrogen_bought_into_stock_is_taken_off_deliveries_and_not_off_electricity(quick):
    result = buying(GAS, storage=[{"capacity_kg": 500}])
    assert result.summary["lcoh_components_per_kg"] == {"deliveries": approx(9)}
    assert cash_flow(result, quick=quick).summary["lcoh_components_per_kg"] == {"deliveries": approx(9)}


def test_a_pump_takes_its_power():
    assert buying(LIQUID | {"pump_kwh_per_kg": 0.5}).summary["grid_import_kwh"] == approx(1200)


def test_the_compressor_works_harder_as_the_trailer_empties():
    store = [{"capacity_kg": 100, "initial_kg": 100, "pressure_bar": 500}]
    machine = {"rated_kw": 100, "stages": 1, "polytropic_index": 1.4, "efficiency": 1}
    steps = buying(GAS | {"pressure_bar": 250}, days=3, storage=store, compressor=machine).steps
    assert (np.diff(steps.compressor_kw) > 0).all()
    # In the middle of the 41st hour, 405 of the 900 kg have gone.
    bar = gas.pressure_bar(gas.density_kg_m3(250, 288.15) * 495 / 900, 288.15)
    kwh_per_kg = 3.5 * 8.314 * 293.15 * ((500 / bar) ** (1 / 3.5) - 1) / 0.002016 / 3.6e6
    assert steps.compressor_kw[40] == approx(10 * kwh_per_kg, rel=2e-3)


@pytest.mark.parametrize(
    ("trailer", "sections", "cause"),
    [
        (GAS | {"load_kg": 200, "lead_hours": 48}, {}, "every 48 hours gives at most 90 kg a day, against the 240"),
        (LIQUID | {"max_kg_per_hour": 5}, {}, "the pump gives at most 120 kg a day"),
        (LIQUID | {"reorder_kg": 0}, {}, "stock runs out before the next load"),
        (LIQUID, {"grid": None, "price": None}, "no power"),
        ({"price_per_kg": 9, "load_kg": 900, "reorder_kg": 90}, {}, "the store cannot hold"),
        (
            GAS,
            {
                "storage": [{"capacity_kg": 99, "pressure_bar": 500}],
                "compressor": {"rated_kw": 9, "max_kg_per_hour": 8},
            },
            "the compressor cannot move",
        ),
    ],
)
def test_deliveries_that_cannot_keep_up_name_the_cause(trailer, sections, cause):
    assert cause in about_deliveries(buying(trailer, **sections))


@pytest.mark.parametrize(
    ("trailer", "words"), [({"price_per_kg": 9}, "when to order"), (LIQUID | {"tank_kg": 500}, "does not fit a tank")]
)
def test_impossible_deliveries_are_refused(trailer, words):
    with pytest.raises(InputError, match=words):
        station(trailer=trailer)


@pytest.mark.slow
@pytest.mark.parametrize(("trailer", "more"), [(GAS, {}), (LIQUID, {"compressor": None})])
def test_a_depot_that_buys_it_all_serves_its_buses_without_a_warning(trailer, more):
    summary = depot(trailer, electrolyser=None, **{"site.loss_share": 0}, **more).summary
    assert summary["lasting_service_level"] > 0.995
    assert [text for text in summary["warnings"] if "misses seasons" not in text] == []


@pytest.mark.parametrize("trailer", [GAS, LIQUID])
def test_a_back_up_brings_only_what_the_electrolyser_cannot_make(trailer):
    def bought_kg(kw):
        maker = {"type": "constant", "rated_kw": kw, "kwh_per_kg": 50, "rectifier_efficiency": 1}
        return buying(trailer | {"backup_kg": 40}, electrolyser=maker).summary["h2_delivered_kg"]

    assert (bought_kg(600), bought_kg(300)) == approx((0, 2400 - 6 * 240 - 60))


@pytest.mark.parametrize(("price_per_kg", "bought_kg"), [(4.9, 2400 - 60), (5.1, 0)])
def test_cheapest_buys_below_the_cost_of_the_power(price_per_kg, bought_kg):
    maker = {"type": "constant", "rated_kw": 600, "kwh_per_kg": 50, "rectifier_efficiency": 1}
    trailer = LIQUID | {"backup_kg": 40, "use": "cheapest", "price_per_kg": price_per_kg}
    summary = buying(trailer, electrolyser=maker, price={"flat_per_mwh": 100}).summary
    assert (summary["h2_delivered_kg"], summary["service_level"]) == approx((bought_kg, 1))


@pytest.mark.slow
def test_a_truck_stop_buys_far_more_of_cheap_hydrogen_and_serves_as_well():
    keys = {"time.days": 14, "trailer.use": "cheapest"}
    cheap, dear = (simulate(load_scenario("truck-stop", keys | {"trailer.price_per_kg": p})).summary for p in (3, 11))
    assert cheap["h2_delivered_kg"] > 0.5 * cheap["h2_dispensed_kg"] > 3 * dear["h2_delivered_kg"]
    assert cheap["service_level"] > dear["service_level"] - 0.005


@pytest.mark.parametrize("seed", range(24))
def test_balances_hold_with_any_deliveries(seed):
    random = np.random.default_rng(seed)
    trailer = {
        "price_per_kg": random.uniform(0, 6),
        "load_kg": random.uniform(5, 400),
        "reorder_kg": random.uniform(0, 100),
        "lead_hours": random.uniform(0, 30),
        "loss_share": random.uniform(0, 0.3),
        "max_kg_per_hour": random.uniform(2, 200),
        "form": (None, "gas", "liquid")[seed % 3],
        "use": ("backup", "cheapest")[seed // 2 % 2],
    }
    scenario = (random_station, random_depot)[seed % 2](seed).changed({"trailer": None})
    result = simulate(scenario.changed({"trailer": trailer} | ({"electrolyser": None} if seed > 17 else {})))
    assert_balanced(result)

"""The fleet owner's view, on a depot whose kilogram is priced by hand."""

import json
from functools import cache

import pytest

from h2lib import InputError, load_scenario, simulate, tables
from h2lib.cli import main
from h2lib.economics.fleet_owner import fleet_costs
from h2lib.invest import cash_flow
from h2lib.pages.verdicts.fleet_owner import fleet_basis, fleet_table, fleet_verdict
from h2lib.report.document import client_document
from h2lib.scenario import save_scenario

SHORT = {"time.days": 7, "control": {"strategy": "myopic"}, "economics.lifetime.years": 3}
SURE = {f"{part}.outages": None for part in ("electrolyser", "compressor", "dispensers.0")}
BATTERIES = {"battery_kwh_per_100km": 145, "charging_per_mwh": 200}
PRICES = {"hydrogen_each": 620_000, "fuel_each": 325_000}
KM = 20 * 365 * 250  # Twenty buses, each of which takes 20 kg a night and goes 100 km on 8.


@cache
def depot(**changes):
    return simulate(load_scenario("bus-depot", SHORT | SURE | changes))


def buses(result=None, **economics):
    result = (result or depot()).reprice(**economics)
    return fleet_costs(cash_flow(result))["Buses"], result.scenario


def test_fuel_alone_costs_its_price_times_its_consumption():
    gap = cash_flow(depot()).lcoh_per_kg - 15.31
    costs, _ = buses(lines=[{"name": "To 15.31", "kind": "revenue", "per_kg": gap}], vehicles=[BATTERIES])
    assert {name: drive.cost_per_km for name, drive in costs.drives.items()} == pytest.approx(
        {"hydrogen": 1.225, "diesel": 0.54, "battery": 0.29}, abs=5e-4
    )
    assert costs.drives["diesel"].cost_per_mile == pytest.approx(0.869, abs=5e-4)
    assert costs.drives["diesel"].yearly_cost == pytest.approx(0.54 * KM, rel=0.03)


def test_vehicles_and_chargers_are_repaid_over_their_life():
    upkeep = {"hydrogen_per_km": 0.4, "fuel_per_km": 0.3, "battery_per_km": 0.2}
    battery = BATTERIES | {"battery_each": 500_000, "charger_each": 50_000, "battery_ratio": 1.2}
    costs, _ = buses(vehicles=[PRICES | upkeep | battery | {"count": 22}])
    yearly = 22 * 0.119277 / costs.km_per_year  # The tabled annuity of 12 years at 6 %.
    assert costs.drives["diesel"].cost_per_km == pytest.approx(0.54 + 325_000 * yearly + 0.3)
    assert costs.drives["battery"].cost_per_km == pytest.approx(0.29 + 1.2 * 550_000 * yearly + 0.2)
    assert costs.drives["hydrogen"].vehicle_per_km == pytest.approx(620_000 * yearly)


def test_a_fleet_with_a_price_pays_that_and_the_owners_own_pays_the_cost():
    paying, own = (buses(depot(**{"fleets.0.price_per_kg": price}))[0] for price in (10, 0))
    assert paying.drives["hydrogen"].fuel_per_km == pytest.approx(0.8)
    assert own.hydrogen_per_kg == pytest.approx(cash_flow(depot()).lcoh_per_kg)


def test_diesel_follows_its_path():
    costs, _ = buses(real_discount_rate=0, paths={"diesel": {2028: 1, 2030: 2}})
    assert costs.drives["diesel"].fuel_per_km == pytest.approx(0.54 * 1.5, rel=1e-3)


def test_carbon_avoided_is_the_diesel_burnt_less_the_power_bought():
    costs, _ = buses()
    own, summary = costs.drives["hydrogen"], depot().summary
    emitted = 0.120 * summary["grid_import_kwh"] / summary["h2_dispensed_kg"] * 0.08
    assert own.tonnes_avoided_per_year == pytest.approx((0.4 * 2.689 - emitted) * costs.km_per_year / 1000, rel=0.05)
    extra = own.yearly_cost - costs.drives["diesel"].yearly_cost
    assert own.cost_per_tonne_avoided * own.tonnes_avoided_per_year == pytest.approx(extra)


def test_a_contract_that_covers_all_imports_cleans_the_hydrogen_and_not_the_batteries():
    contract = {"kind": "baseload", "rated_kw": 6000, "price_per_mwh": 90, "renewable": True}
    result = simulate(load_scenario("bus-depot", SHORT | SURE | {"contracts": [contract]}))
    costs, _ = buses(result, vehicles=[BATTERIES])
    assert costs.drives["hydrogen"].tonnes_co2_per_year == 0
    assert costs.drives["battery"].tonnes_co2_per_year == pytest.approx(0.120 * 1.45 * costs.km_per_year / 1000)


@pytest.mark.parametrize(
    ("economics", "words"),
    [
        ({}, "It loses to diesel, at €0.54 a km"),
        ({"diesel_per_litre": 40}, "It beats diesel, at €16.00 a km"),
        ({"vehicles": [BATTERIES]}, "It loses to batteries"),
        ({"carbon.grid_g_per_kwh": 600}, "It avoids no CO₂"),
        ({"carbon.grid_g_per_kwh": None}, "The CO₂ avoided is not known"),
        ({"diesel_per_litre": None}, "No price is given for diesel"),
    ],
)
def test_the_verdict_is_plain(economics, words):
    costs, scenario = buses(**economics)
    assert words in f"{fleet_verdict('Buses', costs, scenario)} {fleet_basis({'Buses': costs}, scenario)}"


def test_britain_counts_in_miles():
    costs, scenario = buses()
    _, rows = fleet_table("Buses", costs, scenario.changed({"site.country": "GB"}))
    assert (rows[0][0], rows[0][2]) == ("Fuel, per mile", "€0.87")


def test_missed_departures_are_the_late_vehicles_of_a_year():
    low_banks = depot(**{f"storage.{at}.pressure_bar": 360 for at in range(3)})  # They cannot fill a bus.
    assert buses(low_banks)[0].missed_per_year == pytest.approx(20 * 365, rel=0.03)
    assert buses()[0].missed_per_year == 0


def test_the_vehicles_and_the_distance_follow_a_phase():
    result = simulate(depot().scenario.changed({"phases": [{"year": 2, "set": {"fleets.0.vehicles_per_day": 10}}]}))
    costs, _ = buses(result, real_discount_rate=0, vehicles=[PRICES | {"years": 10}])
    assert costs.km_per_year == pytest.approx(KM * 2 / 3, rel=0.03)
    assert costs.drives["diesel"].vehicle_per_km * costs.km_per_year == pytest.approx(32_500 * 40 / 3)


@pytest.mark.parametrize(
    ("vehicles", "words"),
    [
        ([{"hydrogen_each": 1}], "has hydrogen_each but no fuel_each"),
        ([PRICES | BATTERIES], "but no battery_each"),
        ([{"charging_per_mwh": 100}], "give both"),
        ([{"fleet": "Busses"}], "names a fleet 'Busses'.*Buses"),
        ([PRICES, PRICES], "twice"),
    ],
)
def test_an_unfair_or_unclear_comparison_is_refused(vehicles, words):
    with pytest.raises(InputError, match=words):
        buses(vehicles=vehicles)


@pytest.mark.slow
def test_the_command_the_table_and_the_document_agree(tmp_path, capsys):
    save_scenario(depot().scenario, tmp_path / "depot.yaml")
    main(["invest", str(tmp_path / "depot.yaml"), "--json"])
    cost = json.loads(capsys.readouterr().out)["fleet_costs"]["Buses"]["drives"]["hydrogen"]["cost_per_km"]
    assert tables.fleet_costs(depot()).loc[("Buses", "Hydrogen"), "cost_per_km"] == pytest.approx(cost)
    main(["invest", str(tmp_path / "depot.yaml")])
    for text in (capsys.readouterr().out, client_document(depot(), "html").decode()):
        assert f"hydrogen costs €{cost:.2f} a km for fuel alone" in text

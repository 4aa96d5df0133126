import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.economics.currency import in_currency
from h2lib.economics.fuels import fuel_figures
from h2lib.economics.levelised import capital_costs, yearly_fixed_costs
from h2lib.invest.lifetime import cash_flow
from h2lib.scenario import preset_names
from h2lib.scenario.assumptions import origin_of
from tests.economics.steady import CAPITAL, KG, steady
from tests.stations import station

approx = pytest.approx
BUS = {"name": "Buses", "vehicles_per_day": 10, "pressure_bar": 350, "tank_kg": 37, "kg_per_fill": 18}
CAR = {"name": "Taxis", "vehicles_per_day": 5, "pressure_bar": 700, "tank_kg": 5.6, "kg_per_fill": 4}


def depot(economics, **changes):
    scenario = station(
        price={"flat_per_mwh": 80},
        grid={"import_limit_kw": 2500},
        fleets=[BUS | {"kg_per_100km": 8, "fuel_l_per_100km": 40}, CAR | {"kg_per_100km": 1, "fuel_l_per_100km": 6}],
        electrolyser={"rated_kw": 2000, "count": 2},
        compressor={"rated_kw": 120, "count": 2, "spares": 1},
        booster={"rated_kw": 15},
        storage=[
            {"role": "medium", "capacity_kg": 400, "pressure_bar": 300},
            {"capacity_kg": 100, "pressure_bar": 950},
        ],
        dispensers=[{"pressure_bar": 350, "count": 2}, {"pressure_bar": 700}],
        economics=economics,
    )
    return load_scenario(scenario, changes)


def test_each_unit_is_priced_at_its_own_size():
    scaling = {name: {"size": size, "exponent": 0.5} for name, size in (("electrolyser", 4000), ("storage", 100))}
    capital = capital_costs(depot({"electrolyser_per_kw": 1000, "storage_per_kg": 900, "scaling": scaling}))
    assert capital == approx({"electrolyser": 2 * 2_000_000, "storage": 180_000 + 90_000})


def test_spares_are_bought_and_a_booster_is_a_compressor_unless_it_has_a_price():
    prices = {"compressor_each": 400_000, "scaling": {"compressor": {"size": 60, "exponent": 0.5}}}
    assert capital_costs(depot(prices)) == approx({"compressor": 3 * 400_000 + 200_000})
    assert capital_costs(depot(prices | {"booster_per_kw": 1000})) == approx({"compressor": 3 * 400_000 + 15_000})


def test_dispensers_are_priced_by_pressure_and_only_cooled_ones_pay_for_cooling():
    prices = {"dispenser_each": {"bar_350": 100, "bar_700": 150}, "cooling_each": 70}
    assert capital_costs(depot(prices)) == {"dispenser": 350, "cooling": 70}


def test_a_components_installation_replaces_the_general_share_and_works_have_no_upkeep():
    prices = {"electrolyser_per_kw": 1000, "storage_per_kg": 1000, "installation": 0.4, "maintenance": 0.02}
    works = {"grid_connection_per_kw": 100, "civil_works": 70_000, "civil_works_per_dispenser": 10_000}
    scenario = depot(prices | works | {"installation_shares": {"electrolyser": 0}})
    expected = {"installation": 200_000, "grid_connection": 250_000, "civil_works": 100_000}
    assert capital_costs(scenario) == approx({"electrolyser": 2_000_000, "storage": 500_000, **expected})
    assert sum(yearly_fixed_costs(scenario, capital_costs(scenario)).values()) == approx(50_000)


@pytest.mark.parametrize(
    ("changes", "kw"),
    [
        ({"grid.import_limit_kw": None}, 2000 + 120 + 15),
        ({"grid.import_limit_kw": [100] * 23 + [900]}, 900),
        ({"grid.export_limit_kw": 1e5, "pv": {"rated_kw": 3000, "profile": [1] * 24}}, 3000),
    ],
)
def test_the_connection_is_as_large_as_what_may_flow(changes, kw):
    assert capital_costs(depot({"grid_connection_per_kw": 1}, **changes)) == {"grid_connection": kw}


def test_labour_and_service_enter_both_methods():
    result = steady(labour_per_year=KG, service_per_year=KG / 2, service_per_kg=0.25)
    assert [result.summary["lcoh_per_kg"], cash_flow(result).lcoh_per_kg] == approx([6.75 + CAPITAL / 10 / KG] * 2)


def test_each_fleet_is_compared_with_its_own_fuel():
    found = fuel_figures(depot({"petrol_per_litre": 1.5, "diesel_per_litre": 1.2}))
    assert found["fuel_equivalent_per_kg"] == approx({"Buses": 6, "Taxis": 9})
    assert found["petrol_equivalent_per_kg"] == approx((180 * 6 + 20 * 9) / 200)
    assert fuel_figures(depot({"petrol_per_litre": 1.5}))["petrol_equivalent_per_kg"] is None


@pytest.mark.parametrize("name", preset_names())
def test_a_change_of_currency_scales_every_sum_and_changes_nothing_else(name):
    scenario = load_scenario(name, {"time.days": 3, "control.strategy": "myopic", "control.forecast": "perfect"})
    before, after = (simulate(one) for one in (scenario, in_currency(scenario, "idr", 17_000)))
    assert after.summary["h2_produced_kg"] == approx(before.summary["h2_produced_kg"])
    assert after.summary["lcoh_per_kg"] == approx(17_000 * before.summary["lcoh_per_kg"])
    old, new = cash_flow(before).figures, cash_flow(after).figures
    assert new["lcoh_dispensed_per_kg"] == approx(17_000 * old["lcoh_dispensed_per_kg"])
    assert new["irr"] == approx(old["irr"])


def test_a_change_of_currency_keeps_origins_and_the_worth_of_foreign_support():
    starter = load_scenario("starter")
    converted, key = in_currency(starter, "GBP", 0.85), "economics.wind_per_kw"
    assert origin_of(converted, key).kind == origin_of(starter, key).kind == "sourced"
    assert converted.economics.carbon.eur_exchange_rate == 0.85
    claiming = steady(support__us_45v=True, carbon__grid_g_per_kwh=0).scenario
    assert in_currency(claiming, "EUR", 0.9).economics.support.usd_exchange_rate == 0.9


@pytest.mark.parametrize(("code", "rate"), [("GBP", 0), ("GBP", float("nan")), ("EUR", 2), ("pounds", 1)])
def test_a_conversion_that_makes_no_sense_is_refused(code, rate):
    with pytest.raises(InputError):
        in_currency(load_scenario("starter"), code, rate)

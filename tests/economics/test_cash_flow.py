import json
from functools import cache, partial

import numpy as np
import numpy_financial as npf
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.economics.carbon import footprint
from h2lib.economics.finance import internal_rate_of_return
from h2lib.economics.unused import unused_keys
from h2lib.invest import lifetime
from h2lib.scenario.economics import Economics, Scaling
from h2lib.scenario.fields import Section
from h2lib.scenario.keys import value_at
from h2lib.scenario.paths import Paths
from h2lib.scenario.source import ReadOptions
from tests.economics.steady import CAPITAL, KG, flow, steady
from tests.stations import island, station

approx = pytest.approx
cash_flow = partial(lifetime.cash_flow, quick=True)  # The simulated life has tests of its own.


@pytest.fixture(scope="module")
def starter():
    return simulate(load_scenario("starter", {"control": {"strategy": "myopic"}}))


VARIANTS = [
    {},
    {"lifetime.basis": "nominal", "lifetime.escalation": 0.02, "lifetime.construction_years": 3},
    {"tax.losses": "offset", "tax.depreciation": "macrs", "grants.electrolyser": 0.5, "support.premium_per_kg": 2},
    {"debt.capital_share": 0.9, "debt.years": 5, "support.us_45v": True, "support.usd_exchange_rate": 0.9},
]


@pytest.mark.parametrize("changes", VARIANTS)
def test_selling_at_the_lcoh_gives_an_npv_of_zero(starter, changes):
    summary = cash_flow(starter.reprice(**changes)).summary
    at_cost = cash_flow(starter.reprice(**changes, price_per_kg=summary["lcoh_dispensed_per_kg"]))
    assert npf.npv(summary["discount_rate"], at_cost.table["net"]) == approx(0, abs=1e-3)
    assert at_cost.summary["irr"] == approx(summary["discount_rate"])
    assert sum(summary["lcoh_components_per_kg"].values()) == approx(summary["lcoh_dispensed_per_kg"])


@pytest.mark.parametrize("changes", VARIANTS)
def test_npv_and_irr_agree_with_numpy_financial(starter, changes):
    found = cash_flow(starter.reprice(**changes))
    net = found.table.loc[:, "sales":"tax"].sum(axis=1)
    rate = 0.06 if found.summary["basis"] == "real" else 1.06 * 1.02 - 1
    assert found.summary["npv"] == approx(npf.npv(rate, net))
    assert found.summary["irr"] == approx(npf.irr(net))


def test_irr_agrees_with_numpy_financial_on_a_loss():
    assert internal_rate_of_return(np.array([-100.0, 20, 20])) == approx(npf.irr([-100, 20, 20]))


@pytest.mark.parametrize(("asked", "irr"), [(0.05, None), (0.15, 0.2), (0.25, 0.2)])
@pytest.mark.parametrize("scale", [1e-9, 1, 1e12])
def test_of_two_rates_of_return_none_is_given_that_contradicts_the_npv(asked, irr, scale):
    flows = scale * np.array([-100, 230, -132])  # Worth nothing at 10 and 20 %, and something only between
    assert internal_rate_of_return(flows, asked) == approx(irr)


def test_a_premium_that_ends_gives_two_rates_and_the_falling_one_is_reported():
    support = {"premium_per_kg": 8, "premium_years": 4}
    found = flow(price_per_kg=2, real_discount_rate=0.15, support=support, capital_subsidy=0.4)
    summary, net = found.summary, found.table["net"]
    assert summary["npv"] > 0
    assert summary["irr"] > 0.15 > npf.irr(net)
    assert npf.npv(summary["irr"], net) == approx(0, abs=1e-5)
    assert any("2 rates of return" in warning for warning in summary["warnings"])


def test_there_is_no_irr_without_an_outlay():
    assert flow(capital_subsidy=1).summary["irr"] is None


@pytest.mark.parametrize("changes", [{}, {"capital_subsidy": 0.4, "payback_years": 17}, {"grants.storage": 1}])
def test_with_the_extras_off_it_equals_the_annuity_method(changes):
    result = island(time__days=20, grid__peak_charge_per_kw=4, electrolyser__start_cost=2).reprice(**changes)
    assert cash_flow(result).lcoh_per_kg == approx(result.summary["lcoh_per_kg"], rel=1e-10)


def test_a_plain_station_by_hand():
    summary = flow().summary
    assert summary["lcoh_dispensed_per_kg"] == approx(5 + CAPITAL / (10 * KG))
    assert summary["npv"] == approx(10 * 3 * KG - CAPITAL)
    assert summary["payback_years"] == approx(CAPITAL / (3 * KG))


def test_discounted_payback_is_the_term_of_the_matching_annuity():
    years = flow(real_discount_rate=0.1).summary["discounted_payback_years"]
    assert years == approx(npf.nper(0.1, 3 * KG, -CAPITAL), abs=0.02)


def test_cost_per_kg_produced_spreads_the_same_money_over_what_is_lost_too():
    result = simulate(load_scenario(steady().scenario, {"time.days": 1, "site.loss_share": 0.2}))
    summary = cash_flow(result).summary
    assert summary["lcoh_produced_per_kg"] == approx(summary["lcoh_dispensed_per_kg"] * 0.8)


def test_real_and_nominal_terms_value_the_same_costs_alike():
    terms = {"real_discount_rate": 0.05, "inflation": 0.03, "price_per_kg": 0, "debt__capital_share": 0.5}
    real, nominal = flow(**terms, lifetime__basis="real"), flow(**terms, lifetime__escalation=0.03)
    assert real.summary["npv"] == approx(nominal.summary["npv"])
    assert real.table["electricity"][1:].tolist() == approx([-5 * KG] * 10)
    assert nominal.table["electricity"][2] == approx(-5 * KG * 1.03**2)


def test_construction_spreads_the_capital_and_delays_the_income():
    found = flow(lifetime__construction_years=2, lifetime__first_year=2030)
    assert found.table["year"][:3].tolist() == [2028, 2029, 2030]
    assert found.table["net"][:3].tolist() == approx([-CAPITAL / 2, -CAPITAL / 2, 3 * KG])
    assert found.summary["payback_years"] == approx(CAPITAL / (3 * KG))


def test_ramp_up_lowers_sales_electricity_and_water_but_not_upkeep():
    year = flow(lifetime__ramp_up=[0.25], maintenance=0.02, lifetime__water_per_m3=4).table.iloc[1]
    assert year[["sales", "electricity", "upkeep", "water"]].tolist() == approx(
        [2 * KG, -1.25 * KG, -2000, -0.015 * KG]
    )


@pytest.mark.parametrize("strategy", ["myopic", pytest.param("optimal", marks=pytest.mark.slow)])
def test_a_ramp_up_year_is_close_to_a_run_at_that_demand(strategy):
    overrides = {"control": {"strategy": strategy}, "time.days": 90, "electrolyser.outages": None}
    whole, half = (simulate(load_scenario("starter", overrides | {"demand.kg_per_day": kg})) for kg in (300, 150))
    full, actual = (cash_flow(run.reprice(stack=None)).table["electricity"][5] for run in (whole, half))
    assert cash_flow(whole.reprice(stack=None)).table["electricity"][1] == approx(actual, abs=0.06 * abs(full))
    assert abs(full / 2 - actual) > 0.2 * abs(full)  # Half of the bill would be far out: own power goes further.


def limited(**sections):
    """The steady station with just the power that a new stack needs."""
    return simulate(load_scenario(steady().scenario, {"time.days": 5, "grid.import_limit_kw": 50, **sections}))


def test_trailers_are_the_first_to_go_in_a_ramp_up_year():
    """It can make half of its demand at 5 a kg, and the rest comes at 9."""
    trailer = {"price_per_kg": 9, "load_kg": 12, "reorder_kg": 10, "lead_hours": 0}
    result = limited(**{"grid.import_limit_kw": 25}, trailer=trailer, storage=[{"capacity_kg": 30, "initial_kg": 10}])
    years = cash_flow(result.reprice(lifetime={"ramp_up": [0.25, 0.5, 0.75]})).table[1:5]
    assert (-years["electricity"] / KG).tolist() == approx([1.25, 2.5, 2.5, 2.5], abs=0.3)
    assert (-years["deliveries"] / KG).tolist() == approx([0, 0, 2.25, 4.5], abs=0.3)
    assert (years["h2_produced_kg"] / KG).tolist() == approx([0.25, 0.5, 0.5, 0.5], abs=0.05)


def test_a_peak_charge_falls_in_a_ramp_up_year_where_the_load_is_steady():
    result = limited(**{"grid.peak_charge_per_kw": 10}).reprice(lifetime={"ramp_up": [0.5]})
    half, whole = cash_flow(result).table["electricity"][1:3]
    assert half == approx(whole / 2)


def test_wear_cuts_output_where_power_is_limited():
    table = cash_flow(limited().reprice(stack={"degradation_per_1000h": 0.00172})).table
    assert table["h2_dispensed_kg"][1:].tolist() == approx(KG / (1 + 0.00172 * 8.76 * (np.arange(10) + 0.5)))
    assert table["electricity"][1:].tolist() == approx([-5 * KG] * 10)


def test_service_that_wear_takes_away_is_named():
    worn = {"degradation_per_1000h": 0.00172}
    words = "the demand met falls from 100.0 % to about 87.5 % in 2034"  # 1 / (1 + 0.00172 × 8.76 × 9.5)
    assert [words in str(text) for text in cash_flow(limited().reprice(stack=worn)).cost_warnings()] == [True]
    assert not flow(stack=worn).cost_warnings()


def test_a_ramp_up_of_a_station_that_is_short_anyway_is_questioned():
    short = limited(**{"grid.import_limit_kw": 25}).reprice(lifetime={"ramp_up": [0.5]})
    assert ["Simulating each year" in str(text) for text in cash_flow(short).cost_warnings()] == [True]


def test_wear_cuts_output_only_once_the_spare_power_is_used_up():
    table = cash_flow(limited(**{"grid.import_limit_kw": 55}).reprice(stack={"degradation_per_1000h": 0.004})).table
    wear = 0.004 * 8.76 * (np.arange(10) + 0.5)
    assert table["h2_dispensed_kg"][1:].tolist() == approx((KG * np.minimum(1.1 / (1 + wear), 1)).tolist(), rel=0.01)


def test_a_stack_wears_is_replaced_and_its_unused_life_is_credited():
    found = flow(stack={"life_hours": 4 * 8760, "cost_share": 0.3, "degradation_per_1000h": 0.01})
    table = found.table
    assert found.summary["stack_replacement_years"] == [2029, 2033]
    assert table["stacks"].sum() == approx(-60_000)
    ages = np.array([0.5, 1.5, 2.5, 3.5, 0.5, 1.5, 2.5, 3.5, 0.5, 1.5]) * 8760
    assert table["electricity"][1:].tolist() == approx(-5 * KG * (1 + ages / 100_000))
    assert table["salvage"].iloc[-1] == approx(15_000)


def test_starts_wear_the_stack():
    by_day = {"time.days": 10, "demand.profile": [0] * 12 + [1] * 12}  # 12 hours and one start a day
    result = simulate(load_scenario(steady().scenario, by_day))
    worn = cash_flow(result.reprice(stack={"degradation_per_1000h": 0.01, "hours_per_start": 8}))
    assert worn.table["stack_degradation"][1] == approx(0.01 * 365 * (12 + 8) / 2 / 1000)


def test_dated_replacements_and_salvage_fall_in_their_years():
    table = flow(
        replacements=[{"component": "electrolyser", "year": 3, "cost_share": 0.4}], lifetime__salvage=0.1
    ).table
    assert table["replacements"].tolist() == [0, 0, 0, -40_000] + [0] * 7
    assert table["salvage"].tolist() == [0] * 10 + [10_000]


def test_the_loan_agrees_with_numpy_financial():
    table = flow(capital_subsidy=0.2, debt={"capital_share": 0.5, "interest_rate": 0.07, "years": 6}).table
    assert table["loan"][0] == approx(40_000)
    assert table["interest"][1:].tolist() == approx([*npf.ipmt(0.07, range(1, 7), 6, 40_000), 0, 0, 0, 0])
    assert table["repayment"][1:].tolist() == approx([*npf.ppmt(0.07, range(1, 7), 6, 40_000), 0, 0, 0, 0])


def test_a_loan_at_the_discount_rate_changes_nothing_without_tax():
    terms = {"real_discount_rate": 0.07, "lifetime__construction_years": 3}
    borrowed = flow(**terms, debt={"capital_share": 0.8, "interest_rate": 0.07})
    assert borrowed.summary["npv"] == approx(flow(**terms).summary["npv"])


def test_tax_is_on_profit_after_depreciation_of_what_the_owner_paid():
    assert flow(tax__rate=0.25, capital_subsidy=0.5).table["tax"][1] == approx(-0.25 * (3 * KG - 5000))


def test_a_loss_is_carried_forward_or_offset():
    macrs = {"rate": 0.25, "depreciation": "macrs"}
    # Profit is 26,280 less 20,000, 32,000 and 19,200.
    assert flow(tax=macrs).table["tax"][1:4].tolist() == approx([-1570, 0, -0.25 * (7080 - 5720)])
    assert flow(tax=macrs | {"losses": "offset"}).table["tax"][1:4].tolist() == approx([-1570, 1430, -1770])


def test_a_station_that_sells_nothing_or_has_no_price_gives_null_and_says_why():
    idle = cash_flow(simulate(station(economics={"price_per_kg": 5}))).summary
    unpriced = flow(price_per_kg=None).summary
    json.dumps([idle, unpriced], allow_nan=False)
    assert idle["lcoh_dispensed_per_kg"] is None
    assert unpriced["npv"] is None
    assert "economics.price_per_kg" in unpriced["warnings"][0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"grants__turbine": 0.5}, "grants.turbine has no effect"),
        ({"replacements": [{"component": "electrolyser", "year": 11}]}, "year 11 is after"),
        ({"debt__interest_rate": 0.1}, "debt has no effect"),
        ({"debt": {"capital_share": 0.5, "years": 30}}, "cut to the 10 years"),
        ({"stack__cost_share": 0.3}, "without economics.stack.life_hours"),
        ({"support__us_45v": True, "lifetime__first_year": 2029}, "by the end of 2027"),
        ({"support__us_45v": True, "lifetime__first_year": 2020, "carbon__grid_g_per_kwh": 0}, "nothing before 2023"),
    ],
)
def test_a_setting_that_does_nothing_is_named(changes, words):
    assert [words in warning for warning in flow(**changes).summary["warnings"]] == [True]


def test_a_figure_by_type_must_cover_the_type_in_use():
    with pytest.raises(InputError, match=r"Set economics\.stack\.life_hours\.constant"):
        flow(stack__life_hours={"pem": 60_000})


def leaves(section, prefix=""):
    for name, field in section.model_fields.items():
        if isinstance(field.default, Section):
            yield from leaves(type(field.default), f"{prefix}{name}.")
        elif not (prefix == "carbon." and name in (*ReadOptions.model_fields, "file", "map_year")):
            yield prefix + name


@pytest.fixture(scope="module")
def everything():
    """A station with every component, in which nearly every key of economics is in use."""
    more = {
        "control": {"strategy": "myopic"},
        "time.start": "2021-04-01",
        "time.days": 14,
        "currency": "GBP",
        "price.exchange_rate": 0.85,
        "battery": {"power_kw": 50, "energy_kwh": 100},
        "fuel_cell": {"rated_kw": 10},
        "economics.fuel_cell_per_kw": 2000,
        "economics.grid_connection_per_kw": 100,
        "economics.civil_works": 100_000,
        "economics.support": {"premium_per_kg": 1, "strike_per_kg": 12, "us_45v": True, "usd_exchange_rate": 0.8},
        "economics.carbon.eur_exchange_rate": 0.85,
    }
    return simulate(load_scenario("starter", more))


OTHER_VALUES = {
    "electrolyser_per_kw": 900,
    "storage_per_kg": 500,
    "upkeep.electrolyser": 0.1,
    **{f"scaling.{name}": {"size": 77, "exponent": 0.5} for name in Scaling.model_fields},
    "lifetime.first_year": 2025,
    "lifetime.basis": "nominal",
    "lifetime.ramp_up": [0.1],
    "stack.life_hours": 30_000,
    "stack.cost_share": 0.5,
    "stack.degradation_per_1000h": 0.005,
    "replacements": [],
    "ageing.battery_cycles": 100,
    **{f"paths.{name}": {2030: 0.5} for name in Paths.model_fields},
    "lines": [{"name": "Rent", "per_year": 1000}],
    "credits": [{"scheme": "de_thg", "price": 300}],
    "tax.depreciation": "macrs",
    "tax.losses": "offset",
    "support.us_45v": False,
    "carbon.allowance_per_tonne": 150,
    "carbon.eur_exchange_rate": 2,
    "carbon.zone_renewable_share": 0.95,
}


@cache
def outputs(result, with_carbon, quick):
    annuity = result.summary["lcoh_per_kg"], result.summary["petrol_equivalent_per_kg"]
    return cash_flow(result, quick=quick).figures, annuity, footprint(result).standings if with_carbon else None


FOR_OTHER_READERS = ("debt.cover", "vehicles")  # These move only the lender's and the fleet owner's figures.


@pytest.mark.parametrize("key", [key for key in leaves(Economics) if key not in FOR_OTHER_READERS])
def test_every_input_moves_some_output_or_says_that_it_does_not(everything, key):
    value = value_at(everything.scenario.economics, key)
    other = OTHER_VALUES[key] if key in OTHER_VALUES else 3 if key.endswith("years") else value * 0.8 if value else 0.1
    changed, is_carbon = everything.reprice(**{key: other}), key.startswith("carbon")
    quick = not key.startswith("ageing")
    moves = outputs(changed, is_carbon, quick) != outputs(everything, is_carbon, quick)
    assert moves != (f"economics.{key}" in unused_keys(changed.scenario))

import pandas as pd
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.economics.carbon import footprint
from h2lib.economics.cash_flow import CashFlow
from h2lib.invest.batch.cases import Case
from h2lib.invest.batch.jobs import for_scenario, job_of, run_job
from h2lib.invest.lifetime import cash_flow
from h2lib.pages.verdicts.investment import carbon_rows
from tests.stations import station

approx = pytest.approx
DAYLIGHT = [0] * 6 + [1] * 12 + [0] * 6


def solar(overrides=None):
    """50 kW around the clock, and 100 kW of PV for half of each day: all matched by the day, half by the hour."""
    scenario = station(
        time={"start": "2021-01-01", "days": 2},
        price={"flat_per_mwh": 50},
        grid={"export_limit_kw": 1000},
        pv={"rated_kw": 100, "profile": DAYLIGHT},
        demand={"kg_per_day": 24},
        electrolyser={"type": "constant", "rated_kw": 50, "kwh_per_kg": 50},
        economics={"carbon": {"grid_g_per_kwh": 200}},
    )
    return simulate(load_scenario(scenario, overrides))


def standings(result):
    return {standing.rule: standing for standing in footprint(result).standings}


def hourly_file(path, header, values):
    index = pd.date_range("2021-01-01", periods=len(values), freq="h", tz="UTC", name="time")
    pd.Series(values, index, name=header).to_csv(path)
    return str(path)


def test_emissions_and_matching_by_hand():
    found = footprint(solar())
    assert found.kg_co2e_per_kg == approx(25 * 0.2)
    assert found.matched_share == approx({"year": 1, "month": 1, "hour": 0.5})


def test_each_rule_by_hand():
    found = standings(solar())
    assert {rule: standing.qualifying_share for rule, standing in found.items()} == approx(
        {
            "EU RFNBO, to 2029": 1,
            "EU RFNBO, from 2030": 0.5,
            "US 45V, to 2029": 1,
            "US 45V, from 2030": 0,
            "UK low-carbon standard": 0.5,
            "UK low-carbon standard, averaged": 31 / 48,  # 24 clean kg carry 7 that emit 10 kg each
        }
    )
    assert [found[rule].credit_usd_per_kg for rule in ("US 45V, to 2029", "US 45V, from 2030")] == [3, 0]


def test_a_clean_grid_meets_the_uk_standard_but_is_not_renewable():
    found = standings(solar({"pv": None, "economics.carbon.grid_g_per_kwh": 47}))  # 2.35 kg a kg
    assert (found["UK low-carbon standard"].qualifying_share, found["EU RFNBO, to 2029"].qualifying_share) == (1, 0)
    assert (
        standings(solar({"pv": None, "economics.carbon.grid_g_per_kwh": 49}))["UK low-carbon standard"].qualifying_share
        == 0
    )


def test_45v_gives_each_hour_its_tier_from_2030_if_the_years_mean_earns_any():
    result = solar({"economics.carbon.grid_g_per_kwh": 140})  # Half of the hours emit nothing, and half 7 kg a kg
    assert standings(result)["US 45V, from 2030"].credit_usd_per_kg == approx(3 / 2)
    terms = {"support.us_45v": True, "support.usd_exchange_rate": 1, "lifetime.first_year": 2028}
    claimed = result.reprice(**terms, ageing={"pv_per_year": 0})
    assert cash_flow(claimed).table.set_index("year")["tax_credit"][2030] == approx(1.5 * 1.0611 * 8760)
    kept = for_scenario(run_job(job_of(claimed.scenario, Case())), claimed.scenario)
    assert CashFlow(claimed.scenario, kept).lcoh_per_kg == approx(cash_flow(claimed).lcoh_per_kg)


def test_45v_gives_the_credits_of_the_regulations_two_examples():
    """26 CFR 1.45V-4(a)(3): with wind for 23 hours of 24, 2,400,000 kg earn $1.8 M by the year, $6.9 M by the hour."""
    grid = {"economics.carbon.grid_g_per_kwh": 900, "grid.export_limit_kw": 0}  # Its mean is between 1.5 and 2.5.
    found = standings(solar({"pv.profile": [1] * 23 + [0], **grid}))
    assert found["US 45V, to 2029"].credit_usd_per_kg * 2_400_000 == approx(1_800_000)
    assert found["US 45V, from 2030"].credit_usd_per_kg * 2_400_000 == approx(6_900_000)


def test_45v_takes_the_grids_mean_intensity_whenever_power_is_bought():
    found = standings(solar({"economics.carbon.grid_g_per_kwh": [400 * sun for sun in DAYLIGHT]}))
    assert found["US 45V, from 2030"].kg_co2e_per_kg == approx(25 * 0.2)
    assert found["UK low-carbon standard"].kg_co2e_per_kg == 0


@pytest.mark.parametrize(
    ("zone", "rated_kw", "share"), [(0.95, 100, 1), (0.95, 50, 0.95), (0.9, 100, 0), (None, 100, 0)]
)
def test_grid_power_is_renewable_in_a_zone_above_nine_tenths_for_that_share_of_the_hours(zone, rated_kw, share):
    result = solar({"pv": None, "electrolyser.rated_kw": rated_kw, "economics.carbon.zone_renewable_share": zone})
    found = standings(result)["EU RFNBO, from 2030"]
    assert (found.qualifying_share, found.is_lower_bound) == (approx(share), share < 1)


def test_a_share_that_is_a_lower_bound_is_worded_as_one():
    rows = carbon_rows(footprint(solar()))
    assert (rows["EU RFNBO, to 2029"], rows["EU RFNBO, from 2030"]) == ("100 % qualifies", "At least 50 % qualifies")


def test_carbon_figures_say_when_they_rest_on_a_placeholder():
    result = simulate(load_scenario("starter", {"time.days": 2}))
    assert any("placeholder" in warning for warning in footprint(result).warnings)
    own = result.reprice(**{"carbon.grid_g_per_kwh": 380})
    assert not any("placeholder" in warning for warning in footprint(own).warnings)


def test_curtailed_power_matches_nothing():
    assert footprint(solar({"grid.export_limit_kw": 0})).matched_share["year"] == approx(0.5)


def test_one_months_surplus_counts_for_the_year_and_not_for_the_next_month():
    uneven = {"time.start": "2021-01-31", "electrolyser.rated_kw": 100, "demand.month_factors": [0.5, 1.5] + [1] * 10}
    assert footprint(solar(uneven)).matched_share == approx({"year": 1, "month": (12 + 24) / 48, "hour": 0.5})


def test_steps_within_an_hour_are_matched_together():
    assert footprint(solar({"time.step_minutes": 15})).matched_share["hour"] == approx(0.5)


def test_a_battery_carries_own_power_into_the_night():
    battery = {"power_kw": 50, "energy_kwh": 200, "efficiency": 1, "initial_charge": 0}
    assert footprint(solar({"battery": battery})).matched_share["hour"] == approx(16 / 24)


def test_45v_goes_over_to_hourly_matching_in_2030():
    terms = {"support.us_45v": True, "support.usd_exchange_rate": 0.5, "lifetime.first_year": 2028}
    table = cash_flow(solar().reprice(**terms)).table.set_index("year")
    assert table["tax_credit"].loc[2028:2031].tolist() == approx([1.5 * 1.0611 * 8760] * 2 + [0, 0])


@pytest.mark.parametrize("header", ["intensity", "Carbon intensity (gCO2eq/kWh)", "co2_g_per_kwh"])
def test_an_hourly_intensity_counts_when_power_is_bought(tmp_path, header):
    night = [400 - 390 * sun for sun in DAYLIGHT]
    from_file = solar(
        {"economics.carbon.file": hourly_file(tmp_path / "co2.csv", header, night * 2), "time.step_minutes": 30}
    )
    assert footprint(from_file).kg_co2e_per_kg == approx(25 * 0.4)
    assert footprint(solar({"economics.carbon.grid_g_per_kwh": night})).kg_co2e_per_kg == approx(25 * 0.4)


def test_an_intensity_that_is_negative_or_in_another_unit_is_caught(tmp_path):
    with pytest.raises(InputError, match="goes down to -5"):
        footprint(solar({"economics.carbon.file": hourly_file(tmp_path / "a.csv", "co2", [-5] * 48)}))
    small = footprint(solar({"economics.carbon.file": hourly_file(tmp_path / "b.csv", "co2", [0.3] * 48)}))
    assert any("multiply it by 1,000" in warning for warning in small.warnings)


@pytest.mark.parametrize(
    ("night_price", "changes", "share"),
    [
        (20, {}, 1),
        (21, {}, 0.5),
        (21, {"economics.carbon.allowance_per_tonne": 60}, 1),
        (20, {"pv.rated_kw": 75}, 0.75),  # Only as far as own generation goes
    ],
)
def test_the_eu_deems_cheap_hours_matched(tmp_path, night_price, changes, share):
    prices = hourly_file(tmp_path / "p.csv", "EUR/MWh", [50 if sun else night_price for sun in DAYLIGHT] * 2)
    result = solar({"price.file": prices, "economics.carbon.grid_g_per_kwh": 0, **changes})
    assert standings(result)["EU RFNBO, from 2030"].qualifying_share == approx(share)


def test_without_an_intensity_emissions_are_unknown_unless_nothing_is_bought():
    unknown = footprint(solar({"economics.carbon": None}))
    assert (unknown.kg_co2e_per_kg, unknown.matched_share["hour"]) == (None, approx(0.5))
    assert "grid_g_per_kwh" in unknown.warnings[0]
    assert footprint(solar({"economics.carbon": None, "supply": "wind"})).kg_co2e_per_kg == 0

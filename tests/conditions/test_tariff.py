"""Tariffs that are written out, against bills worked by hand."""

import numpy as np
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.conditions import load_conditions
from h2lib.conditions.tariff.margins import Use, peak_rates
from tests.stations import station
from tests.tariffs import bill_for, conditions_under

HOURS = np.arange(8760)
MALCHOW = {  # Medium voltage, 2025.
    "energy": [{"per_mwh": 10.9, "from_hours_of_use": 2500}, {"per_mwh": 50, "below_hours_of_use": 2500}],
    "demand": [
        {"per_kw": 119.08, "period": "year", "from_hours_of_use": 2500},
        {"per_kw": 21.49, "period": "year", "below_hours_of_use": 2500},
    ],
}


def test_energy_rates_add_up_by_month_day_and_local_hour():
    summer = {"per_mwh": 60, "months": [6, 7, 8, 9], "days": "weekdays", "hours": [16, 21]}
    faced = conditions_under({"energy": [{"per_mwh": 95}, summer]}, time={"timezone": "America/Los_Angeles"})
    clock = faced.timeline.local
    is_dear = clock.month.isin([6, 7, 8, 9]) & (clock.day_of_week < 5) & (clock.hour >= 16) & (clock.hour < 21)
    assert faced.surcharge_per_mwh.tolist() == (95 + 60 * is_dear).tolist()


@pytest.mark.parametrize(("hours", "length"), [([22, 6], 8), (["16:00", "19:30"], 3.5), ([[7, 11], [17, 21]], 8)])
@pytest.mark.parametrize("step_minutes", [60, 45, 15])
def test_a_window_is_paid_for_its_length_at_any_step(hours, length, step_minutes):
    found = bill_for(1000, {"energy": [{"per_mwh": 1, "hours": hours}]}, days=3, time={"step_minutes": step_minutes})
    assert found["energy"] == pytest.approx(3 * length)


def test_each_demand_charge_is_paid_on_the_peak_in_its_own_window():
    load_kw = np.where(HOURS % 24 == 3, 900, 200) + 100 * (HOURS == 5000)
    demand = [{"per_kw": 25}, {"per_kw": 10, "hours": [16, 21], "months": [1, 2]}, {"per_kw": 119, "period": "year"}]
    assert bill_for(load_kw, {"demand": demand})["demand"] == pytest.approx(12 * 25 * 900 + 2 * 10 * 200 + 119 * 900)


def test_a_ratchet_holds_for_eleven_months():
    load_kw = np.where(np.arange(24 * 396) == 0, 1000, 100)  # To the end of the next January.
    found = bill_for(load_kw, {"demand": [{"per_kw": 10, "ratchet": 0.8}]}, days=396)
    assert found["demand"] == pytest.approx(10 * (1000 + 11 * 800 + 100))


@pytest.mark.parametrize(("start", "months"), [("2021-01-30", 2 / 31 + 1), ("2021-02-26", 3 / 28 + 27 / 31)])
def test_a_part_month_pays_by_its_own_length(start, months):
    assert bill_for(100, None, start=start, days=30, peak_charge_per_kw=1)["demand"] == pytest.approx(100 * months)


def test_tiers_are_of_the_months_total_and_a_part_month_has_its_part_of_them():
    energy = [{"per_mwh": 80, "up_to_mwh": 31}, {"per_mwh": 50, "above_mwh": 31}]
    tariff = {"energy": energy, "demand": [{"per_kw": 12, "above_kw": 50, "up_to_kw": 80}]}
    assert bill_for(100, tariff, days=31) == pytest.approx({"energy": 31 * 80 + 43.4 * 50, "demand": 360, "fixed": 0})
    assert bill_for(100, tariff, days=1)["energy"] == pytest.approx(80 + 1.4 * 50)
    by_peak = {"energy": [{"per_mwh": 10, "above_kwh_per_kw": 150, "up_to_kwh_per_kw": 350}]}
    assert bill_for(100, by_peak, days=31)["energy"] == pytest.approx(200)


@pytest.mark.parametrize(("hours", "cost"), [(5000, 295_086), (2500, 202_436 + 46_325), (1000, 36_533 + 85_000)])
def test_the_hours_of_use_choose_the_german_band(hours, cost):
    assert sum(bill_for(1700 * (hours > HOURS), MALCHOW).values()) == pytest.approx(cost)


def test_any_twelve_months_are_one_billing_year():
    found = bill_for(100 + 900 * (HOURS == 0), {"demand": [{"per_kw": 1, "period": "year"}]}, start="2018-07-15")
    assert found["demand"] == pytest.approx(1000)


def test_a_minimum_tops_up_the_month_or_the_year_that_falls_short():
    tariff, load_kw = {"energy": [{"per_mwh": 100}], "fixed_per_month": 50}, 100 * (HOURS < 744)
    assert sum(bill_for(load_kw, tariff | {"minimum_per_month": 200}).values()) == pytest.approx(7490 + 11 * 200)
    assert sum(bill_for(load_kw, tariff | {"minimum_per_year": 9000}).values()) == pytest.approx(9000)


def test_exemptions_cover_kinds_or_named_charges_and_end():
    tariff = {
        "energy": [{"per_mwh": 100}, {"name": "Levies", "per_mwh": 20}],
        "demand": [{"per_kw": 10}],
        "exemptions": [{"covers": "demand", "years": 20}, {"covers": ["Levies"], "share": 0.75, "years": 5}],
    }
    assert bill_for(1000, tariff, days=31) == pytest.approx({"energy": 744 * 105, "demand": 0, "fixed": 0})
    stated = station(grid={"tariff": tariff}).grid.tariff
    assert [len(stated.ended_exemptions(year)) for year in (5, 6, 21)] == [0, 1, 2]


def test_the_short_keys_bill_as_the_tariff_that_they_stand_for():
    short = {
        "surcharge_per_mwh": 30,
        "weekend_surcharge_per_mwh": 8,
        "peak_charge_per_kw": 9,
        "surcharge_exemption": 0.5,
    }
    tariff = {
        "energy": [{"per_mwh": 30, "days": "weekdays"}, {"per_mwh": 8, "days": "weekends"}],
        "demand": [{"per_kw": 9}],
        "exemptions": [{"share": 0.5, "covers": "energy"}],
    }
    keys = {"time.days": 9, "control.strategy": "optimal"}
    one, other = (simulate(load_scenario("starter", keys | {"grid": grid})) for grid in (short, {"tariff": tariff}))
    assert one.bill == pytest.approx(other.bill)


def test_a_tariff_needs_no_price_and_exports_earn_their_own():
    scenario = station(
        price=None,
        pv={"rated_kw": 100, "profile": [1] * 12 + [0] * 12},
        grid={"tariff": {"energy": [{"per_mwh": 200}], "factor": 1.5}, "export_limit_kw": 100, "export_per_mwh": 40},
        demand=None,
        electrolyser=None,
        station_load={"base_kw": 10},
        time={"start": "2021-01-01", "days": 1},
    )
    bill = simulate(scenario).bill
    assert (bill["grid_electricity"], bill["electricity_sales"]) == pytest.approx((0.12 * 300, -1.08 * 40))


def test_plans_see_the_tier_in_which_a_month_will_end():
    energy = [{"per_mwh": 80, "up_to_mwh": 30}, {"per_mwh": 50, "above_mwh": 30}]
    for kg_per_day, per_mwh in ((5, 80), (500, 50)):
        keys = {"time.days": 1, "demand.kg_per_day": kg_per_day, "grid": {"tariff": {"energy": energy}}}
        assert set(load_conditions(load_scenario("starter", keys)).surcharge_per_mwh) == {per_mwh}


@pytest.mark.parametrize(
    ("rates", "peak_kw", "seen"),
    [((10, 25), 800, [(0, 10), (500, 15)]), ((25, 10), 800, [(0, 10)]), ((25, 10), 400, [(0, 25)])],
)
def test_plans_see_what_a_higher_peak_costs_in_each_tier(rates, peak_kw, seen):
    faced = conditions_under({"demand": [{"per_kw": rates[0], "up_to_kw": 500}, {"per_kw": rates[1], "above_kw": 500}]})
    assert [(each.free_kw, each.per_kw[0]) for each in peak_rates(faced.rates, Use(100, peak_kw))] == seen


@pytest.mark.parametrize(
    ("tariff", "message"),
    [
        ({"energy": [{"per_mwh": 1, "hours": [16, 16]}]}, "energy.0.hours: the window from 16 until 16 is empty"),
        ({"energy": [{"per_mwh": 1, "hours": []}]}, "the window is empty"),
        ({"energy": [{"per_mwh": 1, "hours": [16, 17, 18]}]}, "has 3 values"),
        ({"energy": [{"per_mwh": 1, "hours": [16, 17, 18, 19]}]}, r"as \[16, 20\]"),
        ({"energy": [{"per_mwh": 1, "hours": [16, 25]}]}, "25 does not fit"),
        ({"energy": [{"per_mwh": 1, "months": []}]}, "would never apply"),
        ({"energy": [{"per_mwh": 1, "months": [0]}]}, "no month 0"),
        ({"energy": [{"per_mwh": 1, "above_mwh": 5, "up_to_mwh": 5}]}, "band is empty"),
        ({"demand": [{"per_kw": 1, "period": "week"}]}, "period: 'week' does not fit. Choose 'month' or 'year'"),
        ({"demand": [{"per_kw": 1, "ratchet": 80}]}, "write 0.8"),
        ({"demand": [{"per_kw": 1, "ratchet": 0.8, "period": "year"}]}, "by the year"),
        ({"exemptions": [{"covers": "demnd"}]}, "Did you mean 'demand'"),
    ],
)
def test_a_bad_tariff_is_refused_with_its_cause(tariff, message):
    with pytest.raises(InputError, match=message):
        load_scenario("starter", {"grid.tariff": tariff})

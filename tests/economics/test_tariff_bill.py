"""A tariff in the tables, the lifetime cost and the warnings."""

import pytest

from h2lib import charts, load_scenario, simulate, tables
from h2lib.invest import cash_flow, risk_ranges
from h2lib.tables.headline import headline
from tests.stations import station
from tests.tariffs import saved


def steady(tariff, days=59, **sections):
    """50 kW around the clock, from Monday 1 January 2018."""
    return simulate(
        station(
            time={"start": "2018-01-01", "days": days},
            currency="USD",
            grid={"tariff": tariff},
            demand={"kg_per_day": 24},
            electrolyser={"type": "constant", "rated_kw": 2000, "kwh_per_kg": 50},
            **sections,
        )
    )


def test_the_bill_is_shown_by_month_and_item(tmp_path):
    result = steady(saved(tmp_path))
    january = {"bought_mwh": 37.2, "peak_kw": 50, "energy_charges": 4295, "demand_charges": 650, "fixed_charges": 100}
    months, lines = tables.monthly_bill(result), tables.monthly_bill(result, lines=True)
    assert months.iloc[0].to_dict() == pytest.approx(january | {"bill_total": 5045})
    assert lines["Energy, weekdays 16:00–21:00"].tolist() == pytest.approx([23 * 50, 20 * 50])
    assert months["bill_total"].sum() == pytest.approx(result.summary["electricity_cost"])
    assert tables.tariff(result).loc["Demand, weekdays 16:00–21:00"].tolist() == [
        "$8.00 a kW a month",
        pytest.approx(800),
    ]
    assert "Demand charges" in charts.monthly_bill(result).to_json()


def test_the_years_after_an_exemption_pay_in_full():
    tariff = {"energy": [{"per_mwh": 100}], "demand": [{"per_kw": 120, "period": "year"}]}
    result = steady(
        tariff | {"exemptions": [{"covers": "demand", "years": 2}]}, 1, economics={"lifetime": {"years": 4}}
    )
    assert cash_flow(result).accounts.yearly.electricity == pytest.approx([43_800] * 2 + [49_800] * 2)
    assert headline(result).per_kg > result.summary["lcoh_per_kg"] == pytest.approx(5)
    for quick in (True, False):
        assert any("exemptions" in text for text in cash_flow(result, quick=quick).summary["warnings"]) == quick


@pytest.mark.slow
def test_the_assumptions_and_the_risk_see_a_record(tmp_path):
    result = steady(saved(tmp_path), 2, economics={"lifetime": {"years": 1}})
    change = tables.assumptions(result).set_index("key").loc["grid.tariff.file", "lcoh_change_per_kg"]
    assert change == pytest.approx(0.1 * result.summary["electricity_cost"] / 48)
    assert "Tariff" in risk_ranges(result.scenario)["label"].tolist()


FLAT = {"price.flat_per_mwh": 200}


@pytest.mark.parametrize(
    ("keys", "asked"),
    [
        ({}, []),
        (FLAT, ["grid.surcharge_per_mwh", "grid.export_per_mwh"]),
        (FLAT | {"grid.surcharge_per_mwh": 0}, ["grid.export_per_mwh"]),
        (FLAT | {"grid.surcharge_per_mwh": 0, "grid.export_per_mwh": "price"}, []),
        (FLAT | {"grid.export_limit_kw": 0}, ["grid.surcharge_per_mwh"]),
        ({"price.flat_per_mwh": 60, "grid.surcharge_per_mwh": 140}, []),
        ({"price": None, "grid.tariff.energy": [{"per_mwh": 200}]}, ["grid.surcharge_per_mwh", "grid.export_per_mwh"]),
    ],
)
def test_a_price_that_may_be_a_retail_one_draws_questions(keys, asked):
    said = " ".join(
        simulate(load_scenario("starter", {"time.days": 3, "wind.rated_kw": 4000} | keys)).summary["warnings"]
    )
    assert [key for key in ("grid.surcharge_per_mwh", "grid.export_per_mwh") if key in said] == asked


@pytest.mark.parametrize("strategy", ["myopic", "optimal"])
def test_a_retail_price_with_a_rate_for_exports_costs_what_its_parts_do(strategy):
    common = {"time.days": 5, "wind.rated_kw": 4000, "control.strategy": strategy}
    whole = FLAT | {"grid.surcharge_per_mwh": 0, "grid.export_per_mwh": 60}
    parts = {"price.flat_per_mwh": 60, "grid.surcharge_per_mwh": 140}
    one, other = (simulate(load_scenario("starter", common | keys)).summary["lcoh_per_kg"] for keys in (whole, parts))
    assert one == pytest.approx(other)

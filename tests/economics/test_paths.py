"""Prices that change over the life. The station runs from 2025 to 2034, and a kilogram takes 5 of power."""

import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.invest import cash_flow
from h2lib.scenario import save_scenario
from tests.economics.steady import CAPITAL, KG, flow, steady

approx = pytest.approx
FACTORS = [1, 1, 1, 0.9, 0.8, 0.7, 0.6, 0.6, 0.6, 0.6]
FALLING = {2027: 1, 2031: 0.6}


def test_a_path_is_straight_between_its_years_and_level_beyond_them():
    found = flow(paths={"electricity": FALLING})
    assert found.table["electricity"][1:].tolist() == approx([-5 * KG * factor for factor in FACTORS])
    assert found.lcoh_per_kg == approx(5 * 0.78 + CAPITAL / (10 * KG))


def test_a_falling_selling_price_lowers_the_return_and_leaves_the_cost():
    summary, cost = flow(paths={"selling_price": FALLING}).summary, 5 + CAPITAL / (10 * KG)
    assert summary["npv"] == approx(10 * KG * (8 * 0.78 - 5) - CAPITAL)
    assert (summary["lcoh_dispensed_per_kg"], summary["break_even_price_per_kg"]) == approx((cost, cost / 0.78))


def test_diesel_follows_its_path_as_the_yardstick_and_as_the_price():
    changes = {"time.days": 2, "control": {"strategy": "myopic"}, "economics": {"diesel_per_litre": 2}}
    terms = {"real_discount_rate": 0, "lifetime.first_year": 2025, "paths.diesel": FALLING}
    found = cash_flow(simulate(load_scenario("bus-depot", changes)).reprice(**terms), quick=True)
    years = found.table[1:]  # 40 litres go as far as 8 kg, so a kilogram is worth 10.
    assert (years["sales"] / years["h2_dispensed_kg"]).tolist() == approx([10 * factor for factor in FACTORS])
    assert found.summary["rival_per_kg"] == approx(7.8)


def test_a_path_is_saved_as_it_was_written(tmp_path):
    scenario = steady(paths={"electricity": FALLING}).scenario
    save_scenario(scenario, tmp_path / "saved.yaml")
    assert load_scenario(tmp_path / "saved.yaml").economics.paths == scenario.economics.paths


@pytest.mark.parametrize(("path", "words"), [({5: 0.8}, "not a calendar year"), ({2030: 80}, "not the price itself")])
def test_a_path_that_cannot_be_meant_is_refused(path, words):
    with pytest.raises(InputError, match=words):
        steady(paths={"electricity": path})

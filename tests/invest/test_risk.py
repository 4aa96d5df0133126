import json

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.invest import cash_flow, uncertainty
from h2lib.pages import invest_batches as pages
from tests.batch.small import small
from tests.economics.steady import KG, steady
from tests.shown import sent

approx = pytest.approx


@pytest.fixture(scope="module")
def here(tmp_path_factory):
    return {"workers": 1, "folder": tmp_path_factory.mktemp("runs")}


def day(**overrides):
    """The station whose cost is 5 + capital / 87,600 + premium, for one day."""
    return load_scenario(steady().scenario, {"time.days": 1, **overrides})


@pytest.mark.slow
def test_percentiles_follow_the_triangle_and_economics_alone_runs_once(tmp_path):
    risk = uncertainty(day(), {"economics.electrolyser_per_kw": 0.5}, sobol=False, workers=1, folder=tmp_path)
    reach = 0.5 * (1 - 0.2**0.5)  # From the middle of a symmetric triangle to its P10
    costs = [5 + 10_000 / KG * factor for factor in (1 - reach, 1, 1 + reach)]
    assert risk.percentiles.loc["lcoh_dispensed_per_kg"].tolist() == approx(costs, abs=0.01)
    assert (risk.simulated, len(risk.draws)) == (2, 256)  # The life, and the quick method's one run.


@pytest.mark.slow
def test_the_tornado_and_sobol_indices_of_a_sum_by_hand(here):
    # The cost moves by ±0.5 with the first input and ±1 with the second, so the variances are as 1 to 4.
    spreads = {
        "economics.electrolyser_per_kw": (562, 1438),
        "economics.support.premium_per_kg": (0, 2),
        "economics.price_per_kg": 0.1,
    }
    risk = uncertainty(day(**{"economics.support.premium_per_kg": 1}), spreads, draws=256, **here)
    assert risk.tornado["swing"].tolist() == approx([2, 1, 0])
    assert risk.tornado["at_low"][0] == approx(5 + 10_000 / KG)
    assert risk.sobol["input"].tolist() == risk.tornado["input"].tolist()
    for index in ("first_order", "total"):
        assert risk.sobol[index].tolist() == approx([0.8, 0.2, 0], abs=0.05)


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    return uncertainty(small(), draws=32, workers=1, folder=tmp_path_factory.mktemp("fresh"))


@pytest.mark.slow
def test_only_demand_price_and_weather_need_new_runs(usual):
    assert len(usual.sobol) == 11
    assert usual.simulated == 1 + 3 * 2 + 20 + 32 + 3 * 16  # The stack's life shapes a life too.


@pytest.mark.slow
def test_pages_and_summary_hold_no_nan(usual):
    text = json.dumps(usual.summary, allow_nan=False) + sent([*pages.spread(usual), *pages.drivers(usual)])
    assert "Weather and price pattern" in text
    assert ">nan" not in text


def breaking_down(**changes):
    """A worn stack with no store, so that each breakdown loses its sales."""
    outages = {"forced_share": 0.1, "repair_hours": 4}
    terms = {"economics.lifetime.years": 9, "economics.stack.degradation_per_1000h": 0.002}
    return day(**{"time.days": 5, "electrolyser.outages": outages, **terms, **changes})


@pytest.mark.slow
def test_the_base_case_and_the_tornado_are_lives_and_the_draws_lie_around_them(here):
    scenario = breaking_down()
    risk = uncertainty(scenario, {"price.flat_per_mwh": (90, 110)}, draws=8, resample=False, sobol=False, **here)
    life, dearer = (cash_flow(simulate(one)) for one in (scenario, breaking_down(**{"price.flat_per_mwh": 110})))
    assert abs(cash_flow(simulate(scenario), quick=True).lcoh_per_kg - life.lcoh_per_kg) > 0.01
    for name in ("lcoh_dispensed_per_kg", "npv", "service_level", "service_nine_in_ten"):
        assert risk.base[name] == life.summary[name]
    assert risk.tornado["at_high"][0] == dearer.lcoh_per_kg
    on_the_line = life.lcoh_per_kg + (risk.draws["price.flat_per_mwh"] - 100) / 10 * (
        dearer.lcoh_per_kg - life.lcoh_per_kg
    )
    assert risk.draws["lcoh_dispensed_per_kg"].tolist() == approx(on_the_line.tolist(), abs=0.005)
    assert risk.draws["service_nine_in_ten"].tolist() == approx([life.summary["service_nine_in_ten"]] * 8)


@pytest.mark.slow
def test_the_luck_in_the_draws_is_that_of_a_life_and_not_of_one_year(here):
    """The share of 120 hours that is lost to stops of 4 hours, out 10 % of the time, is that of a two-state chain."""
    of_a_year = np.sqrt(2 * 0.1 * 0.9 * (4 * 0.9) / 120)
    risk = uncertainty(breaking_down(), {}, draws=20, sobol=False, **here)
    assert risk.draws["service_level"].std() == approx(of_a_year / np.sqrt(9), rel=0.4)
    assert risk.draws["service_level"].mean() == approx(risk.base["service_level"], abs=0.005)
    assert "draws are estimates" in sent(pages.spread(risk))


def test_resampling_alone_spreads_the_cost_and_the_seed_fixes_the_draws(here):
    first, again, other = (
        uncertainty(small(), {}, draws=6, seed=seed, sobol=False, **here).draws for seed in (1, 1, 2)
    )
    assert first["electricity_cost"].nunique() == 6
    assert first.equals(again)
    assert not first.equals(other)


def test_a_price_and_a_demand_from_files_are_scaled(here, tmp_path):
    index = pd.date_range("2025-01-01", periods=24, freq="h", tz="UTC", name="time")
    pd.DataFrame({"EUR/MWh": 100, "kg": 1}, index).to_csv(tmp_path / "in.csv")
    files = {
        section: {"file": str(tmp_path / "in.csv"), "column": column}
        for section, column in (("price", "EUR/MWh"), ("demand", "kg"))
    }
    tornado = uncertainty(
        day(currency="EUR", **files), {"price": 0.2, "demand": 0.5}, draws=2, **here
    ).tornado.set_index("input")
    assert tornado.loc["price", "swing"] == approx(2)
    assert tornado.loc["demand", "at_low"] == approx(5 + 20_000 / KG)


def test_draws_that_never_pay_back_count_as_the_worst(here):
    risk = uncertainty(day(), {"economics.price_per_kg": (4, 9)}, draws=64, sobol=False, **here)
    assert risk.percentiles.loc["payback_years"].isna().tolist() == [False, False, True]
    assert risk.loss_share == approx((1 + 10_000 / KG) ** 2 / (5 * 4), abs=0.04)  # The triangle below the LCOH


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"spreads": {"economics.wind_per_kv": 0.1}}, "Did you mean"),
        ({"spreads": {"economics.capital_subsidy": 0.1}}, "no figure to take a share of"),
        ({"spreads": {"economics.capital_subsidy": (0, 2)}}, "goes too far"),
        ({"spreads": {"electrolyser.type": 0.1}}, "no figure"),
        ({"spreads": {"price": (10, 90)}}, "is a series"),
        ({"spreads": {"demand": 0.1, "demand.kg_per_day": 0.2}}, "varied twice"),
        ({"spreads": {}, "resample": False}, "Nothing is uncertain"),
        ({"figure": "nvp"}, "no figure called"),
        ({"draws": 1}, "from 2"),
        ({"draws": 10**9}, "to 100,000"),
    ],
)
def test_a_bad_request_names_the_remedy(here, arguments, words):
    with pytest.raises(InputError, match=words):
        uncertainty(small(), **arguments, **here)


def test_a_station_class_gets_new_fills_in_each_draw_and_can_be_scaled(here):
    risk = uncertainty(
        day(**{"time.days": 7, "demand.station_class": "small", "electrolyser.rated_kw": 5000}),
        {"demand": 0.2},
        draws=4,
        sobol=False,
        **here,
    )
    assert (risk.draws["h2_dispensed_kg"] / risk.draws["demand"]).round(6).nunique() == 4
    assert risk.tornado["at_low"][0] > risk.tornado["at_high"][0]

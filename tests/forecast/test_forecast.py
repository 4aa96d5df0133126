"""Forecasts, and the rolling horizon's use of them."""

import numpy as np
import pytest

from h2lib import load_scenario, simulate
from h2lib.conditions import load_conditions
from h2lib.control import problem
from h2lib.control.forecast import Forecast, Outlook
from h2lib.control.forecast.beyond import with_look_ahead
from h2lib.control.forecast.ideal import actual_series, noisy, perfect

ACTUAL = Outlook(*np.full((6, 20_000), 50.0))


def test_noise_is_unbiased_in_proportion_and_independent_between_series():
    forecast = Forecast(ACTUAL, noisy(ACTUAL, 0.2, seed=1)).fixed
    for series in (forecast.price_per_mwh, forecast.wind_kw, forecast.pv_kw, forecast.demand_kg):
        assert (series.mean(), series.std()) == pytest.approx((50, 10), abs=0.3)
    assert abs(np.corrcoef(forecast.wind_kw, forecast.price_per_mwh)[0, 1]) < 0.03


def test_noise_follows_its_seed_and_only_prices_go_negative():
    first, again, other = (Forecast(ACTUAL, noisy(ACTUAL, 0.5, seed)).fixed for seed in (1, 1, 2))
    assert np.array_equal(first, again) and not np.array_equal(first, other)
    assert first.price_per_mwh.min() < 0 == first.wind_kw.min() == first.demand_kg.min()


def test_the_current_step_is_measured_but_for_its_demand():
    outlook = Forecast(ACTUAL, noisy(ACTUAL, 0.2, seed=1)).ahead(np.array([3, 9]), 4)
    assert (outlook.wind_kw == 50).tolist() == [[True, False, False, False]] * 2
    assert (outlook.demand_kg != 50).all()


def test_cars_count_in_the_step_of_their_arrival():
    result = simulate(load_scenario(overrides={"time.days": 3, "dispenser": None}))
    demand_kg = actual_series(result.conditions).demand_kg
    assert demand_kg == pytest.approx(result.steps.h2_demand_kg.to_numpy())


def test_the_days_beyond_keep_the_periods_scaling():
    scenario = load_scenario("market-dispatch", {"time.days": 5})
    period = load_conditions(scenario)
    joined = with_look_ahead(scenario, period, hours=30)
    unscaled = {"time.days": 7, "wind.capacity_factor": None, "price.mean_per_mwh": None, "currency": "EUR"}
    raw = load_conditions(load_scenario(scenario, unscaled))
    assert joined.price_per_mwh == pytest.approx(raw.price_per_mwh * period.scales["price"])
    assert joined.wind_kw == pytest.approx(np.minimum(raw.wind_kw * period.scales["wind"], 225))
    assert joined.demand_kg == pytest.approx(raw.demand_kg)


@pytest.mark.parametrize("replan_hours", [None, 3])
def test_a_forecaster_that_answers_for_each_issue_gives_the_same_run_as_a_fixed_one(monkeypatch, replan_hours):
    keys = {"time.days": 12, "control.terminal": "value", "control.replan_hours": replan_hours}
    scenario = load_scenario("market-dispatch", keys)
    expected = simulate(scenario).summary["electricity_cost"]

    def by_issue(scenario, conditions):
        actual = actual_series(conditions)
        return Forecast(actual, {name: fixed.__call__ for name, fixed in perfect(actual).items()})

    monkeypatch.setattr(problem, "make_forecast", by_issue)
    assert simulate(scenario).summary["electricity_cost"] == pytest.approx(expected, abs=1e-3)

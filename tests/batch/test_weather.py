from datetime import date

import numpy as np
import pytest

from h2lib.conditions import load_conditions
from h2lib.invest.batch.weather import resampled, resampled_steps
from h2lib.series import Timeline
from tests.batch.small import small

WEEK = 168


def test_whole_weeks_come_from_the_same_season_and_none_is_favoured():
    year = Timeline(date(2021, 1, 1), 365, 60, "UTC")
    draws = np.array([resampled_steps(year, seed) for seed in range(400)])
    shifts = draws - np.arange(8760)
    assert not (shifts % WEEK).any()
    assert np.abs(shifts[:, : 52 * WEEK]).max() == 3 * WEEK
    assert np.bincount(draws[:, : 52 * WEEK : WEEK].ravel() // WEEK) == pytest.approx(np.full(52, 400), rel=0.2)


@pytest.mark.parametrize(("days", "minutes"), [(1, 60), (1, 7), (3, 45), (30, 7), (28, 60)])
def test_every_step_drawn_exists_whatever_the_period(days, minutes):
    timeline = Timeline(date(2021, 3, 28), days, minutes, "Europe/Berlin")  # The first day has 23 hours.
    for seed in range(10):
        steps = resampled_steps(timeline, seed)
        assert len(steps) == len(timeline.index) > steps.max() >= steps.min() >= 0


def test_wind_and_price_move_together_and_demand_stays():
    before = load_conditions(small(time__days=70, demand__month_factors=range(1, 13)))
    after = resampled(before, resampled_steps(before.timeline, 1))
    assert not np.array_equal(after.wind_kw, before.wind_kw)
    assert set(zip(after.wind_kw, after.price_per_mwh, strict=True)) <= set(
        zip(before.wind_kw, before.price_per_mwh, strict=True)
    )
    assert np.array_equal(after.demand_kg, before.demand_kg)


def test_forecasts_follow_the_series_that_they_are_of():
    realistic = {"strategy": "optimal", "forecast": "realistic"}
    before = load_conditions(small(time__days=70, control=realistic, demand__month_factors=range(1, 13)))
    steps = resampled_steps(before.timeline, 1)
    after = resampled(before, steps).scaled({"price": 2, "demand": 3})
    assert np.array_equal(after.price_forecast_per_mwh, 2 * before.price_forecast_per_mwh[steps], equal_nan=True)
    assert np.array_equal(after.supplied_forecast("wind"), before.supplied_forecast("wind")[steps], equal_nan=True)
    assert np.array_equal(after.demand_expected_kg, 3 * before.demand_expected_kg)

from datetime import date

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from h2lib import load_scenario, simulate
from h2lib.conditions import load_conditions
from h2lib.conditions.demand.arrivals import random_arrivals
from h2lib.conditions.demand.profiles import profile_kg
from h2lib.conditions.demand.vehicles import expected_vehicle_kg
from h2lib.scenario.demand import Demand
from h2lib.series.timeline import Timeline
from tests.stations import station

TEN_YEARS = Timeline(date(2011, 1, 1), 3653, 60, "Europe/London")


@pytest.fixture(scope="module")
def cars():
    arrivals = random_arrivals(Demand(cars_per_day=25), TEN_YEARS)
    clock = (
        (TEN_YEARS.index[0] + pd.to_timedelta(arrivals.hour, unit="h"))
        .tz_convert("Europe/London")
        .round("s", ambiguous=True)
    )
    hour = clock.hour + clock.minute / 60 + clock.second / 3600
    return pd.DataFrame({"day": clock.date, "hour": hour, "level_kg": arrivals.level_kg})


def test_daily_counts_have_a_poisson_mean_and_variance(cars):
    counts = cars.groupby("day").size()
    assert counts.mean() == pytest.approx(25, rel=0.01)
    assert counts.var() == pytest.approx(25, rel=0.08)


def test_the_first_car_comes_between_six_and_eight_local_time_all_year(cars):
    assert stats.kstest(cars.groupby("day").hour.min(), stats.uniform(6, 2).cdf).pvalue > 0.01
    assert cars.hour.between(6, 22).all()


def test_gaps_are_about_exponential(cars):
    gaps = cars.groupby("day").hour.diff().dropna()
    assert gaps.std() / gaps.mean() == pytest.approx(1, abs=0.05)


def test_a_fill_is_some_three_to_five_kilograms(cars):
    assert (5.6 - cars.level_kg).between(3, 5.4).all()


def test_longer_days_leave_emptier_tanks():
    month = Timeline(date(2021, 1, 1), 30, 60, "UTC")
    short, long = (random_arrivals(Demand(cars_per_day=25, daily_km=km), month).level_kg.mean() for km in (20, 200))
    assert long < short - 0.5


def test_the_chevron_profile_gives_a_mondays_share_of_each_local_hour():
    monday = Timeline(date(2021, 7, 5), 1, 30, "America/Chicago")
    kg = profile_kg(Demand(cars_per_day=10, profile="chevron"), monday)
    assert kg.sum() == pytest.approx(56 * 0.935)
    assert kg[30] == pytest.approx(56 * 0.935 * 0.073 / 2, rel=0.005)  # 15:00, from rounded percentages


def test_month_factors_scale_a_profile():
    days = Timeline(date(2021, 1, 31), 2, 60, "UTC")
    kg = profile_kg(Demand(kg_per_day=24, month_factors=[1, 2] + [1] * 10), days)
    assert kg == pytest.approx([1] * 24 + [2] * 24)


def test_a_file_of_demand_keeps_its_mass_at_a_finer_step(tmp_path):
    times = pd.date_range("2021-01-04", periods=24, freq="h", tz="UTC")
    pd.DataFrame({"time_utc": times, "demand_kg": np.arange(24.0)}).to_csv(tmp_path / "d.csv", index=False)
    time = {"start": "2021-01-04", "days": 1, "step_minutes": 15}
    steps = simulate(station(time=time, demand={"file": tmp_path / "d.csv"})).steps
    assert steps.h2_demand_kg.tolist() == pytest.approx(np.repeat(np.arange(24) / 4, 4))


def test_a_fractional_random_fleet_expects_its_mean_and_never_less_than_nothing():
    scenario = load_scenario("truck-stop", {"fleets.0.vehicles_per_day": 17.3, "fleets.1.vehicles_per_day": 0})
    kg = expected_vehicle_kg(scenario, load_conditions(scenario).timeline)
    assert kg.min() == 0 and kg.sum() == pytest.approx(17.3 * 50 * 365)

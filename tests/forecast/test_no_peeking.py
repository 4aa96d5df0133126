"""Change everything that is unknown at a time, and nothing that was forecast or decided by then may change."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from h2lib import load_scenario, simulate
from h2lib.conditions import load_conditions
from h2lib.control.forecast import make_forecast
from h2lib.economics.result import simulate_conditions
from tests.forecast.data import TIMES, station_on, synthetic

MOMENTS = {
    "first day": "2021-03-04 09:00",
    "at a fit": "2021-03-25 00:00",
    "noon": "2021-03-27 12:00",
    "before noon, in summer time, looking past the period": "2021-03-29 11:00",
}
DAY_AHEAD = ["day_ahead", "price_guess", "system", "wind_guess", "pv_guess"]
FORECASTERS = {
    "auto": {},
    "papers": {"price": "day_ahead", "wind": "supplied", "pv": "supplied", "demand": "worst_case"},
    "learners": {"price": "arx", "wind": "network", "pv": "network", "demand": "expected"},
    "persistence": dict.fromkeys(("price", "wind", "pv", "demand"), "persistence"),
    "by lead": {"wind": "regression"},
}
STRATEGIES = ("optimal", "tree_search", "own")
LEAKING = [("perfect", "optimal"), ("perfect", "tree_search")]

COUPLED = {
    "battery": {"power_kw": 200, "energy_kwh": 400},
    "grid.peak_charge_per_kw": 5,
    "grid.import_limit_kw": 700,
    "control.horizon_hours": 48,
    "control.replan_hours": 3,
    "time.step_minutes": 30,
}


def cheaper_half(now):
    ahead = now.forecast(48)
    return now.rated_kw * float(ahead.price_per_mwh[0] <= np.median(ahead.price_per_mwh)) + ahead.wind_kw.mean() / 10


def with_forecasters(station, name, folder):
    keys = {f"control.{section}_forecaster": each for section, each in FORECASTERS[name].items()}
    if name == "learners":
        keys |= {"wind.column": "speed", "wind.unit": "m/s", "wind.file_rated": None, "wind.forecast": None}
    if name == "by lead":
        keys |= {"wind.forecast": {"file": folder / "issues.csv"}}
    return load_scenario(station, keys)


def loads_kw(scenario, strategy):
    if strategy == "own":
        return simulate(scenario, controller=cheaper_half).steps["electrolyser_kw"].to_numpy()
    keys = {"control.strategy": strategy, "control.search_expansions": 100}
    return simulate(load_scenario(scenario, keys)).steps["electrolyser_kw"].to_numpy()


def outcomes(folder, table, issues, *, decides):
    """Every forecast of the period by set of forecasters and, if asked, every load by those and strategy."""
    station, found = station_on(folder, table, issues), {}
    for name in FORECASTERS:
        scenario = with_forecasters(station, name, folder)
        forecast = make_forecast(scenario, load_conditions(scenario))
        found[name] = np.hstack(forecast.ahead(np.arange(forecast.length), 200))
        found |= {(name, strategy): loads_kw(scenario, strategy) for strategy in STRATEGIES if decides}
    if decides:
        found["coupled, far ahead and planned by the hour"] = loads_kw(station.changed(COUPLED), "optimal")[1::2]
    perfect = load_scenario(station, {"control.forecast": "perfect", "control.horizon_hours": 72})
    return found | {case: loads_kw(perfect, case[1]) for case in LEAKING if decides}


@pytest.fixture(scope="module")
def one(tmp_path_factory):
    return outcomes(tmp_path_factory.mktemp("one"), *synthetic(1), decides=True)


def another_future(folder, moment, *, decides):
    """The outcomes on data that cannot be told from the first as a step begins, and that step."""
    now = pd.Timestamp(moment, tz="Europe/Berlin")
    (table, issues), (other, other_issues) = synthetic(1), synthetic(2)
    is_out = TIMES.date <= now.date() + pd.Timedelta(days=int(now.hour >= 12))
    for column in table:
        is_known = is_out if column in DAY_AHEAD else now > TIMES if column == "fills" else now >= TIMES
        other.loc[is_known, column] = table.loc[is_known, column]
    other_issues[issues.index <= now] = issues[issues.index <= now]
    return outcomes(folder, other, other_issues, decides=decides), TIMES.get_loc(now)


@pytest.mark.parametrize("moment", MOMENTS)
@pytest.mark.slow
def test_no_forecast_or_decision_depends_on_what_was_unknown(tmp_path, one, moment):
    other, now = another_future(tmp_path, MOMENTS[moment], decides=moment not in ("first day", "noon"))
    for case, values in other.items():
        is_same = np.array_equal(values[: now + 1], one[case][: now + 1])
        assert is_same == (case not in LEAKING), case  # A perfect forecast shows that the check can fail.
        assert not np.array_equal(values, one[case]), case


@pytest.mark.parametrize("forecast", ["perfect", "realistic"])
@pytest.mark.parametrize("part", ["electrolyser_up", "compressor_up"])
def test_no_plan_sees_a_failure_coming(forecast, part):
    scenario = load_scenario("bus-depot", {"time.days": 8, "control.forecast": forecast})
    sound = replace(load_conditions(scenario), electrolyser_up=np.ones(192), compressor_up=np.ones(192))
    failing = replace(sound, **{part: np.repeat([1.0, 0, 1], [100, 30, 62])})
    one, other = (simulate_conditions(scenario, each).steps["electrolyser_kw"] for each in (sound, failing))
    assert one[:100].equals(other[:100]) and not one.equals(other)


@pytest.mark.parametrize(
    ("preset", "keys"),
    [
        ("bus-depot", {"time.days": 8, "fleets.0.arrivals": "random"}),
        ("island-hydrogen", {"time.days": 60, "time.step_minutes": 60, "demand.cars_per_day": 27}),  # With a loan.
    ],
)
def test_no_plan_sees_vehicles_coming(preset, keys):
    scenario = load_scenario(preset, keys | {"control": {"strategy": "optimal", "forecast": "realistic"}})
    busy, hour = load_conditions(scenario), 12 * keys["time.days"] + 4
    wanted_kg = np.where(busy.arrivals.hour < hour, 1, 0.5) * busy.arrivals.wanted_kg
    quiet = replace(busy, arrivals=busy.arrivals._replace(wanted_kg=wanted_kg))
    one, other = (simulate_conditions(scenario, each).steps["electrolyser_kw"] for each in (busy, quiet))
    assert one[: hour + 1].equals(other[: hour + 1]) and not one.equals(other)

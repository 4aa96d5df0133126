from datetime import date

import numpy as np
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.conditions.demand.station_class import Limits
from h2lib.control.forecast.backtest import backtest
from h2lib.control.forecast.demand import WorstCase, learnt_profile
from h2lib.control.forecast.network import forward_search, respond, train
from h2lib.control.forecast.price import Arx, DayAhead
from h2lib.scenario import preset_names
from h2lib.series import Timeline
from h2lib.studies import forecasters
from tests.forecast.data import station_on, synthetic
from tests.stations import assert_balanced


def issued(forecaster, step, length):
    return forecaster(np.array([step]), length)[0]


def test_tomorrows_prices_come_at_noon_on_the_local_clock():
    timeline = Timeline(date(2021, 3, 28), 3, 60, "Europe/Berlin")  # The first day has 23 hours, so noon is step 11.
    rule = DayAhead(timeline, np.arange(71.0))
    assert issued(rule, 10, 40).tolist() == [*range(10, 23), *[11] * 27]
    assert issued(rule, 11, 40).tolist() == [*range(11, 47), *[11] * 4]


def test_the_intraday_price_is_paid(tmp_path):
    table, issues = synthetic(1)
    result = simulate(load_scenario(station_on(tmp_path, table, issues), {"time.days": 2}))
    paid = (result.steps["grid_import_kw"] * table["intraday"].to_numpy()[:48]).sum() / 1000
    assert result.bill["grid_electricity"] == pytest.approx(paid) != 0


def test_arx_recovers_the_load_and_weekday_terms_of_its_own_equation():
    timeline, generator = Timeline(date(2021, 1, 4), 60, 60, "UTC"), np.random.default_rng(1)
    load, weekday = generator.uniform(40, 60, 1440), timeline.local.day_of_week
    prices = 0.8 * load + 5 * (weekday == 0) - 6 * (weekday == 5) - 9 * (weekday == 6) + generator.normal(0, 0.3, 1440)
    for step in range(1, 1440):
        prices[step] += 0.5 * prices[step - 1]
    arx = Arx(timeline, prices, load)
    model = arx.fit(1200)
    assert model.of_lags[0] == pytest.approx(0.5, abs=0.02)
    assert model.of_inputs[1:] == pytest.approx([5, -6, -9, 0.8], rel=0.06)
    assert issued(arx, 1260, 24) == pytest.approx(prices[1260:1284], abs=2.5)


def test_the_search_grows_a_network_until_it_fits_a_curve_that_one_neuron_cannot():
    x = np.random.default_rng(1).uniform(-2, 2, 1000)
    inputs, bump = np.column_stack([x, np.ones(1000)]), np.exp(-(x**2))
    hidden = forward_search(inputs, bump)
    assert hidden > 1
    assert np.abs(respond(train(inputs, bump, hidden), inputs) - bump).mean() < 0.03


@pytest.mark.parametrize(("dispensed_kg", "hours_kg"), [(170, [33.6, 8.4, 0, 0]), (212, [0, 0, 0, 0])])
def test_the_worst_case_follows_gruegers_example(dispensed_kg, hours_kg):
    demand_kg = np.append(np.full(80, dispensed_kg / 80), np.zeros(112))
    worst = WorstCase(Timeline(date(2021, 1, 1), 2, 15, "UTC"), demand_kg, Limits(212, 33.6))
    by_hour = issued(worst, 80, 48).reshape(-1, 4).sum(axis=1)
    assert by_hour == pytest.approx([*hours_kg, *[33.6] * 6, 10.4, 0])


def test_the_worst_case_spreads_what_is_left_of_an_hour():
    worst = WorstCase(Timeline(date(2021, 1, 1), 1, 15, "UTC"), np.full(96, 5.6), Limits(212, 33.6))
    assert issued(worst, 2, 3) == pytest.approx([11.2, 11.2, 8.4])


def test_a_learnt_profile_is_the_mean_of_earlier_days():
    profile = learnt_profile(np.array([1.0, 10, 3, 20, 99, 99]), day=2)
    assert issued(profile, 4, 4).tolist() == [2, 15, 2, 15]
    assert issued(profile, 0, 3).tolist() == [0, 0, 0]


def test_a_back_test_scores_persistence_as_a_hand_calculation_does(tmp_path):
    table, issues = synthetic(1)
    scenario = load_scenario(station_on(tmp_path, table, issues), {"time.days": 28, "pv": None})
    scores = backtest(scenario, hours=6).set_index(["section", "forecaster", "lead_hours"])
    wind_kw, at = 1200 * table["wind"].to_numpy(), np.arange(21 * 24, 28 * 24 - 1 - 6, 5)
    own, yardstick = (
        np.sqrt(np.mean((guess - wind_kw[at + 6]) ** 2))
        for guess in (1200 * table["wind_guess"].to_numpy()[at + 6], wind_kw[at])
    )
    assert scores.loc[("wind", "persistence", 6), "rmse"] == pytest.approx(yardstick)
    assert scores.loc[("wind", "supplied", 6), "skill"] == pytest.approx(1 - own / yardstick)


def test_the_forecasters_beat_persistence_on_the_danish_sample_and_errors_cost_money():
    study = forecasters.study(load_scenario("berlin-wind", {"time.days": 56}))
    skill = study.scores["skill"]
    assert skill["wind", "regression"] > max(skill["wind", "network"], skill["wind", "supplied"], 0)
    assert skill["price", "day_ahead"] > skill["price", "arx"] > 0
    assert skill["demand", "expected"] > 0 > skill["demand", "worst_case"]
    assert study.loss_per_kg(study.chosen) > 0
    for page in (forecasters.answer, forecasters.errors, forecasters.costs, forecasters.sources):
        assert "nan" not in str(page(study)).lower().replace("finan", "")


@pytest.mark.parametrize("preset", preset_names())
def test_every_preset_runs_on_realistic_forecasts_and_serves_about_as_well_as_the_rule(preset):
    base = load_scenario(preset, {"time.days": 9, "time.step_minutes": 60})
    planned, rule = (
        simulate(load_scenario(base, {"control.strategy": strategy, "control.forecast": "realistic"}))
        for strategy in ("optimal", "myopic")
    )
    assert_balanced(planned)
    assert planned.summary["h2_unmet_kg"] <= rule.summary["h2_unmet_kg"] + 0.01 * rule.summary["h2_demand_kg"]


@pytest.mark.parametrize(
    ("preset", "keys", "message"),
    [
        ("berlin-wind", {"control.price_forecaster": "arx"}, "arx needs 21 days of history"),
        ("berlin-wind", {"control.wind_forecaster": "network"}, "network needs 14 days of history"),
        ("berlin-wind", {"control.price_forecaster": "supplied"}, "Set price.forecast.column"),
        ("berlin-wind", {"wind.forecast.unit": "kW"}, "Set wind.forecast.file or wind.forecast.column"),
        ("starter", {"control.demand_forecaster": "worst_case"}, "Set demand.max_kg_per_day"),
    ],
)
def test_a_forecaster_without_what_it_needs_is_refused(preset, keys, message):
    realistic = {"time.days": 5, "control.strategy": "optimal", "control.forecast": "realistic"}
    with pytest.raises(InputError, match=message):
        simulate(load_scenario(preset, realistic | keys))


def test_a_forecaster_that_is_not_used_is_reported():
    keys = {"time.days": 1, "control.wind_forecaster": "persistence"}
    assert any(
        "without such a series" in text for text in simulate(load_scenario("berlin-spot", keys)).summary["warnings"]
    )

"""Following generation, a user's own controller, and the page that compares strategies."""

import numpy as np
import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.pages import strategy
from tests.control.cases import priced_station, run
from tests.shown import written


def test_following_generation_buys_only_at_the_reserve_and_sells_only_the_surplus(tmp_path):
    pv = {"rated_kw": 600, "profile": [0] * 10 + [1, 0.5] + [0] * 12}
    storage = [{"capacity_kg": 100, "initial_kg": 15, "reserve_kg": 5}]
    scenario = priced_station(tmp_path, [50] * 24, pv=pv, storage=storage, grid={"export_limit_kw": 500})
    steps = run(scenario, control={"strategy": "follow_generation"}).steps
    # 10 kg last five hours. The sun then adds 16 kg, which with the 2 kg an hour drawn lasts until 18:00.
    assert steps.grid_import_kw.tolist() == pytest.approx([0] * 5 + [100] * 5 + [0] * 8 + [100] * 6, abs=1e-6)
    assert steps.grid_export_kw.tolist() == pytest.approx([0] * 10 + [100] + [0] * 13, abs=1e-6)


def test_following_generation_starts_as_often_for_a_fleet_at_any_step():
    keys = {"time.days": 40, "control": {"strategy": "follow_generation"}}
    hourly, finer = (simulate(load_scenario("truck-stop", keys | {"time.step_minutes": each})) for each in (60, 10))
    assert finer.summary["electrolyser_starts"] == pytest.approx(hourly.summary["electrolyser_starts"], rel=0.15)


def test_a_controller_sees_the_forecast_and_the_past(tmp_path):
    scenario, seen = priced_station(tmp_path, range(24), control={}), {}

    def controller(now):
        seen[now.step] = now.past(2).price_per_mwh.tolist(), now.forecast(3).price_per_mwh.tolist()
        return 0

    simulate(scenario, controller=controller)
    assert (seen[0], seen[5], seen[23]) == (([], [0, 1, 2]), ([3, 4], [5, 6, 7]), ([21, 22], [23]))
    simulate(load_scenario(scenario, {"control.forecast": "noisy"}), controller=controller)
    assert seen[5][0] == [3, 4] and seen[5][1][0] == 5 and not np.allclose(seen[5][1], [5, 6, 7])
    with pytest.raises(InputError, match="Ask for more than zero"):
        simulate(scenario, controller=lambda now: now.forecast(0))


def test_the_page_shows_the_saving_and_does_not_simulate_again_for_a_subsidy(tmp_path, monkeypatch):
    storage = [{"capacity_kg": 100, "initial_kg": 100}]
    result = run(priced_station(tmp_path, [100] * 19 + [0] * 5, storage=storage))
    # Myopic control buys 100 kW through 19 dear hours; the plan buys nothing in them.
    assert "€190" in written(strategy.saving(result)[0])
    monkeypatch.setattr("h2lib.tables.strategies.simulate_conditions", None)
    assert "€190" in written(strategy.saving(result.reprice(capital_subsidy=0.5))[0])


def test_under_myopic_control_the_page_invites_a_choice():
    (block,) = strategy.saving(run(time__days=1, control={}))
    assert "Set the strategy to Optimise" in written(block)

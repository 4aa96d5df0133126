"""The guided solver against the Pyomo model."""

import numpy as np
import pytest

from h2lib.dispatch import Battery, Couplings, End, Limits, Planner, Station, make_steps
from tests.dispatch.random_windows import random_windows

EXACT = Limits(gap=0, nodes=100_000)
KINDS = {"peak": {"peak": True}, "battery": {"battery": True}, "all": {"peak": True, "battery": True, "starts": True}}
KINDS |= {"tariff": {"peak": 3}, "tariff and battery": {"peak": 2, "battery": True}}


def plans(seed, count, **kind):
    windows = list(random_windows(seed, count, 8, **kind))
    planners = [Planner(*windows[0][:3], solver, EXACT) for solver in ("guided", "glpk")]
    for window in windows:
        _, steps, end, level_kg, running, couplings = window
        yield window, *(planner.plan_forecast(steps, level_kg, running, end, couplings) for planner in planners)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(2))
def test_a_guided_plan_is_possible_and_its_bound_is_true(seed, kind):
    for (station, steps, _, level_kg, _, (battery, _, _)), plan, best in plans(seed, 10, **KINDS[kind]):
        slack = 1e-6 * abs(best.objective) + 0.01
        assert plan.bound - slack <= best.objective <= plan.objective + slack
        load_kw = np.where(plan.produced_kg > 0, plan.electrolyser_kw, station.standby_kw) + steps.auxiliary_kw
        supply_kw = steps.generation_kw - plan.curtailed_kw + plan.import_kw - plan.export_kw + plan.battery_kw
        assert supply_kw == pytest.approx(load_kw - plan.shed_kw, abs=1e-4)
        assert (plan.import_kw <= steps.import_limit_kw + 1e-6).all()
        assert (plan.export_kw <= steps.export_limit_kw + 1e-6).all()
        change_kg = plan.produced_kg + plan.unmet_kg - steps.demand_kg
        assert np.diff(plan.level_kg, prepend=level_kg) == pytest.approx(change_kg, abs=1e-6)
        if battery:
            drawn_kw = plan.battery_kw * battery.one_way_efficiency ** -np.sign(plan.battery_kw)
            charge_kwh = battery.charge_kwh - np.cumsum(drawn_kw) * station.step_hours
            assert -1e-5 <= charge_kwh.min() <= charge_kwh.max() <= battery.energy_kwh + 1e-5


@pytest.mark.parametrize("charges", [1, 4])
@pytest.mark.parametrize("seed", range(3))
def test_a_linear_window_with_demand_charges_comes_close_to_the_optimum(seed, charges):
    for _, plan, best in plans(seed, 15, peak=charges, linear=True):
        assert plan.objective == pytest.approx(best.objective, rel=1e-4, abs=0.1)


def off_grid(solver, curve_kw, wind_kw, demand_kg, battery, level_kg=0, reserve_kg=0, end=None):
    """A plan for a station that makes a kilogram of 50 kWh."""
    station = Station(1, curve_kw, np.divide(curve_kw, 50), capacity_kg=60, reserve_kg=reserve_kg)
    steps = make_steps(buy_per_mwh=0, generation_kw=wind_kw, import_limit_kw=0, export_limit_kw=0, demand_kg=demand_kg)
    planner = Planner(station, steps, end or End.free(), solver)
    plan = planner.plan_forecast(steps, level_kg, couplings=Couplings(battery))
    assert planner.report.fallbacks == 0
    return plan


def test_a_battery_gathers_wind_that_is_under_the_minimum_load():
    plan = off_grid("guided", [300, 500], [100] * 8, [0] * 7 + [20], Battery(300, 300, 1, 0))
    assert plan.unmet_kg.sum() == pytest.approx(20 - 8 * 100 / 50, abs=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_is_tight_where_a_linear_station_is_short_of_power(seed):
    random = np.random.default_rng(seed)
    wind_kw = random.uniform(-300, 300, 24).clip(0)
    plan, best = (
        off_grid(solver, [0, 500], wind_kw, 5, Battery(200, 600, 0.95, 0), end=End.at_least(60))
        for solver in ("guided", "glpk")
    )
    assert best.unmet_kg.sum() > 10
    assert (plan.objective, plan.bound) == pytest.approx((best.objective, best.objective), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("reserve_kg", [0, 30])
def test_a_station_short_of_power_with_a_minimum_load_serves_nearly_as_much_as_it_could(reserve_kg):
    random, unmet_kg = np.random.default_rng(0), []
    for _ in range(10):
        window = [200, 500], random.uniform(0, 260, 12), 4, Battery(200, 500, 0.95, 100), 5, reserve_kg
        unmet_kg.append([off_grid(solver, *window).unmet_kg.sum() for solver in ("guided", "highs")])
    ours, least = np.sum(unmet_kg, axis=0)
    assert 50 < least <= ours + 0.01 < least + 0.01 * 10 * 12 * 4  # Within 1 % of the demand.

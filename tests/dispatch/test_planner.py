"""Limits, fallback, the account of a run, long windows and use from compiled code."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from h2lib.base.errors import InputError
from h2lib.dispatch import (
    FAILED,
    LIMIT,
    SOLVED,
    End,
    Limits,
    Planner,
    Station,
    checked_station,
    electrolyser_kw,
    make_steps,
    solve_window,
)
from tests.dispatch.random_windows import assert_physical

CURVED = Station(0.25, [60, 150, 300], [1.2, 2.9, 5.0], capacity_kg=6)
LINEAR = Station(0.25, [0, 300], [0, 5.0], capacity_kg=30)


def hard_steps(length, mean_per_mwh=-40):
    """Negative prices, and less demand than the minimum load makes: nearly every step is a choice."""
    rng = np.random.default_rng(7)
    return make_steps(buy_per_mwh=rng.normal(mean_per_mwh, 5, length), demand_kg=rng.uniform(0.05, 0.5, length))


def optimum(station, steps):
    return Planner(station, steps, End.cyclic(), "highs", Limits(gap=0, nodes=10**6)).plan(0, 10**6, 5).objective


def test_the_kernel_at_its_node_limit_hands_over_and_says_so():
    planner = Planner(
        CURVED._replace(curve_kw=[0, 150, 300], curve_kg_per_hour=[0, 2.9, 5]),
        hard_steps(24),
        End.cyclic(),
        limits=Limits(nodes=1),
    )
    plan, report = planner.plan(0, 24, 5), planner.report
    assert (report.windows, report.limit_hits, report.fallbacks, report.solver) == (1, 1, 1, "highs")
    assert plan.bound <= optimum(planner.station, planner.steps) <= plan.objective + 1e-6
    assert report.worst_gap == plan.gap
    assert "1 reached a solver's limit" in str(report.warnings()[0])


def test_the_kernel_without_a_plan_hands_over():
    planner = Planner(CURVED, hard_steps(40), End.cyclic(), limits=Limits(nodes=1))
    plan = planner.plan(0, 40, 5)
    assert (planner.report.failures, planner.report.fallbacks, plan.solver) == (1, 1, "highs")
    assert_physical(planner.station, planner.steps, 5, plan)


def test_highs_at_its_node_limit_hands_over_to_glpk():
    planner = Planner(CURVED, hard_steps(60), End.cyclic(), "highs", Limits(gap=0, nodes=1, seconds=1.5))
    plan = planner.plan(0, 60, 5)
    assert (planner.report.limit_hits, planner.report.fallbacks) == (1, 1)
    assert plan.bound <= Planner(CURVED, planner.steps, End.cyclic()).plan(0, 60, 5).objective


@pytest.mark.slow
def test_glpk_at_its_time_limit_hands_over_and_the_gap_is_true():
    planner = Planner(CURVED, hard_steps(150), End.cyclic(), "glpk", Limits(gap=0, seconds=1))
    plan = planner.plan(0, 150, 5)
    best = Planner(CURVED, planner.steps, End.cyclic(), limits=Limits(gap=0, nodes=5000)).plan(0, 150, 5)
    assert (best.status, best.solver, planner.report.fallbacks) == (SOLVED, "kernel", 1)
    assert plan.bound <= best.objective <= plan.objective + 1e-3


def test_no_plan_from_any_solver_is_an_error():
    planner = Planner(CURVED, hard_steps(200), End.cyclic(), limits=Limits(nodes=1, seconds=1e-9))
    with pytest.raises(InputError, match=r"kernel, highs, glpk.*Raise the limits"):
        planner.plan(0, 200, 5)


@pytest.mark.parametrize("length", [16, 20, 24])
def test_the_search_over_levels_finds_the_optimum_of_a_hard_window(length):
    planner = Planner(CURVED, hard_steps(length), End.cyclic(), "kernel", Limits(gap=0))
    assert planner.plan(0, length, 5).objective == approx(optimum(CURVED, planner.steps), abs=1e-5)
    assert planner.workspace.pieces["parent"].any()
    assert planner.report.warnings() == []


def test_a_store_too_large_for_the_search_over_levels_is_still_solved_exactly():
    steps, limits = hard_steps(12), Limits(gap=0, nodes=50_000)
    plan = Planner(CURVED._replace(capacity_kg=1e6), steps, End.cyclic(), limits=limits).plan(0, 12, 1e6 - 1)
    assert (plan.solver, plan.objective) == ("kernel", approx(optimum(CURVED, steps), abs=1e-5))


def test_kilograms_convert_to_a_set_point_on_the_curve():
    station = checked_station(CURVED)
    assert [electrolyser_kw(station, kg) for kg in (0.0, 0.3, 0.5125, 1.25)] == approx([0, 60, 105, 300])


def test_a_long_linear_window_equals_highs():
    steps = hard_steps(1100, mean_per_mwh=40)
    plan = Planner(LINEAR, steps, End.cyclic()).plan(0, 1100, 5)
    assert (plan.status, plan.objective) == (SOLVED, approx(optimum(LINEAR, steps), rel=1e-7))


def test_no_rolling_run_beats_the_bound_of_a_long_window():
    length = 1200
    planner = Planner(CURVED, hard_steps(length, mean_per_mwh=-3), End.at_least(5))
    whole = planner.plan(0, length, 5)
    assert_physical(planner.station, planner.steps, 5, whole)
    assert (whole.status, planner.report.unproven, planner.report.fallbacks) == (LIMIT, 1, 0)
    assert planner.report.worst_gap == whole.gap > 0
    level_kg, cost = 5, 0
    for start in range(0, length, 20):
        plan = planner.plan(start, start + 120, level_kg)
        level_kg = plan.level_kg[19]
        cost += planner.steps.buy_per_mwh[start : start + 20] @ plan.import_kw[:20] * 0.25 / 1000
    assert level_kg >= 5 - 1e-6
    assert whole.bound <= cost
    assert whole.objective == approx(cost, rel=0.01)


def test_windows_solved_in_the_workspace_equal_fresh_ones_and_are_counted():
    steps = hard_steps(120, mean_per_mwh=3)
    rolling, fresh = (Planner(CURVED, steps, End.cyclic(), limits=Limits(gap=0)) for _ in range(2))
    work = rolling.workspace
    for start in [*range(120), 50, 10, 11, 90]:
        outcome = solve_window(work, rolling.station, rolling.end, rolling.limits, start, start + 24, 3.0)
        expected_kg = fresh.plan_forecast(steps.window(start, start + 24), 3.0).produced_kg
        assert outcome.status == SOLVED
        assert work.produced_kg[: expected_kg.size] == approx(expected_kg, abs=1e-6)
    assert solve_window(work, rolling.station, rolling.end, rolling.limits, 120, 144, 3.0).status == FAILED
    assert rolling.report.solvers == fresh.report.solvers == {"kernel": 124}


def test_a_glpk_planner_can_move_between_threads():
    planner = Planner(LINEAR, hard_steps(10), End.cyclic(), "glpk")
    with ThreadPoolExecutor(1) as pool:
        elsewhere = pool.submit(planner.plan, 0, 10, 5).result()
    assert planner.plan(0, 10, 5).objective == approx(elsewhere.objective)


def test_importing_the_package_loads_no_solver_library():
    code = "import sys, h2lib.dispatch; print({'pyomo', 'swiglpk', 'highspy', 'pandas'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"

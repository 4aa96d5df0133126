"""Failures, planned stops and what backs them up."""

from dataclasses import replace
from math import exp

import numpy as np
import pytest

from h2lib import simulate
from h2lib.base.errors import InputError
from h2lib.conditions import load_conditions
from h2lib.economics.result import simulate_conditions
from h2lib.invest import cash_flow
from h2lib.invest.reliability import service_over_years
from tests.plant.depots import MAKES_18_KG_AN_HOUR, banks, depot
from tests.stations import assert_balanced, station

CATALOGUE = {"forced_share": 0.03, "repair_hours": 48, "planned_days": 11}
TRAILER = {"price_per_kg": 9, "load_kg": 500, "reorder_kg": 100, "lead_hours": 2}


def conditions(outages, days=365, seed=1, step_minutes=60, count=1, start="2021-01-01"):
    time = {"start": start, "days": days, "step_minutes": step_minutes}
    electrolyser = {"rated_kw": 1, "count": count, "outages": outages}
    return load_conditions(station(time=time, electrolyser=electrolyser, site={"outage_seed": seed}))


def with_out(scenario, **shares):
    """A run in which parts have these shares in service throughout."""
    usual = load_conditions(scenario)
    result = simulate_conditions(
        scenario, replace(usual, **{name: getattr(usual, name) * 0 + share for name, share in shares.items()})
    )
    assert_balanced(result)
    return result


def test_failures_take_their_share_of_the_time_in_repairs_of_their_length():
    up = conditions({"forced_share": 0.2, "repair_hours": 24}, days=7300).electrolyser_up
    assert 1 - up.mean() == pytest.approx(0.2, rel=0.08)
    assert (1 - up).sum() / (np.diff(up) < 0).sum() == pytest.approx(24, rel=0.1)


def test_a_period_starts_broken_as_often_as_any_other_hour_is():
    firsts = [conditions({"forced_share": 0.3}, days=1, seed=seed).electrolyser_up[0] for seed in range(200)]
    assert 1 - np.mean(firsts) == pytest.approx(0.3, abs=0.09)


def test_planned_stops_take_their_days_one_unit_at_a_time_whatever_the_seed():
    one, other = (conditions(CATALOGUE, count=2, seed=seed) for seed in (1, 2))
    assert (1 - one.electrolyser_planned_up).sum() == 11 * 24
    assert one.electrolyser_planned_up.min() == 0.5
    assert np.array_equal(one.electrolyser_planned_up, other.electrolyser_planned_up)
    assert not np.array_equal(one.electrolyser_up, other.electrolyser_up)
    assert (one.electrolyser_up <= one.electrolyser_planned_up).all()


def test_planned_stops_keep_their_dates_whenever_the_period_starts():
    year, rest = conditions(CATALOGUE), conditions(CATALOGUE, days=334, start="2021-02-01")
    assert np.array_equal(year.electrolyser_planned_up[31 * 24 :], rest.electrolyser_planned_up)


def test_the_draws_do_not_depend_on_the_step_the_length_or_the_other_units():
    failures = {"forced_share": 0.2}
    hourly = conditions(failures).electrolyser_up
    assert np.array_equal(conditions(failures, step_minutes=15).electrolyser_up, hourly.repeat(4))
    assert np.array_equal(conditions(failures, days=3000).electrolyser_up[:8760], hourly)
    assert set(2 * conditions(failures, count=2).electrolyser_up - hourly) == {0, 1}


def test_a_spare_machine_leaves_only_the_hours_in_which_both_are_out():
    compressor = {"rated_kw": 40, "spares": 1, "outages": {"forced_share": 0.3, "repair_hours": 10, "planned_days": 0}}
    assert 1 - load_conditions(depot(3650, compressor=compressor)).compressor_up.mean() == pytest.approx(0.09, rel=0.1)


def test_the_unit_that_is_left_makes_what_one_of_its_size_would():
    def made(rated_kw, count, share):
        electrolyser = {"rated_kw": rated_kw, "count": count, "whole_system": True}
        scenario = depot(1, electrolyser=electrolyser, storage=[{"capacity_kg": 9000}])
        return with_out(scenario, electrolyser_up=share).summary["h2_produced_kg"]

    assert made(1000, 2, 0.5) == pytest.approx(made(500, 1, 1)) == pytest.approx(made(1000, 2, 1) / 2)
    assert made(1000, 2, 0) == 0


def test_with_a_compressor_out_the_other_sets_the_flow():
    compressor = {"rated_kw": 90, "max_kg_per_hour": 16, "count": 2}
    scenario = depot(1, compressor=compressor, storage=[{"pressure_bar": 500, "capacity_kg": 9000}])
    assert with_out(scenario, compressor_up=0.5).steps.h2_produced_kg.tolist() == pytest.approx([8] * 24)


def test_a_trailer_backs_up_a_compressor_though_the_buffer_behind_it_is_full():
    buffer = {"role": "buffer", "pressure_bar": 30, "capacity_kg": 5000, "initial_kg": 5000}
    sections = {"compressor": {"rated_kw": 40, "min_inlet_bar": 1}, "storage": [buffer, *banks(1500)]}
    alone, backed = (
        with_out(depot(10, trailer=trailer, **sections), compressor_up=0).summary["service_level"]
        for trailer in (None, TRAILER)
    )
    assert alone < 0.3
    assert backed > 0.97


def test_vehicles_are_told_when_every_hose_is_out():
    scenario = depot(2)
    usual = load_conditions(scenario)
    result = simulate_conditions(scenario, replace(usual, hoses_up=usual.hoses_up & False))
    assert set(result.cars.outcome) == {"out of service"}
    assert result.summary["fleets"]["Buses"]["late"] == 40


def test_a_trailer_comes_although_the_store_cannot_fall_to_the_level_for_reordering():
    storage = [{"capacity_kg": 300, "initial_kg": 248, "reserve_kg": 200}]
    result = simulate(
        station(time={"start": "2021-01-04", "days": 2}, demand={"kg_per_day": 48}, storage=storage, trailer=TRAILER)
    )
    # The store is dry after 24 hours. That is noticed in the next, and the trailer takes two more.
    assert result.summary["h2_unmet_kg"] == pytest.approx(6)
    assert result.summary["h2_delivered_kg"] == pytest.approx(100)
    assert "go short once the store is down to about 200 kg" in " ".join(result.summary["warnings"])


def test_a_run_that_outages_hit_hard_says_so():
    scenario = depot(10, electrolyser=MAKES_18_KG_AN_HOUR | {"outages": CATALOGUE}, storage=banks(900))
    assert "against 5.9 % in the long run" in " ".join(with_out(scenario, electrolyser_up=0).summary["warnings"])


def nightly(usable_kg):
    """A depot of 400 kg a night and 22.8 kg/h, whose store can all be used."""
    electrolyser = MAKES_18_KG_AN_HOUR | {"rated_kw": 22.8 * 50, "outages": CATALOGUE}
    return depot(365, electrolyser=electrolyser, storage=[{"capacity_kg": usable_kg, "initial_kg": usable_kg}])


@pytest.mark.slow
@pytest.mark.parametrize(("usable_kg", "served"), [(330, 0.946), (1200, 0.973), (2000, 0.989)])
def test_service_over_forty_years_is_that_of_a_separate_calculation(usable_kg, served):
    service = service_over_years(nightly(usable_kg), 40, causes=False)
    assert service.mean == pytest.approx(served, abs=0.006)
    assert (service.years.service_level >= service.nine_in_ten).sum() >= 36
    assert service.nine_in_ten < service.mean


@pytest.mark.slow
def test_each_cause_loses_what_it_takes_beyond_the_store():
    service = service_over_years(nightly(1200), 40)
    lost = service.causes.set_index("cause").unmet_kg
    # About 870 kg is spare. A stop lacks 2,200 kg, and each of 5.5 repairs a year an exponential 800.
    assert lost["Short even with no outage"] == 0
    assert lost["Electrolyser: planned stops"] == pytest.approx(2 * (2200 - 870), rel=0.2)
    assert lost["Electrolyser: failures"] == pytest.approx(5.5 * 800 * exp(-870 / 800), rel=0.4)
    assert lost.sum() == pytest.approx(service.years.unmet_kg.mean())


@pytest.mark.slow
def test_the_years_are_those_of_the_life_where_nothing_wears():
    changes = {"time.days": 10, "economics.lifetime.years": 10, "economics.stack.degradation_per_1000h": 0}
    scenario = nightly(330).changed(changes | {"fleets.0.fill_spread": 0.2, "electrolyser.outages.forced_share": 0.2})
    flow, service = cash_flow(simulate(scenario)), service_over_years(scenario, 10, strategy=None, causes=False)
    assert service.years.service_level.tolist() == [year["service_level"] for year in flow.operation.life]
    assert service.nine_in_ten == flow.summary["service_nine_in_ten"] == sorted(service.years.service_level)[1] < 1
    assert service.mean == pytest.approx(flow.summary["service_level"])


def test_service_needs_a_year_and_a_customer():
    with pytest.raises(InputError, match="from 1 to"):
        service_over_years(depot(), 0)
    with pytest.raises(InputError, match="no demand"):
        service_over_years(depot(fleets=[]))

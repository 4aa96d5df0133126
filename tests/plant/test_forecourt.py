"""Cars at the dispenser, against CoolProp and cases worked by hand."""

from dataclasses import replace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

from h2lib.conditions import load_conditions
from h2lib.conditions.demand.arrivals import Arrivals
from h2lib.conditions.demand.vehicles import tanks
from h2lib.plant.build import build_plant
from h2lib.plant.ledger import car_table, step_table
from h2lib.plant.records import new_set_points
from h2lib.plant.step import run_steps
from tests.stations import station


def density(bar):
    return PropsSI("D", "P", bar * 1e5, "T", 288.15, "Hydrogen")


def pressure(kg, volume_m3):
    return PropsSI("P", "D", kg / volume_m3, "T", 288.15, "Hydrogen") / 1e5


TANK_M3 = 5.6 / density(700)


def full(kg, bar=None):
    return {"capacity_kg": kg, "initial_kg": kg, "pressure_bar": bar}


def visit(minutes, storage=None, level_kg=1.0, **sections):
    """Cars that arrive at these minutes past midnight, at a station that makes nothing."""
    usual = {"price": {"flat_per_mwh": 0}, "grid": {}, "dispenser": {}, "demand": {"cars_per_day": 0}}
    scenario = station(**{**usual, "storage": storage or [full(500)], **sections})
    each = (np.full(len(minutes), value) for value in (level_kg, tanks(scenario)[0].target_kg - level_kg, 0, np.inf))
    arrivals = Arrivals(np.array(minutes) / 60, *each)
    conditions = replace(load_conditions(scenario), arrivals=arrivals)
    plant = build_plant(scenario, conditions)
    run_steps(plant, 0, new_set_points(24))
    return car_table(plant, scenario, conditions.timeline), step_table(plant, scenario, conditions.timeline)


def test_a_bank_gives_gas_only_until_the_pressures_meet():
    cars, steps = visit([0], [full(160, 450)])
    expected = brentq(lambda kg: pressure(160 - kg, 160 / density(450)) - pressure(1 + kg, TANK_M3), 0, 4.6)
    assert cars.dispensed_kg[0] == pytest.approx(expected, rel=3e-4)
    assert cars.outcome[0] == "part fill"
    assert steps.storage_0_bar[0] == pytest.approx(pressure(1 + expected, TANK_M3), rel=3e-4)


def test_the_cascade_spares_the_high_bank():
    alone = visit([0], [full(160, 450)])[0].dispensed_kg[0]
    cars, steps = visit([0], [full(54, 850), full(160, 450)])
    assert (cars.outcome[0], cars.dispensed_kg[0]) == ("full fill", pytest.approx(4.6))
    assert steps.storage_0_kg[0] == pytest.approx(54 - (4.6 - alone))


def test_a_bank_below_the_cars_pressure_gives_nothing_though_it_holds_plenty():
    cars, _ = visit([0], [full(500, 80)], level_kg=2)
    assert (cars.outcome[0], cars.dispensed_kg[0]) == ("no hydrogen", 0)


@pytest.mark.parametrize(("ambient_c", "bar_per_minute"), [(10, 107), (15, 93), (30, 55)])
def test_a_fill_takes_its_pressure_rise_at_the_ramp_rate(ambient_c, bar_per_minute):
    before, after = PropsSI("P", "D", np.array([1, 5.6]) / TANK_M3, "T", ambient_c + 273.15, "Hydrogen") / 1e5
    cars, _ = visit([0], site={"ambient_c": ambient_c})
    assert cars.fill_minutes[0] == pytest.approx((after - before) / bar_per_minute, rel=1e-3)


def test_a_350_bar_dispenser_stops_at_350_bar():
    cars, _ = visit([0], dispenser={"type": "D35"})
    assert cars.dispensed_kg[0] == pytest.approx(TANK_M3 * 23.9948 - 1, rel=3e-4)


def test_cars_queue_and_leave_when_the_wait_is_too_long():
    turn = 3 + (700 - pressure(1, TANK_M3)) / 93
    cars, _ = visit([55, 56, 57, 58, 70], dispenser={"max_wait_minutes": 20})
    assert cars.wait_minutes.tolist() == pytest.approx([0, turn - 1, 2 * turn - 2, 0, 3 * turn - 15], abs=0.01)
    assert cars.outcome.tolist() == ["full fill"] * 3 + ["queue too long", "full fill"]


def test_a_second_dispenser_takes_the_second_car():
    assert (visit([0, 1, 2], dispenser={"count": 2})[0].wait_minutes > 0).tolist() == [False, False, True]


def test_a_car_still_queueing_at_the_end_is_counted():
    cars, steps = visit([1438, 1439])
    assert steps.h2_demand_kg.sum() == cars.dispensed_kg.sum() == pytest.approx(9.2)


@pytest.mark.parametrize(("kind", "kwh_per_kg"), [("B70", 0.18), ("A70", 0.33)])
def test_pre_cooling_takes_the_papers_energy(kind, kwh_per_kg):
    assert visit([0], dispenser={"type": kind})[1].grid_import_kw.sum() == pytest.approx(4.6 * kwh_per_kg)


def test_without_power_cars_fill_only_while_the_cold_store_lasts():
    cars, steps = visit([0, 60, 120], grid=None, dispenser={"cold_store_kwh": 0.18 * 6.6})
    assert cars.dispensed_kg.tolist() == pytest.approx([4.6, 2, 0])
    assert cars.outcome.tolist() == ["full fill", "part fill", "no power"]
    assert not steps.grid_import_kw.any()

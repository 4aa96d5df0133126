"""One vehicle at the dispensers: the queue, and a cascade fill from the banks."""

from typing import NamedTuple

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.physics.fill import HOTTEST_C, Supply, Tank, Wall, brought_kj, flow_kg, wall_kj_per_k, warmed
from h2lib.plant.inner import inlined, inner
from h2lib.plant.records import (
    FIRST_BANK,
    FULL_FILL,
    NO_HYDROGEN,
    NO_POWER,
    NOBODY,
    OUT_OF_SERVICE,
    PART_FILL,
    QUEUE_TOO_LONG,
    TOLERANCE,
    Curves,
    Record,
    Records,
)
from h2lib.plant.tables import look_up

FULL_SHARE = 0.95  # Assumed: a tank this close to the dispenser's target counts as full.
RETRY_HOURS = 0.25  # Assumed: how soon a depot's vehicle that could get nothing tries again.
_HOT_PRESSURE_SHARE = 1.15  # About how far heat raises a full tank's pressure. It only sets the time the wall has.
_AMPLE_BANK = 1.4  # A bank whose pressure is not modelled supplies gas this much denser than a full tank's.


class Due(NamedTuple):
    """What vehicles on a timetable, or in a log, want within some hours. A full store then has room to refill."""

    hours: float
    kg: float
    share: float  # Of those hours, from when the first of them comes.


@inner
def arriving(fleets: Records, cars: Records, now: float, hours: float) -> tuple[float, Due]:
    """Of the vehicles that are queueing or come within `hours`: the energy to dispense to all, and what is due."""
    kwh, due_kg, first_hour = 0.0, 0.0, now + hours
    for fleet in fleets:
        place = fleet.next_car
        while place != NOBODY and cars[place].arrival_hour < now + hours - TOLERANCE:
            car = cars[place]
            kwh += car.wanted_kg * fleet.kwh_per_kg
            if fleet.is_timetabled:
                due_kg, first_hour = due_kg + car.wanted_kg, min(first_hour, car.arrival_hour)
            place = car.next_car
    return kwh, Due(hours, due_kg, min((now + hours - first_hour) / hours, 1.0))


@compiled
def first_free(fleet: Record, hoses: Records) -> int:
    """Of the hoses at a fleet's pressure, the one that is free soonest."""
    first = -1
    for place in range(len(hoses)):
        if hoses[place].pressure_bar == fleet.pressure_bar and (
            first < 0 or hoses[place].free_hour < hoses[first].free_hour
        ):
            first = place
    return first


@inner
def _gives_up(car: Record, hose: Record, start_hour: float) -> bool:
    if car.ready_hour < np.inf:
        return start_hour >= car.ready_hour
    return start_hour - car.arrival_hour > hose.max_wait_hours


@inner
def turn_hour(fleet: Record, car: Record, hose: Record) -> float:
    """When a vehicle reaches the hose or, if it cannot wait so long, when it leaves."""
    willing_hour = max(car.arrival_hour, fleet.retry_hour)
    start_hour = max(willing_hour, hose.free_hour)
    return willing_hour if _gives_up(car, hose, start_hour) else start_hour


@inner
def _tank_bar(curves: Curves, fleet: Record, level_kg: float) -> float:
    return look_up(level_kg / fleet.tank_m3, curves.density_kg_m3, curves.pressure_bar)


@inner
def _fill_hours(fleet: Record, hose: Record, kg: float, rise_bar: float) -> float:
    if fleet.is_heavy:
        return max(rise_bar / hose.heavy_bar_per_hour, kg / hose.heavy_kg_per_hour)
    return max(rise_bar / hose.bar_per_hour, kg / hose.kg_per_hour)


@inner
def _cold_cascade(vessels: Records, tank_m3: float, level_kg: float, wanted_kg: float) -> float:
    """Each bank in turn offers gas until its pressure meets the tank's. Returns the kilograms offered.

    Tank and banks stay at one temperature, so equal pressure is equal density under any equation of state.
    """
    moved = 0.0
    for bank in vessels[FIRST_BANK:]:
        kg = min(wanted_kg - moved, bank.kg - bank.floor_kg)
        if bank.volume_m3 > 0:
            kg = min(kg, (bank.kg * tank_m3 - (level_kg + moved) * bank.volume_m3) / (tank_m3 + bank.volume_m3))
        bank.offered_kg = max(kg, 0.0)
        moved += bank.offered_kg
    return moved


@inlined
def _warm_cascade(
    curves: Curves, vessels: Records, fleet: Record, hose: Record, tank: Tank, wanted_kg: float
) -> tuple[float, float, float]:
    """The same for a tank that warms. Returns the kilograms, and the tank's rise in kelvin and its pressure."""
    moved_kg, moved_kj = 0.0, 0.0
    for bank in vessels[FIRST_BANK:]:
        most_kg, bank.offered_kg = min(wanted_kg - moved_kg, bank.kg - bank.floor_kg), 0.0
        if most_kg > TOLERANCE:
            supply = Supply(bank.kg, bank.volume_m3, hose.line_loss_bar, hose.cooled_kj_per_kg)
            if bank.volume_m3 == 0:
                supply = Supply(1e6 * _AMPLE_BANK * fleet.target_kg, 1e6 * fleet.tank_m3, 0.0, hose.cooled_kj_per_kg)
            bank.offered_kg = flow_kg(curves.gas, tank, moved_kg, moved_kj, supply, most_kg)
            moved_kg += bank.offered_kg
            moved_kj += brought_kj(curves.gas, supply, bank.offered_kg)
    rise_k, bar = warmed(curves.gas, tank, moved_kg, moved_kj)
    return moved_kg, rise_k, bar


@inlined
def _offer(
    design: Record, curves: Curves, vessels: Records, fleet: Record, hose: Record, level_kg: float, wanted_kg: float
) -> tuple[float, float, float]:
    """What the banks would give a tank: the kilograms, its rise in kelvin, and the hours that the gas would flow."""
    start_bar = _tank_bar(curves, fleet, level_kg)
    if not (design.fill_heat or hose.line_loss_bar > 0):
        kg = _cold_cascade(vessels, fleet.tank_m3, level_kg, wanted_kg)
        return kg, 0.0, _fill_hours(fleet, hose, kg, _tank_bar(curves, fleet, level_kg + kg) - start_bar)
    taken_kj_per_k = np.inf
    if design.fill_heat:
        rise_bar = _HOT_PRESSURE_SHARE * _tank_bar(curves, fleet, level_kg + wanted_kg) - start_bar
        seconds = max(3600 * _fill_hours(fleet, hose, wanted_kg, rise_bar), 1.0)
        wall = Wall(fleet.metal_kj_per_m2_k, fleet.effusivity_kj_per_m2_k_root_s)
        taken_kj_per_k = wall_kj_per_k(wall, fleet.cylinders, fleet.area_m2, wanted_kg, seconds)
    tank = Tank(fleet.tank_m3, level_kg, taken_kj_per_k, fleet.top_bar, HOTTEST_C - design.ambient_c)
    kg, rise_k, end_bar = _warm_cascade(curves, vessels, fleet, hose, tank, wanted_kg)
    return kg, rise_k, _fill_hours(fleet, hose, kg, end_bar - start_bar)


@compiled
def serve(
    design: Record, curves: Curves, vessels: Records, fleet: Record, car: Record, hose: Record, powered_kg: float
) -> bool:
    """Give a vehicle what the banks and the power for dispensing allow, and record how it fared.

    Returns False for a depot's vehicle that could get nothing and has time to try again.
    """
    start_hour = max(car.arrival_hour, fleet.retry_hour, hose.free_hour)
    car.is_late = car.ready_hour < np.inf
    if _gives_up(car, hose, start_hour):
        car.outcome = QUEUE_TOO_LONG if hose.is_up else OUT_OF_SERVICE
        return True
    car.wait_hours = start_hour - car.arrival_hour
    worthwhile_kg = min(max(hose.min_fill_kg, 2 * TOLERANCE), car.wanted_kg) - TOLERANCE
    asked_kg = car.wanted_kg if powered_kg < worthwhile_kg else min(car.wanted_kg, powered_kg)
    kg, rise_k, hours = _offer(design, curves, vessels, fleet, hose, car.level_kg, asked_kg)
    if min(kg, powered_kg) < worthwhile_kg:
        car.outcome = NO_HYDROGEN if kg < worthwhile_kg else NO_POWER
        if start_hour + RETRY_HOURS < car.ready_hour < np.inf:
            fleet.retry_hour = start_hour + RETRY_HOURS
            return False
        return True
    for bank in vessels[FIRST_BANK:]:
        bank.kg -= bank.offered_kg
    car.dispensed_kg, car.rise_k, car.fill_hours = kg, rise_k, hours
    car.outcome = FULL_FILL if car.level_kg + kg >= FULL_SHARE * fleet.target_kg else PART_FILL
    car.is_late = car.is_late and (car.outcome == PART_FILL or start_hour + hours > car.ready_hour)
    hose.free_hour = start_hour + hours + hose.handling_hours
    return True

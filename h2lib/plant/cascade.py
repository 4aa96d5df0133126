"""How much of a store its vehicles can use."""

from typing import NamedTuple

import numpy as np

from h2lib.base.notices import Notice
from h2lib.plant.forecourt import FULL_SHARE, first_free, serve
from h2lib.plant.records import CAR, TOLERANCE, Plant
from h2lib.plant.storage import set_share_up, store
from h2lib.scenario import Scenario

_MOST_FILLS = 2000  # A vessel that holds more is worked out on a smaller model of itself.
_SMALLEST_FILL_KG = 0.1


class _Visits(NamedTuple):
    """A fleet's typical vehicle, and the hours between two of them."""

    fleet: int
    level_kg: float
    gap_hours: float


def cascade_floor_kg(scenario: Scenario, plant: Plant) -> float:
    """The total level at which a full station, making nothing, first sends a typical vehicle away short.

    A bank gives gas only above the vehicle's pressure, and only the highest can finish a fill, so this is often most
    of the capacity. The plant refills its highest bank first, so by any other way to that level it is better placed.
    """
    design, vessels, machines = plant.design[0], plant.vessels.copy(), plant.machines.copy()
    visits = _typical_visits(scenario, plant)
    if not (visits and vessels["volume_m3"].any()):
        return float(vessels["reserve_kg"].sum())
    smallest_kg = min(plant.fleets["target_kg"][visit.fleet] - visit.level_kg for visit in visits)
    scale = np.maximum(vessels["capacity_kg"] / (_MOST_FILLS * smallest_kg), 1.0)
    for size in ("capacity_kg", "reserve_kg", "volume_m3"):
        vessels[size] /= scale
    vessels["kg"], vessels["floor_kg"] = vessels["capacity_kg"], vessels["reserve_kg"]
    for machine in machines:
        set_share_up(machine, 1.0)
    fleets, hoses, now = plant.fleets.copy(), plant.hoses.copy(), 0.0
    fleets["retry_hour"] = 0
    due_hour, fullest_kg = np.zeros(len(visits)), np.zeros(len(visits))
    while True:
        turn = int(due_hour.argmin())
        visit, car, hoses["free_hour"] = visits[turn], np.zeros(1, CAR)[0], 0
        store(plant.curves, machines, vessels, 0.0, design["compressor_kw"], due_hour[turn] - now)
        now, before_kg, fleet = due_hour[turn], float(vessels["kg"] @ scale), fleets[visit.fleet]
        car["level_kg"], car["wanted_kg"], car["ready_hour"] = (
            visit.level_kg,
            fleet["target_kg"] - visit.level_kg,
            np.inf,
        )
        serve(design, plant.curves, vessels, fleet, car, hoses[first_free(fleet, hoses)], np.inf)
        reached_kg = visit.level_kg + car["dispensed_kg"]
        fullest_kg[turn] = max(fullest_kg[turn], reached_kg)
        if car["dispensed_kg"] <= TOLERANCE or reached_kg < FULL_SHARE * fullest_kg[turn]:
            return before_kg
        due_hour[turn] += visit.gap_hours


def trailer_warnings(scenario: Scenario, plant: Plant) -> list[Notice]:
    """Where the level for reordering is one at which customers have already gone short."""
    if scenario.trailer is None or scenario.trailer.stays or not scenario.storage:
        return []
    stated_kg, floor_kg = scenario.trailer.reorder_kg or 0.0, cascade_floor_kg(scenario, plant)
    if stated_kg >= floor_kg - TOLERANCE:
        return []
    return [
        Notice(
            f"<trailer.reorder_kg> is {stated_kg:g}, but customers go short once the store is down to about "
            f"{floor_kg:,.0f} kg, as the rest is reserve or too low in pressure. A trailer is ordered only then.",
            "Raise it to that plus what is dispensed while one is on its way.",
            kind="late trailer",
        )
    ]


def _typical_visits(scenario: Scenario, plant: Plant) -> list[_Visits]:
    visits, days = [], scenario.time.days
    for number, fleet in enumerate(scenario.all_fleets.values()):
        fill_kg, each_day = fleet.fill_kg, fleet.vehicles_per_day
        if fleet.pattern == "file":
            logged_kg = plant.cars["wanted_kg"][plant.cars["fleet"] == number]
            fill_kg, each_day = (logged_kg.mean(), len(logged_kg) / days) if len(logged_kg) else (0, 0)
        if each_day:
            level_kg = fleet.usual_level_kg(plant.fleets["target_kg"][number], max(fill_kg, _SMALLEST_FILL_KG))
            visits.append(_Visits(number, level_kg, fleet.window_hours / each_day))
    return visits

"""From a scenario to the plant's fleets, hoses and vehicles."""

import numpy as np

from h2lib.conditions.demand.arrivals import Arrivals
from h2lib.conditions.demand.vehicles import tanks
from h2lib.physics import dispenser as dispensers
from h2lib.physics.fill import TOP_PRESSURE_SHARE, WALLS, cooled_kj_per_kg, cylinders
from h2lib.plant.records import CAR, FLEET, HOSE, NOBODY, Records, records
from h2lib.scenario import Scenario
from h2lib.scenario.equipment import Dispenser, DispenserGroup
from h2lib.scenario.fleets import LIGHT_DUTY_KG

_KG_PER_HOUR_PER_G_PER_S = 3.6


def build_hoses(scenario: Scenario) -> Records:
    """One for each hose, in the scenario's order. A station with no dispensers has one that takes no time."""
    load_kwh_per_kg = scenario.station_load.kwh_per_kg if scenario.station_load else 0
    unlimited = ("bar_per_hour", "kg_per_hour", "heavy_bar_per_hour", "heavy_kg_per_hour", "max_wait_hours")
    instant = {"pressure_bar": dispensers.CAR_TANK_BAR, "cooled_kj_per_kg": np.inf, **dict.fromkeys(unlimited, np.inf)}
    groups = scenario.dispenser_groups
    hoses = records(HOSE, [_hose_fields(group, scenario.site.ambient_c) for group in groups] or [instant])
    hoses["kwh_per_kg"] += load_kwh_per_kg
    hoses["is_up"] = True
    return np.repeat(hoses, [group.count for group in groups] or 1)


def _hose_fields(group: Dispenser | DispenserGroup, ambient_c: float) -> dict[str, float]:
    kind = dispensers.CLASSES[group.pressure_bar, group.cooling_class]
    usual = dispensers.ramp_bar_per_minute(kind, ambient_c)
    cooling = group.cooling_kwh_per_kg
    return {
        "pressure_bar": group.pressure_bar,
        "bar_per_hour": 60 * (group.ramp_bar_per_minute or usual),
        "heavy_bar_per_hour": 60 * (group.ramp_bar_per_minute or min(usual, dispensers.HEAVY_BAR_PER_MINUTE)),
        "kg_per_hour": _KG_PER_HOUR_PER_G_PER_S * group.flow_limit_g_per_s(0),
        "heavy_kg_per_hour": _KG_PER_HOUR_PER_G_PER_S * group.flow_limit_g_per_s(np.inf),
        "line_loss_bar": group.line_loss_bar,
        "cooled_kj_per_kg": cooled_kj_per_kg(kind.cooled_to_c, group.pressure_bar),
        "handling_hours": group.handling_minutes / 60,
        "max_wait_hours": group.max_wait_minutes / 60,
        "min_fill_kg": group.min_fill_kg,
        "kwh_per_kg": dispensers.cooling_kwh_per_kg(kind, ambient_c) if cooling is None else cooling,
    }


def build_queues(scenario: Scenario, arrivals: Arrivals, hoses: Records) -> tuple[Records, Records]:
    """The fleets, and the vehicles, each of which points to the next of its fleet."""
    cars = np.zeros(len(arrivals.hour), CAR)
    cars["arrival_hour"], cars["level_kg"], cars["wanted_kg"], cars["fleet"], cars["ready_hour"] = arrivals
    rows = []
    for number, (fleet, tank) in enumerate(zip(scenario.all_fleets.values(), tanks(scenario), strict=True)):
        places = np.append(np.flatnonzero(arrivals.fleet == number), NOBODY)
        cars["next_car"][places[:-1]] = places[1:]
        count, area_m2 = cylinders(tank.volume_m3)
        rows.append(
            {
                "next_car": places[0],
                "pressure_bar": tank.target_bar,
                "top_bar": TOP_PRESSURE_SHARE * tank.target_bar,
                "tank_m3": tank.volume_m3,
                "target_kg": tank.target_kg,
                "is_heavy": tank.rated_kg > LIGHT_DUTY_KG,
                "is_timetabled": fleet.pattern != "random",
                "kwh_per_kg": hoses["kwh_per_kg"][hoses["pressure_bar"] == tank.target_bar].max(),
                "cylinders": count,
                "area_m2": area_m2,
                **WALLS[tank.wall]._asdict(),
            }
        )
    return records(FLEET, rows), cars

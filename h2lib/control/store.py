"""A station's vessels seen as one store, and the part of it that a strategy can work in."""

from h2lib.base.errors import InputError
from h2lib.plant.cascade import cascade_floor_kg
from h2lib.plant.records import Plant
from h2lib.scenario import Scenario

_ABOVE_REORDER_KG = 0.01


def has_vehicles(scenario: Scenario) -> bool:
    """Whether anyone fills through the cascade, of which one store is only an approximation."""
    return bool(scenario.fleets) or any(fleet.vehicles_per_day for fleet in scenario.all_fleets.values())


def is_timetabled(scenario: Scenario) -> bool:
    """Whether all customers come at set times, for set amounts."""
    return not scenario.demand and all(each.pattern == "scheduled" and not each.fill_spread for each in scenario.fleets)


def physical_range_kg(scenario: Scenario, plant: Plant) -> tuple[float, float]:
    """The total level below which nothing can be drawn, or deliveries step in, and the capacity."""
    lowest, highest = float(plant.vessels["reserve_kg"].sum()), float(plant.vessels["capacity_kg"].sum())
    if trailer := scenario.trailer:
        level_kg = float(plant.design["trailer_backup_kg"][0]) if trailer.stays else trailer.reorder_kg or 0.0
        lowest = max(lowest, level_kg + _ABOVE_REORDER_KG)
    return min(lowest, highest), highest


def working_range_kg(scenario: Scenario, plant: Plant) -> tuple[float, float]:
    """The total level below which a typical vehicle goes short, and the highest, with the scenario's margins."""
    control, (lowest, highest) = scenario.control, physical_range_kg(scenario, plant)
    if has_vehicles(scenario):
        # A vehicle may come at the start of a step, before that step's hydrogen is made.
        step_kg = plant.curves.kg_per_hour[0, -1] * plant.design["step_hours"][0]
        lowest = min(max(lowest, cascade_floor_kg(scenario, plant) + step_kg), highest)
    top_margin_kg = control.capacity_margin_kg if control.strategy in ("optimal", "tree_search") else 0.0
    if control.reserve_margin_kg + top_margin_kg > highest - lowest:
        raise InputError(
            f"The safety margins add up to {control.reserve_margin_kg + top_margin_kg:g} kg, but only "
            f"{highest - lowest:.4g} kg of the store can be used. Lower control.reserve_margin_kg or "
            "control.capacity_margin_kg, or enlarge the store."
        )
    return lowest + control.reserve_margin_kg, highest - top_margin_kg

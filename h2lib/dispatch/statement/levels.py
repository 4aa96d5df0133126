"""The bounds on the store's level through a window, and the worth of its final level."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.dispatch.statement.problem import SHORTFALL_SHARE_OF_PENALTY, End, Floats, Station


@compiled
def fill_level_bounds(
    station: Station, level_kg: float, most_kg: Floats, demand_kg: Floats, floor_kg: Floats, ceiling_kg: Floats
) -> None:
    """The reserve and the capacity, eased so that a level outside them returns as fast as it can."""
    floor, ceiling = min(level_kg, station.reserve_kg), max(level_kg, station.capacity_kg)
    # One step at minimum load would overfill a very narrow store, so that one is not made to recover.
    recovers = station.capacity_kg - station.reserve_kg >= station.curve_kg_per_hour[0] * station.step_hours
    for step in range(demand_kg.size):
        if recovers and floor < station.reserve_kg:
            floor = min(floor + max(most_kg[step] - demand_kg[step], 0.0), station.reserve_kg)
        ceiling = max(ceiling - demand_kg[step], station.capacity_kg)
        floor_kg[step], ceiling_kg[step] = floor, ceiling


def level_bounds(station: Station, level_kg: float, most_kg: Floats, demand_kg: Floats) -> tuple[Floats, Floats]:
    """The lowest and highest level allowed at the end of each step."""
    floor_kg, ceiling_kg = np.empty_like(demand_kg), np.empty_like(demand_kg)
    fill_level_bounds(station, level_kg, most_kg, demand_kg, floor_kg, ceiling_kg)
    return floor_kg, ceiling_kg


@compiled
def fill_unmet(level_kg: float, produced_kg: Floats, demand_kg: Floats, floor_kg: Floats, unmet_kg: Floats) -> None:
    """The demand that these kilograms leave unmet, when every customer is served who can be."""
    # The floor rises only while a store is brought back to its reserve; what that will need is kept.
    unmet_kg[demand_kg.size - 1] = floor_kg[demand_kg.size - 1]
    for step in range(demand_kg.size - 1, 0, -1):
        unmet_kg[step - 1] = max(floor_kg[step - 1], unmet_kg[step] - produced_kg[step])
    for step in range(demand_kg.size):
        kept_kg = unmet_kg[step]
        level_kg += produced_kg[step] - demand_kg[step]
        unmet_kg[step] = min(max(kept_kg - level_kg, 0.0), demand_kg[step])
        level_kg += unmet_kg[step]


@compiled
def target_kg(station: Station, end: End, level_kg: float) -> float:
    """The final level below which a window that starts at this level falls short."""
    return min(level_kg if end.returns_to_start else end.target_kg, station.capacity_kg)


def with_target(station: Station, end: End, level_kg: float) -> End:
    """The end condition of a window that starts at this level, with its target stated in kilograms."""
    return End(False, target_kg(station, end, level_kg), end.from_kg, end.value_per_kg)


@compiled
def end_cost(station: Station, end: End, level_kg: float) -> float:
    """The cost of falling short of the target, less the value of the final level."""
    cost = SHORTFALL_SHARE_OF_PENALTY * station.unmet_penalty_per_kg * max(end.target_kg - level_kg, 0.0)
    for band in range(end.from_kg.size - 1, -1, -1):
        if level_kg > end.from_kg[band]:
            cost -= end.value_per_kg[band] * (level_kg - end.from_kg[band])
            level_kg = end.from_kg[band]
    return cost


@compiled
def worth_above_per_kg(station: Station, end: End, level_kg: float) -> float:
    """What one more kilogram would be worth at this final level."""
    band = end.from_kg.size - 1
    while band > 0 and end.from_kg[band] > level_kg:
        band -= 1
    is_short = level_kg < end.target_kg
    return end.value_per_kg[band] + is_short * SHORTFALL_SHARE_OF_PENALTY * station.unmet_penalty_per_kg


@compiled
def worth_filling_to_kg(station: Station, end: End, cost_per_kg: float) -> float:
    """The final level up to which another kilogram is worth more than this cost."""
    shortfall_per_kg = SHORTFALL_SHARE_OF_PENALTY * station.unmet_penalty_per_kg
    level_kg = 0.0
    for band in range(end.from_kg.size):
        top_kg = end.from_kg[band + 1] if band + 1 < end.from_kg.size else np.inf
        if end.value_per_kg[band] > cost_per_kg:
            level_kg = top_kg
        elif end.value_per_kg[band] + shortfall_per_kg > cost_per_kg:
            level_kg = max(level_kg, min(top_kg, end.target_kg))
    return level_kg


def tie_weights_per_kg(station: Station, length: int) -> Floats:
    """The tie rule's reward for a kilogram made, and its charge for one unmet, in each step of a window."""
    return station.tie_per_kg * np.arange(length, 0, -1) / length

"""The station as a plan finds it: what is in its vessels, and which units are out."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from h2lib.base.errors import InputError, suggest
from h2lib.conditions import Conditions
from h2lib.conditions.outages import uptime
from h2lib.plant.build import vessel_positions
from h2lib.scenario import Scenario

# By part: how many of its units are out for the whole plan, or how many and for how many hours.
UnitsOut = Mapping[str, int | tuple[int, float]]
PARTS = ("electrolyser", "compressor", "booster")


def starting_levels(scenario: Scenario, storage_kg: float) -> dict[str, float]:
    """Each vessel's reserve, and the rest in the order in which the plant fills them."""
    vessels, places = scenario.storage, vessel_positions(scenario)
    least_kg, most_kg = (sum(getattr(vessel, key) for vessel in vessels) for key in ("reserve_kg", "capacity_kg"))
    if not least_kg <= storage_kg <= most_kg:
        raise InputError(
            f"The store cannot hold {storage_kg:g} kg. Give the total in all vessels, from their reserve of "
            f"{least_kg:g} kg to their capacity of {most_kg:g} kg."
        )
    levels, left_kg = {}, storage_kg - least_kg
    for index in sorted(range(len(vessels)), key=places.__getitem__, reverse=True):
        kg = min(vessels[index].reserve_kg + left_kg, vessels[index].capacity_kg)
        levels[f"storage.{index}.initial_kg"], left_kg = kg, max(left_kg - kg + vessels[index].reserve_kg, 0)
    return levels


def with_units_out(scenario: Scenario, conditions: Conditions, first: int, units_out: UnitsOut) -> Conditions:
    """These units, from step `first` on, in place of the outages that a simulation draws."""
    shares = uptime(scenario, conditions.timeline, causes=())
    hours_gone = (np.arange(len(conditions.demand_kg)) - first) * conditions.timeline.step_hours
    for part, given in units_out.items():
        count, hours = given if isinstance(given, tuple | list) else (given, np.inf)
        if part not in PARTS:
            raise InputError(
                f"A plan can do without units of the {', '.join(PARTS)}, but not '{part}'. {suggest(part, PARTS)}"
            )
        if (section := getattr(scenario, part)) is None:
            raise InputError(f"The station has no {part} to be out. Leave that out, or add the section.")
        units = section.count + getattr(section, "spares", 0)
        if count not in range(units + 1) or not hours > 0:
            raise InputError(
                f"The {part} has {units} unit{'s' * (units > 1)}, so {count} cannot be out for {hours:g} hours. Give a "
                f"whole number from 0 to {units}, and hours above zero.".replace(" for inf hours", "")
            )
        is_out = (hours_gone >= 0) & (hours_gone < hours)
        shares[f"{part}_up"] = np.where(is_out, min((units - count) / section.count, 1), 1.0)
    shares["electrolyser_planned_up"] = shares["electrolyser_up"]
    shares["compressor_planned_up"] = np.minimum(shares["compressor_up"], shares["booster_up"])
    return replace(conditions, **shares)

"""How the parts age: each stack by its own hours, the battery by cycles and years, and PV by the year."""

from typing import NamedTuple

import numpy as np

from h2lib.economics.capital import for_type
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario


class Wear(NamedTuple):
    """One entry for each year of operation."""

    decline: (
        Array  # The year's mean, as a share: the rise in a stack's kWh/kg, or the capacity that a battery has lost.
    )
    bought: Array  # As a share of all the units.
    left: float  # The unused share of the last replacement, at the end.


def _aged(use: Array, life: float | None, decline_per_use: float) -> Wear:
    """A part that declines in step with its use, and is replaced each time that it has had its `life` of it."""
    worn = np.append(0, np.cumsum(use))
    life = life or 2 * worn[-1] + 1
    # A part that wears out just as a year ends is replaced only if there is another year to run.
    replaced = np.maximum(np.ceil(worn / life - 1e-9) - 1, 0)
    age = worn - replaced * life
    summed_age = np.diff(replaced * life**2 + age**2) / 2  # The integral of age, a sawtooth, over each year's use.
    mean_age = np.divide(summed_age, use, out=np.zeros(len(use)), where=use > 0)
    return Wear(decline_per_use * mean_age, np.diff(replaced), 1 - age[-1] / life if replaced[-1] else 0.0)


def stack_wear(scenario: Scenario, hours: Array, starts: Array) -> Wear:
    """The stacks together. `hours` has a row of running hours for each year, and a column for each unit."""
    stack = scenario.economics.stack
    life = for_type(scenario, stack.life_hours or 0, "stack.life_hours")
    rate = for_type(scenario, stack.degradation_per_1000h, "stack.degradation_per_1000h") / 1000
    declines, bought, left = zip(
        *(_aged(own + starts * stack.hours_per_start, life, rate) for own in hours.T), strict=True
    )
    return Wear(np.mean(declines, axis=0), np.mean(bought, axis=0), float(np.mean(left)))


def battery_wear(scenario: Scenario, cycles: Array) -> Wear:
    """Each year uses up the cells by its cycles or by its passing, whichever counts for more."""
    ageing = scenario.economics.ageing
    use = np.maximum(cycles / ageing.battery_cycles, 1 / ageing.battery_years) * bool(scenario.battery)
    wear = _aged(use, 1.0, ageing.battery_fade)
    is_dated = any(entry.component == "battery" for entry in scenario.economics.replacements)
    return wear._replace(bought=wear.bought * 0, left=0.0) if is_dated else wear


def pv_share(scenario: Scenario, number: int) -> float:
    """What the array gives in a year, counted from 0, as a share of its first year's output."""
    has_array = scenario.solar and scenario.solar.rated_kw
    return (1 - scenario.economics.ageing.pv_per_year) ** number if has_array else 1.0

"""How the parts age: each stack by its own hours, the battery by cycles and years, and PV by the year."""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from h2lib.economics.capital import for_type
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.stages import Stage, stages_of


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


class Ageing(NamedTuple):
    """Of all the stacks, or of all the cells."""

    decline: Array  # Each year's mean over those that are in use.
    by_stage: list[Wear]  # Of those that each stage bought.


def _together(
    scenario: Scenario, size_of: Callable[[Scenario], float], aged: Callable[[Stage, Array], Wear], years: int
) -> Ageing:
    """What each stage adds starts its own clock. `aged` takes the stage, and a 1 for each year since it began."""
    stages = stages_of(scenario)
    begun = np.array([np.arange(1, years + 1) >= stage.year for stage in stages], dtype=float)
    added = [max(size_of(stage.scenario) - (size_of(stage.before) if stage.before else 0), 0) for stage in stages]
    wears = [aged(stage, years_in * bool(size)) for stage, years_in, size in zip(stages, begun, added, strict=True)]
    weights = begun * np.array(added)[:, None]
    shares = np.divide(weights, weights.sum(axis=0), out=np.zeros_like(weights), where=weights > 0)
    return Ageing((shares * [wear.decline for wear in wears]).sum(axis=0), wears)


def stack_wear(scenario: Scenario, hours: Sequence[Sequence[float]], starts: Array) -> Ageing:
    """`hours` has the running hours of each unit, for each year."""
    table = np.array(list(zip_longest(*hours, fillvalue=0.0)))

    def aged(stage: Stage, years_in: Array) -> Wear:
        stack, own = scenario.economics.stack, stage.scenario
        life = for_type(own, stack.life_hours or 0, "stack.life_hours")
        rate = for_type(own, stack.degradation_per_1000h, "stack.degradation_per_1000h") / 1000
        first, stop = (each.electrolyser.count if each and each.electrolyser else 0 for each in (stage.before, own))
        units = table[first:stop] if first < min(stop, len(table)) else table[: stop or 1]  # Or the units grew.
        uses = (units + starts * stack.hours_per_start) * years_in
        declines, bought, left = zip(*(_aged(use, life, rate) for use in uses), strict=True)
        return Wear(np.mean(declines, axis=0), np.mean(bought, axis=0), float(np.mean(left)))

    return _together(scenario, lambda each: each.electrolyser.rated_kw if each.electrolyser else 0, aged, len(hours))


def battery_kwh(scenario: Scenario | None) -> float:
    return scenario.battery.energy_kwh if scenario and scenario.battery else 0.0


def battery_wear(scenario: Scenario, cycles: Array) -> Ageing:
    """Each year uses up the cells by its cycles or by its passing, whichever counts for more."""
    ageing = scenario.economics.ageing
    use = np.maximum(cycles / ageing.battery_cycles, 1 / ageing.battery_years)
    is_dated = any(entry.component == "battery" for entry in scenario.economics.replacements)

    def aged(_: Stage, years_in: Array) -> Wear:
        wear = _aged(use * years_in, 1.0, ageing.battery_fade)
        return wear._replace(bought=wear.bought * 0, left=0.0) if is_dated else wear

    return _together(scenario, battery_kwh, aged, len(cycles))


def pv_share(scenario: Scenario, number: int) -> float:
    """What the arrays give in a year, counted from 0, as a share of what they gave when new."""
    kept = 1 - scenario.economics.ageing.pv_per_year

    def aged(_: Stage, years_in: Array) -> Wear:
        return Wear(1 - kept ** np.maximum(years_in.cumsum() - 1, 0), years_in * 0, 0.0)

    return 1 - float(
        _together(scenario, lambda each: each.solar.rated_kw if each.solar else 0, aged, number + 1).decline[-1]
    )

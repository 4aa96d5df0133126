"""How the electrolyser's stack ages over the years."""

from typing import NamedTuple

import numpy as np

from h2lib.economics.capital import for_type
from h2lib.economics.totals import Operation
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario


class Wear(NamedTuple):
    extra_consumption: Array  # Each year's mean kWh/kg above a new stack's, as a share.
    stacks_bought: Array
    stack_left: float  # The unused share of the last replacement, at the end.


def yearly_wear_hours(scenario: Scenario, operation: Operation) -> float:
    """A year's running hours, with what its starts add."""
    starts = operation.figures["electrolyser_starts"] * scenario.economics.stack.hours_per_start
    return float((operation.running_hours + starts) / operation.years)


def stack_wear(scenario: Scenario, hours: Array) -> Wear:
    """The stack's state in each year, from each year's hours of wear."""
    stack = scenario.economics.stack
    worn = np.append(0, np.cumsum(hours))
    never = 2 * worn[-1] + 1
    life = for_type(scenario, stack.life_hours or never, "stack.life_hours") or never
    # A stack that wears out just as a year ends is replaced only if there is another year to run.
    replaced = np.maximum(np.ceil(worn / life - 1e-9) - 1, 0)
    age = worn - replaced * life
    age_hours = np.diff(replaced * life**2 + age**2) / 2  # The integral of age, a sawtooth, over each year's hours.
    mean_age = np.divide(age_hours, hours, out=np.zeros(len(hours)), where=hours > 0)
    rate = for_type(scenario, stack.degradation_per_1000h, "stack.degradation_per_1000h")
    return Wear(rate * mean_age / 1000, np.diff(replaced), 1 - age[-1] / life if replaced[-1] else 0.0)

"""What a station can make whatever the weather, and the stock that it needs to serve its customers on that alone."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.control.forecast.interface import Outlook, in_strides
from h2lib.control.problem import Site
from h2lib.dispatch.statement.power import most_kg
from h2lib.physics.constants import Array


def firm_balance_kg(site: Site, demand_kg: Array, load_kw: Array) -> tuple[Array, Array]:
    """By step of a plan, with no wind or sun: the hydrogen that is wanted, and the most that can be made.

    The arguments are by step of the plant.
    """
    nothing = np.zeros(len(demand_kg))
    calm = in_strides(Outlook(nothing, nothing, nothing, load_kw, demand_kg, nothing), site.stride)
    steps = site.steps(calm, np.arange(site.known))
    made_kg = np.minimum(most_kg(site.station, steps), site.plant.design["compressor_kg_per_hour"][0] * site.step_hours)
    return steps.demand_kg, made_kg * (not site.scenario.control.hourly_matching)


@compiled
def rush_kg(lacking_kg: Array, usable_kg: float) -> Array:
    """As each step begins, and at the end: the stock from which running flat out serves as much as a full store does.

    The steps are taken to repeat.
    """
    needed_kg = np.zeros(len(lacking_kg) + 1)
    for _ in range(2):
        needed_kg[-1] = needed_kg[0]
        for step in range(len(lacking_kg) - 1, -1, -1):
            needed_kg[step] = min(max(needed_kg[step + 1] + lacking_kg[step], 0.0), usable_kg)
    return needed_kg

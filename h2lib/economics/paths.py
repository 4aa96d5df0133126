"""The factor on each price in each year."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2lib.economics.fuels import Fleets, fuel_figures
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario
from h2lib.scenario.paths import Paths


def diesel_share(scenario: Scenario, fleets: Fleets | None) -> float:
    """The part that diesel makes up of the price of the fuels that hydrogen replaces."""
    terms, price = scenario.economics, fuel_figures(scenario, fleets)["petrol_equivalent_per_kg"]
    if not (price and terms.diesel_per_litre and terms.paths.diesel):
        return 0.0
    doubled = terms.model_copy(update={"diesel_per_litre": 2 * terms.diesel_per_litre})
    dearer = fuel_figures(scenario.model_copy(update={"economics": doubled}), fleets)["petrol_equivalent_per_kg"]
    return float(dearer / price - 1)


def path_factors(scenario: Scenario, years: NDArray[np.integer[Any]], fleets: Fleets | None) -> dict[str, Array]:
    """Each path, level before its first year and after its last, and those that follow from them.

    `rival_path` is for the fuels replaced, and `sales_path` for what hydrogen is sold at: its own price or else theirs.
    """
    terms, factors = scenario.economics, {}
    for name in Paths.model_fields:
        points = getattr(terms.paths, name)
        factors[f"{name}_path"] = np.interp(years, *np.array(points or [(0, 1)], dtype=float).T)
    share = diesel_share(scenario, fleets) if terms.paths.diesel else 0.0
    rival = 1 + share * (factors["diesel_path"] - 1)
    return factors | {
        "rival_path": rival,
        "sales_path": rival if terms.price_per_kg is None else factors["selling_price_path"],
    }

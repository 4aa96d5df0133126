"""What the same vehicles would pay to go as far on petrol or diesel."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from h2lib.scenario import Scenario
from h2lib.scenario.demand import Demand
from h2lib.scenario.fleets import CARS

Fleets = Mapping[str, Mapping[str, Any]]  # A summary's `fleets`.


class Rival(NamedTuple):
    fuel: str
    per_kg: float | None  # The cost of as much of it as goes as far as a kilogram. None where it has no price.
    kg_per_day: float


def rivals(scenario: Scenario) -> dict[str, Rival]:
    """The fuel that each fleet would otherwise burn. A smooth demand is taken to be of petrol cars."""
    terms, found = scenario.economics, {}
    prices = {"petrol": terms.petrol_per_litre, "diesel": terms.diesel_per_litre}
    for fleet in scenario.all_fleets.values():
        litres_per_kg, price = fleet.rival_litres_per_kg, prices[fleet.rival_fuel]
        found[fleet.name] = Rival(
            fleet.rival_fuel, price and price * litres_per_kg, (fleet.vehicles_per_day or 0) * fleet.fill_kg
        )
    if scenario.smooth_demand or not found:
        demand, price = scenario.smooth_demand or Demand(kg_per_day=0), prices["petrol"]
        kg_per_day = demand.kg_per_day or (demand.cars_per_day or 0) * demand.tank_kg
        name = "Other customers" if CARS in found else CARS
        found[name] = Rival("petrol", price and terms.petrol_l_per_100km / demand.kg_per_100km * price, kg_per_day)
    return found


def _weights(scenario: Scenario, found: Mapping[str, Rival], fleets: Fleets | None) -> dict[str, float]:
    days = scenario.time.days
    weights = {
        name: (fleets or {}).get(name, {}).get("demand_kg", one.kg_per_day * days) for name, one in found.items()
    }
    return weights if any(weights.values()) else dict.fromkeys(found, 1.0)


def fuel_shares(scenario: Scenario, fleets: Fleets | None) -> dict[str, float]:
    """The share of the hydrogen asked for that replaces each fuel."""
    found = rivals(scenario)
    weights, shares = _weights(scenario, found, fleets), dict.fromkeys((one.fuel for one in found.values()), 0.0)
    for name, one in found.items():
        shares[one.fuel] += weights[name] / sum(weights.values())
    return shares


def fuel_figures(scenario: Scenario, fleets: Fleets | None = None) -> dict[str, Any]:
    """The summary's keys about other fuels. The one figure for all is a mean over the kilograms asked for."""
    found = rivals(scenario)
    weights = _weights(scenario, found, fleets)
    prices = {name: one.per_kg for name, one in found.items() if one.per_kg is not None}
    mean = sum(price * (weights[name] / sum(weights.values())) for name, price in prices.items())
    return {
        "petrol_equivalent_per_kg": mean if len(prices) == len(found) else None,
        "rival_fuel": " and ".join(sorted({one.fuel for one in found.values()}, reverse=True)),
        "fuel_equivalent_per_kg": prices,
    }

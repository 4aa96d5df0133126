"""What a station does in each year of its life, and the quick way to estimate that from one run."""

from dataclasses import dataclass

import numpy as np

from h2lib.economics.levelised import lasting_kg
from h2lib.economics.policy import credit_45v_usd_per_kg
from h2lib.economics.totals import Operation
from h2lib.economics.wear import Wear, stack_wear, yearly_wear_hours
from h2lib.physics.constants import Array
from h2lib.scenario import Scenario


@dataclass(frozen=True)
class Years:
    """One entry for each year of operation. Money is at the scenario's prices, before any inflation."""

    produced_kg: Array
    dispensed_kg: Array
    electricity: Array  # Less sales, with peak charges and the cost of stock.
    starts: Array
    deliveries: Array
    wear: Wear
    credit_usd_per_kg: Array  # 45V's in 2022 dollars: a row for yearly matching, one for hourly. NaN if not known.
    are_simulated: bool = False  # Each on its own, and not estimated from one run.


def ramp_shares(scenario: Scenario) -> Array:
    """Each year's share of full sales."""
    years = scenario.economics.operating_years
    return np.array([*scenario.economics.lifetime.ramp_up, *[1.0] * years][:years])


def estimated_years(scenario: Scenario, operation: Operation, shares: Array | None = None) -> Years:
    """Every year as the simulated period, scaled to its share of full sales and to the stack's wear."""
    shares = ramp_shares(scenario) if shares is None else shares
    figures, bill = operation.figures, operation.bill
    produced_kg, dispensed_kg = lasting_kg(figures, "produced"), lasting_kg(figures)
    wear = stack_wear(scenario, shares * yearly_wear_hours(scenario, operation))
    # What a worn stack cannot make comes by trailer or is not sold. A year of low sales has power to spare.
    lost_kg = np.clip(operation.lost_to_wear_kg(wear.extra_consumption) - (1 - shares) * dispensed_kg, 0, None)
    lost_kg = np.minimum(lost_kg, shares * min(dispensed_kg, produced_kg))
    made = shares - lost_kg / (produced_kg or 1)
    trailer, brought = scenario.trailer, operation.delivered_share(shares)
    load = made * (1 + wear.extra_consumption * operation.electrolyser_share)
    electricity = bill["peak_charges"] + operation.energy_cost(load) + shares * figures.get("stock_cost", 0)
    return Years(
        produced_kg=(made * produced_kg + (shares - brought) * figures["h2_delivered_kg"]) / operation.years,
        dispensed_kg=(shares * dispensed_kg - (0 if trailer else lost_kg)) / operation.years,
        electricity=electricity / operation.years,
        starts=shares * bill["starts"] / operation.years,
        deliveries=(brought * bill["deliveries"] + (lost_kg * trailer.price_per_kg if trailer else 0))
        / operation.years,
        wear=wear,
        credit_usd_per_kg=np.outer(credits_usd_per_kg(operation), np.ones(len(shares))),
    )


def credits_usd_per_kg(operation: Operation) -> list[float]:
    """What 45V pays under yearly and under hourly matching."""
    yearly, hourly = (operation.kg_co2e_per_kg[window] for window in ("year", "hour"))
    if yearly is None or hourly is None:
        return [np.nan, np.nan]
    return [credit_45v_usd_per_kg(yearly), operation.hourly_credit_usd_per_kg or credit_45v_usd_per_kg(hourly)]

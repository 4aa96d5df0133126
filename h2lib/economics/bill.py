"""What a station pays because of how it ran."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from h2lib.conditions import Conditions
from h2lib.conditions.tariff.billing import billed
from h2lib.conditions.tariff.calendar import billing_periods
from h2lib.physics.constants import Array
from h2lib.run.lasting import MakingGood
from h2lib.run.ledger import count_starts, net_load_kw
from h2lib.scenario import Scenario

CONTRACT_SALES = "Contracted power sold"
ELECTRICITY_ITEMS = (
    *("grid_electricity", "wind_electricity", "surcharges", "peak_charges", "electricity_sales"),
    "contracted_electricity",
)


class Flows(NamedTuple):
    """What a bill is made from, for each step."""

    bought_kw: Array
    sold_kw: Array
    curtailed_kw: Array


def running_bill(scenario: Scenario, conditions: Conditions, steps: pd.DataFrame) -> dict[str, float]:
    """The period's payments by item. Sales are negative."""
    trailer, surplus = scenario.trailer, scenario.surplus
    return {
        **electricity_bill(scenario, conditions, grid_flows(steps)),
        "starts": float(count_starts(steps) * scenario.electrolyser.start_cost if scenario.electrolyser else 0),
        "deliveries": trailer.bill(steps["h2_delivered_kg"].to_numpy(), conditions.timeline.years) if trailer else 0.0,
        **({"surplus": -float(steps["h2_surplus_kg"].sum()) * surplus.price_per_kg} if surplus else {}),
    }


def grid_flows(steps: pd.DataFrame) -> Flows:
    return Flows(*(steps[f"{flow}_kw"].to_numpy() for flow in ("grid_import", "grid_export", "curtailed")))


def electricity_bill(scenario: Scenario, conditions: Conditions, flows: Flows) -> dict[str, float]:
    """`peak_charges` holds all that is not paid by the MWh: demand, fixed and minimum charges."""
    items = dict.fromkeys(ELECTRICITY_ITEMS, 0.0)
    for (item, _), costs in bill_lines(scenario, conditions, flows).items():
        items[item] += float(costs.sum())
    return items


def bill_lines(scenario: Scenario, conditions: Conditions, flows: Flows) -> dict[tuple[str, str], Array]:
    """By item and by the line's name, its cost in each of the timeline's `billing_periods`.

    A tariff's energy rates are a surcharge on the price. Where there is no price, they are the cost of the power.
    """
    timeline, first_step = conditions.timeline, billing_periods(conditions.timeline).first_step
    lines = {
        line: np.add.reduceat(payments, first_step) * timeline.step_hours / 1000
        for line, payments in _payments(scenario, conditions, flows).items()
    }
    for_energy = "surcharges" if scenario.price else "grid_electricity"
    for line, costs in billed(conditions.rates, timeline, flows.bought_kw, conditions.price_per_mwh).items():
        key = for_energy if line.kind == "energy" else "peak_charges", line.name
        lines[key] = lines.get(key, 0.0) + costs
    return lines


def _payments(scenario: Scenario, conditions: Conditions, flows: Flows) -> dict[tuple[str, str], Array]:
    """All but the tariff, for each step, in kW times the price of a MWh.

    Contracted power is paid for whether it is used or not. The market buys what is left of it, and sells the rest.
    """
    taken_kw, turbine = conditions.own_kw - flows.curtailed_kw, scenario.turbine
    lacking_kw, price_per_mwh = flows.bought_kw - conditions.all_contracted_kw, conditions.price_per_mwh
    payments = {
        ("grid_electricity", "Power at its price"): np.maximum(lacking_kw, 0) * price_per_mwh,
        ("wind_electricity", "Wind power"): conditions.wind_kw * turbine.price_per_mwh
        if turbine and turbine.take_or_pay
        else taken_kw * conditions.generation_cost_per_mwh,
        ("surcharges", "Levies on own power"): np.maximum(taken_kw - flows.sold_kw, 0)
        * conditions.own_surcharge_per_mwh,
        ("electricity_sales", "Exports"): -flows.sold_kw * conditions.sell_per_mwh,
    }
    for key, contract in scenario.agreements.items():
        payments[contract_line(scenario, key)] = conditions.sources[key].kw * contract.price_per_mwh
    if scenario.agreements:
        payments["electricity_sales", CONTRACT_SALES] = np.minimum(lacking_kw, 0) * price_per_mwh
    return payments


def contract_line(scenario: Scenario, key: str) -> tuple[str, str]:
    return "contracted_electricity", f"Power from {scenario.name_of_source(key)}"


def energy_cost(scenario: Scenario, conditions: Conditions, flows: Flows) -> float:
    """What is paid by the MWh, with the tariff at its marginal rates. Unlike a bill, it suits any run of steps."""
    payments = [*_payments(scenario, conditions, flows).values(), flows.bought_kw * conditions.surcharge_per_mwh]
    return float(sum(each.sum() for each in payments)) * conditions.timeline.step_hours / 1000


def _flows_of_load(faced: Conditions, load_kw: Array) -> Flows:
    """Own power first, then the grid, and any surplus sold where it pays."""
    surplus_kw = faced.own_kw - load_kw
    spare_kw = np.maximum(surplus_kw, 0)
    sold_kw = np.minimum(spare_kw, faced.export_limit_kw) * (faced.sell_per_mwh >= faced.generation_cost_per_mwh)
    return Flows(np.clip(-surplus_kw, 0, faced.import_limit_kw), sold_kw, spare_kw - sold_kw)


def cost_of_load(scenario: Scenario, faced: Conditions, load_kw: Array) -> float:
    """The energy cost of a load, without demand and fixed charges."""
    return energy_cost(scenario, faced, _flows_of_load(faced, load_kw))


def bill_of_load(scenario: Scenario, faced: Conditions, load_kw: Array) -> float:
    """The whole electricity bill for a load."""
    return sum(electricity_bill(scenario, faced, _flows_of_load(faced, load_kw)).values())


def stock_cost(scenario: Scenario, faced: Conditions, steps: pd.DataFrame, extra: MakingGood | None) -> float:
    """What it would cost, or save, to end the period with as much in store as it began with."""
    if extra is None:
        return 0.0
    load_kw = net_load_kw(steps)
    power = cost_of_load(scenario, faced, load_kw + extra.change_kw) - cost_of_load(scenario, faced, load_kw)
    return extra.share * power + (extra.delivered_kg * scenario.trailer.cost_per_stored_kg if scenario.trailer else 0.0)

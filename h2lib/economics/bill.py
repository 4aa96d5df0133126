"""What a station pays because of how it ran."""

import numpy as np
import pandas as pd

from h2lib.conditions import Conditions
from h2lib.physics.constants import Array
from h2lib.run.lasting import MakingGood
from h2lib.run.ledger import count_starts, net_load_kw
from h2lib.scenario import Scenario

ELECTRICITY_ITEMS = ("grid_electricity", "wind_electricity", "surcharges", "peak_charges", "electricity_sales")
OTHER_ITEMS = ("starts", "deliveries")


def running_bill(scenario: Scenario, conditions: Conditions, steps: pd.DataFrame) -> dict[str, float]:
    """The period's payments by item. Sales are negative."""
    flows = (steps[f"{flow}_kw"].to_numpy() for flow in ("grid_import", "grid_export", "curtailed"))
    items = {
        **energy_bill(scenario, conditions, *flows),
        "peak_charges": peak_charges(scenario, conditions, steps["grid_import_kw"].to_numpy()),
        "starts": count_starts(steps) * scenario.electrolyser.start_cost if scenario.electrolyser else 0,
        "deliveries": steps["h2_delivered_kg"].sum() * scenario.trailer.price_per_kg if scenario.trailer else 0,
    }
    return {name: float(items[name]) for name in (*ELECTRICITY_ITEMS, *OTHER_ITEMS)}


def energy_bill(
    scenario: Scenario, conditions: Conditions, bought_kw: Array, sold_kw: Array, curtailed_kw: Array
) -> dict[str, float]:
    """The items that are paid for each MWh."""
    taken_kw, turbine = conditions.wind_kw + conditions.pv_kw - curtailed_kw, scenario.turbine
    items = {
        "grid_electricity": bought_kw * conditions.price_per_mwh,
        "wind_electricity": conditions.wind_kw * turbine.price_per_mwh
        if turbine and turbine.take_or_pay
        else taken_kw * conditions.generation_cost_per_mwh,
        "surcharges": bought_kw * conditions.surcharge_per_mwh
        + np.maximum(taken_kw - sold_kw, 0) * conditions.own_surcharge_per_mwh,
        "electricity_sales": -sold_kw * conditions.price_per_mwh,
    }
    mwh_per_kw = conditions.timeline.step_hours / 1000
    return {name: float(payments.sum()) * mwh_per_kw + 0.0 for name, payments in items.items()}


def cost_of_load(scenario: Scenario, faced: Conditions, load_kw: Array) -> float:
    """The bill for a load, without peak charges: own power first, then the grid, and any surplus sold where it pays."""
    surplus_kw = faced.wind_kw + faced.pv_kw - load_kw
    spare_kw = np.maximum(surplus_kw, 0)
    sold_kw = np.minimum(spare_kw, faced.export_limit_kw) * (faced.price_per_mwh >= faced.generation_cost_per_mwh)
    bought_kw = np.clip(-surplus_kw, 0, faced.import_limit_kw)
    return sum(energy_bill(scenario, faced, bought_kw, sold_kw, spare_kw - sold_kw).values())


def stock_cost(scenario: Scenario, faced: Conditions, steps: pd.DataFrame, extra: MakingGood | None) -> float:
    """What it would cost, or save, to end the period with as much in store as it began with."""
    if extra is None:
        return 0.0
    load_kw = net_load_kw(steps)
    power = cost_of_load(scenario, faced, load_kw + extra.change_kw) - cost_of_load(scenario, faced, load_kw)
    return extra.share * power + (extra.delivered_kg * scenario.trailer.price_per_kg if scenario.trailer else 0.0)


def peak_charges(scenario: Scenario, conditions: Conditions, bought_kw: Array) -> float:
    """Each calendar month's charge. A part of a month pays its part, so that a short run scales to a year."""
    if not (scenario.grid and scenario.grid.peak_charge_per_kw):
        return 0.0
    timeline = conditions.timeline
    peaks_kw = pd.Series(bought_kw).groupby(timeline.local.to_period("M")).max()
    days = timeline.dates.to_period("M").value_counts()
    return float((peaks_kw * days / days.index.days_in_month).sum() * scenario.grid.peak_charge_per_kw)

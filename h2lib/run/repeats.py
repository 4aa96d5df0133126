"""A period run again and again under a rule, each time from where the last one ended."""

import math
from copy import deepcopy

import numpy as np
import pandas as pd

from h2lib.conditions import Conditions
from h2lib.control.rules import RULES, run_myopic
from h2lib.physics.constants import Array
from h2lib.plant.build import build_plant, vessel_positions
from h2lib.plant.records import Plant
from h2lib.scenario import Scenario

MOST_DAYS, LEAST_REPEATS, MOST_REPEATS = 730, 4, 200
SETTLED_SHARE = 1e-4  # Of the period's demand.
_CARRIED = ("electrolyser_c", "dispensing_owed_kwh", "ran_dry", "trailer_kg")


def settled_kg(scenario: Scenario, conditions: Conditions, steps: pd.DataFrame, kg_per_kwh: float) -> float:
    """What the period dispenses once the store ends where it began. `kg_per_kwh` is the worth of a battery's charge.

    A planner would be too slow, so the rule that keeps the store full stands in for it.
    """
    run = RULES.get(scenario.control.strategy, run_myopic)
    new, end, timeline = build_plant(scenario, conditions), steps.iloc[-1], conditions.timeline
    stock = np.append(new.vessels["kg"], end["battery_kwh"])
    stock[vessel_positions(scenario)] = [end[f"storage_{at}_kg"] for at in range(len(scenario.storage))]
    worth, least = np.append(np.ones(len(new.vessels)), kg_per_kwh), np.append(new.vessels["reserve_kg"], 0)
    most, slight_kg = np.append(new.vessels["capacity_kg"], np.inf), SETTLED_SHARE * steps["h2_demand_kg"].sum()
    last, dispensed_kg, change, stride = new, [], np.zeros(len(stock)), 1
    for _ in range(int(np.clip(math.ceil(MOST_DAYS / timeline.days), LEAST_REPEATS, MOST_REPEATS))):
        last = _carried_on(new, last, stock, timeline.hours)
        on_site_kg = last.state["trailer_kg"][0]
        run(last, scenario)
        dispensed_kg.append(float(last.ledger["h2_dispensed_kg"].sum()))
        before, ended = change, np.append(last.vessels["kg"], last.state["battery_kwh"])
        change = ended - stock
        is_waiting = np.isfinite(last.state["trailer_due_hour"][0]) or (last.ledger["trailer_kg"][-1] != on_site_kg)
        if np.abs(change) @ worth <= slight_kg and not is_waiting:
            return dispensed_kg[-1]
        # A steady drift may take hundreds of periods to empty the store, so the repeats take ever longer strides.
        is_steady = np.abs(change - before) @ worth <= 0.05 * np.abs(change) @ worth and not scenario.trailer
        stride = 2 * stride if is_steady else 1
        stock = np.clip(stock + stride * change, np.minimum(least, ended), most)
    if scenario.trailer:  # Its loads come in some periods and not in others, so the store never settles.
        return float(np.mean(dispensed_kg[len(dispensed_kg) // 4 :]))
    return dispensed_kg[-1] + min(float(change @ worth), 0.0)


def _carried_on(new: Plant, last: Plant, stock: Array, hours: float) -> Plant:
    plant = deepcopy(new)
    plant.vessels["kg"], plant.state["battery_kwh"] = stock[:-1], min(stock[-1], new.design["battery_kwh"][0])
    plant.state["trailer_due_hour"] = last.state["trailer_due_hour"] - hours
    for name in _CARRIED:
        plant.state[name] = last.state[name]
    return plant

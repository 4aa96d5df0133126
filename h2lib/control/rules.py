"""Strategies that need no forecast."""

import numpy as np

from h2lib.base.compiled import compiled
from h2lib.control.store import working_range_kg
from h2lib.plant.records import Plant, Records, new_set_points
from h2lib.plant.stack import curve_row
from h2lib.plant.step import run_steps
from h2lib.plant.tables import look_up
from h2lib.scenario import Scenario


def starting_set_points(plant: Plant, scenario: Scenario) -> Records:
    """Set-points for the whole period that ask for nothing yet, and hold any strategy to `hourly_matching`.

    Matching in every step needs no forecast, and matches every clock hour whatever the step's length.
    """
    set_points = new_set_points(len(plant.ledger))
    if scenario.control.hourly_matching:
        set_points["process_limit_kw"] = sum(plant.ledger[f"{source}_kw"] for source in ("wind", "pv", "contracted"))
    return set_points


def run_myopic(plant: Plant, scenario: Scenario) -> None:
    """Fill the store whenever possible: ask for all there is, and let the plant's limits do the rest."""
    set_points = starting_set_points(plant, scenario)
    set_points["electrolyser_kw"] = np.inf
    set_points["paced"] = 1
    set_points["overload_below_bar"] = scenario.control.overload_below_bar
    run_steps(plant, 0, set_points)


def run_following_generation(plant: Plant, scenario: Scenario) -> None:
    """Xiao's (2009) Case 1: run on own generation, buy only to hold the reserve, and sell only what is left over.

    Contracted renewable power is followed as own generation is.
    """
    set_points = starting_set_points(plant, scenario)
    set_points["paced"] = 1
    design, demand = plant.design[0], scenario.demand
    # It decides by the hour, unless it can follow a smooth demand down to any load, which needs no stopping.
    is_smooth = not (scenario.fleet_names or (demand and (demand.has_series or demand.station_class)))
    steps = 1 if is_smooth and not design["min_load_kw"] else round(1 / design["step_hours"])
    by_decision = plant.design.copy()  # The reserve must cover the vehicles that come before the next decision.
    by_decision["step_hours"] *= steps
    _follow_generation(plant, set_points, working_range_kg(scenario, plant._replace(design=by_decision))[0], steps)


RULES = {"myopic": run_myopic, "follow_generation": run_following_generation}


@compiled
def _follow_generation(plant: Plant, set_points: Records, lowest_kg: float, steps_at_once: int) -> None:
    design, curves, reserve_kw = plant.design[0], plant.curves, 0.0
    for step in range(len(set_points)):
        row, warmth = plant.ledger[step], curve_row(design, curves, plant.state[0].electrolyser_c)
        if step % steps_at_once == 0:  # The lowest steady rate that holds the reserve until the next decision.
            short_kg = lowest_kg - stored_kg(plant.vessels)
            lacking_kg, kg_per_hour = min(short_kg, 0.0), 0.0
            for later, coming in enumerate(plant.ledger[step : step + steps_at_once], 1):
                lacking_kg += coming.h2_demand_kg + max(short_kg, 0.0) / steps_at_once
                kg_per_hour = max(kg_per_hour, lacking_kg / (later * design.step_hours))
            needed_kw = look_up(kg_per_hour, curves.kg_per_hour[warmth], curves.electrolyser_kw)
            reserve_kw = max(needed_kw, design.min_load_kw) if kg_per_hour > 0 else 0.0
        spare_kw = row.wind_kw + row.pv_kw + row.contracted_kw - row.fixed_load_kw
        own_kw = look_up(spare_kw, curves.with_compressor_kw[warmth], curves.electrolyser_kw)
        set_points[step].electrolyser_kw = max(own_kw, reserve_kw)
        run_steps(plant, step, set_points[step : step + 1])


@compiled
def stored_kg(vessels: Records) -> float:
    kg = 0.0
    for vessel in vessels:
        kg += vessel.kg
    return max(kg, 0.0)

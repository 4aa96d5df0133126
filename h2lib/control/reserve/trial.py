"""The lowest reserve that costs no service, found by running the plant itself on other customers.

A plan takes the vessels as one store. How low that may go depends on the banks' pressures, the compressor, the queue
and the stack's warmth, so it is tried: plans that keep to a reserve are set against a store kept full. One plan is the
laziest that the reserve allows. The other fills up in cheap spells and then coasts, which drains the highest bank.
"""

import json
from copy import deepcopy
from functools import lru_cache
from typing import Any

import numpy as np

from h2lib.conditions import load_conditions
from h2lib.control.forecast.demand import modelled_kg
from h2lib.control.problem import Site
from h2lib.control.reserve.firm import firm_balance_kg, rush_kg
from h2lib.control.reserve.stock import OTHER_SEED
from h2lib.control.rolling import carry_out, new_course, no_orders
from h2lib.control.store import is_timetabled
from h2lib.plant.build import build_plant
from h2lib.scenario import Scenario

VEHICLES = 4000  # Enough for a trial to meet its share of queues.
SMOOTH_DAYS, LEAST_DAYS, CLASS_DAYS, MOST_DAYS = 14, 28, 120, 365
TIMETABLE_DAYS = 84  # Its weeks are all alike, so more would add only spells of cheap power.
SHORTEST_STEP_MINUTES = 15
# Of demand: what the trial may lose with customers first, and with a penalty that puts them second.
ALLOWANCE, BOLD_ALLOWANCE = 0.0005, 0.005
MARGIN_SHARE = 0.1  # Assumed, of what is left above the reserve: for the queues and the plans that no trial met.
SPELL_HOURS, CHEAP_SHARE = 5, 0.2  # Assumed: spells of cheap power, in the second half of a trial.
HALVINGS = 6
_STEPS_AT_ONCE = 500
_EQUIPMENT = ("electrolyser", "compressor", "booster", "dispenser")
_WITHOUT_OUTAGES: dict[str, Any] = {"site": {"outage_seed"}, "dispensers": {"__all__": {"outages"}}}
_WITHOUT_OUTAGES |= {part: {"outages"} for part in _EQUIPMENT}


def tried_reserve_kg(site: Site, is_firm: bool) -> float:
    """It does not depend on prices or weather, so runs that differ only in those share a trial."""
    scenario, control = site.scenario, site.scenario.control
    flows = scenario.demand if scenario.demand and not scenario.demand.has_series else None
    fleets = [fleet for fleet in scenario.fleets if fleet.pattern != "file"]
    if not (flows or fleets):
        return 0.0
    vehicles = sum(fleet.vehicles_per_day or 0 for fleet in scenario.all_fleets.values() if fleet.pattern != "file")
    days = np.clip(VEHICLES / vehicles, LEAST_DAYS, MOST_DAYS) if vehicles else SMOOTH_DAYS
    if is_timetabled(scenario):
        days = min(days, TIMETABLE_DAYS)
    days = max(days, CLASS_DAYS * bool(flows and flows.station_class))
    days = max(days, MOST_DAYS * any(each.month_factors for each in (flows, *fleets) if each))
    keys: dict[str, Any] = scenario.model_dump(
        mode="json",
        include={"site", "storage", "dispensers", "fuel_cell", *_EQUIPMENT},
        exclude=_WITHOUT_OUTAGES,
        exclude_none=True,
    )
    minutes = max(round(60 * site.step_hours), SHORTEST_STEP_MINUTES)
    keys |= {
        "time": {"start": "2001-01-01", "days": int(days), "step_minutes": minutes, "timezone": "UTC"},
        "demand": flows and flows.model_dump(mode="json") | {"seed": OTHER_SEED},
        "fleets": [fleet.model_dump(mode="json") | {"seed": OTHER_SEED} for fleet in fleets],
        "price": {"flat_per_mwh": 0},
        "grid": {"import_limit_kw": scenario.grid.import_limit_kw if scenario.grid and is_firm else None},
        "control": {"off_grid_strategy": control.off_grid_strategy},
    }
    if load := scenario.station_load:
        keys["station_load"] = load.model_dump(include={"base_kw", "night_kw", "dusk_hour", "dawn_hour", "kwh_per_kg"})
    allowance = ALLOWANCE if site.money.customers_first else BOLD_ALLOWANCE
    return _lowest_reserve_kg(json.dumps(keys), control.forecast == "perfect", allowance)


@lru_cache(64)
def _lowest_reserve_kg(keys: str, sees_customers: bool, allowance: float) -> float:
    scenario = Scenario.model_validate(json.loads(keys))
    conditions = load_conditions(scenario)
    site = Site(scenario, conditions, build_plant(scenario, conditions))
    asked_kg = conditions.demand_kg + conditions.vehicle_kg
    foreseen_kg = asked_kg if sees_customers else modelled_kg(scenario, conditions.timeline)
    wanted_kg, made_kg = firm_balance_kg(site, foreseen_kg, conditions.fixed_load_kw)
    low_kg, high_kg = site.station.reserve_kg, site.station.capacity_kg
    steps = np.arange(site.period)
    spell = (steps * site.step_hours // SPELL_HOURS).astype(int)
    is_cheap = (np.random.default_rng(0).random(spell[-1] + 1) < CHEAP_SHARE)[spell] & (steps > site.period / 2)

    def unmet_kg(reserve_kg: float, most_kg: float = np.inf) -> float:
        """It stops as soon as that is over the most."""
        plant = deepcopy(site.plant)
        plant.vessels["kg"] = plant.vessels["capacity_kg"]
        stock_kg = rush_kg(wanted_kg - made_kg, max(site.station.capacity_kg - reserve_kg, 0.0))
        course = new_course(site, -np.inf, np.where(is_cheap, np.inf, reserve_kg + stock_kg[1:] + wanted_kg))
        kg = 0.0
        for first in range(0, site.period, _STEPS_AT_ONCE):
            rows = plant.ledger[first : first + _STEPS_AT_ONCE]
            carry_out(plant, course, first, no_orders(len(rows)))
            if (kg := kg + rows["h2_demand_kg"].sum() - rows["h2_dispensed_kg"].sum()) > most_kg:
                break
        return kg

    most_kg = unmet_kg(np.inf) + allowance * asked_kg.sum()
    if unmet_kg(low_kg, most_kg) <= most_kg:
        return low_kg
    for _ in range(HALVINGS):
        middle_kg = (low_kg + high_kg) / 2
        low_kg, high_kg = (low_kg, middle_kg) if unmet_kg(middle_kg, most_kg) <= most_kg else (middle_kg, high_kg)
    return high_kg + MARGIN_SHARE * (site.station.capacity_kg - high_kg)

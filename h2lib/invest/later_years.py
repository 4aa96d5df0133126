"""The scenario and the series of one year of a station's life."""

from dataclasses import replace
from datetime import date
from itertools import takewhile
from typing import Any, cast

import numpy as np
import pandas as pd

from h2lib.base.errors import InputError
from h2lib.conditions import Conditions, load_conditions
from h2lib.plant.curves import production_curves
from h2lib.scenario import Scenario, load_scenario
from h2lib.scenario.electrolyser import Electrolyser
from h2lib.scenario.inputs import Time

YEAR_DAYS = 365


def data_periods(scenario: Scenario, most: int) -> list[Time]:
    """The periods that the years take in turn: the scenario's own, then each other year that its series cover.

    A period of over a year is cut to its first. A series that is laid on a year by `map_year` does not cover it.
    """
    sections = {"price": scenario.price, "wind": scenario.turbine, "pv": scenario.solar}
    keys = [key for key, section in sections.items() if section and section.has_series]

    def is_covered(period: Time) -> bool:
        return any(_loads(scenario, {"time": period, f"{key}.map_year": False}) for key in keys)

    later = list(takewhile(is_covered, (_moved(scenario.time, years) for years in range(1, most))))
    earlier = takewhile(is_covered, (_moved(scenario.time, -years) for years in range(1, most - len(later))))
    return [_moved(scenario.time, 0), *later, *reversed(list(earlier))]


def _moved(time: Time, years: int) -> Time:
    start = pd.Timestamp(time.start) + pd.DateOffset(years=years)
    days = (start + pd.DateOffset(years=1) - start).days if time.days >= YEAR_DAYS else time.days
    is_own = not years and time.days <= YEAR_DAYS + 1
    return time if is_own else time.model_copy(update={"start": date(start.year, start.month, start.day), "days": days})


def _loads(scenario: Scenario, changes: dict[str, Any]) -> bool:
    try:
        load_conditions(load_scenario(scenario, changes))
    except InputError:
        return False
    return True


def in_year(
    scenario: Scenario, number: int, period: Time, share: float, extra_consumption: float
) -> tuple[Scenario, Conditions]:
    """A year with its share of the demand, a worn stack, and its own draws of customers and failures."""
    changes: dict[str, Any] = {"time": period, **worn_keys(scenario.electrolyser, extra_consumption)}
    if scenario.has_outages:
        changes["site.outage_seed"] = scenario.site.outage_seed + number
    if scenario.control.forecast == "noisy":
        changes["control.noise_seed"] = scenario.control.noise_seed + number
    demand = scenario.demand
    if demand and (demand.car_by_car or demand.station_class):
        changes["demand.seed"] = demand.seed + number
    if demand and demand.car_by_car:
        changes["demand.cars_per_day"] = (demand.cars_per_day or 0) * share
    for place, fleet in enumerate(scenario.fleets):
        changes[f"fleets.{place}.seed"] = fleet.seed + number
        if fleet.pattern != "file":
            changes[f"fleets.{place}.vehicles_per_day"] = (fleet.vehicles_per_day or 0) * share
    year = load_scenario(scenario, changes)
    return year, _with_share(year, load_conditions(year), share)


def worn_keys(electrolyser: Electrolyser | None, extra: float) -> dict[str, Any]:
    """The keys that make each kilogram take `extra` more, as a share."""
    if not (electrolyser and electrolyser.rated_kw and extra):
        return {}
    if electrolyser.curve:
        return {"electrolyser.curve": [(load, kwh_per_kg * (1 + extra)) for load, kwh_per_kg in electrolyser.curve]}
    kw, (kg_per_hour, *_) = production_curves(electrolyser)
    kwh_per_kg = electrolyser.rated_kw / float(np.interp(electrolyser.rated_ac_kw, kw, kg_per_hour))
    if electrolyser.type == "constant" or electrolyser.whole_system:
        return {"electrolyser.kwh_per_kg": kwh_per_kg * (1 + extra)}
    return {"electrolyser.auxiliary_kwh_per_kg": electrolyser.auxiliary_kwh_per_kg + kwh_per_kg * extra}


def _with_share(scenario: Scenario, conditions: Conditions, share: float) -> Conditions:
    """Scale the demand that no key counts: a smooth one, and a log of fills, of which an even share is kept."""
    if share == 1:
        return conditions
    arrivals, expected_kg = conditions.arrivals, conditions.demand_expected_kg
    is_kept = np.ones(len(arrivals.hour), bool)
    for place, fleet in enumerate(scenario.fleets):
        if fleet.pattern == "file":
            own = arrivals.fleet == place
            is_kept[own] = np.diff(np.floor(np.arange(own.sum() + 1) * share + 0.5)) > 0
    return replace(
        conditions,
        demand_kg=conditions.demand_kg * share,
        demand_expected_kg=None if expected_kg is None else expected_kg * share,
        arrivals=type(arrivals)(*cast(Any, (column[is_kept] for column in arrivals))),
    )

"""Stock against what no forecast gives: a rush of customers, and a failure."""

from datetime import date
from functools import lru_cache
from math import comb
from typing import Any

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from h2lib.conditions.demand.station_class import class_demand_kg, class_mean_kg
from h2lib.control.forecast.realistic import forecaster_name
from h2lib.control.problem import Site
from h2lib.physics.constants import Array
from h2lib.plant.records import FIRST_BANK
from h2lib.scenario.demand import Demand
from h2lib.series.timeline import shared_timeline

YEARS = shared_timeline(date(2001, 1, 1), 4 * 365, 15, "UTC")
OTHER_SEED = 2**32  # Far from any that a scenario will use, so these customers are not the run's.
LONGEST_FOLLOWED_HOURS = 168
# Assumed, as shares of the usable store: the stock for demand that has no model, in its first week and later.
FIRST_WEEK_SHARE, UNMODELLED_SHARE = 0.5, 0.25
MOST_CLASS_SHARE = 0.5
WORSE_THAN_SEEN = 1.25  # Assumed: the next rush, against the worst so far.
# Of demand: what failures may cost a store that is always at its reserve, beyond what they cost a full one.
OUTAGE_ALLOWANCE = 0.002
_LEVELS = 200


def class_stock_kg(site: Site) -> float:
    """How far a station class's customers, in four synthetic years, get ahead of the forecast and the electrolyser."""
    demand, control, station = site.scenario.demand, site.scenario.control, site.station
    if not (demand and demand.station_class) or forecaster_name(site.scenario, "demand") in ("perfect", "worst_case"):
        return 0.0
    asked_kg, expected_kg = _class_kg(demand.model_copy(update={"seed": OTHER_SEED}))
    # A stack that has stood idle is cold, and a rush may begin in a step for which it was left off.
    design = site.plant.design[0]
    rate = min(site.plant.curves.kg_per_hour[design["coldest_row"], -1], design["compressor_kg_per_hour"])
    unseen_kg = rate * site.step_hours
    followed_hours = control.replan_hours or (np.inf if control.horizon_hours == "all" else 0)
    if followed_hours > site.step_hours:
        steps = int(np.ceil(min(followed_hours, LONGEST_FOLLOWED_HOURS) / YEARS.step_hours))
        so_far = np.cumsum(asked_kg - expected_kg)
        unseen_kg = max(unseen_kg, (so_far[steps:] - so_far[:-steps]).max())
    rush_kg = _backlog_kg(asked_kg - np.maximum(expected_kg, rate * YEARS.step_hours)).max()
    return float(min(unseen_kg + rush_kg, MOST_CLASS_SHARE * (station.capacity_kg - station.reserve_kg)))


@lru_cache(4)
def _class_kg(demand: Demand) -> tuple[Array, Array]:
    """What is asked for in each step, and what is expected."""
    return class_demand_kg(demand, YEARS), class_mean_kg(demand, YEARS)


def _backlog_kg(lacking_kg: Array) -> Array:
    """How far behind a station is as each step begins, and at the end, if it makes up what it lacks when it can."""
    so_far = np.append(0, np.cumsum(lacking_kg))
    return np.asarray(so_far - np.minimum.accumulate(so_far))


def learnt_stock_kg(lacking_kg: Array, day: int, usable_kg: float) -> Array:
    """By step, for demand that has no model: the worst day so far from that time on, and any backlog of several days.

    `lacking_kg` is each step's demand less what the grid could make. Only the steps before each one count.
    """
    so_far, length = np.append(0, np.cumsum(lacking_kg)), len(lacking_kg) + 1
    behind = {"size": day + 1, "origin": day // 2, "mode": "nearest"}  # This value and those of the day before it.
    day_kg = maximum_filter1d(so_far, **behind) - so_far[(np.arange(length) - day).clip(0)]
    by_time = np.maximum.accumulate(np.pad(day_kg, (0, -length % day)).reshape(-1, day)).ravel()[:length]
    lasting_kg = np.maximum.accumulate(minimum_filter1d(_backlog_kg(lacking_kg), **behind))
    days = np.arange(length) // day
    least_share = np.select([days < 1, days < 7], [1, FIRST_WEEK_SHARE], UNMODELLED_SHARE)
    return np.asarray(np.maximum(WORSE_THAN_SEEN * (by_time + lasting_kg), least_share * usable_kg))


def outage_stock_kg(site: Site, demand_kg_per_hour: float, firm_kg_per_hour: float, usable_kg: float) -> float:
    """The least stock at which failures cost hardly more service than they do with a full store.

    With k units broken, the first repair ends after an exponential wait of 1/k of the usual, and the store must cover
    what the others cannot make until then.
    """
    scenario, vessels = site.scenario, site.plant.vessels
    stock_kg, lost = np.linspace(0, usable_kg, _LEVELS), np.zeros(_LEVELS)
    upstream_kg = float((vessels["capacity_kg"] - vessels["reserve_kg"])[:FIRST_BANK].sum())
    made, moved = site.plant.curves.kg_per_hour[0, -1], site.plant.design["compressor_kg_per_hour"][0]
    # Banks are filled first, and they alone can serve while a compressor is broken.
    parts: list[tuple[Any, float, float]] = [(scenario.electrolyser, made, usable_kg)]
    parts += [(machine, moved, max(usable_kg - upstream_kg, 0)) for machine in scenario.compressors.values()]
    for part, rate, most_kg in parts:
        if not (part and part.outages and part.outages.forced_share):
            continue
        share, units = part.outages.forced_share, part.count + getattr(part, "spares", 0)
        for broken in range(1, units + 1):
            left = min(min((units - broken) / part.count, 1) * rate, firm_kg_per_hour)
            if (lacking := demand_kg_per_hour - left) > 0:
                chance = comb(units, broken) * share**broken * (1 - share) ** (units - broken)
                drawn_kg = lacking * part.outages.repair_hours / broken
                lost += chance * lacking / demand_kg_per_hour * np.exp(-np.minimum(stock_kg, most_kg) / drawn_kg)
    return float(stock_kg[np.argmax(lost - lost[-1] <= OUTAGE_ALLOWANCE)])
